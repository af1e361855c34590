package io.binrank.internal.permutation.tail.particle;

import io.binrank.Internal;
import io.binrank.internal.math.RandomStreams;
import io.binrank.internal.math.Tails;
import io.binrank.internal.math.Vectors;
import io.binrank.internal.permutation.PermutationProblem;
import io.binrank.internal.permutation.tail.TailEstimate;
import io.binrank.internal.permutation.tail.TailEstimate.Method;
import io.binrank.internal.permutation.work.WorkEstimate;
import io.binrank.permutation.Workers;
import java.io.Serializable;
import java.util.List;
import java.util.Locale;
import java.util.stream.LongStream;
import org.apache.commons.rng.core.source64.XoShiRo256PlusPlus;

/**
 * Estimates a tail from independent runs of splitting or annealing (docs/method.md, "The far tail"). A run is one block of
 * work with its own generator. The interval comes from the variance between runs, not from any run's own weights.
 *
 * @param pilot a small run that measures the work and the least variance; it is no part of any estimate
 */
@Internal
public record ParticleEstimator(PermutationProblem problem, Method method, long seed, ParticleRun pilot)
        implements Serializable {
    /**
     * The independent runs of a round. Fewer would give a poor interval. More would each be smaller and more skewed, so only large ones
     * are doubled.
     */
    public static final int RUNS = 8;

    /** A population of this size seldom loses a mode that holds a few percent, and plans a good schedule. */
    public static final int PREFERRED_POPULATION = 256;

    /** The smallest population, which is also the pilot's. */
    public static final int MIN_POPULATION = 32;

    /** The most cells of one population: 64 MB. */
    private static final int MAX_CELLS = 1 << 23;

    private static final int MAX_PARTICLES = 1 << 16;

    /** A run is cut short once it takes this many times the work that the pilot predicted. */
    private static final double OVERRUN = 5;

    /** A run that gives under e^-5 of the mean has missed the tail, and how much lower it is says nothing. */
    private static final double MAX_LOG_DEFICIT = 5;

    /** Past this variance of a run's logarithm, runs differ by factors of 30, and the mean of a few is unreliable. */
    private static final double MAX_VARIANCE = 3;

    /** Whether the smallest population fits in memory. */
    public static boolean fitsInMemory(PermutationProblem problem) {
        return (long) MIN_POPULATION * problem.tables().cells().length <= MAX_CELLS;
    }

    /** Runs a method's pilot, for at most this many steps. */
    public static ParticleEstimator withPilot(PermutationProblem problem, Method method, long seed, double budget) {
        long own = RandomStreams.deriveSeed(seed, method.name());
        return new ParticleEstimator(problem, method, own, adaptiveRun(problem, method, own, MIN_POPULATION, budget));
    }

    private static ParticleRun adaptiveRun(
            PermutationProblem problem, Method method, long seed, int size, double budget) {
        XoShiRo256PlusPlus random = RandomStreams.forBlock(seed, -1);
        return method == Method.SPLITTING
                ? MultilevelSplitting.run(problem, random, size, budget)
                : PopulationAnnealing.plan(problem, random, size, method, budget);
    }

    public double stepsPerParticle() {
        return pilot.steps() / pilot.particles();
    }

    /** The least variance of ln p from one particle. From many it is that over their number. */
    public double variancePerParticle() {
        return pilot.variance() * pilot.particles();
    }

    /** Draws this many particles in all. Each round has random numbers of its own. */
    public TailEstimate draw(long particles, int round, Workers workers) {
        long largest = Math.min(MAX_PARTICLES, MAX_CELLS / problem.tables().cells().length);
        long runs = Math.max(
                particles >= 2L * RUNS * PREFERRED_POPULATION ? 2 * RUNS : RUNS, (particles + largest - 1) / largest);
        long stream = RandomStreams.deriveSeed(seed, "round " + round);
        List<AnnealingStage> schedule = schedule(particles / runs, stream, workers);
        WorkEstimate work = new WorkEstimate(
                String.format(Locale.ROOT, "Leading %,d tables into the tail", particles),
                stepsPerParticle() * (double) particles);
        Workers.Task<WorkEstimate.Range, List<ParticleRun>> task = range -> LongStream.range(range.from(), range.to())
                .mapToObj(index -> run(
                        RandomStreams.forBlock(stream, index),
                        (int) (particles / runs + (index < particles % runs ? 1 : 0)),
                        schedule))
                .toList();
        return combined(workers.map(work, work.divide(0, runs), task).stream()
                .flatMap(List::stream)
                .toList());
    }

    /** The pilot's schedule, unless the runs are so large that a better one costs little. */
    private List<AnnealingStage> schedule(long size, long stream, Workers workers) {
        if (method == Method.SPLITTING || size < PREFERRED_POPULATION) {
            return pilot.schedule();
        }
        double steps = PREFERRED_POPULATION * stepsPerParticle();
        ParticleRun planned = workers.map(
                        new WorkEstimate("Planning the way into the tail", steps),
                        List.of(stream),
                        own -> adaptiveRun(problem, method, own, PREFERRED_POPULATION, OVERRUN * steps))
                .get(0);
        return planned.exceedances() > 0 ? planned.schedule() : pilot.schedule();
    }

    private ParticleRun run(XoShiRo256PlusPlus random, int size, List<AnnealingStage> schedule) {
        double limit = OVERRUN * size * stepsPerParticle();
        return method == Method.SPLITTING
                ? MultilevelSplitting.run(problem, random, size, limit)
                : PopulationAnnealing.follow(problem, random, size, schedule, limit);
    }

    /** The mean of the runs. They are about log-normal, so its standard error is Cox's (Land 1972), on Student's t. */
    private TailEstimate combined(List<ParticleRun> runs) {
        int count = runs.size();
        double logMean = runs.stream().map(ParticleRun::logP).reduce(Double.NEGATIVE_INFINITY, Tails::logSumExp)
                - Math.log(count);
        long exceedances = runs.stream().mapToLong(ParticleRun::exceedances).sum();
        double least = runs.stream().mapToDouble(ParticleRun::variance).sum() / count;
        double[] logs = Vectors.of(count, i -> Math.max(runs.get(i).logP() - logMean, -MAX_LOG_DEFICIT));
        double empirical = Vectors.sum(Vectors.map(Vectors.centred(logs), log -> log * log)) / (count - 1);
        double variance = exceedances == 0 ? Double.POSITIVE_INFINITY : Math.max(least, empirical);
        double error = Math.sqrt(variance / count + variance * variance / (2 * (count - 1)));
        String warning = exceedances == 0
                ? "no table reached the observed value"
                : runs.stream().anyMatch(run -> !run.withinBudget())
                        ? "some of its runs did not reach the observed value in time"
                        : variance > MAX_VARIANCE ? "its independent runs differ widely" : null;
        long particles = runs.stream().mapToLong(ParticleRun::particles).sum();
        double floor = problem.tables().logProbability();
        return TailEstimate.ofLog(method, logMean, count - 1, floor, error, particles, exceedances, warning);
    }
}
