package io.binrank.internal.report.published;

import io.binrank.internal.table.OrderedCounts;
import io.binrank.internal.table.StratifiedTable;
import io.binrank.table.CountTable;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The levels that hold records in a published analysis. A value column's tables share their levels, so the name of any other
 * level may be the very measurement of a record that is withheld.
 */
record PublishedLevels(Set<List<String>> valueAndLevel) {
    private static final String WITHHELD = "(withheld)";

    static PublishedLevels of(Stream<StratifiedTable> published) {
        Set<List<String>> filled = new HashSet<>();
        published.forEach(analysis -> analysis.table().ifPresent(table -> {
            long[] totals = table.levelTotals();
            IntStream.range(0, totals.length)
                    .filter(j -> totals[j] > 0)
                    .forEach(j ->
                            filled.add(List.of(analysis.value(), table.levels().get(j))));
        }));
        return new PublishedLevels(filled);
    }

    /** The same counts, in which the other levels keep their places but lose their names. */
    StratifiedTable redact(StratifiedTable all) {
        UnaryOperator<OrderedCounts> renamed = counts -> counts instanceof CountTable table && !table.overlaps()
                ? CountTable.of(
                        table.groups(),
                        table.levels().stream()
                                .map(level -> valueAndLevel.contains(List.of(all.value(), level)) ? level : WITHHELD)
                                .toList(),
                        table.counts())
                : counts;
        return new StratifiedTable(
                all.by(),
                all.value(),
                all.groups(),
                all.strata().stream().map(renamed).toList(),
                all.stratumLabels(),
                renamed.apply(all.pooled()),
                all.rowsWithoutValue(),
                all.meanings());
    }
}
