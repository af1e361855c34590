package io.binrank.internal.aggregate;

import io.binrank.internal.Limits;
import io.binrank.internal.table.Groups;
import io.binrank.internal.table.OrderedCounts;
import io.binrank.internal.table.StratifiedTable;
import io.binrank.table.CountTable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;

/** Lays out each analysis's cells as tables, and keeps the cells of all of them within the limit. */
final class TableBuilder {
    /** With no more levels than this, every table of a value column has them all, empty or not. */
    private static final int MOST_SHARED_LEVELS = 50;

    /**
     * The levels of a value column.
     *
     * @param shared the numbers of the levels that every table has; empty if each has only those that it fills
     */
    record Levels(double[] shared, List<String> sharedNames, DoubleFunction<String> name) {
        static Levels numbered(List<String> names) {
            double[] numbers = IntStream.range(0, names.size()).asDoubleStream().toArray();
            return new Levels(numbers, List.copyOf(names), number -> names.get((int) number));
        }

        static Levels distinct(Scale scale, List<Cells> analyses) {
            double[] numbers = Cells.distinctNumbers(analyses);
            return numbers.length > MOST_SHARED_LEVELS
                    ? new Levels(new double[0], List.of(), scale::name)
                    : new Levels(
                            numbers,
                            List.copyOf(
                                    Arrays.stream(numbers).mapToObj(scale::name).toList()),
                            scale::name);
        }
    }

    private final List<String> allGroups;
    private final Groups.Order order;
    private final int[] groupRanks;
    private final int[] stratumRanks;
    private final List<String> stratumLabels;
    private long built;

    TableBuilder(
            List<String> allGroups,
            Groups.Order order,
            int[] groupRanks,
            int[] stratumRanks,
            List<String> stratumLabels) {
        this.allGroups = allGroups;
        this.order = order;
        this.groupRanks = groupRanks;
        this.stratumRanks = stratumRanks;
        this.stratumLabels = stratumLabels;
    }

    StratifiedTable build(Map<String, String> by, String value, Cells cells, Levels levels) {
        int[] positions = IntStream.range(0, cells.size)
                .filter(i -> cells.counts[i] > 0)
                .map(i -> groupRanks[cells.groups[i]])
                .distinct()
                .sorted()
                .toArray();
        List<String> groups =
                List.copyOf(Arrays.stream(positions).mapToObj(allGroups::get).toList());
        SortedMap<Integer, Cells> byStratum = new TreeMap<>();
        boolean stratified = stratumLabels.size() > 1;
        for (int i = 0; stratified && i < cells.size; i++) {
            byStratum
                    .computeIfAbsent(stratumRanks[cells.strata[i]], rank -> new Cells())
                    .add(cells.strata[i], cells.groups[i], cells.numbers[i], cells.counts[i]);
        }
        CountTable pooled = table(cells, positions, groups, levels);
        List<OrderedCounts> strata = new ArrayList<>();
        List<String> names = new ArrayList<>();
        for (Cells stratum : byStratum.values()) {
            strata.add(table(stratum, positions, groups, levels));
            names.add(stratumLabels.get(stratum.strata[0]));
        }
        return new StratifiedTable(
                by,
                value,
                new Groups(groups, positions, allGroups, order),
                strata.isEmpty() ? List.of(pooled) : strata,
                (strata.isEmpty() ? (stratified ? List.of("") : stratumLabels) : names)
                        .stream()
                                .map(joined -> joined.isEmpty() ? List.<String>of() : Key.split(joined, 1))
                                .toList(),
                pooled,
                cells.withoutValue);
    }

    private CountTable table(Cells cells, int[] positions, List<String> groups, Levels levels) {
        boolean shared = levels.shared.length > 0;
        double[] numbers = shared ? levels.shared : Cells.distinctNumbers(List.of(cells));
        built += (long) groups.size() * numbers.length;
        if (built > Limits.CELLS) {
            throw Tabulator.tooManyCells();
        }
        long[][] counts = new long[groups.size()][numbers.length];
        for (int i = 0; i < cells.size; i++) {
            if (cells.counts[i] > 0) {
                int row = Arrays.binarySearch(positions, groupRanks[cells.groups[i]]);
                counts[row][Arrays.binarySearch(numbers, cells.numbers[i])] += cells.counts[i];
            }
        }
        return CountTable.of(
                groups,
                shared
                        ? levels.sharedNames
                        : Arrays.stream(numbers).mapToObj(levels.name).toList(),
                counts);
    }
}
