package io.binrank.internal.inference.survey;

import io.binrank.internal.Message;
import io.binrank.internal.table.Groups;
import io.binrank.internal.table.survey.DesignMoments;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** The warnings on designs in which the sandwich variance is unsteady or too small. docs/validation.md shows how much. */
final class SurveyWarnings {
    /** The least that the US National Center for Health Statistics publishes without review (Parker and others 2017). */
    private static final int FEW_DF = 8;

    private static final int FEW_CLUSTERS = 10;
    private static final int FEW_RECORDS = 10;
    private static final int FEW_EFFECTIVE_CLUSTERS = 5;

    /** The factor by which unequal weights may shrink a group's effective size unremarked; half of it if few records are then left. */
    private static final double UNEQUAL = 4;

    private SurveyWarnings() {}

    /** The warnings of an analysis whose tests have these scores and references. Guarded tests allow for rare values. */
    static List<Message> of(
            WeightedGroups groups,
            List<WeightedScores> tested,
            DesignMoments design,
            List<SmallSamples.Reference> references,
            boolean guarded) {
        List<Message> warnings = new ArrayList<>();
        if (design.df() < FEW_DF) {
            warnings.add(Message.notice(
                    "few-degrees-of-freedom",
                    "The design has only %,d degrees of freedom here, so variances are unsteady and tests weak. Pool more clusters if you can.",
                    design.df()));
        }
        long[] records = groups.table().records().groupTotals();
        Optional<Object> inFewClusters = named(
                groups,
                k -> (design.hasSurveyStrata() && design.clustersOfGroups()[k] < FEW_CLUSTERS)
                        || Math.pow(groups.weight(k), 2) < FEW_EFFECTIVE_CLUSTERS * design.squaredClusterWeights()[k]);
        inFewClusters.ifPresent(names -> warnings.add(Message.notice(
                "few-clusters",
                "Some groups lie wholly or mostly in very few clusters: %s. Their p-values and intervals may be far off. Merge or drop them.",
                names)));
        if (inFewClusters.isEmpty() && references.stream().anyMatch(SmallSamples.Reference::doubtful)) {
            warnings.add(
                    Message.notice(
                            "few-clusters",
                            "Some groups rest on few clusters, so p-values may be too small and intervals too narrow. "
                                    + "With survey strata they are not corrected for that. To see how much it matters, run again without {survey-strata}, with cluster names that differ between those strata."));
        }
        named(
                        groups,
                        k -> (double) records[k]
                                > groups.effectiveSize(k)
                                        * (groups.effectiveSize(k) < FEW_CLUSTERS ? UNEQUAL / 2 : UNEQUAL))
                .ifPresent(names -> warnings.add(Message.notice(
                        "weights-dominate",
                        "A few large weights dominate in some groups: %s. Results rest on those records. Check the weights, and consider trimming them.",
                        names)));
        List<double[]> varying =
                tested.stream().map(WeightedScores::varyingRecords).toList();
        Optional<Message> few = named(groups, k -> varying.stream().anyMatch(own -> own[k] < FEW_RECORDS))
                .map(names -> Message.of("Some groups have too few records that differ from their others: %s.", names));
        if (guarded) {
            warnings.add(Message.notice(
                    "rare-values",
                    "%s The tests' variance allows for that, but the intervals of shares, ratios and pairs may be too narrow.",
                    few.orElse(Message.of("Few records, or few clusters, differ from the rest."))));
        } else {
            few.ifPresent(cause -> warnings.add(Message.notice(
                    "rare-values",
                    "%s Their variance is then underestimated, so p-values may be far too small, and a difference may be shown where there is none. Merge or drop them.",
                    cause)));
        }
        return warnings;
    }

    private static Optional<Object> named(WeightedGroups groups, IntPredicate affected) {
        List<String> names = IntStream.range(0, groups.size())
                .filter(affected)
                .mapToObj(groups.table().records().groups().names()::get)
                .toList();

        return names.isEmpty() ? Optional.empty() : Optional.of(Message.name(Groups.listed(names)));
    }
}
