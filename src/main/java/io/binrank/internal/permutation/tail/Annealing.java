package io.binrank.internal.permutation.tail;

import io.binrank.internal.math.Vectors;

import io.binrank.internal.permutation.PermutationProblem;
import io.binrank.internal.permutation.tail.TailEstimate.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.apache.commons.rng.core.source64.XoShiRo256PlusPlus;

/**
 * Population annealing (Hukushima and Iba 2003) into the tail. Tables are pulled in by the weight {@code exp(-pull * shortfall)},
 * where the shortfall is how far the statistic is under the observed value. Unlike a threshold, that rewards a rare leap for its
 * whole length, and the stages needed grow only with the root of ln(1/p).
 *
 * <p>A heated run first flattens the null law, is pulled into the tail while no island of it is rare, and cools there. It loses an
 * island that holds few different tables, which is not how {@link Splitting} fails.
 */
final class Annealing {
    /** The relative variance of a stage's weights: two thirds of the particles stay effective. */
    private static final double UNEVENNESS = 0.5;

    /**
     * Weights say nothing of tables that no particle is on, so a stage changes the coldness by no more than this factor. A kind
     * of table that has a share of 1e-3 then gains less than threefold in one stage.
     */
    private static final double TEMPERATURE_RATIO = 1.15;

    /** For the same reason the pull grows by at most this share, or at first by a factor of e on the typical shortfall. */
    private static final double PULL_GROWTH = 0.15;

    /** The pull is kept just strong enough for this share to be in the tail. A stronger one would slow the chain. */
    private static final double FOOTHOLD = 0.02;

    /** The run ends with at least this share in the tail, so that counting it adds no more variance than two stages. */
    private static final double ARRIVED = 0.5;

    /** Heating stops when the observed table is within this many logarithms of the typical one, for each free cell. */
    private static final double FLAT = 0.5;

    /** A step whose weights are too uneven is shortened by this factor at a time. */
    private static final double SHORTENING = 1.2;

    /** A run that follows a schedule goes on by itself if it ends with less than this share in the tail. */
    private static final double SHORT = 0.1;

    private final PermutationProblem problem;
    private final Population population;
    private final List<AnnealingStage> passed = new ArrayList<>();
    private AnnealingStage stage;

    private Annealing(PermutationProblem problem, Population population, AnnealingStage first) {
        this.problem = problem;
        this.population = population;
        stage = first;
        passed.add(first);
    }

    /** A run that chooses each stage from its own particles. That biases it by a few percent, so it serves only to plan. */
    static ParticleRun plan(
            PermutationProblem problem, XoShiRo256PlusPlus random, int size, Method method, double budget) {
boolean heated = method == Method.HEATED_ANNEALING;
        Population population = new Population(problem, random, size, heated, budget);
        Annealing run = new Annealing(
                problem, population, AnnealingStage.first(problem, population.each(particle -> particle.value)));
        double minimum = heated ? run.hottest() : 1;
        while (run.stage.coldness() > minimum && !population.isOver(run.stage)) {
            run.changeTemperature(Math.max(minimum, run.stage.coldness() / TEMPERATURE_RATIO));
        }
        return run.finish(ARRIVED).withSchedule(run.passed);
    }

    /** A run through the stages that another has planned, which is unbiased. */
    static ParticleRun follow(
            PermutationProblem problem,
            XoShiRo256PlusPlus random,
            int size,
            List<AnnealingStage> schedule,
            double budget) {
        boolean heated = schedule.stream().anyMatch(stage -> stage.coldness() < 1);
        Annealing run = new Annealing(problem, new Population(problem, random, size, heated, budget), schedule.get(0));
        for (int i = 1; i < schedule.size() && !run.population.isOver(run.stage); i++) {
            run.enter(schedule.get(i));
        }
        return run.finish(SHORT);
    }

    private ParticleRun finish(double leastShare) {
        while (!population.isOver(stage)) {
            double share = population.shareInTail();
            if (stage.coldness() == 1 && share >= leastShare) {
                return population.finish();
            }
            if (stage.coldness() == 1 || share < FOOTHOLD) {
                pullHarder();
            } else {
                changeTemperature(Math.min(1, stage.coldness() * TEMPERATURE_RATIO));
            }
        }
        return population.giveUp();
    }

    private void enter(AnnealingStage next) {
        AnnealingStage last = stage;
        ToDoubleFunction<Particle> gain = particle -> next.logGainOver(last, particle);
        population.resample(population.each(gain));
        population.move(next, gain);
        stage = next;
        passed.add(next);
    }

    private double hottest() {
        double typical = Vectors.mean(population.each(particle -> particle.logProbability));
        double depth = typical - problem.tables().logProbability();
        return Math.min(1, FLAT * problem.tables().freeCells() / Math.max(depth, Double.MIN_NORMAL));
    }

    private void pullHarder() {
        double typical = Vectors.mean(population.each(particle -> stage.shortfall(particle.value)));
        double longest = Math.max(PULL_GROWTH * stage.pull(), 1 / typical);
        double step = longest * evenShare(stage.at(stage.pull() + longest, stage.coldness()));
        enter(stage.at(stage.pull() + step, stage.coldness()));
    }

    /** The pull keeps its proportion to the coldness, which keeps the particles where they are against the edge of the tail. */
    private void changeTemperature(double furthest) {
        double proportion = stage.pull() / stage.coldness();
        double share = evenShare(stage.at(proportion * furthest, furthest));
        double coldness = share == 1 ? furthest : stage.coldness() + share * (furthest - stage.coldness());
        enter(stage.at(proportion * coldness, coldness));
    }

    /** How much of the way to another stage can be gone with weights that are even enough. */
    private double evenShare(AnnealingStage furthest) {
        double[] gains = population.each(particle -> furthest.logGainOver(stage, particle));
        double share = 1;
        while (Population.unevenness(gains, share) > UNEVENNESS) {
            share /= SHORTENING;
        }
        return share;
    }
}
