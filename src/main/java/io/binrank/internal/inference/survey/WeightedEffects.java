package io.binrank.internal.inference.survey;

import io.binrank.internal.inference.RankEffect;
import io.binrank.internal.inference.estimate.Estimate;
import io.binrank.internal.inference.estimate.Variance;
import io.binrank.internal.inference.pairwise.Placements;
import io.binrank.internal.math.Vectors;
import io.binrank.internal.table.survey.DesignMoments;
import io.binrank.internal.table.survey.Influence;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The groups' effects under a survey design. Without strata they are the mean percentiles.
 *
 * @param adjusted the regression of Wilcoxon scores, which are taken as estimated
 */
record WeightedEffects(
        WeightedScores ranks, Regressors regressors, MeanPercentiles percentiles, ScoreRegression adjusted) {
    WeightedEffects(WeightedScores ranks, Regressors regressors) {
        this(ranks, regressors, MeanPercentiles.of(ranks), new ScoreRegression(ranks, regressors, true));
    }

    Stream<Influence> influences() {
        return Stream.of(percentiles, adjusted.influence());
    }

    /** The effect of each group. The groups have these effective sizes. */
    List<RankEffect> of(DesignMoments design, double[] sizes, double alpha) {
        double[] shares = regressors.sharesOfComponents();
        double[][] contrasts = RankEffect.contrasts(regressors.inverse(), shares, regressors.components());
        return IntStream.range(0, shares.length)
                .mapToObj(k -> shares[k] == 1
                        ? RankEffect.UNKNOWN
                        : effect(
                                k,
                                contrasts[k],
                                design,
                                Math.min(sizes[k], Arrays.stream(sizes).sum() - sizes[k]),
                                alpha))
                .toList();
    }

    private RankEffect effect(int group, double[] contrast, DesignMoments design, double smallerSide, double alpha) {
        SmallSamples.Reference reference = new SmallSamples(regressors, design).ofEffect(group);
        double effect = 0.5 + Vectors.dot(contrast, ranks.deviations());
        // A survey draws the groups' shares at random too, and a mean percentile moves with them. Other designs fix
        // them.
        double error = design.hasSurveyStrata() && ranks.groups().strata() == 1
                ? percentiles.standardError(group, design)
                : Math.sqrt(adjusted.moments(design, reference).varianceOf(contrast) * reference.kept());
        return RankEffect.of(
                level -> interval(
                        group,
                        effect,
                        reference.variance(error * error, level),
                        Placements.unseenShare(smallerSide, level)),
                alpha,
                contrast.length,
                (effect - 0.5) / error * Math.sqrt(reference.kept()),
                regressors.components()[group]);
    }

    /** The linearised interval, widened for the share of the smaller side that could lie beyond all its records. */
    private Estimate interval(int group, double effect, Variance variance, double unseen) {
        Estimate plain = effect > 0 && effect < 1 ? variance.aroundShare(effect) : variance.around(effect);

        double reach = (1 - regressors.sharesOfComponents()[group]) / 2;
        return new Estimate(
                effect,
                plain.se(),
                Math.min(plain.low(), effect + unseen * (0.5 - reach - effect)),
                Math.max(plain.high(), effect + unseen * (0.5 + reach - effect)),
                plain.method());
    }
}
