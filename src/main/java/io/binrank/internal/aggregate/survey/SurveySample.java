package io.binrank.internal.aggregate.survey;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.internal.Limits;
import io.binrank.internal.aggregate.AggregationResult;
import io.binrank.internal.aggregate.InputContext;
import io.binrank.internal.aggregate.PartialAggregate;
import io.binrank.internal.aggregate.level.LevelAggregation;
import io.binrank.internal.aggregate.level.LevelCounts;
import io.binrank.internal.aggregate.merged.MergedState;
import io.binrank.internal.aggregate.spec.Replicates;
import io.binrank.internal.aggregate.spec.Selection;
import io.binrank.internal.table.StratifiedTable;
import io.binrank.internal.table.survey.ClusterSample;
import io.binrank.internal.table.survey.DesignMoments;
import io.binrank.internal.table.survey.Replication;
import io.binrank.internal.table.survey.View;
import io.binrank.internal.table.survey.WeightedTable;
import java.util.List;
import java.util.Optional;

/** A merged {@link SurveyState}, with its tables on the driver. The clusters may be on executors, so the state must stay open while this is used. */
@Internal
public final class SurveySample implements ClusterSample {
    private final MergedState<SurveyState> state;
    private final PooledCells pooled;
    private final SurveyStrata strata;
    private final AggregationResult<StratifiedTable> counts;

    /** Pools the clusters, in one pass, and settles the levels. */
    public SurveySample(MergedState<SurveyState> state, Selection selection, InputContext context) {
        this.state = state;
        PartialAggregate<SurveyState> all = PartialAggregate.sum(
                state.collectCoarser(SurveyState::pooled, SurveyState::new, SurveySample::tooManyCells),
                SurveyState::new);
        strata = new SurveyStrata(all.state(), selection.design());
        pooled = new PooledCells(all.state().cells());
        LevelCounts records = pooled.counts();
        records.withoutValue().merge(all.state().withoutValue());
        counts = new LevelAggregation(selection)
                .finish(
                        List.of(new PartialAggregate<>(records, all.diagnostics())),
                        context.warning(strata.lookalikes()),
                        pooled);
        if (selection.design().replicates().isDeclared()) {
            Replicates.checkTotal(pooled.replicatesOverWeights());
        }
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
    public Optional<Replication> replication() {
        return Optional.of(counts.selection().design().replicates())
                .filter(Replicates::isDeclared)
                .map(Replicates::replication);
    }

    @Override
    public List<DesignMoments> moments(List<View> views) {
        ClusterPass pass = new ClusterPass(pooled.index(), views, strata.clusters(), strata.unsampled());
        return pass.moments(PartialAggregate.sum(state.collectCoarser(pass, ClusterPass::newSums), ClusterPass::newSums)
                .state());
    }

    /** The cells by cluster, for saving. They must fit on the driver. */
    public ClusterListing listing() {
        if (state.size() > Limits.FILLED_CELLS / 2) {
            throw InputException.of(
                    "Saved counts keep each cluster's cells, and these are past the limit of %,d. Use {cuts}, or compare the records themselves.",
                    Limits.FILLED_CELLS / 2);
        }
        return new ClusterListing(
                PartialAggregate.sum(state.collect(), SurveyState::new).state(), pooled, strata.populations());
    }
}
