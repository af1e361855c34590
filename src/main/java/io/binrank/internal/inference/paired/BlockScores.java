package io.binrank.internal.inference.paired;

import io.binrank.InputException;
import io.binrank.internal.Limits;
import io.binrank.internal.math.Vectors;
import io.binrank.internal.table.Decimals;
import io.binrank.internal.table.OrderedCounts;
import io.binrank.internal.table.PooledLevels;
import io.binrank.internal.table.ResponseCounts;
import io.binrank.internal.table.SortedRun;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;

/**
 * The Friedman or aligned-rank scores of a record, centred within each subset of its responses.
 *
 * @param subsets the positions of the responses that are compared with each other
 * @param pooled for aligned ranks, by group and then by subset, the aligned values and their scores; else empty
 */
record BlockScores(int[][] subsets, List<PooledRanks> pooled) implements Serializable {
    /** Different values, ascending, with each one's midrank over one more than the number of values. */
    record PooledRanks(double[] values, double[] scores) implements Serializable {
        static PooledRanks of(OrderedCounts table) {
            PooledLevels levels = PooledLevels.of(table, Limits.FILLED_CELLS);
            double[] tied = levels.counts()[0];
            double[] upTo = Vectors.cumulativeSums(tied);
            double[] scores = Vectors.of(tied.length, j -> (upTo[j] - (tied[j] - 1) / 2) / (upTo[tied.length - 1] + 1));
            return new PooledRanks(levels.highest(), scores);
        }

        double[] scoresOf(double[] aligned) {
            return Vectors.map(aligned, value -> scores[SortedRun.firstAtLeast(values, value)]);
        }
    }

    static BlockScores friedman(int[][] subsets) {
        return new BlockScores(subsets, List.of());
    }

    static BlockScores aligned(ResponseCounts data, int[][] subsets) {
        List<OrderedCounts> tables = data.counts()
                .tabulate(data.groups().size() * subsets.length, 1, (group, values, place) -> {
                    for (int s = 0; s < subsets.length; s++) {
                        for (double value : Decimals.aligned(Vectors.select(values, subsets[s]))) {
                            place.put(group * subsets.length + s, 0, value);
                        }
                    }
                });
        if (tables.stream().mapToLong(OrderedCounts::nonEmptyLevelCount).sum() > Limits.FILLED_CELLS) {
            throw InputException.of(
                    "The aligned values are past the limit of %,d different ones. Round the responses, or use {test=friedman}.",
                    Limits.FILLED_CELLS);
        }
        return new BlockScores(subsets, tables.stream().map(PooledRanks::of).toList());
    }

    /** The number of scores of one record. */
    int size() {
        return Arrays.stream(subsets).mapToInt(subset -> subset.length).sum();
    }

    /** One record's centred scores, subset by subset. */
    double[] of(int group, double[] values) {
        double[] b = new double[size()];
        int at = 0;
        for (int s = 0; s < subsets.length; s++) {
            double[] own = Vectors.select(values, subsets[s]);
            double[] scores = pooled.isEmpty()
                    ? midranks(own)
                    : pooled.get(group * subsets.length + s).scoresOf(Decimals.aligned(own));
            // Measured from the least, equal scores come out as exactly 0, in any order of the responses.
            double least = Arrays.stream(scores).min().orElseThrow();
            double mean =
                    Arrays.stream(scores).sorted().map(score -> score - least).sum() / scores.length;
            for (double score : scores) {
                b[at++] = score - least - mean;
            }
        }
        return b;
    }

    private static double[] midranks(double[] values) {
        double[] ranks = new double[values.length];
        for (int j = 0; j < values.length; j++) {
            for (double other : values) {
                ranks[j] += Math.signum(values[j] - other);
            }
            ranks[j] /= 2 * (values.length + 1);
        }
        return ranks;
    }
}
