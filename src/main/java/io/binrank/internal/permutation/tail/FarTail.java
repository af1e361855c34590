package io.binrank.internal.permutation.tail;

import io.binrank.Internal;
import io.binrank.internal.math.Probability;
import io.binrank.internal.math.Vectors;
import io.binrank.internal.permutation.Margins;
import io.binrank.internal.permutation.PermutationProblem;
import io.binrank.internal.permutation.ScoreStatistic;
import io.binrank.internal.permutation.tail.TailResult.Support;
import io.binrank.permutation.Workers;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.apache.commons.numbers.gamma.LogGamma;

/**
 * Estimates a p-value of any smallness, for any statistic of a table. A tail can consist of islands, one for each order of the
 * groups, and a sampler that misses some cannot tell from its own weights. So {@link Tilting}, which is the fastest, stands alone
 * only where it is shown to cover the tail. Elsewhere two {@link ParticleMethod}s check each other.
 */
@Internal
public final class FarTail {
    /** Once the groups account for this share of the scores' variance, their orders begin to part into islands. */
    private static final double NEARLY_SEPARATED = 0.75;

    /** Once one record can move a coordinate by so many standard deviations, the tail has leaps that no direction shows. */
    private static final double LEAP = 1;

    private final PermutationProblem problem;
    private final long seed;

    /** The samplers for this problem. */
    public FarTail(PermutationProblem problem, long seed) {
        this.problem = problem;
        this.seed = seed;
    }

    /** The estimate, unless the table is too large for every method. */
    public Optional<TailResult> estimate(TailGoal goal, Workers workers) {
        boolean smooth = isSmooth();
        Optional<Tilting> tilting = smooth ? Tilting.of(problem, seed, goal.budget()) : Optional.empty();
        boolean covered = tilting.isPresent() && tilting.get().coversTheTail();
        Optional<TailEstimate> tilted = covered ? Optional.of(tilt(tilting.get(), goal, workers)) : Optional.empty();
        if (tilted.isPresent() && (tilted.get().doubt() == null || goal.resamples().isPresent())) {
            return Optional.of(new TailResult(tilted.get(), Support.COVERED, List.of()));
        }
        List<TailEstimate> witness = tilted.or(() -> tilting.map(t -> t.draw(Tilting.FIRST_ROUND, workers))).stream()
                .toList();
        Optional<TailResult> crossChecked = new CrossCheck(problem, seed, goal, workers).run(witness);
        if (crossChecked.isPresent() || tilted.isPresent()) {
            return crossChecked.or(() -> tilted.map(estimate -> new TailResult(estimate, Support.COVERED, List.of())));
        }
        return (smooth ? tilting : Tilting.of(problem, seed, goal.budget())).map(last -> alone(last, goal, workers));
    }

    /** Tilting where nothing can check it. If it may have missed islands, the interval allows for one for each order of the groups. */
    private TailResult alone(Tilting tilting, TailGoal goal, Workers workers) {
        TailEstimate estimate = tilt(tilting, goal, workers);
        if (tilting.coversTheTail() && estimate.doubt() == null) {
            return new TailResult(estimate, Support.COVERED, List.of());
        }
        double logOrders = LogGamma.value(problem.tables().groups() + 1.0);
        Probability high = Probability.ofLog(estimate.interval().get(1).log() + logOrders);
        return new TailResult(estimate.widenedTo(estimate.p(), high), Support.UNCONFIRMED, List.of());
    }

    private static TailEstimate tilt(Tilting tilting, TailGoal goal, Workers workers) {
        return goal.resamples().isPresent()
                ? tilting.draw(goal.resamples().getAsLong(), workers)
                : tilting.drawWithin(goal.budget(), goal.tiltingError(), workers);
    }

    /** Whether the statistic is built on scores, and is far from both separation and leaps. */
    private boolean isSmooth() {
        if (!(problem.statistic() instanceof ScoreStatistic statistic)) {
            return false;
        }
        double records = statistic.strata().stream().mapToDouble(Margins::total).sum();
        double squared = statistic.form().squared() ? problem.observed() : Math.pow(Math.max(0, problem.observed()), 2);
        if (squared >= NEARLY_SEPARATED * (records - statistic.strata().size())) {
            return false;
        }
        double[][] basis = statistic.form().basis();
        double score = Arrays.stream(statistic.scores())
                .flatMapToDouble(Arrays::stream)
                .map(Math::abs)
                .max()
                .orElse(0);
        for (int k = 0; k < problem.tables().groups() && basis.length > 1; k++) {
            int group = k;
            if (score * Vectors.norm(Vectors.of(basis.length, i -> basis[i][group])) > LEAP) {
return false;
            }
        }
        return true;
    }
}
