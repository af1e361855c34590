package io.binrank.internal.table;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.table.CountTable;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * The counts of one analysis.
 *
 * @param by the label in each column that sets this analysis apart, in the order of the columns
 * @param value the name of the value column
 * @param strata the counts of each stratum, all with the same groups; one entry if there are no strata
 * @param stratumLabels for each stratum, its label in each column of strata
 * @param pooled the counts with strata ignored
 * @param rowsWithoutValue rows that belong to this analysis, but have no value for it
 */
@Internal
public record StratifiedTable(
        Map<String, String> by,
        String value,
        Groups groups,
        List<OrderedCounts> strata,
        List<List<String>> stratumLabels,
        OrderedCounts pooled,
        long rowsWithoutValue,
        LevelMeanings meanings)
        implements AnalysisCounts {

    /** The counts of levels that have only an order. */
    public StratifiedTable(
            Map<String, String> by,
            String value,
            Groups groups,
            List<OrderedCounts> strata,
            List<List<String>> stratumLabels,
            OrderedCounts pooled,
            long rowsWithoutValue) {
        this(by, value, groups, strata, stratumLabels, pooled, rowsWithoutValue, LevelMeanings.NONE);
    }

    /** A copy whose levels have these meanings. */
    public StratifiedTable with(LevelMeanings found) {
        return new StratifiedTable(by, value, groups, strata, stratumLabels, pooled, rowsWithoutValue, found);
    }

    /** The analysis of tables that have the same groups and levels, one for each stratum. Empty groups are dropped. */
    public static StratifiedTable of(List<CountTable> strata) {
        CountTable pooled = strata.stream()
                .reduce(CountTable::plus)
                .orElseThrow(() -> InputException.of("There are no strata. Give at least one table."));
        long[] totals = pooled.groupTotals();
        int[] kept =
                IntStream.range(0, totals.length).filter(k -> totals[k] > 0).toArray();
        CountTable all = pooled.select(kept);
        Groups groups = new Groups(all.groups(), kept, pooled.groups(), Groups.Order.PLAIN);
        List<List<String>> labels = IntStream.range(0, strata.size())
                .mapToObj(s -> List.of(Integer.toString(s)))
                .toList();
        return new StratifiedTable(Map.of(), "", groups, select(strata, kept), labels, all, 0);
    }

    /** The analysis of some of its groups alone, by their positions. Its tables must be on the driver. */
    public StratifiedTable select(int... kept) {
        CountTable all = ((CountTable) pooled).select(kept);
        return new StratifiedTable(by, value, Groups.of(all.groups()), select(strata, kept), stratumLabels, all, 0);
    }

    private static List<OrderedCounts> select(List<? extends OrderedCounts> strata, int[] kept) {
        return strata.stream()
                .<OrderedCounts>map(stratum -> ((CountTable) stratum).select(kept))
                .toList();
    }

    @Override
    public long[] groupTotals() {
        return pooled.groupTotals();
    }

    /** The records in strata that hold two groups or more. No others can be compared. */
    public long comparableRecords() {
        return strata.stream()
                .map(OrderedCounts::groupTotals)
                .filter(sizes -> Arrays.stream(sizes).filter(n -> n > 0).count() > 1)
                .flatMapToLong(Arrays::stream)
                .sum();
    }

    /** The analysis of tables on the driver that merge this one's groups or levels, one for each stratum. */
    public StratifiedTable merged(Groups others, CountTable all, IntFunction<OrderedCounts> ofStratum) {
        List<OrderedCounts> tables = strata.size() == 1
                ? List.of(all)
                : IntStream.range(0, strata.size()).mapToObj(ofStratum).toList();
        return new StratifiedTable(by, value, others, tables, stratumLabels, all, 0);
    }

    /** Whether its levels are intervals that overlap. Its tables are then all on the driver. */
    public boolean overlaps() {
        return pooled instanceof CountTable table && table.overlaps();
    }

    /** The pooled table, unless it is too large to be on the driver. */
    public Optional<CountTable> table() {
        return pooled instanceof CountTable table ? Optional.of(table) : Optional.empty();
    }
}
