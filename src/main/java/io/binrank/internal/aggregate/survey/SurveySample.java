package io.binrank.internal.aggregate.survey;

import static java.util.Objects.requireNonNull;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.internal.Limits;
import io.binrank.internal.Message;
import io.binrank.internal.aggregate.AggregationResult;
import io.binrank.internal.aggregate.InputContext;
import io.binrank.internal.aggregate.PartialAggregate;
import io.binrank.internal.aggregate.level.LevelAggregation;
import io.binrank.internal.aggregate.level.LevelCounts;
import io.binrank.internal.aggregate.merged.MergedState;
import io.binrank.internal.aggregate.spec.Selection;
import io.binrank.internal.aggregate.spec.SurveyDesign;
import io.binrank.internal.source.cell.LabelOrder;
import io.binrank.internal.source.cell.Labels;
import io.binrank.internal.table.StratifiedTable;
import io.binrank.internal.table.survey.ClusterSample;
import io.binrank.internal.table.survey.DesignMoments;
import io.binrank.internal.table.survey.Influence;
import io.binrank.internal.table.survey.WeightedTable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** A merged {@link SurveyState}, with its tables on the driver. The clusters may be on executors, so the state must stay open while this is used. */
@Internal
public final class SurveySample implements ClusterSample {
    private final MergedState<SurveyState> state;
    private final PooledCells pooled;
    private final Map<String, Double> clustersInStrata;
    private final AggregationResult<StratifiedTable> counts;

    /** Pools the clusters, in one pass, and settles the levels. */
    public SurveySample(MergedState<SurveyState> state, Selection selection, InputContext context) {
        this.state = state;
        PartialAggregate<SurveyState> all = PartialAggregate.sum(
                state.collectCoarser(SurveyState::pooled, SurveyState::new, SurveySample::tooManyCells),
                SurveyState::new);
        clustersInStrata = all.state().unnamedClusters().totals();
        pooled = new PooledCells(all.state().cells());
        LevelCounts records = pooled.counts();
        records.withoutValue().merge(all.state().withoutValue());
        counts = new LevelAggregation(selection)
                .finish(
                        List.of(new PartialAggregate<>(records, all.diagnostics())),
                        context.warning(lookalikes(all.state(), selection.design())),
                        pooled);
    }

    private static List<Message> lookalikes(SurveyState pooled, SurveyDesign design) {
        List<Message> warnings = new ArrayList<>(Labels.warningsAbout(
                String.valueOf(design.strata()),
                design.strata() == null
                        ? List.of()
                        : pooled.unnamedClusters().totals().keySet().stream()
                                .sorted()
                                .toList()));
        pooled.lookalikes()
                .totals()
                .values()
                .forEach(names -> warnings.add(Message.notice(
                        "clusters-look-alike",
                        "The clusters %s in column %s differ only in case or leading zeros, and are kept apart. If they are one, write them alike.",
                        names,
                        Labels.quoteName(String.valueOf(design.cluster())))));
        return warnings;
    }

    static InputException tooManyCells() {
        return InputException.of(
                "With a survey design, the tables are past the limit of %,d filled cells. Give the {cuts} themselves, round the values, or use fewer {by} and {strata} columns.",
                Limits.FILLED_CELLS / 2);
    }

    /** The counts of records, in the order of the {@link #tables}. */
    public AggregationResult<StratifiedTable> counts() {
        return counts;
    }

    @Override
    public List<WeightedTable> tables() {
        return pooled.tables();
    }

    @Override
    public List<DesignMoments> moments(List<List<Influence>> influences) {
        checkLonelyClusters();
        ClusterPass pass = new ClusterPass(
                pooled.index(),
                influences,
                tables().stream().mapToInt(WeightedTable::groupCount).toArray(),
                clustersInStrata);
        return pass.moments(PartialAggregate.sum(state.collectCoarser(pass, ClusterPass::newSums), ClusterPass::newSums)
                .state());
    }

    private void checkLonelyClusters() {
        SurveyDesign design = counts.selection().design();
        List<String> lonely = LabelOrder.sorted(clustersInStrata.keySet().stream()
                .filter(stratum -> requireNonNull(clustersInStrata.get(stratum)) == 1)
                .toList());
        if (!lonely.isEmpty() && design.strata() == null) {
            throw InputException.of(
                    "The whole input is one cluster, which shows nothing of the variance. Check {cluster}.");
        }
        if (!lonely.isEmpty() && design.lonely() == SurveyDesign.LonelyCluster.FAIL) {
            throw InputException.of(
                    "A survey stratum needs two clusters to show its variance, and in column %s there is only one in %s. If the input is part of a survey, "
                            + "give all of it and pick the part with {where}. Otherwise merge such strata with others, or add {lonely-cluster=adjust}.",
                    Labels.quote(String.valueOf(design.strata())), Labels.quoteAll(lonely));
        }
    }

    /** The cells by cluster, for saving. They must fit on the driver. */
    public ClusterListing listing() {
        if (state.size() > Limits.FILLED_CELLS / 2) {
            throw InputException.of(
                    "Saved counts keep each cluster's cells, and these are past the limit of %,d. Use {cuts}, or compare the records themselves.",
                    Limits.FILLED_CELLS / 2);
        }
        return new ClusterListing(
                PartialAggregate.sum(state.collect(), SurveyState::new).state(), pooled);
    }
}
