package io.binrank.internal.inference.survey;

import static java.util.Objects.requireNonNull;

import io.binrank.internal.inference.estimate.Influences;
import io.binrank.internal.inference.estimate.Statistic;
import io.binrank.internal.inference.estimate.Variance;
import io.binrank.internal.inference.estimate.VarianceMethod;
import io.binrank.internal.table.survey.DesignMoments;
import io.binrank.internal.table.survey.Influence;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The variance method of a survey design: Taylor linearisation, with the references that {@link SmallSamples} gives. */
final class Linearisation {
    private final Regressors regressors;
    private final Influences influences;
    private final double alpha;

    /** Prepares the variances of some statistics. One of two groups must be of a pair that the regressors have. */
    Linearisation(List<Statistic> statistics, Regressors regressors, double alpha) {
        this.regressors = regressors;
        this.alpha = alpha;
        influences =
                new Influences(statistics, regressors.components().length, statistics.isEmpty() ? null : regressors);
    }

    /** What the pass over the clusters must add up. */
    Influence influence() {
        return influences;
    }

    /** The method, once the clusters have been passed over. */
    VarianceMethod given(DesignMoments design) {
        SmallSamples references = new SmallSamples(regressors, design);
        Map<List<Integer>, Integer> pairs = new HashMap<>();
        regressors.pairs().forEach(pair -> pairs.put(List.of(pair[0], pair[1]), pairs.size()));
        Map<List<Integer>, Variance> ofUnit = new HashMap<>();
        return statistic -> {
            Variance unit = ofUnit.computeIfAbsent(
                    List.of(statistic.group(), statistic.versus()),
                    groups -> (statistic.versus() == Statistic.ALL
                                    ? SmallSamples.Reference.plain(design, design.df(), false)
                                    : statistic.group() == statistic.versus() || statistic.group() == Statistic.ALL
                                            ? references.ofMean(statistic.versus())
                                            : references.ofPair(requireNonNull(pairs.get(groups))))
                            .variance(1, alpha));
            return unit.with(design.variances(influences)[influences.positionOf(statistic)]);
        };
    }
}
