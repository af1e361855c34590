package io.binrank.internal.permutation.tail;

import io.binrank.internal.math.Vectors;
import io.binrank.internal.permutation.FlatTables;
import io.binrank.internal.permutation.PermutationProblem;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.rng.core.source64.XoShiRo256PlusPlus;

/**
 * The particles of one run of sequential Monte Carlo (Del Moral, Doucet and Jasra 2006). They start as null tables. Each stage
 * weighs them for a new {@link Target}, resamples them, and moves them; the product of the mean weights estimates how much of
 * the null law the last target holds.
 */
final class Population {
    /** Sweeps are set so that a particle's rank in the population keeps about this correlation with its rank before. */
    private static final double MEMORY = 0.25;

    private static final double FEWEST_SWEEPS = 0.5;

    /** Particles on different islands keep their ranks however long they move, so there has to be a limit. */
    private static final double MOST_SWEEPS = 8;

    /** A run has lost the tail once it is this far, in logarithms, under what the observed table alone guarantees. */
    private static final double LOST = 25;

    /** The estimated work of weighing, sorting and resampling one particle. */
    private static final double STAGE_STEPS = 400;

    private final PermutationProblem problem;
    private final XoShiRo256PlusPlus random;
    private final TableChain chain;
    private final Particle[] particles;
    private final boolean heated;
    private final double floor;
    private final double budget;

    /** Which particles the last resampling made as copies of others. */
    private final boolean[] copied;

    private double sweeps = 1;
    private double logMass;
    private double variance;
    private double steps;

    /** Draws so many null tables. The run is given up after {@code budget} steps. */
    Population(PermutationProblem problem, XoShiRo256PlusPlus random, int size, boolean heated, double budget) {
        this.problem = problem;
        this.random = random;
        this.heated = heated;
        this.budget = budget;
        chain = new TableChain(problem, random);
        floor = problem.tables().logProbability();
        particles = problem.drawTables(random.nextLong(), size).stream()
                .map(cells -> new Particle(
                        cells,
                        problem.statistic().of(cells),
                        heated ? new FlatTables(problem.tables().strata(), cells).logProbability() : 0))
                .toArray(Particle[]::new);
        copied = new boolean[size];
        steps = size * problem.steps();
    }

    /** One number for each particle. */
    double[] each(ToDoubleFunction<Particle> property) {
        return Vectors.of(particles.length, i -> property.applyAsDouble(particles[i]));
    }

    /** The share of the particles that reach the observed value. */
    double shareInTail() {
        double threshold = problem.threshold();
        int reached = 0;
        for (Particle particle : particles) {
            reached += particle.value >= threshold ? 1 : 0;
        }
        return (double) reached / particles.length;
    }

    /** Whether the run must end, because it is out of steps or has certainly lost the tail. */
    boolean isOver(Target target) {
        return steps + chain.steps() > budget || logMass < target.coldness() * floor - LOST;
    }

    /** The relative variance of these weights, whose logarithms are the factors times {@code scale}. */
    static double unevenness(double[] factors, double scale) {
        double[] weights = weights(Vectors.scaled(factors, scale));
        double sum = Arrays.stream(weights).sum();
        return weights.length * Vectors.dot(weights, weights) / (sum * sum) - 1;
    }

    private static double[] weights(double[] logWeights) {
        double top = Arrays.stream(logWeights).max().orElseThrow();
        return Vectors.of(logWeights.length, i -> Math.exp(logWeights[i] - top));
    }

    /** Takes the mean weight into the estimate, and replaces the particles by systematic resampling. */
    void resample(double[] logWeights) {
        int size = particles.length;
        double[] weights = weights(logWeights);
        double sum = Arrays.stream(weights).sum();
        logMass += Arrays.stream(logWeights).max().orElseThrow() + Math.log(sum / size);
        variance += Vectors.dot(weights, weights) / (sum * sum) - 1.0 / size;
        int[] copies = new int[size];
        double reached = random.nextDouble();
        int dealt = 0;
        int last = 0;
        for (int i = 0; i < size; i++) {
            reached += weights[i] * size / sum;
            copies[i] = weights[i] > 0 ? Math.min(size, (int) reached) - dealt : 0;
            dealt += copies[i];
            last = weights[i] > 0 ? i : last;
        }
        copies[last] += size - dealt;
        Arrays.fill(copied, false);
        for (int i = 0, free = 0; i < size; i++) {
            for (; copies[i] > 1; copies[i]--) {
                while (copies[free] > 0) {
                    free++;
                }
                particles[free].become(particles[i]);
                copies[free] = 1;
                copied[free] = true;
            }
        }
        steps += size * (STAGE_STEPS + 0.2 * particles[0].cells.length);
    }

    /**
     * Moves the particles. Under a hard target the survivors already follow it, so only their copies move. How well that mixed
     * the property that the next weights depend on sets the next stage's sweeps.
     */
    void move(Target target, ToDoubleFunction<Particle> property) {
        int[] moved = IntStream.range(0, particles.length)
                .filter(i -> copied[i] || !target.hard())
                .toArray();
        double[] before = new double[moved.length];
        double[] after = new double[moved.length];
        for (int i = 0; i < moved.length && steps + chain.steps() <= budget; i++) {
            before[i] = property.applyAsDouble(particles[moved[i]]);
            chain.advance(particles[moved[i]], target, sweeps, heated);
            after[i] = property.applyAsDouble(particles[moved[i]]);
        }
        chain.tune();
        double memory = rankCorrelation(before, after);
        sweeps = Math.max(FEWEST_SWEEPS, Math.min(MOST_SWEEPS, sweeps * (memory > MEMORY ? 1.25 : 1 / 1.25)));
    }

    /** The result, from the share of the particles that are now in the tail. The target must weigh all of the tail by 1. */
    ParticleRun finish() {
        double share = shareInTail();
        double work = steps + chain.steps();
        return new ParticleRun(
                logMass + Math.log(share),
                variance + (share > 0 ? (1 - share) / share / particles.length : 0),
                particles.length,
                Math.round(share * particles.length),
                work,
                work <= budget,
                List.of());
    }

    /** The result of a run that {@link #isOver}. */
    ParticleRun giveUp() {
        double work = steps + chain.steps();
        return new ParticleRun(
                Double.NEGATIVE_INFINITY, variance, particles.length, 0, work, work <= budget, List.of());
    }

    /** Blomqvist's medial correlation, on the scale of Pearson's for normal data. It is 0 if either side is constant. */
    private static double rankCorrelation(double[] first, double[] second) {
        double[] x = sides(first);
        double[] y = sides(second);
        double scale = Vectors.norm(x) * Vectors.norm(y);
        return scale > 0 ? Math.sin(Math.PI / 2 * Vectors.dot(x, y) / scale) : 0;
    }

    /** On which side of the median each value lies, centred. */
    private static double[] sides(double[] values) {
        double[] sorted = values.clone();
        Arrays.sort(sorted);
        double median = sorted[sorted.length / 2];
        double[] sides = new double[values.length];
        double sum = 0;
        for (int i = 0; i < sides.length; i++) {
            sides[i] = Math.abs(values[i] - median) <= PermutationProblem.TIE * Math.abs(median)
                    ? 0
                    : Math.signum(values[i] - median);
            sum += sides[i];
        }
        double mean = sum / sides.length;
        Arrays.setAll(sides, i -> sides[i] - mean);
        return sides;
    }
}
