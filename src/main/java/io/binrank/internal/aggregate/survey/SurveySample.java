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
import io.binrank.internal.aggregate.spec.Replicates;
import io.binrank.internal.aggregate.spec.Selection;
import io.binrank.internal.aggregate.spec.SurveyDesign;
import io.binrank.internal.source.cell.LabelOrder;
import io.binrank.internal.source.cell.Labels;
import io.binrank.internal.table.Interval;
import io.binrank.internal.table.StratifiedTable;
import io.binrank.internal.table.survey.ClusterSample;
import io.binrank.internal.table.survey.DesignMoments;
import io.binrank.internal.table.survey.Replication;
import io.binrank.internal.table.survey.View;
import io.binrank.internal.table.survey.WeightedTable;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/** A merged {@link SurveyState}, with its tables on the driver. The clusters may be on executors, so the state must stay open while this is used. */
@Internal
public final class SurveySample implements ClusterSample {
    /** Replicates of a weight add up to about its total on average. Past this factor they cannot be its replicates. */
    private static final double MOST_DRIFT = 1.5;

    private final MergedState<SurveyState> state;
    private final PooledCells pooled;
    private final Map<String, Double> clustersInStrata;
    private final Map<String, double[]> populations;
    private final AggregationResult<StratifiedTable> counts;

    /** Pools the clusters, in one pass, and settles the levels. */
    public SurveySample(MergedState<SurveyState> state, Selection selection, InputContext context) {
        this.state = state;
        PartialAggregate<SurveyState> all = PartialAggregate.sum(
                state.collectCoarser(SurveyState::pooled, SurveyState::new, SurveySample::tooManyCells),
                SurveyState::new);
        clustersInStrata = all.state().unnamedClusters().totals();
        populations = all.state().populations().totals();
        pooled = new PooledCells(all.state().cells());
        LevelCounts records = pooled.counts();
        records.withoutValue().merge(all.state().withoutValue());
        counts = new LevelAggregation(selection)
                .finish(
                        List.of(new PartialAggregate<>(records, all.diagnostics())),
                        context.warning(lookalikes(all.state(), selection.design())),
                        pooled);
        double ratio = selection.design().replicates().isDeclared() ? pooled.replicatesOverWeights() : 1;
        if (ratio < 1 / MOST_DRIFT || ratio > MOST_DRIFT) {
            throw InputException.of(
                    "On average, the {replicate-weights} add up to %s times the {survey-weight}, so they are not replicates of it. Check that they belong together. If they are factors, multiply each by the weight.",
                    new BigDecimal(ratio).round(new MathContext(2)).toPlainString());
        }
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
    public Optional<Replication> replication() {
        return Optional.of(counts.selection().design().replicates())
                .filter(Replicates::isDeclared)
                .map(Replicates::replication);
    }

    @Override
    public List<DesignMoments> moments(List<View> views) {
        Map<String, Double> unsampled = new HashMap<>();
        populations().forEach((stratum, size) -> {
            double drawn = requireNonNull(clustersInStrata.get(stratum));
            if (size < drawn) {
                throw InputException.of(
                        "{population} is %s%s, but %,d clusters were drawn. Give the number of clusters in the population, and not a sampling fraction.",
                        Interval.number(size), in(stratum), (long) drawn);
            }
            unsampled.put(stratum, 1 - drawn / size);
        });
        checkLonelyClusters(unsampled);
        ClusterPass pass = new ClusterPass(pooled.index(), views, clustersInStrata, unsampled);
        return pass.moments(PartialAggregate.sum(state.collectCoarser(pass, ClusterPass::newSums), ClusterPass::newSums)
                .state());
    }

    /** The number of clusters that each survey stratum has in all; none unless the design names them. */
    public Map<String, Double> populations() {
        Map<String, Double> sizes = new TreeMap<>();
        for (String stratum : counts.selection().design().population() == null
                ? Set.<String>of()
                : new TreeSet<>(clustersInStrata.keySet())) {
            double[] range = populations.get(stratum);
            if (range == null || range[0] != range[1]) {
                throw InputException.of(
                        "{population} must be one number for each survey stratum, but it is %s%s. Give the number of clusters that the stratum has in all.",
                        range == null
                                ? "missing"
                                : "both " + Interval.number(range[0]) + " and " + Interval.number(range[1]),
                        in(stratum));
            }
            sizes.put(stratum, range[0]);
        }
        return sizes;
    }

    private static String in(String stratum) {
        return stratum.isEmpty() ? "" : " in " + Labels.quote(stratum);
    }

    /** A stratum that was taken whole has no variance to show, and is not lonely. */
    private void checkLonelyClusters(Map<String, Double> unsampled) {
        SurveyDesign design = counts.selection().design();
        List<String> lonely = LabelOrder.sorted(clustersInStrata.keySet().stream()
                .filter(stratum ->
                        requireNonNull(clustersInStrata.get(stratum)) == 1 && unsampled.getOrDefault(stratum, 1.0) > 0)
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
                PartialAggregate.sum(state.collect(), SurveyState::new).state(), pooled, populations());
    }
}
