package io.binrank.internal.spark;

import io.binrank.internal.aggregate.Entry;
import io.binrank.internal.aggregate.Key;
import io.binrank.internal.aggregate.Scale;
import io.binrank.internal.table.OrderedCounts;
import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.jspecify.annotations.Nullable;

/** Sends each cell of a tally to the tables that take it. */
record EntryRouter(List<Table> tables, List<Scale> scales) implements Sorting.Router<EntryBlock> {
    /**
     * The cells that make one table. Where a part is null, the table takes cells with any.
     *
     * @param groups in order; if empty, all are taken as one
     */
    record Table(int series, @Nullable String by, @Nullable String stratum, List<String> groups)
            implements Serializable {
        boolean takes(Key key) {
            return key.series() == series
                    && (by == null || by.equals(key.by()))
                    && (stratum == null || stratum.equals(key.stratum()));
        }
    }

    /** Sorts the tally into the tables. */
    List<OrderedCounts> sort(SparkRunner cluster, JavaRDD<EntryBlock> blocks) {
        return Sorting.sort(
                cluster,
                blocks,
                this,
                tables.stream()
                        .map(table -> new Sorting.Shape(Math.max(1, table.groups.size()), scales.get(table.series)))
                        .toList());
    }

    @Override
    public void each(EntryBlock block, Sorting.Visitor visitor) {
        // For each kind of cell, pairs of a table that takes it and its group there.
        Map<Key, int[]> routes = new HashMap<>();
        for (Entry entry : block.entries()) {
            Key key = entry.key();
            if (key.isCell() && entry.amount() > 0) {
                int[] route = routes.computeIfAbsent(key.at(0), this::route);
                double number = scales.get(key.series()).pointOf(key);
                for (int i = 0; i < route.length; i += 2) {
                    visitor.visit(route[i], number, route[i + 1], (long) entry.amount());
                }
            }
        }
    }

    private int[] route(Key key) {
        return IntStream.range(0, tables.size())
                .filter(t -> tables.get(t).takes(key))
                .flatMap(t -> IntStream.of(t, Math.max(0, tables.get(t).groups.indexOf(key.group()))))
                .toArray();
    }
}
