package io.binrank.internal.inference.interval;

import io.binrank.internal.math.Vectors;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Maximises the likelihood of masses on innermost intervals. Each round takes a step of EM, one of the iterative convex minorant
 * (Wellner and Zhan 1997), and one of Newton's method on the masses that are left (Wang 2008). The first two ensure convergence, and
 * the last makes it quadratic. It stops on the conditions of optimality, and never on a small step.
 */
final class MassSearch {
    private static final double TOLERANCE = 1e-10;
    private static final int MOST_REDUCTIONS = 12;
    private static final int BOLD_ROUNDS = 15;
    private static final int MOST_HALVINGS = 30;

    /** A mass whose removal changes no gradient by more than this is zero but for rounding. */
    private static final double NEGLIGIBLE = 1e-11;

    private final Runs held;
    private final double[] shares;

    /** The masses that can never be zero, because some interval holds no other. */
    private final BitSet needed = new BitSet();

    private double[] masses;
    private double[] probabilities = {};

    /** For each mass, the derivative of the mean log likelihood. At the maximum it is 1, or less for a mass of zero. */
    private double[] gradient = {};

    /** Takes each interval's share of the records. */
    MassSearch(Runs held, double[] shares) {
        this.held = held;
        this.shares = shares;
        IntStream.range(0, held.rows())
                .filter(j -> held.to()[j] == held.from()[j] + 1)
                .forEach(j -> needed.set(held.from()[j]));
        masses = Vectors.of(held.columns(), s -> 1.0 / held.columns());
        moveTo(masses);
    }

    /** The masses at the maximum, unless this many rounds do not reach it. */
    Optional<double[]> run(int mostRounds) {
        for (int round = 0; round < mostRounds; round++) {
            moveTo(Vectors.of(masses.length, s -> masses[s] * gradient[s]));
            if (!isOptimal()) {
                stepTowards(convexMinorant());
                stepTowards(round < BOLD_ROUNDS || round % 2 == 0 ? newton() : cautiousNewton());
            }
            if (isOptimal()) {
                return Optional.of(polished());
            }
        }
        return Optional.empty();
    }

    /** Takes one more Newton step for the remaining digits, on which ties between permuted statistics depend. */
    private double[] polished() {
        double[] best = masses;
        stepTowards(newton());
        best = isOptimal() ? masses : best;
        double[] curvature = held.transposeTimes(curvatures());
        moveTo(Vectors.of(
                masses.length, s -> !needed.get(s) && masses[s] * Math.abs(curvature[s]) < NEGLIGIBLE ? 0 : masses[s]));
        return isOptimal() ? masses : best;
    }

    private boolean isOptimal() {
        return IntStream.range(0, masses.length)
                .allMatch(s -> gradient[s] <= 1 + TOLERANCE && (masses[s] == 0 || gradient[s] >= 1 - TOLERANCE));
    }

    private void moveTo(double[] next) {
        masses = Vectors.scaled(next, 1 / Vectors.sum(next));
        probabilities = held.times(masses);
        gradient = held.transposeTimes(slopes());
    }

    private double[] slopes() {
        return Vectors.of(shares.length, j -> shares[j] / probabilities[j]);
    }

    private double[] curvatures() {
        return Vectors.of(shares.length, j -> shares[j] / probabilities[j] / probabilities[j]);
    }

    /** A backtracking line search with Armijo's condition. The gain is summed from the changes, since near the top it is tiny. */
    private void stepTowards(double[] target) {
        double[] direction = Vectors.plus(target, -1, masses);
        double[] changes = held.times(direction);
        double added = Vectors.sum(direction);
        double slope = Vectors.sum(shares.length, j -> shares[j] * changes[j] / probabilities[j]) - added;
        for (int halvings = 0; slope > 0 && halvings < MOST_HALVINGS; halvings++) {
            double step = Math.scalb(1.0, -halvings);
            double gain =
                    Vectors.sum(shares.length, j -> shares[j] * StrictMath.log1p(step * changes[j] / probabilities[j]))
                            - step * added;
            double[] next = halvings == 0 ? target : Vectors.plus(masses, step, direction);
            if (gain >= 0.1 * step * slope
                    && Arrays.stream(held.times(next)).allMatch(probability -> probability > 0)) {
                moveTo(next);
                return;
            }
        }
    }

