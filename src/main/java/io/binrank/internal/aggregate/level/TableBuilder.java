package io.binrank.internal.aggregate.level;

import io.binrank.internal.Limits;
import io.binrank.internal.aggregate.AggregationResult;
import io.binrank.internal.aggregate.spec.Binning;
import io.binrank.internal.table.Interval;
import io.binrank.internal.table.OrderedCounts;
import io.binrank.internal.table.SortedRun;
import io.binrank.internal.table.StratifiedTable;
import io.binrank.table.CountTable;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Lays out each analysis's cells as dense tables, and keeps the cells of all of them within the limit. */
final class TableBuilder {
    /** With no more levels than this, every table of a value column has them all, empty or not. */
    private static final int MOST_SHARED_LEVELS = 50;

    /**
     * The levels of a value column.
     *
     * @param shared the numbers of the levels that every table has; empty if each has only those that it fills
     * @param labels the names of the numbers that stand for labels
     * @param intervals if they overlap, that of each level, whose number is its position here; otherwise empty
     */
    record Levels(
            double[] shared,
            List<String> sharedNames,
            DoubleFunction<String> name,
            Map<Double, String> labels,
            List<Interval> intervals) {
        /** The numbers of the levels of a table with these cells. */
        double[] numbersOf(Cells cells) {
            return shared.length > 0 ? shared : Cells.distinctNumbers(List.of(cells));
        }

        /** The levels of an analysis that does not share them with others. */
        static Levels own(LevelScale scale) {
            return new Levels(new double[0], List.of(), scale::name, scale.labels(), List.of());
        }

        static Levels of(Binning binning, LevelScale scale, List<Cells> analyses) {
            List<String> names = binning.levels();
            if (!names.isEmpty()) {
                return new Levels(
                        IntStream.range(0, names.size()).asDoubleStream().toArray(),
                        List.copyOf(names),
                        scale::name,
                        scale.labels(),
                        List.of());
            }
            double[] numbers = Cells.distinctNumbers(analyses);
            return numbers.length > MOST_SHARED_LEVELS
                    ? own(scale)
                    : new Levels(
                            numbers,
                            List.copyOf(
                                    Arrays.stream(numbers).mapToObj(scale::name).toList()),
                            scale::name,
                            scale.labels(),
                            List.of());
        }
    }

    private final int mostNamedLevels;
    private final int mostDenseGroups;
    private long cellsBuilt;

    /** A builder that stores a table of more levels or groups than these sparsely, and names its levels only on demand. */
    TableBuilder(int mostNamedLevels, int mostDenseGroups) {
        this.mostDenseGroups = mostDenseGroups;
        this.mostNamedLevels = mostNamedLevels;
    }

    /** The tables of cells that {@link AnalysisOrder#arrange} has numbered, and whose pooled levels have these numbers. */
    StratifiedTable build(AnalysisMargins margins, Cells cells, Levels levels, double[] numbers) {
        List<String> groups = margins.groups().names();
        List<Cells> strata =
                Stream.generate(Cells::new).limit(margins.strata().size()).toList();
        for (int i = 0; strata.size() > 1 && i < cells.size; i++) {
            strata.get(cells.strata[i]).add(cells.strata[i], cells.groups[i], cells.numbers[i], cells.counts[i]);
        }
        return margins.withCounts(
                table(cells, groups, levels, numbers),
                s -> table(strata.get(s), groups, levels, levels.numbersOf(strata.get(s))));
    }

    private OrderedCounts table(Cells cells, List<String> groups, Levels levels, double[] numbers) {
        boolean shared = levels.shared.length > 0;

        boolean manyGroups = !shared && levels.intervals.isEmpty() && groups.size() > mostDenseGroups;
        cellsBuilt += manyGroups ? cells.size : (long) groups.size() * numbers.length;
        if (cellsBuilt > Limits.CELLS) {
            throw AggregationResult.tooManyCells();
        }
        if (manyGroups || (!shared && levels.intervals.isEmpty() && numbers.length > mostNamedLevels)) {
            SortedRun run = new SortedRun();
            IntStream.range(0, cells.size).forEach(i -> run.add(cells.numbers[i], cells.groups[i], cells.counts[i]));
            return SortedRun.sorted(List.of(run)).asTable(groups.size(), levels.name, levels.labels);
        }
        long[][] counts = new long[groups.size()][numbers.length];
        for (int i = 0; i < cells.size; i++) {
            if (cells.counts[i] > 0) {
                counts[cells.groups[i]][Arrays.binarySearch(numbers, cells.numbers[i])] += cells.counts[i];
            }
        }
        return CountTable.of(
                        groups,
                        shared
                                ? levels.sharedNames
                                : Arrays.stream(numbers).mapToObj(levels.name).toList(),
                        counts)
                .withIntervals(
                        levels.intervals.isEmpty()
                                ? List.of()
                                : Arrays.stream(numbers)
                                        .mapToObj(position -> levels.intervals.get((int) position))
                                        .toList());
    }
}
