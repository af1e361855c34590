package io.binrank.internal.inference.describe;

import static java.util.Objects.requireNonNull;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.internal.Limits;
import io.binrank.internal.table.AnalysisCounts;
import io.binrank.internal.table.Groups;
import io.binrank.internal.table.StratifiedTable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * One analysis of a description: a table of the run, or the total of several over some {@code by} columns.
 *
 * @param by lacks the columns that it is the total over
 * @param tables the positions of the tables that it adds up
 */
@Internal
public record Margin(
        Map<String, String> by,
        String value,
        Groups groups,
        long[] groupTotals,
        long rowsWithoutValue,
        List<Integer> tables)
        implements AnalysisCounts {
    /** The most columns whose combinations all get totals. */
    public static final int MOST_COLUMNS = 4;

    /**
     * The tables of a run and their totals, each total after its parts. Totals that would only repeat their parts are left out.
     *
     * @param order the labels of each {@code by} column, in order
     */
    static List<Margin> of(List<StratifiedTable> tables, Map<String, List<String>> order, boolean withTotals) {
        List<String> columns = List.copyOf(order.keySet());
        if (withTotals && columns.size() > MOST_COLUMNS) {
            throw InputException.of(
                    "Totals are formed over every combination of the {by} columns, up to the limit of %d columns. Join some with {derive}.",
                    MOST_COLUMNS);
        }
        Comparator<Margin> byLabels = Comparator.comparing(Margin::value);
        for (String column : columns) {
            Map<String, Integer> ranks = new HashMap<>();
            requireNonNull(order.get(column)).forEach(label -> ranks.put(label, ranks.size()));
            byLabels = byLabels.thenComparingInt(margin -> ranks.getOrDefault(margin.by.get(column), ranks.size()));
        }
        List<Margin> all = new ArrayList<>();
        for (List<Integer> own : IntStream.range(0, tables.size())
                .boxed()
                .collect(Collectors.groupingBy(t -> tables.get(t).value(), LinkedHashMap::new, Collectors.toList()))
                .values()) {
            List<Map<Map<String, String>, List<Integer>>> merged = new ArrayList<>();
            List<Margin> margins = new ArrayList<>();
            for (int summed = 0; summed < (withTotals ? 1 << columns.size() : 1); summed++) {
                int dropped = summed;
                Map<Map<String, String>, List<Integer>> parts = own.stream()
                        .collect(
                                Collectors.groupingBy(t -> without(tables.get(t).by(), columns, dropped)));
                merged.add(parts);
                if (IntStream.range(0, columns.size())
                        .filter(c -> (dropped >> c & 1) == 1)
                        .allMatch(c -> merged.get(dropped ^ (1 << c)).size() > parts.size())) {
                    parts.forEach((by, members) -> margins.add(sum(by, members, tables)));
                }
            }
            margins.stream().sorted(byLabels).forEach(all::add);
        }
        return all;
    }

    private static Map<String, String> without(Map<String, String> by, List<String> columns, int dropped) {
        Map<String, String> kept = new LinkedHashMap<>(by);
        IntStream.range(0, columns.size())
                .filter(c -> (dropped >> c & 1) == 1)
                .forEach(c -> kept.remove(columns.get(c)));
        return kept;
    }

    private static Margin sum(Map<String, String> by, List<Integer> members, List<StratifiedTable> tables) {
        StratifiedTable first = tables.get(members.get(0));
        if (members.size() == 1) {
            return new Margin(
                    by, first.value(), first.groups(), first.groupTotals(), first.rowsWithoutValue(), members);
        }
        SortedMap<Integer, Long> sizes = new TreeMap<>();
        for (int member : members) {
            long[] totals = tables.get(member).groupTotals();
            IntStream.range(0, totals.length)
                    .forEach(k ->
                            sizes.merge(tables.get(member).groups().positions()[k], totals[k], Limits::addRecords));
        }
        List<String> names = first.groups().all();
        return new Margin(
                by,
                first.value(),
                new Groups(
                        sizes.keySet().stream().map(names::get).toList(),
                        sizes.keySet().stream().mapToInt(Integer::intValue).toArray(),
                        names,
                        first.groups().order()),
                sizes.values().stream().mapToLong(Long::longValue).toArray(),
                members.stream()
                        .mapToLong(member -> tables.get(member).rowsWithoutValue())
                        .sum(),
                members);
    }
}
