package io.binrank.internal.permutation.tail;

import io.binrank.Internal;
import io.binrank.internal.math.Probability;
import io.binrank.internal.math.Vectors;
import io.binrank.internal.permutation.PermutationProblem;
import io.binrank.internal.permutation.statistic.ScoreStatistic;
import io.binrank.internal.permutation.tail.TailResult.Verification;
import io.binrank.internal.permutation.tail.tilting.ImportanceSampler;
import io.binrank.permutation.Workers;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.apache.commons.numbers.gamma.LogGamma;

/**
 * Estimates a p-value of any smallness, for any statistic of a table (docs/method.md, "The far tail"). A tail can have
 * separate modes, one for each order of the groups, and a sampler that misses some cannot tell from its own weights. So
 * {@link ImportanceSampler}, the fastest, stands alone only where it is shown to cover the tail. Elsewhere a {@link CrossCheck} runs.
 */
@Internal
public record FarTailEstimator(PermutationProblem problem, long seed) {
    /** Once the groups account for this share of the scores' variance, their orders begin to form separate modes. */
    private static final double NEARLY_SEPARATED = 0.75;

    /** Once one record can move a coordinate by this many standard deviations, the tail has jumps that no direction shows. */
    private static final double MAX_RECORD_INFLUENCE = 1;

    /** The estimate, unless the table is too large for every method. */
    public Optional<TailResult> estimate(TailStoppingRule rule, Workers workers) {
        boolean smooth = isSmooth();
        Optional<ImportanceSampler> tilting =
                smooth ? ImportanceSampler.of(problem, seed, rule.budget()) : Optional.empty();
        boolean covered = tilting.isPresent() && tilting.get().coversTheTail();
        Optional<TailEstimate> tilted = covered ? Optional.of(tilt(tilting.get(), rule, workers)) : Optional.empty();
        if (tilted.isPresent()
                && (tilted.get().warning() == null || rule.resamples().isPresent())) {
            return Optional.of(new TailResult(tilted.get(), Verification.COVERED, List.of()));
        }
        Optional<TailEstimate> check =
                tilted.or(() -> tilting.map(t -> t.draw(ImportanceSampler.FIRST_ROUND, workers)));
        Optional<TailResult> crossChecked = new CrossCheck(problem, seed, rule, workers).run(check);
        if (crossChecked.isPresent() || tilted.isPresent()) {
            return crossChecked.or(
                    () -> tilted.map(estimate -> new TailResult(estimate, Verification.COVERED, List.of())));
        }
        return (smooth ? tilting : ImportanceSampler.of(problem, seed, rule.budget()))
                .map(last -> uncheckedTilting(last, rule, workers));
    }

    /** Tilting without a check. If it may have missed modes, the interval allows for one for each order of the groups. */
    private TailResult uncheckedTilting(ImportanceSampler tilting, TailStoppingRule rule, Workers workers) {
        TailEstimate estimate = tilt(tilting, rule, workers);
        if (tilting.coversTheTail() && estimate.warning() == null) {
            return new TailResult(estimate, Verification.COVERED, List.of());
        }
        double logOrders = LogGamma.value(problem.tables().groupCount() + 1.0);
        Probability high = Probability.ofLog(estimate.interval().get(1).log() + logOrders);
        return new TailResult(estimate.widenedTo(high), Verification.UNCONFIRMED, List.of());
    }

    private static TailEstimate tilt(ImportanceSampler tilting, TailStoppingRule rule, Workers workers) {
        return rule.resamples().isPresent()
                ? tilting.draw(rule.resamples().getAsLong(), workers)
                : tilting.drawToPrecision(rule.budget(), rule.tiltingError(), workers);
    }

    /** Whether the statistic is built on scores, and is far from both separation and jumps. */
    private boolean isSmooth() {
        if (!(problem.statistic() instanceof ScoreStatistic statistic)) {
            return false;
        }

        double squared = statistic.form().squared() ? problem.observed() : Math.pow(Math.max(0, problem.observed()), 2);
        if (squared
                >= NEARLY_SEPARATED
                        * (problem.tables().total() - statistic.strata().size())) {
            return false;
        }
        double[][] basis = statistic.form().basis();
        double score = Vectors.max(Vectors.of(
                statistic.scores().length, s -> Vectors.maxAbs(statistic.scores()[s])));
        IntPredicate jumps =
                k -> score * Vectors.norm(Vectors.of(basis.length, i -> basis[i][k])) > MAX_RECORD_INFLUENCE;
        return basis.length <= 1
                || IntStream.range(0, problem.tables().groupCount()).noneMatch(jumps);
    }
}
