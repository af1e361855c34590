package io.binrank.internal.inference;

import io.binrank.Internal;
import io.binrank.internal.Message;
import io.binrank.internal.inference.describe.SurvivalCurve;
import io.binrank.internal.inference.estimate.Estimate;
import io.binrank.internal.inference.estimate.EstimateRow;
import io.binrank.internal.inference.estimate.Measure;
import io.binrank.internal.inference.interval.EstimatedDistribution;
import io.binrank.internal.inference.pairwise.PairResult;
import io.binrank.internal.inference.procedure.CovarianceChoice;
import io.binrank.internal.inference.survey.DesignSummary;
import io.binrank.internal.table.StratifiedTable;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a comparison finds beside its tests and its rows of estimates.
 *
 * @param groups a summary of each group; none if there is nothing to rank
 * @param ordered whether the groups' effects put them in order
 * @param stratified whether there are several strata
 * @param distributions each group's estimated distribution, if the intervals overlap
 * @param survey null without a survey design; with one, all the rest is weighted
 * @param againstRest whether the pairs set each group against all others
 * @param atThresholds if so, by threshold, the same tests of the shares there
 * @param curves of times to an event, each group's survival
 */
@Internal
public record ComparisonDetails(
        List<GroupSummary> groups,
        boolean ordered,
        boolean stratified,
        List<PairResult> pairs,
        CovarianceChoice choice,
        List<EstimatedDistribution> distributions,
        @Nullable DesignSummary survey,
        boolean againstRest,
        Map<Double, List<PairResult>> atThresholds,
        List<SurvivalCurve> curves)
        implements Serializable {
    /** A group's mean percentile, adjusted for any strata. */
    public static final Measure EFFECT = new Measure("effect", "mean percentile", Measure.Unit.SHARE);

    /** The chance that a record of a pair's first group is above one of its second, with ties counting half. */
    public static final Measure SUPERIORITY = new Measure("superiority", "superiority", Measure.Unit.RATIO);

    private static final Message ALONE = Message.of("No stratum sets the group beside another.");
    private static final Message APART = Message.of("No stratum holds both groups.");
    private static final Message OVERLAP = Message.of("Intervals that overlap do not determine it.");

    /** The details of a comparison that sets no group against the rest. */
    public ComparisonDetails(
            List<GroupSummary> groups,
            boolean ordered,
            boolean stratified,
            List<PairResult> pairs,
            CovarianceChoice choice,
            List<EstimatedDistribution> distributions,
            @Nullable DesignSummary survey) {
        this(groups, ordered, stratified, pairs, choice, distributions, survey, false, Map.of(), List.of());
    }

    /** A copy whose pairs set each group against the rest. */
    public ComparisonDetails with(List<PairResult> others, Map<Double, List<PairResult>> ofShares) {
        return new ComparisonDetails(
                groups, ordered, stratified, others, choice, distributions, survey, true, ofShares, curves);
    }

    /** The comparison of times to an event. */
    public static ComparisonDetails ofTimes(List<PairResult> pairs, boolean againstRest, List<SurvivalCurve> curves) {
        return new ComparisonDetails(
                List.of(),
                false,
                false,
                pairs,
                CovarianceChoice.ORDINARY,
                List.of(),
                null,
                againstRest,
                Map.of(),
                curves);
    }

    /** The comparison of a table on which no test can start. */
    public static ComparisonDetails undefined(StratifiedTable table) {
        return new ComparisonDetails(
                List.of(), false, table.strata().size() > 1, List.of(), CovarianceChoice.ORDINARY, List.of(), null);
    }

    /** The rows of the groups' effects and of the pairs' superiorities, of which there are none to give if intervals overlap. */
    public List<EstimateRow> rankEstimates(StratifiedTable table, List<Estimate> superiorities) {
        long[] sizes = table.groupTotals();
        return Stream.concat(
                        IntStream.range(0, groups.size())
                                .mapToObj(k -> EFFECT.row(
                                                table.groups().names().get(k),
                                                Double.NaN,
                                                groups.get(k).effect().estimate())
                                        .of(null, sizes[k])
                                        .unless(ALONE)),
                        IntStream.range(0, pairs.size())
                                .mapToObj(i -> SUPERIORITY
                                        .row(
                                                pairs.get(i).a(),
                                                pairs.get(i).b(),
                                                Double.NaN,
                                                table.overlaps() ? Estimate.UNKNOWN : superiorities.get(i))
                                        .unless(table.overlaps() ? OVERLAP : APART)))
                .toList();
    }

    /** Whether strata link all the groups that have an effect, so that any two can be compared. */
    public boolean isLinked() {
        return groups.stream()
                        .mapToInt(group -> group.effect().component())
                        .filter(component -> component >= 0)
                        .distinct()
                        .count()
                <= 1;
    }

    /** Whether the interval of some group's effect shows it to be higher or lower than the average. */
    public boolean hasDirection() {
        return groups.stream().anyMatch(group -> group.effect().direction() != 0);
    }
}
