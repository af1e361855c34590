package io.binrank.internal.report.chart;

import io.binrank.internal.math.Vectors;
import io.binrank.internal.table.OrderedCounts;
import io.binrank.internal.table.PooledLevels;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Each group's share of records in each level, with neighbouring levels merged if there are too many to draw. */
record LevelShares(List<String> labels, List<String> upperLabels, double[][] shares, boolean merged) {
    static LevelShares of(OrderedCounts counts, int maxLevels) {
        PooledLevels columns = PooledLevels.of(counts, maxLevels);
        return new LevelShares(
                IntStream.range(0, columns.size())
                        .mapToObj(j -> columns.label(j, counts::label))
                        .toList(),
                Arrays.stream(columns.highest()).mapToObj(counts::label).toList(),
                Arrays.stream(columns.counts())
                        .map(row -> Vectors.scaled(
                                row, 1 / Math.max(1, Arrays.stream(row).sum())))
                        .toArray(double[][]::new),
                columns.merged());
    }

    /** A group's share up to and including each level. */
    double[] cumulative(int group) {
        return Vectors.cumulativeSums(shares[group]);
    }
}
