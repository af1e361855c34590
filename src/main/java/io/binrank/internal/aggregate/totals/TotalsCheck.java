package io.binrank.internal.aggregate.totals;

import static java.util.Objects.requireNonNull;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.internal.aggregate.spec.RowLayout;
import io.binrank.internal.source.cell.Labels;
import io.binrank.internal.source.cell.TotalWords;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Confirms that marked rows are totals. A row's pattern is the set of columns in which it is marked. The rows of the smallest pattern
 * are the data, and those of each other pattern must repeat their counts, cell by cell.
 */
@Internal
public final class TotalsCheck {
    /** Totals of several depths may share a mark, as all of CDC WONDER's do. Each depth repeats the data once. */
    private static final int MOST_DEPTHS = 5;

    /** A doubtful mark such as "Both" is taken as a total if its counts are within this fraction of the sum; rows may be rounded or missing. */
    private static final double NEARLY = 0.15;

    private final RowLayout layout;
    private final Map<MarkedCounts.Key, MarkedCounts.Count> counts;
    private final NavigableSet<Integer> columns = new TreeSet<>();

    private TotalsCheck(RowLayout layout, Map<MarkedCounts.Key, MarkedCounts.Count> counts) {
        this.layout = layout;
        this.counts = counts;
        IntStream.range(0, layout.names().size())
                .filter(c -> counts.keySet().stream()
                                .map(key -> key.marks().get(c).isEmpty())
                                .distinct()
                                .count()
                        == 2)
                .forEach(columns::add);
    }

    /** The rows to drop. It fails on marked rows that are neither confirmed as totals, nor plainly data. */
    public static TotalRows confirm(RowLayout layout, Map<MarkedCounts.Key, MarkedCounts.Count> counts) {
        return new TotalsCheck(layout, counts).settle();
    }

    private TotalRows settle() {
        Map<List<Integer>, List<MarkedCounts.Key>> byPattern = counts.keySet().stream()
                .collect(Collectors.groupingBy(key -> columns.stream()
                        .filter(c -> !key.marks().get(c).isEmpty())
                        .toList()));
        List<List<Integer>> patterns = byPattern.keySet().stream()
                .sorted(Comparator.<List<Integer>>comparingInt(List::size).thenComparing(Object::toString))
                .toList();
        List<Integer> data = patterns.stream()
                .filter(pattern -> pattern.stream().allMatch(this::isUnused))
                .findFirst()
                .orElse(null);
        if (data == null) {
            return columns.removeIf(c -> !isUnused(c))
                    ? settle()
                    : new TotalRows(layout, List.of(), List.of(), List.of());
        }
        NavigableSet<String> dropped = new TreeSet<>();
        for (List<Integer> pattern : patterns) {
            List<MarkedCounts.Key> totals = requireNonNull(byPattern.get(pattern)).stream()
                    .filter(key -> !key.leftOut())
                    .toList();
            if (pattern.equals(data) || totals.isEmpty()) {
                continue;
            }
            int column =
                    pattern.stream().filter(c -> !data.contains(c)).findFirst().orElseThrow();
            Map<List<String>, MarkedCounts.Count> stated = sums(totals, pattern);
            Map<List<String>, MarkedCounts.Count> found = sums(requireNonNull(byPattern.get(data)), pattern);
            String mark = totals.stream()
                    .map(key -> key.marks().get(column))
                    .min(Comparator.naturalOrder())
                    .orElseThrow();
            int depths = TotalWords.saysTotal(mark) && isUnused(column) ? MOST_DEPTHS : 1;
            List<String> wrong = stated.keySet().stream()
                    .filter(cell -> !repeats(
                            requireNonNull(stated.get(cell)),
                            found.getOrDefault(cell, MarkedCounts.Count.NONE),
                            depths))
                    .min(Comparator.comparing(Object::toString))
                    .orElse(null);
            if (wrong != null && isData(column, mark, records(stated), records(found))) {
                columns.remove(column);
                return settle();
            }
            if (wrong != null) {
                throw unconfirmed(
                        column,
                        mark,
                        wrong,
                        requireNonNull(stated.get(wrong)),
                        found.getOrDefault(wrong, MarkedCounts.Count.NONE));
            }
            dropped.add(Labels.quote(mark) + " in column "
                    + Labels.quote(layout.names().get(column)));
        }
        return new TotalRows(layout, List.copyOf(columns), data, List.copyOf(dropped));
    }

    /** The counts by the cells that a pattern does not sum over. */
    private Map<List<String>, MarkedCounts.Count> sums(List<MarkedCounts.Key> keys, List<Integer> pattern) {
        Map<List<String>, MarkedCounts.Count> sums = new HashMap<>();
        for (MarkedCounts.Key key : keys) {
            List<String> cells = new ArrayList<>(key.cells());
            pattern.forEach(c -> cells.set(c, ""));
            sums.merge(cells, requireNonNull(counts.get(key)), MarkedCounts.Count::plus);
        }
        return sums;
    }

    /**
     * Whether a total repeats the data up to {@code depths} times. If some counts are suppressed, they need only be able to make up the
     * difference.
     */
    private static boolean repeats(MarkedCounts.Count total, MarkedCounts.Count data, int depths) {
        if (total.unreadable() > 0) {
            return data.records() + data.unreadable() > 0;
        }
        if (data.unreadable() > 0) {
            return total.records() >= data.records();
        }
        return IntStream.rangeClosed(1, depths).anyMatch(times -> total.records() == times * data.records());
    }

    /**
     * Whether marked rows that do not add up are real data: an analysis of their own, the leukaemia ALL, or far from the sum, like "All
     * terrain vehicles".
     */
    private boolean isData(int column, String mark, double stated, double found) {
        return layout.roles().get(column) == RowLayout.Role.BY
                || (!TotalWords.meansTotal(mark) && Math.abs(stated - found) > NEARLY * found)
                || mark.equals("ALL")
                || (!TotalWords.saysTotal(mark) && 2 * stated < found);
    }

    private static double records(Map<List<String>, MarkedCounts.Count> sums) {
        return sums.values().stream().mapToDouble(MarkedCounts.Count::records).sum();
    }

    private boolean isUnused(int column) {
        return layout.roles().get(column) == RowLayout.Role.UNUSED;
    }

    private InputException unconfirmed(
            int column, String mark, List<String> cell, MarkedCounts.Count stated, MarkedCounts.Count found) {
        return InputException.of(
                "The rows with %s in column %s are not the totals of the others: at %s they say %,.0f, but the others add up to %,.0f. "
                        + (layout.roles().get(column) == RowLayout.Role.GROUP
                                ? "Correct the counts, or name the groups to compare with {groups}."
                                : "Correct the counts, or keep only these rows or only the others with {where}. If bands overlap, keep one series of them."),
                Labels.quote(mark),
                Labels.quote(layout.names().get(column)),
                Labels.quoteAll(cell.stream().filter(text -> !text.isEmpty()).toList()),
                stated.records(),
                found.records());
    }
}