    /** A Newton step on the distribution function with the diagonal of its information, made monotone by pooling adjacent violators. */
    private double[] convexMinorant() {
        int last = masses.length;
        double[] slopes = held.atEnds(slopes());
        double[] weights = new double[last + 1];
        double[] curvatures = curvatures();
        for (int j = 0; j < curvatures.length; j++) {
            weights[held.from()[j]] += curvatures[j];
            weights[held.to()[j]] += curvatures[j];
        }
        double[] below = Vectors.cumulativeSums(masses);
        double[] heights = new double[last];
        double[] pooled = new double[last];
        int[] starts = new int[last];
        int blocks = 0;
        for (int i = 1; i < last; i++, blocks++) {
            heights[blocks] = below[i - 1] + slopes[i] / weights[i];
            pooled[blocks] = weights[i];
            starts[blocks] = i;
            for (; blocks > 0 && heights[blocks] <= heights[blocks - 1]; blocks--) {
                pooled[blocks - 1] += pooled[blocks];
                heights[blocks - 1] += (heights[blocks] - heights[blocks - 1]) * pooled[blocks] / pooled[blocks - 1];
            }
        }
        double[] target = new double[last];
        double reached = 0;
        for (int b = 0; b < blocks; b++) {
            double height = Math.max(0, Math.min(1, heights[b]));
            target[starts[b] - 1] = height - reached;
            reached = height;
        }
        target[last - 1] = 1 - reached;
        return target;
    }

    /** The candidate support: the positive masses, and the local maxima of the gradient above 1. */
    private int[] candidates() {
        return Vectors.indicesWhere(
                masses.length,
                s -> masses[s] > 0
                        || (gradient[s] > 1 + TOLERANCE
                                && (s == 0 || gradient[s] > gradient[s - 1])
                                && (s + 1 == masses.length || gradient[s] >= gradient[s + 1])));
    }

    /** Newton's step, dropping only the first mass to reach zero each time (Lawson and Hanson 1974). That is slow, but always uphill. */
    private double[] cautiousNewton() {
        int[] support = candidates();
        double[] reached = masses;
        for (int round = 0; round < MOST_REDUCTIONS; round++) {
            double[] target = newtonOn(support);
            int first = -1;
            double step = 1;
            for (int s : support) {
                if (target[s] < 0 && reached[s] / (reached[s] - target[s]) < step) {
                    first = s;
                    step = reached[s] / (reached[s] - target[s]);
                }
            }
            double[] next = Vectors.plus(reached, step, Vectors.plus(target, -1, reached));
            int dropped = first;
            reached = Vectors.of(next.length, s -> s == dropped ? 0 : Math.max(0, next[s]));
            if (dropped < 0 || needed.get(dropped)) {
                break;
            }
            support = Arrays.stream(support).filter(s -> s != dropped).toArray();
        }
        return reached;
    }

    /** Newton's step. It drops all the masses that it makes negative at once, so it may fail to go uphill. */
    private double[] newton() {
        int[] support = candidates();
        double[] target = newtonOn(support);
        for (int round = 0; round < MOST_REDUCTIONS; round++) {
            double[] found = target;
            int[] kept = Arrays.stream(support)
                    .filter(s -> found[s] > 0 || needed.get(s))
                    .toArray();
            if (kept.length == support.length) {
                break;
            }
            support = kept;
            target = newtonOn(support);
        }
        double[] found = target;
        return Vectors.of(masses.length, s -> found[s] > 0 ? found[s] : needed.get(s) ? masses[s] / 10 : 0);
    }

    private double[] newtonOn(int[] support) {
        // It starts from these masses with each of the others moved to a neighbour, so that the solution is a small
        // correction.
        double[] target = new double[masses.length];
        for (int s = 0, at = 0; s < masses.length; s++) {
            at += at + 1 < support.length && support[at + 1] <= s ? 1 : 0;
            target[support[at]] += masses[s];
        }
        double[] moved = held.times(Vectors.plus(target, -1, masses));
        Runs edges = held.restrictedTo(support);
        double[] correction = new Information(edges, curvatures())
                .solve(edges.atEnds(Vectors.of(
                        shares.length, j -> shares[j] / probabilities[j] * (1 - moved[j] / probabilities[j]))));
        for (int i = 0; i < support.length; i++) {
            target[support[i]] += correction[i + 1] - correction[i];
        }
        return target;
    }
}
