package io.binrank.internal.table;

import io.binrank.Internal;
import io.binrank.table.CountTable;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/** What the counts of every kind of analysis have in common: its labels, its groups and their sizes. */
@Internal
public interface AnalysisCounts extends Serializable {
    /** The label in each column that sets this analysis apart, in the order of the columns. */
    Map<String, String> by();

    /** The name of the value column, or of all the responses. */
    String value();

    /** The groups that have records. */
    Groups groups();

    /** The records in each of those groups. */
    long[] groupTotals();

    /** The rows that belong to this analysis, but have no value for it. */
    long rowsWithoutValue();

    /** The number of records. */
    default long total() {
        return Arrays.stream(groupTotals()).sum();
    }

    /** A table that sorts the same groups' records into other levels. Its counts must be whole. */
    default StratifiedTable withLevels(String value, List<String> levels, double[][] counts) {
        long[][] whole = new long[counts.length][];
        Arrays.setAll(
                whole,
                k -> Arrays.stream(counts[k]).mapToLong(count -> (long) count).toArray());
        CountTable table = CountTable.of(groups().names(), levels, whole);
        return new StratifiedTable(
                by(), value, groups(), List.of(table), List.of(List.of()), table, rowsWithoutValue());
    }
}
