package io.binrank.table;

import io.binrank.InputException;
import io.binrank.Internal;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The counts of one analysis.
 *
 * @param by the label in each column that sets this analysis apart, in the order of the columns
 * @param value the name of the value column
 * @param strata the counts of each stratum, all with the same groups; one entry if there are no strata
 * @param stratumKeys the joined labels of each stratum
 * @param pooled the counts with strata ignored
 * @param withoutValue rows that belong to this analysis, but have no value for it
 */
@Internal
public record Counted(
        Map<String, String> by,
        String value,
        Groups groups,
        List<OrderedCounts> strata,
        List<String> stratumKeys,
        OrderedCounts pooled,
        long withoutValue)
        implements Serializable {

    /** Where the order of the groups comes from. */
    public enum Order {
        /** The user gave it, or the labels are numbers or intervals, or sort alike as numbers and as text. */
        PLAIN,
        /** The numbers within the labels settle it, and as text they would sort otherwise. */
        BY_NUMBERS,
        /** The labels do not settle it. */
        UNCERTAIN
    }

    /** The groups that have records in one analysis, and their positions among all groups of the run. */
    public record Groups(List<String> names, int[] positions, List<String> all, Order order) implements Serializable {
        private static final int SHOWN = 30;

        /** The warning of a test for trend, unless the order is certain. Scores that are given by position need the note too. */
        public List<String> doubtsOfOrder(boolean byPosition) {
            return order == Order.UNCERTAIN
                    ? List.of("The labels do not settle the order of the groups. It was taken as " + shown()
                            + ". If that is not the order of the trend, give it with --groups.")
                    : byPosition ? noteOfOrder() : List.of();
        }

        /** The warning for options that go by position, where a user who sorts the labels as text would be misled. */
        public List<String> noteOfOrder() {
            return order == Order.BY_NUMBERS
                            || (order == Order.UNCERTAIN
                                    && !all.equals(all.stream().sorted().toList()))
                    ? List.of("The groups are in the order of their numbers, and not of their text: " + shown()
                            + ". Options that go by position follow that order. --groups states it.")
                    : List.of();
        }

        private String shown() {
            return all.stream()
                            .limit(SHOWN)
                            .map(name -> "'" + name.replaceAll("\\p{Cc}", " ") + "'")
                            .collect(Collectors.joining(", "))
                    + (all.size() > SHOWN ? " and so on" : "");
        }

        /** Each name's place among the groups that have records. */
        public Map<String, Integer> byName() {
            return IntStream.range(0, size()).boxed().collect(Collectors.toMap(names::get, k -> k));
        }

        /** The number of groups that have records. */
        public int size() {
            return names.size();
        }
    }

    /** The analysis of tables that have the same groups and levels, one for each stratum. Empty groups are dropped. */
    public static Counted of(List<CountTable> strata) {
        CountTable pooled = strata.stream()
                .reduce(CountTable::plus)
                .orElseThrow(() -> new InputException("There are no strata. Give at least one table."));
        long[] totals = pooled.groupTotals();
        int[] kept =
                IntStream.range(0, totals.length).filter(k -> totals[k] > 0).toArray();
        CountTable all = pooled.select(kept);
        return new Counted(
                Map.of(),
                "",
                new Groups(all.groups(), kept, pooled.groups(), Order.PLAIN),
                strata.stream().<OrderedCounts>map(table -> table.select(kept)).toList(),
                IntStream.range(0, strata.size()).mapToObj(Integer::toString).toList(),
                all,
                0);
    }

    /** The same analysis and groups with another table, whose counts are whole. */
    public Counted with(String otherValue, List<String> levels, double[][] counts) {
        CountTable table = CountTable.of(
                groups.names,
                levels,
                Arrays.stream(counts)
                        .map(row -> Arrays.stream(row)
                                .mapToLong(count -> (long) count)
                                .toArray())
                        .toArray(long[][]::new));
        return new Counted(by, otherValue, groups, List.of(table), List.of(""), table, withoutValue);
    }

    /** The number of records. */
    public long total() {
        return Arrays.stream(pooled.groupTotals()).sum();
    }

    /** The pooled table, unless it is too large to be on the driver. */
    public Optional<CountTable> table() {
        return pooled instanceof CountTable table ? Optional.of(table) : Optional.empty();
    }
}
