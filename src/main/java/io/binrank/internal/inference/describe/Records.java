package io.binrank.internal.inference.describe;

import io.binrank.internal.table.Interval;
import io.binrank.internal.table.LevelMeanings;
import io.binrank.internal.table.OrderedCounts;
import io.binrank.internal.table.StratifiedTable;
import io.binrank.internal.table.survey.WeightedTable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The cells of one group in one table, or of several such together.
 *
 * @param sketched if the cells are a {@link Sketch}: the moments of the measured values, and those of their logarithms. Otherwise none
 */
record Records(List<Cell> cells, List<Moments> sketched) {
    /** The records of all these, in the order of their levels. */
    static Records union(List<Records> parts) {
        List<Cell> cells = new ArrayList<>();
        parts.forEach(part -> cells.addAll(part.cells));
        cells.sort(Comparator.comparing(Cell::level, Interval.ORDER));
        return new Records(
                cells,
                IntStream.range(0, parts.get(0).sketched.size())
                        .mapToObj(i ->
                                parts.stream().map(part -> part.sketched.get(i)).reduce(Moments.NONE, Moments::plus))
                        .toList());
    }

    /**
     * The records of each group of a table that is on the driver.
     *
     * @param weights null for independent records
     * @param strata the number in the run of each of its strata; none if they are to be pooled
     */
    static List<Records> of(StratifiedTable table, @Nullable WeightedTable weights, int[] strata) {
        List<Records> groups = Stream.generate(() -> new Records(new ArrayList<>(), List.of()))
                .limit(table.groups().size())
                .toList();
        List<OrderedCounts> parts = strata.length == 0 && weights == null ? List.of(table.pooled()) : table.strata();
        for (int s = 0; s < parts.size() && !groups.isEmpty(); s++) {
            int stratum = strata.length == 0 ? 0 : strata[s];
            LevelMeanings.Lookup meanings =
                    table.meanings().known() ? table.meanings().in(parts.get(s)) : level -> Interval.point(0);
            WeightedTable.Stratum own =
                    weights == null ? null : weights.strata().get(s);
            int[] next = {0};
            parts.get(s).sum(0, (level, unused) -> {
                Interval values = meanings.of(level.value());
                int j = next[0]++;
                for (int k = 0; k < groups.size(); k++) {
                    if (level.count(k) > 0) {
                        groups.get(k)
                                .cells
                                .add(new Cell(
                                        stratum,
                                        values,
                                        level.count(k),
                                        own == null ? (double) level.count(k) : own.weights()[k][j],
                                        own == null ? null : own.replicatesOf(k, j)));
                    }
                }
            });
        }
        return groups;
    }
}
