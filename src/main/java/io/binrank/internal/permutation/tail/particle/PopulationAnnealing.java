package io.binrank.internal.permutation.tail.particle;

import io.binrank.internal.math.Vectors;
import io.binrank.internal.permutation.PermutationProblem;
import io.binrank.internal.permutation.tail.TailEstimate.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.apache.commons.rng.core.source64.XoShiRo256PlusPlus;

/**
 * Population annealing (Hukushima and Iba 2003; docs/method.md, "The far tail"). A table's weight is exp(-penalty ×
 * shortfall), where the shortfall is how far the statistic is under the observed value. Unlike a threshold, that rewards a
 * rare jump for its whole length, and the stages needed grow only with the root of ln(1/p).
 *
 * <p>A heated run first tempers the null distribution, enters the tail while no mode of it is rare, and cools there. It can
 * lose a mode that holds few distinct tables, which is not how {@link MultilevelSplitting} fails.
 */
final class PopulationAnnealing {
    /** The relative variance of a stage's weights: two thirds of the particles stay effective. */
    private static final double MAX_WEIGHT_VARIANCE = 0.5;

    /**
     * Weights say nothing of tables that no particle is on, so a stage changes the inverse temperature by at most this
     * factor. A kind of table that has a share of 1e-3 then gains less than threefold in one stage.
     */
    private static final double TEMPERATURE_RATIO = 1.15;

    /**
     * To keep the weights informative, a stage raises the penalty by at most this fraction, or at first by a factor of e on the typical
     * shortfall.
     */
    private static final double PENALTY_GROWTH = 0.15;

    /** The penalty is kept just strong enough for this share to be in the tail. A stronger one would slow the chain. */
    private static final double MIN_TAIL_SHARE = 0.02;

    /** The run ends with at least this share in the tail, so that counting it adds no more variance than two stages. */
    private static final double FINAL_TAIL_SHARE = 0.5;

    /** Heating stops when the observed table is within this many logarithms of the typical one, for each free cell. */
    private static final double MAX_DEPTH_PER_CELL = 0.5;

    /** A step whose weights are too uneven is shortened by this factor at a time. */
    private static final double BACKTRACKING_FACTOR = 1.2;

    /** A run that follows a schedule goes on by itself if it ends with less than this share in the tail. */
    private static final double SCHEDULED_TAIL_SHARE = 0.1;

    private final PermutationProblem problem;
    private final ParticlePopulation population;
    private final List<AnnealingStage> visited = new ArrayList<>();
    private AnnealingStage stage;

    private PopulationAnnealing(PermutationProblem problem, ParticlePopulation population, AnnealingStage first) {
        this.problem = problem;
        this.population = population;
        stage = first;
        visited.add(first);
    }

    /** An adaptive run, which chooses each stage from its own particles. That biases it by a few percent, so it only plans. */
    static ParticleRun plan(
            PermutationProblem problem, XoShiRo256PlusPlus random, int size, Method method, double budget) {
        boolean heated = method == Method.HEATED_ANNEALING;
        ParticlePopulation population = new ParticlePopulation(problem, random, size, heated, budget);
        PopulationAnnealing run = new PopulationAnnealing(
                problem, population, AnnealingStage.initial(problem, population.valuesOf(particle -> particle.value)));
        double minimum = heated ? run.minInverseTemperature() : 1;
        while (run.stage.inverseTemperature() > minimum && !population.mustStop(run.stage)) {
            run.changeTemperature(Math.max(minimum, run.stage.inverseTemperature() / TEMPERATURE_RATIO));
        }
        return run.finish(FINAL_TAIL_SHARE).withSchedule(run.visited);
    }

    /** A run through the stages that another has planned, which is unbiased. */
    static ParticleRun follow(
            PermutationProblem problem,
            XoShiRo256PlusPlus random,
            int size,
            List<AnnealingStage> schedule,
            double budget) {
        boolean heated = schedule.stream().anyMatch(stage -> stage.inverseTemperature() < 1);
        PopulationAnnealing run = new PopulationAnnealing(
                problem, new ParticlePopulation(problem, random, size, heated, budget), schedule.get(0));
        for (int i = 1; i < schedule.size() && !run.population.mustStop(run.stage); i++) {
            run.enter(schedule.get(i));
        }
        return run.finish(SCHEDULED_TAIL_SHARE);
    }

    private ParticleRun finish(double leastShare) {
        while (!population.mustStop(stage)) {
            double share = population.shareInTail();
            if (stage.inverseTemperature() == 1 && share >= leastShare) {
                return population.finish();
            }
            if (stage.inverseTemperature() == 1 || share < MIN_TAIL_SHARE) {
                raisePenalty();
            } else {
                changeTemperature(Math.min(1, stage.inverseTemperature() * TEMPERATURE_RATIO));
            }
        }
        return population.abandon();
    }

    private void enter(AnnealingStage next) {
        AnnealingStage last = stage;
        ToDoubleFunction<Particle> gain = particle -> next.logWeightFrom(last, particle);
        population.resample(population.valuesOf(gain));
        population.move(next, gain);
        stage = next;
        visited.add(next);
    }

    private double minInverseTemperature() {
        double typical = Vectors.mean(population.valuesOf(particle -> particle.logProbability));
        double depth = typical - problem.tables().logProbability();
        return Math.min(1, MAX_DEPTH_PER_CELL * problem.tables().freeCells() / Math.max(depth, Double.MIN_NORMAL));
    }

    private void raisePenalty() {
        double typical = Vectors.mean(population.valuesOf(particle -> stage.shortfall(particle.value)));
        double longest = Math.max(PENALTY_GROWTH * stage.penalty(), 1 / typical);
        double step = longest * stepFraction(stage.with(stage.penalty() + longest, stage.inverseTemperature()));
        enter(stage.with(stage.penalty() + step, stage.inverseTemperature()));
    }

    /** The penalty stays proportional to the inverse temperature, which holds the particles at the edge of the tail. */
    private void changeTemperature(double furthest) {
        double proportion = stage.penalty() / stage.inverseTemperature();
        double share = stepFraction(stage.with(proportion * furthest, furthest));
        double next =
                share == 1 ? furthest : stage.inverseTemperature() + share * (furthest - stage.inverseTemperature());
        enter(stage.with(proportion * next, next));
    }

    /** The fraction of the step to another stage that keeps the weights' relative variance within the limit. */
    private double stepFraction(AnnealingStage furthest) {
        double[] gains = population.valuesOf(particle -> furthest.logWeightFrom(stage, particle));
        double share = 1;
        while (ParticlePopulation.relativeVariance(gains, share) > MAX_WEIGHT_VARIANCE) {
            share /= BACKTRACKING_FACTOR;
        }
        return share;
    }
}
