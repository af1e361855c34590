package io.binrank.internal.aggregate.merged;

import io.binrank.internal.aggregate.RowLabels;
import io.binrank.internal.aggregate.TableRow;
import io.binrank.internal.aggregate.level.LevelCounts;
import io.binrank.internal.aggregate.level.LevelScales;
import io.binrank.internal.table.OrderedCounts;
import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Sends each cell of level counts to the partitioned tables that take it. */
record CellRouter(List<Target> targets, LevelScales scales) implements RangePartitioner.Router<LevelCounts> {
    /**
     * A table to be sorted.
     *
     * @param stratum null to pool the strata of the analysis
     * @param groups null to pool all records of the value column, from every analysis, as one group
     */
    record Target(
            String value,
            List<String> by,
            @Nullable List<String> stratum,
            @Nullable List<List<String>> groups) implements Serializable {
        int groupCount() {
            return groups == null ? 1 : Math.max(1, groups.size());
        }

        /** The group that takes the records of a row with these labels; negative if none does. */
        int groupOf(RowLabels labels) {
            if (groups == null) {
                return 0;
            }
            return by.equals(labels.by()) && (stratum == null || stratum.equals(labels.stratum()))
                    ? groups.indexOf(labels.group())
                    : -1;
        }
    }

    /** Sorts the cells into the targets. */
    List<OrderedCounts> sort(MergedState<LevelCounts> counts) {
        List<RangePartitioner.Shape> shapes = targets.stream()
                .map(target -> new RangePartitioner.Shape(target.groupCount(), scales.of(target.value(), target.by())))
                .toList();
        return counts.sort(this, shapes);
    }

    @Override
    public void route(LevelCounts block, RangePartitioner.Visitor visitor) {
        Map<TableRow, int[]> routes = new HashMap<>();
        block.forEachPoint(scales, row -> {
            int[] route = routes.computeIfAbsent(row, this::routeOf);
            return (point, count) -> {
                for (int i = 0; count > 0 && i < route.length; i += 2) {
                    visitor.visit(route[i], point, route[i + 1], (long) count);
                }
            };
        });
    }

    /** Pairs of a target that takes a row, and its group there. */
    private int[] routeOf(TableRow row) {
        IntStream.Builder route = IntStream.builder();
        for (int t = 0; t < targets.size(); t++) {
            int group =
                    targets.get(t).value().equals(row.value()) ? targets.get(t).groupOf(row.labels()) : -1;
            if (group >= 0) {
                route.add(t).add(group);
            }
        }
        return route.build().toArray();
    }
}
