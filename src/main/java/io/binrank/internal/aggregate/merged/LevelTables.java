package io.binrank.internal.aggregate.merged;

import io.binrank.Internal;
import io.binrank.internal.Limits;
import io.binrank.internal.Message;
import io.binrank.internal.aggregate.AggregationResult;
import io.binrank.internal.aggregate.InputContext;
import io.binrank.internal.aggregate.PartialAggregate;
import io.binrank.internal.aggregate.level.AnalysisMargins;
import io.binrank.internal.aggregate.level.LevelAggregation;
import io.binrank.internal.aggregate.level.LevelCounts;
import io.binrank.internal.aggregate.level.LevelReader;
import io.binrank.internal.aggregate.level.LevelScales;
import io.binrank.internal.aggregate.level.MarginalTotals;
import io.binrank.internal.aggregate.level.OverlappingLevels;
import io.binrank.internal.aggregate.level.QuantileCuts;
import io.binrank.internal.aggregate.spec.Binning;
import io.binrank.internal.aggregate.spec.Selection;
import io.binrank.internal.aggregate.state.Tally;
import io.binrank.internal.table.OrderedCounts;
import io.binrank.internal.table.StratifiedTable;
import io.binrank.table.Cuts;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Turns merged level counts into tables. If they are too many for the driver, it gets only their {@link AnalysisMargins}, and the raw values
 * are sorted on the threads or executors that hold them.
 */
@Internal
public final class LevelTables {
    private final MergedState<LevelCounts> counts;
    private final Selection selection;
    private final InputContext context;

    private LevelTables(MergedState<LevelCounts> counts, Selection selection, InputContext context) {
        this.counts = counts;
        this.selection = selection;
        this.context = context;
    }

    /** The tables of all analyses. */
    public static AggregationResult<StratifiedTable> finish(
            MergedState<LevelCounts> counts, Selection selection, InputContext context) {
        long cells = counts.distributableSize();
        boolean raw = selection.binning().levels().isEmpty();
        boolean fits = cells <= Limits.FILLED_CELLS;
        if (counts.size() - cells > Limits.FILLED_CELLS / 4 || !(raw || fits)) {
            throw AggregationResult.tooManyCells();
        }
        boolean divided = selection.binning() instanceof Binning.Quantiles
                || !selection.by().isEmpty()
                || !selection.tableStrata().isEmpty();
        LevelTables tables = new LevelTables(counts, selection, context);
        return raw && cells > Limits.LEVELS && !(fits && divided) ? tables.ofManyLevels() : tables.onDriver();
    }

    private AggregationResult<StratifiedTable> onDriver() {
        return new LevelAggregation(selection).finish(counts.collect(), context);
    }

    private AggregationResult<StratifiedTable> ofManyLevels() {
        PartialAggregate<MarginalTotals> totals = new PartialAggregate<>(new MarginalTotals());
        counts.collectCoarser(LevelCounts::marginalTotals, MarginalTotals::new).forEach(totals::merge);
        LevelScales scales = new LevelScales(
                totals.state().intervals().totals().keySet(),
                selection.binning() instanceof Binning.Quantiles ? Set.copyOf(selection.values()) : Set.of());
        if (totals.state().intervals().size() > 0 && selection.binning() instanceof Binning.Distinct) {
            Tally<String, Double> overlapping = Tally.ofCounts(String.class);
            counts.collectCoarser(block -> block.overlapping(scales), () -> Tally.ofCounts(String.class))
                    .forEach(block -> overlapping.merge(block.state()));
            if (overlapping.size() > 0) {
                if (counts.distributableSize() > Limits.FILLED_CELLS) {
                    throw OverlappingLevels.tooMany(
                            Collections.min(overlapping.totals().keySet()));
                }
                return onDriver();
            }
        }
        // Notes are held back, since finishing on the driver after all would repeat them.
        List<Message> notes = new ArrayList<>();
        AggregationResult<AnalysisMargins> margins =
                AnalysisMargins.of(selection, selection.values(), totals, context.notingTo(notes::add));
        if (selection.binning() instanceof Binning.Quantiles asked) {
            return binnedAtQuantiles(asked, scales);
        }
        List<StratifiedTable> tables = sorted(margins.analyses(), scales);
        if (counts.distributableSize() <= Limits.FILLED_CELLS
                && tables.stream().allMatch(table -> table.pooled().nonEmptyLevelCount() <= Limits.LEVELS)
                && tables.stream()
                                .mapToDouble(table -> (double) table.pooled().nonEmptyLevelCount()
                                        * table.groups().size())
                                .sum()
                        <= Limits.CELLS) {
            return onDriver();
        }
        notes.forEach(context.notes());
        return margins.with(
                tables.stream().map(new LevelReader(List.of())::read).toList());
    }

    private AggregationResult<StratifiedTable> binnedAtQuantiles(Binning.Quantiles asked, LevelScales scales) {
        Iterator<OrderedCounts> pooled = new CellRouter(
                        selection.values().stream()
                                .map(value -> new CellRouter.Target(value, List.of(), null, null))
                                .toList(),
                        scales)
                .sort(counts)
                .iterator();
        Map<String, Cuts> cuts = new HashMap<>();
        Map<String, Binning> binnings = new HashMap<>();
        for (String value : selection.values()) {
            Cuts found = QuantileCuts.of(pooled.next(), asked, scales.of(value, List.of()));
            cuts.put(value, found);
            binnings.put(value, new Binning.AtCuts(found));
        }
        return new LevelAggregation(selection)
                .finish(
                        counts.collectCoarser(block -> block.binned(scales, cuts), LevelCounts::new),
                        context.binnedBy(binnings));
    }

    private List<StratifiedTable> sorted(List<AnalysisMargins> analyses, LevelScales scales) {
        List<CellRouter.Target> targets = new ArrayList<>();
        for (AnalysisMargins analysis : analyses) {
            targets.add(new CellRouter.Target(analysis.value(), analysis.byLabels(), null, analysis.groupLabels()));
            if (analysis.strata().size() > 1) {
                analysis.strata()
                        .forEach(stratum -> targets.add(new CellRouter.Target(
                                analysis.value(), analysis.byLabels(), stratum, analysis.groupLabels())));
            }
        }
        if (targets.size() > RangePartitioner.MOST_TABLES) {
            throw AggregationResult.tooManyCells();
        }
        Iterator<OrderedCounts> sorted =
                new CellRouter(targets, scales).sort(counts).iterator();
        return analyses.stream()
                .map(analysis -> analysis.withCounts(sorted.next(), stratum -> sorted.next()))
                .toList();
    }
}
