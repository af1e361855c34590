package io.binrank.api;

import static java.util.Objects.requireNonNull;

import io.binrank.InputException;
import io.binrank.Notice;
import io.binrank.internal.Limits;
import io.binrank.internal.aggregate.AggregationResult;
import io.binrank.internal.report.Caller;
import io.binrank.internal.table.StratifiedTable;
import io.binrank.table.CountTable;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The count tables that {@link Binrank#count} made. */
public final class CountResult {
    private final AggregationResult<StratifiedTable> counted;
    private final List<Notice> notices;

    CountResult(AggregationResult<StratifiedTable> counted, Caller caller) {
        this.counted = counted;
        notices = caller.notices(counted.warnings().stream(), false).toList();
    }

    /** A table for each analysis: by value column, and within it sorted by their {@code by} labels. */
    public List<Table> tables() {
        return counted.analyses().stream().map(Table::new).toList();
    }

    /** How many rows were left out, by reason. */
    public Map<String, Long> excludedRows() {
        return Collections.unmodifiableMap(counted.rows().excluded());
    }

    /** What a user of the tables must know, in plain sentences. */
    public List<String> warnings() {
        return notices.stream().map(Notice::text).toList();
    }

    /** The {@link #warnings} with their codes. */
    public List<Notice> notices() {
        return notices;
    }

    /** The counts of one value column in one combination of the {@code by} columns. Groups without records are left out. */
    public static final class Table {
        private final StratifiedTable table;

        private Table(StratifiedTable table) {
            this.table = table;
        }

        /** The label in each {@code by} column, in the order of the columns. */
        public Map<String, String> by() {
            return Collections.unmodifiableMap(table.by());
        }

        /** The value column. */
        public String value() {
            return table.value();
        }

        /** The counts with the strata pooled. */
        public CountTable pooled() {
            return table.table().orElseThrow();
        }

        /**
         * The counts of each stratum, by its label in each column of strata, in order. All have the groups and levels of
         * {@link #pooled}, as {@link CompareSpec#test(List)} needs. Without strata there is one, which has no labels.
         *
         * @throws InputException if together they would have over 20 million cells
         */
        public Map<List<String>, CountTable> strata() {
            CountTable pooled = pooled();
            if ((double) table.strata().size()
                            * pooled.groups().size()
                            * pooled.levels().size()
                    > Limits.CELLS) {
                throw InputException.of("The strata are past the limit of %,d cells in all. Use {cuts}.", Limits.CELLS);
            }
            Map<String, Integer> positions = IntStream.range(0, pooled.levels().size())
                    .boxed()
                    .collect(Collectors.toMap(pooled.levels()::get, j -> j));
            Map<List<String>, CountTable> strata = new LinkedHashMap<>();
            for (int s = 0; s < table.strata().size(); s++) {
                // If there are many levels, a stratum is stored with only those that it fills.
                CountTable stored = (CountTable) table.strata().get(s);
                long[][] counts = new long[pooled.groups().size()][positions.size()];
                for (int j = 0; j < stored.levels().size(); j++) {
                    int level = requireNonNull(positions.get(stored.levels().get(j)));
                    for (int k = 0; k < counts.length; k++) {
                        counts[k][level] = stored.count(k, j);
                    }
                }
                strata.put(
                        List.copyOf(table.stratumLabels().get(s)),
                        CountTable.of(pooled.groups(), pooled.levels(), counts).withIntervals(pooled.intervals()));
            }
            return Collections.unmodifiableMap(strata);
        }
    }
}
