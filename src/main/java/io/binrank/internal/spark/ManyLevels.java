package io.binrank.internal.spark;

import io.binrank.internal.Limits;
import io.binrank.internal.Message;
import io.binrank.internal.aggregate.AggregationResult;
import io.binrank.internal.aggregate.Binning;
import io.binrank.internal.aggregate.Entry;
import io.binrank.internal.aggregate.Key;
import io.binrank.internal.aggregate.QuantileCuts;
import io.binrank.internal.aggregate.Scale;
import io.binrank.internal.aggregate.Selection;
import io.binrank.internal.aggregate.Tabulator;
import io.binrank.internal.aggregate.Tally;
import io.binrank.internal.source.RowLocations;
import io.binrank.internal.table.OrderedCounts;
import io.binrank.internal.table.StratifiedTable;
import io.binrank.table.Cuts;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.function.Function;
import org.apache.spark.sql.Row;

/**
 * Makes tables of raw values that are too many for the driver. The driver tabulates an outline, in which all the numbers
 * of a group are one level. That settles the analyses, the groups and the row accounting by the usual rules, and each
 * outline table is then replaced by the sorted values on the executors.
 */
final class ManyLevels {

    private final SparkRunner cluster;
    private final Selection selection;
    private final JavaRDD<EntryBlock> blocks;
    private final long numbers;

    ManyLevels(SparkRunner cluster, Selection selection, JavaRDD<EntryBlock> blocks, long numbers) {
        this.cluster = cluster;
        this.selection = selection;
        this.blocks = blocks;
        this.numbers = numbers;
    }

    /** The census, or nothing if the tables turn out to suit the driver after all. */
    Optional<AggregationResult<StratifiedTable>> census(
            Tabulator tabulator, RowLocations places, Consumer<Message> notes) {
        boolean fits = numbers <= Limits.FILLED_CELLS;
        if (fits
                && (selection.binning() instanceof Binning.Quantiles
                        || !selection.by().isEmpty()
                        || !selection.strata().isEmpty())) {
            return Optional.empty();
        }
        List<Entry> outline = collect(key -> key.kind() == Key.Kind.NUMBER ? key.at(0) : key);
        List<Scale> scales = IntStream.range(0, selection.values().size())
                .mapToObj(v -> new Scale(
                        selection.values().get(v),
                        outline.stream()
                                .map(Entry::key)
                                .filter(key -> key.kind() == Key.Kind.LABEL && key.series() == v)
                                .toList()))
                .toList();
        Tabulator sketch = new Tabulator(selection.with(new Binning.Distinct()));
        outline.forEach(
                entry -> sketch.add(entry.key().isCell() ? new Entry(entry.key().at(0), entry.amount(), 0) : entry));
        List<Message> told = new ArrayList<>();
        AggregationResult<StratifiedTable> sketched = sketch.finish(places, told::add);
        if (selection.binning() instanceof Binning.Quantiles asked) {
            binAtQuantiles(asked, scales, tabulator);
            return Optional.of(tabulator.finish(places, notes));
        }
        AggregationResult<StratifiedTable> census = distributed(sketched, scales);
        if (fits
                && census.analyses().stream()
                        .allMatch(analysis -> analysis.pooled().filledLevels() <= Limits.LEVELS)
                && census.analyses().stream()
                                .mapToDouble(a -> (double) a.pooled().filledLevels()
                                        * a.groups().size())
                                .sum()
                        <= Limits.CELLS) {
            return Optional.empty();
        }
        told.forEach(notes);
        return Optional.of(census);
    }

    private void binAtQuantiles(Binning.Quantiles asked, List<Scale> scales, Tabulator tabulator) {
        List<EntryRouter.Table> tables = IntStream.range(0, scales.size())
                .mapToObj(v -> new EntryRouter.Table(v, null, null, List.of()))
                .toList();
        List<OrderedCounts> pooled = new EntryRouter(tables, scales).sort(cluster, blocks);
        List<Cuts> cuts = IntStream.range(0, scales.size())
                .mapToObj(v -> QuantileCuts.of(
                        pooled.get(v), asked, point -> scales.get(v).cutAt(point, asked.closed())))
                .toList();
        IntStream.range(0, cuts.size()).forEach(v -> tabulator.binned(v, new Binning.AtCuts(cuts.get(v))));
        collect(key -> key.isCell()
                        ? key.at(cuts.get(key.series())
                                .levelOf(scales.get(key.series()).pointOf(key)))
                        : key)
                .forEach(tabulator::add);
    }

    private AggregationResult<StratifiedTable> distributed(
            AggregationResult<StratifiedTable> sketched, List<Scale> scales) {
        List<EntryRouter.Table> tables = new ArrayList<>();
        for (StratifiedTable analysis : sketched.analyses()) {
            int series = selection.values().indexOf(analysis.value());
            String by = String.join(Key.SEPARATOR, analysis.by().values());
            tables.add(new EntryRouter.Table(series, by, null, analysis.groups().names()));
            for (String stratum : analysis.strata().size() > 1
                    ? analysis.stratumLabels().stream()
                            .map(labels -> String.join(Key.SEPARATOR, labels))
                            .toList()
                    : List.<String>of()) {
                tables.add(new EntryRouter.Table(
                        series, by, stratum, analysis.groups().names()));
            }
        }
        if (tables.size() > Sorting.MOST_TABLES) {
            throw Tabulator.tooManyCells();
        }
        Iterator<OrderedCounts> sorted =
                new EntryRouter(tables, scales).sort(cluster, blocks).iterator();
        List<StratifiedTable> analyses = new ArrayList<>();
        for (StratifiedTable outline : sketched.analyses()) {
            OrderedCounts pooled = sorted.next();
            List<OrderedCounts> strata = new ArrayList<>();
            outline.strata().forEach(stratum -> strata.add(outline.strata().size() > 1 ? sorted.next() : pooled));
            analyses.add(new StratifiedTable(
                    outline.by(),
                    outline.value(),
                    outline.groups(),
                    strata,
                    outline.stratumLabels(),
                    pooled,
                    outline.rowsWithoutValue()));
        }
        return sketched.with(analyses);
    }

    /** The entries under coarser keys. It fails before the driver gets more than it can hold. */
    private List<Entry> collect(Function<Key, Key> coarser) {
        JavaRDD<Row> rows = blocks.flatMap(block -> {
            Tally tally = new Tally();
            for (Entry entry : block.entries()) {
                tally.add(coarser.call(entry.key()), entry.amount(), entry.place());
            }
            return tally.drain().stream()
                    .map(entry -> EntryRows.row(entry, List.of()))
                    .iterator();
        });
        return cluster.run("Adding up the ordered values", () -> {
            JavaRDD<Entry> merged = EntryRows.merged(cluster.spark().createDataFrame(rows, EntryRows.SCHEMA))
                    .javaRDD()
                    .map(EntryRows::entry);
            if (merged.count() > Limits.FILLED_CELLS / 2) {
                throw Tabulator.tooManyCells();
            }
            return merged.mapPartitions(EntryBlock::pack).collect().stream()
                    .flatMap(block -> block.entries().stream())
                    .toList();
        });
    }
}
