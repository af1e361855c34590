package io.binrank.internal.permutation.tail;

import io.binrank.internal.math.Vectors;

import io.binrank.internal.math.Generators;
import io.binrank.internal.math.Tails;
import io.binrank.internal.permutation.MonteCarlo;
import io.binrank.internal.permutation.PermutationProblem;
import io.binrank.internal.permutation.WorkEstimate;
import io.binrank.internal.permutation.tail.TailEstimate.Method;
import io.binrank.permutation.Workers;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.LongStream;
import org.apache.commons.rng.core.source64.XoShiRo256PlusPlus;
import org.apache.commons.statistics.distribution.TDistribution;

/**
 * Splitting or annealing as independent runs. A run is one block of work with a generator of its own, and the interval comes
 * from how the runs differ, not from any run's own weights.
 *
 * @param pilot a small run that tells the work and the least variance; it is no part of any estimate
 */
record ParticleMethod(PermutationProblem problem, Method method, long seed, ParticleRun pilot) implements Serializable {
    /** Fewer runs would give a poor interval. More would each be smaller and more skewed, so only ample ones are doubled. */
    static final int RUNS = 8;

    /** A population of this size seldom loses an island that holds a few percent, and plans a good schedule. */
    static final int AMPLE = 256;

    /** The smallest population, which is also the pilot's. */
    static final int FEWEST_PARTICLES = 32;

    /** The most cells of one population: 64 MB. */
    private static final int MOST_CELLS = 1 << 23;

    private static final int MOST_PARTICLES = 1 << 16;

    /** A run is cut short once it takes so many times the work that the pilot foretold. */
    private static final double OVERRUN = 5;

    /** A run that gives under e^-5 of the mean has missed the tail, and how much lower it is says nothing. */
    private static final double MISSED = 5;

    /** Past this variance of a run's logarithm, runs differ by factors of 30, and the mean of a few is unreliable. */
    private static final double LARGEST_VARIANCE = 3;

    /** Whether the smallest population fits in memory. */
    static boolean fits(PermutationProblem problem) {
        return (long) FEWEST_PARTICLES * problem.tables().cells().length <= MOST_CELLS;
    }

    /** Tries a method out, for at most so many steps. */
    static ParticleMethod piloted(PermutationProblem problem, Method method, long seed, double budget) {
        long own = Generators.derive(seed, method.name());
        return new ParticleMethod(problem, method, own, trial(problem, method, own, FEWEST_PARTICLES, budget));
    }

    private static ParticleRun trial(PermutationProblem problem, Method method, long seed, int size, double budget) {
        XoShiRo256PlusPlus random = Generators.forBlock(seed, -1);
        return method == Method.SPLITTING
                ? Splitting.run(problem, random, size, budget)
                : Annealing.plan(problem, random, size, method, budget);
    }

    double stepsPerParticle() {
        return pilot.steps() / pilot.particles();
    }

    /** The least variance of ln p from one particle. From many it is that over their number. */
    double unitVariance() {
        return pilot.variance() * pilot.particles();
    }

    /** Draws so many particles in all. Each round has random numbers of its own. */
    TailEstimate draw(long particles, int round, Workers workers) {
        long largest = Math.min(MOST_PARTICLES, MOST_CELLS / problem.tables().cells().length);
        long runs = Math.max(particles >= 2L * RUNS * AMPLE ? 2 * RUNS : RUNS, (particles + largest - 1) / largest);
        long stream = Generators.derive(seed, "round " + round);
        List<AnnealingStage> schedule = schedule(particles / runs, stream, workers);
        WorkEstimate effort = new WorkEstimate(
                String.format(Locale.ROOT, "Leading %,d tables into the tail", particles),
                stepsPerParticle() * (double) particles);
        Workers.Task<WorkEstimate.Range, List<ParticleRun>> task = range -> LongStream.range(range.from(), range.to())
                .mapToObj(index -> run(
                        Generators.forBlock(stream, index),
                        (int) (particles / runs + (index < particles % runs ? 1 : 0)),
                        schedule))
                .toList();
        return combined(workers.map(effort, effort.divide(0, runs), task).stream()
                .flatMap(List::stream)
                .toList());
    }

    /** The pilot's schedule, unless the runs are so large that a better one costs little. */
    private List<AnnealingStage> schedule(long size, long stream, Workers workers) {
        if (method == Method.SPLITTING || size < AMPLE) {
            return pilot.schedule();
        }
        double steps = AMPLE * stepsPerParticle();
        ParticleRun planned = workers.map(
                        new WorkEstimate("Planning the way into the tail", steps),
                        List.of(stream),
                        own -> trial(problem, method, own, AMPLE, OVERRUN * steps))
                .get(0);
        return planned.reached() > 0 ? planned.schedule() : pilot.schedule();
    }

    private ParticleRun run(XoShiRo256PlusPlus random, int size, List<AnnealingStage> schedule) {
        double limit = OVERRUN * size * stepsPerParticle();
        return method == Method.SPLITTING
                ? Splitting.run(problem, random, size, limit)
                : Annealing.follow(problem, random, size, schedule, limit);
    }

    /** The mean of the runs. They are about log-normal, so its standard error is Cox's (Land 1972), on Student's law. */
    private TailEstimate combined(List<ParticleRun> runs) {
        int count = runs.size();
        double logMean =
                runs.stream().map(ParticleRun::logP).reduce(Double.NEGATIVE_INFINITY, Tails::logSum) - Math.log(count);
        long reached = runs.stream().mapToLong(ParticleRun::reached).sum();
        double least = runs.stream().mapToDouble(ParticleRun::variance).sum() / count;
        double[] logs = Vectors.of(count, i -> Math.max(runs.get(i).logP() - logMean, -MISSED));
        double centre = Arrays.stream(logs).sum() / count;
        double seen =
                Arrays.stream(logs).map(log -> (log - centre) * (log - centre)).sum() / (count - 1);
        double variance = reached == 0 ? Double.POSITIVE_INFINITY : Math.max(least, seen);
        double error = Math.sqrt(variance / count + variance * variance / (2 * (count - 1)));
        String doubt = reached == 0
                ? "no table reached the observed value"
                : runs.stream().anyMatch(run -> !run.withinBudget())
                        ? "some of its runs did not reach the observed value in time"
                        : variance > LARGEST_VARIANCE ? "its independent runs differ widely" : null;
        return TailEstimate.around(
                method,
                logMean,
                TDistribution.of(count - 1).inverseSurvivalProbability((1 - MonteCarlo.CONFIDENCE) / 2) * error,
                problem.tables().logProbability(),
                error,
                runs.stream().mapToLong(ParticleRun::particles).sum(),
                reached,
                doubt);
    }
}
