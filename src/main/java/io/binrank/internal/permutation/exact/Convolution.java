package io.binrank.internal.permutation.exact;

import io.binrank.Internal;
import io.binrank.internal.math.DiscreteDistributions;
import io.binrank.internal.math.Vectors;
import io.binrank.internal.permutation.ResamplingProblem;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;

/** The exact distribution of a sum of independent discrete terms. It stops as soon as it is sure to exceed its budget of steps. */
@Internal
public final class Convolution {
    private static final int MAX_POINTS = 4_000_000;
    private static final double STEPS_PER_POINT = 4;

    /** A probability mass function, with its values ascending. */
    public record Pmf(double[] values, double[] masses) {
        /** The distribution of {@code size} times a sum of this many fair random signs, without values whose probability underflows. */
        public static Pmf ofRandomSigns(double size, long count) {
            long halfRange = Math.min(count / 2, (long) (20 * Math.sqrt((double) count)) + 1);
            long least = count / 2 - halfRange;
            double[] heads = Vectors.of((int) (count - 2 * least + 1), i -> (double) (least + i));
            return new Pmf(
                    Vectors.map(heads, x -> size * (2 * x - (double) count)),
                    Vectors.map(
                            heads, x -> StrictMath.exp(DiscreteDistributions.logBinomial(x, (double) count, 1, 1))));
        }

        /** The distribution of these values, in any order. */
        public static Pmf sorted(double[] values, double[] masses) {
            int[] order = Vectors.sortedIndices(values);
            return new Pmf(Vectors.select(values, order), Vectors.select(masses, order));
        }
    }

    private final double tolerance;
    private double budget;
    private Pmf sum = new Pmf(new double[] {0}, new double[] {1});

    /** The sum of no terms. Values closer than the tolerance will be merged. */
    public Convolution(double tolerance, double budget) {
        this.tolerance = tolerance;
        this.budget = budget;
    }

    /** Adds a term, after which at least {@code termsLeft} are to come. Returns false if the work or memory would be too much. */
    public boolean add(Pmf term, int termsLeft) {
        Pmf shifts = term.values.length < sum.values.length ? term : sum;
        Pmf shifted = term.values.length < sum.values.length ? sum : term;
        if (STEPS_PER_POINT * shifted.values.length * (shifts.values.length + (double) termsLeft) > budget) {
            return false;
        }
        Pmf next = new Pmf(new double[0], new double[0]);
        for (int i = 0; i < shifts.values.length; i++) {
            next = merged(next, shifted, shifts.values[i], shifts.masses[i]);
            budget -= STEPS_PER_POINT * next.values.length;
            if (budget < 0 || next.values.length > MAX_POINTS) {
                return false;
            }
        }
        sum = next;
        return true;
    }

    /** The exact test of a statistic that is a function of the sum. It is empty if the p-value may have underflowed. */
    public Optional<ExactResult> exactResult(
            ResamplingProblem problem, DoubleUnaryOperator statisticOfSum, double alpha) {
        PointMasses masses = new PointMasses();
        for (int i = 0; i < sum.values.length; i++) {
            masses.add(statisticOfSum.applyAsDouble(sum.values[i]), sum.masses[i]);
        }
        return masses.upperTail(problem.threshold()) < ExactResult.MIN_RELIABLE_P
                ? Optional.empty()
                : Optional.of(ExactResult.of(masses, problem, alpha));
    }

    private Pmf merged(Pmf kept, Pmf added, double shift, double weight) {
        double[] values = new double[kept.values.length + added.values.length];
        double[] masses = new double[values.length];
        int size = 0;
        for (int i = 0, j = 0; i + j < values.length; ) {
            boolean fromKept =
                    j == added.values.length || (i < kept.values.length && kept.values[i] <= added.values[j] + shift);
            double value = fromKept ? kept.values[i] : added.values[j] + shift;
            double mass = fromKept ? kept.masses[i++] : weight * added.masses[j++];
            if (size > 0 && value - values[size - 1] <= tolerance) {
                masses[size - 1] += mass;
            } else if (mass >= Double.MIN_NORMAL) {
                values[size] = value;
                masses[size++] = mass;
            }
        }
        return new Pmf(Arrays.copyOf(values, size), Arrays.copyOf(masses, size));
    }
}
