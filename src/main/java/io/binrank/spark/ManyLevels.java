package io.binrank.spark;

import io.binrank.Limits;
import io.binrank.input.tally.Binning;
import io.binrank.input.tally.Census;
import io.binrank.input.tally.Entry;
import io.binrank.input.tally.Key;
import io.binrank.input.tally.Places;
import io.binrank.input.tally.QuantileCuts;
import io.binrank.input.tally.Scale;
import io.binrank.input.tally.Selection;
import io.binrank.input.tally.Tabulator;
import io.binrank.input.tally.Tally;
import io.binrank.table.Counted;
import io.binrank.table.Cuts;
import io.binrank.table.OrderedCounts;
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

    private final Cluster cluster;
    private final Selection selection;
    private final JavaRDD<EntryBlock> blocks;
    private final long numbers;

    ManyLevels(Cluster cluster, Selection selection, JavaRDD<EntryBlock> blocks, long numbers) {
        this.cluster = cluster;
        this.selection = selection;
        this.blocks = blocks;
        this.numbers = numbers;
    }

    /** The census, or nothing if the tables turn out to suit the driver after all. */
    Optional<Census> census(Tabulator tabulator, Places places, Consumer<String> notes) {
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
        List<String> told = new ArrayList<>();
        Census sketched = sketch.finish(places, told::add);
        if (selection.binning() instanceof Binning.Quantiles asked) {
            binAtQuantiles(asked, scales, tabulator);
            return Optional.of(tabulator.finish(places, notes));
        }
        Census census = distributed(sketched, scales);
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

    private Census distributed(Census sketched, List<Scale> scales) {
        List<EntryRouter.Table> tables = new ArrayList<>();
        for (Counted analysis : sketched.analyses()) {
            int series = selection.values().indexOf(analysis.value());
            String by = String.join(Key.SEPARATOR, analysis.by().values());
            tables.add(new EntryRouter.Table(series, by, null, analysis.groups().names()));
            for (String stratum : analysis.strata().size() > 1 ? analysis.stratumKeys() : List.<String>of()) {
                tables.add(new EntryRouter.Table(
                        series, by, stratum, analysis.groups().names()));
            }
        }
        if (tables.size() > Sorting.MOST_TABLES) {
            throw Tabulator.tooManyCells();
        }
        Iterator<OrderedCounts> sorted =
                new EntryRouter(tables, scales).sort(cluster, blocks).iterator();
        List<Counted> analyses = new ArrayList<>();
        for (Counted outline : sketched.analyses()) {
            OrderedCounts pooled = sorted.next();
            List<OrderedCounts> strata = new ArrayList<>();
            outline.strata().forEach(stratum -> strata.add(outline.strata().size() > 1 ? sorted.next() : pooled));
            analyses.add(new Counted(
                    outline.by(),
                    outline.value(),
                    outline.groups(),
                    strata,
                    outline.stratumKeys(),
                    pooled,
                    outline.withoutValue()));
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
