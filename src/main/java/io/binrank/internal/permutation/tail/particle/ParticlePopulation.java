package io.binrank.internal.permutation.tail.particle;

import io.binrank.internal.math.Vectors;
import io.binrank.internal.permutation.PermutationProblem;
import io.binrank.internal.permutation.statistic.FlatTables;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.apache.commons.rng.core.source64.XoShiRo256PlusPlus;

/**
 * The particles of one run of sequential Monte Carlo (Del Moral, Doucet and Jasra 2006). They start as null tables. Each
 * stage weighs them for a new {@link TargetDistribution}, resamples them, and moves them; the product of the mean weights estimates how
 * much of the null distribution the last target holds.
 */
final class ParticlePopulation {
    /** Sweeps are set so that a particle's rank in the population keeps about this correlation with its rank before. */
    private static final double TARGET_CORRELATION = 0.25;

    private static final double MIN_SWEEPS = 0.5;

    /** The most sweeps of a stage. Particles on different modes keep their ranks however long they move. */
    private static final double MAX_SWEEPS = 8;

    /** A run has lost the tail once it is this far, in logarithms, under what the observed table alone guarantees. */
    private static final double MAX_LOG_DEFICIT = 25;

    /** The estimated work of weighing, sorting and resampling one particle. */
    private static final double STAGE_STEPS = 400;

    private final PermutationProblem problem;
    private final XoShiRo256PlusPlus random;
    private final MetropolisChain chain;
    private final Particle[] particles;
    private final boolean heated;
    private final double logLowerBound;
    private final double budget;

    /** Which particles the last resampling made as copies of others. */
    private final boolean[] copied;

    private double sweeps = 1;
    private double logMass;
    private double variance;
    private double steps;

    /** Draws this many null tables. The run is given up after {@code budget} steps. */
    ParticlePopulation(PermutationProblem problem, XoShiRo256PlusPlus random, int size, boolean heated, double budget) {
        this.problem = problem;
        this.random = random;
        this.heated = heated;
        this.budget = budget;
        chain = new MetropolisChain(problem, random);
        logLowerBound = problem.tables().logProbability();
        particles = problem.drawTables(random.nextLong(), size).stream()
                .map(cells -> new Particle(
                        cells,
                        problem.statistic().of(cells),
                        heated ? new FlatTables(problem.tables().strata(), cells).logProbability() : 0))
                .toArray(Particle[]::new);
        copied = new boolean[size];
        steps = size * problem.stepsPerTable();
    }

    /** A property's value for each particle. */
    double[] valuesOf(ToDoubleFunction<Particle> property) {
        return Vectors.of(particles.length, i -> property.applyAsDouble(particles[i]));
    }

    /** The share of the particles that reach the observed value. */
    double shareInTail() {
        double threshold = problem.threshold();
        return Vectors.mean(valuesOf(particle -> particle.value >= threshold ? 1 : 0));
    }

    /** Whether the run must end, because it is out of steps or has certainly lost the tail. */
    boolean mustStop(TargetDistribution target) {
        return steps + chain.steps() > budget
                || logMass < target.inverseTemperature() * logLowerBound - MAX_LOG_DEFICIT;
    }

    /** The squared coefficient of variation of the weights {@code exp(scale * factors)}. */
    static double relativeVariance(double[] factors, double scale) {
        double[] weights = weights(Vectors.scaled(factors, scale));
        double sum = Vectors.sum(weights);
        return weights.length * Vectors.dot(weights, weights) / (sum * sum) - 1;
    }

    private static double[] weights(double[] logWeights) {
        double top = Vectors.max(logWeights);
        return Vectors.of(logWeights.length, i -> Math.exp(logWeights[i] - top));
    }

    /** Takes the mean weight into the estimate, and replaces the particles by systematic resampling. */
    void resample(double[] logWeights) {
        int size = particles.length;
        double[] weights = weights(logWeights);
        double sum = Vectors.sum(weights);
        logMass += Vectors.max(logWeights) + Math.log(sum / size);
        variance += Vectors.dot(weights, weights) / (sum * sum) - 1.0 / size;
        int[] copies = new int[size];
        double reached = random.nextDouble();
        int assigned = 0;
        int last = 0;
        for (int i = 0; i < size; i++) {
            reached += weights[i] * size / sum;
            copies[i] = weights[i] > 0 ? Math.min(size, (int) reached) - assigned : 0;
            assigned += copies[i];
            last = weights[i] > 0 ? i : last;
        }
        copies[last] += size - assigned;
        Arrays.fill(copied, false);
        for (int i = 0, free = 0; i < size; i++) {
            for (; copies[i] > 1; copies[i]--) {
                while (copies[free] > 0) {
                    free++;
                }
                particles[free].copyFrom(particles[i]);
                copies[free] = 1;
                copied[free] = true;
            }
        }
        steps += size * (STAGE_STEPS + 0.2 * particles[0].cells.length);
    }

    /**
     * Moves the particles. Under a truncated target the survivors already follow it, so only their copies move. How well
     * that mixed the property that the next weights depend on sets the next stage's sweeps.
     */
    void move(TargetDistribution target, ToDoubleFunction<Particle> property) {
        int[] moved = Vectors.indicesWhere(particles.length, i -> copied[i] || !target.isTruncated());
        double[] before = new double[moved.length];
        double[] after = new double[moved.length];
        for (int i = 0; i < moved.length && steps + chain.steps() <= budget; i++) {
            before[i] = property.applyAsDouble(particles[moved[i]]);
            chain.advance(particles[moved[i]], target, sweeps, heated);
            after[i] = property.applyAsDouble(particles[moved[i]]);
        }
        chain.tuneBatchSize();
        double correlation = medialCorrelation(before, after);
        sweeps = Math.max(
                MIN_SWEEPS, Math.min(MAX_SWEEPS, sweeps * (correlation > TARGET_CORRELATION ? 1.25 : 1 / 1.25)));
    }

    /** The result, from the share of the particles that are now in the tail. The target must weigh all of the tail by 1. */
    ParticleRun finish() {
        double share = shareInTail();
        double ofShare = share > 0 ? (1 - share) / share / particles.length : 0;
        return result(logMass + Math.log(share), variance + ofShare, Math.round(share * particles.length));
    }

    /** The result of a run that {@link #mustStop}. */
    ParticleRun abandon() {
        return result(Double.NEGATIVE_INFINITY, variance, 0);
    }

    private ParticleRun result(double logP, double varianceOfLog, long exceedances) {
        double work = steps + chain.steps();
        return new ParticleRun(logP, varianceOfLog, particles.length, exceedances, work, work <= budget, List.of());
    }

    /** Blomqvist's medial correlation, on the scale of Pearson's for normal data. It is 0 if either side is constant. */
    private static double medialCorrelation(double[] first, double[] second) {
        double[] x = sides(first);
        double[] y = sides(second);
        double scale = Vectors.norm(x) * Vectors.norm(y);
        return scale > 0 ? Math.sin(Math.PI / 2 * Vectors.dot(x, y) / scale) : 0;
    }

    /** On which side of the median each value lies, centred. */
    private static double[] sides(double[] values) {
        double median = orderStatistic(values, values.length / 2 + 1);
        double tolerance = PermutationProblem.TIE_TOLERANCE * Math.abs(median);
        return Vectors.centred(
                Vectors.map(values, value -> Math.abs(value - median) <= tolerance ? 0 : Math.signum(value - median)));
    }

    /** The value that has this rank, from 1. */
    static double orderStatistic(double[] values, int rank) {
        double[] sorted = values.clone();
        Arrays.sort(sorted);
        return sorted[rank - 1];
    }
}
