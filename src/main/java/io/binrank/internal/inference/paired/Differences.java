package io.binrank.internal.inference.paired;

import io.binrank.internal.Limits;
import io.binrank.internal.math.Vectors;
import io.binrank.internal.table.Decimals;
import io.binrank.internal.table.OrderedCounts;
import io.binrank.internal.table.PooledLevels;
import io.binrank.internal.table.ResponseCounts;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** The paired differences, first response less second, as a table whose levels are absolute values and whose groups are signs. */
record Differences(OrderedCounts bySignAndSize, long negative, long zeros, long positive) {
    static final int NEGATIVE = 0;
    static final int ZERO = 1;
    static final int POSITIVE = 2;

    /** The differences of each group, followed if {@code pooledToo} by those of all groups together. */
    static List<Differences> of(ResponseCounts data, boolean pooledToo) {
        int groups = data.groups().size();
        List<OrderedCounts> tables = data.counts().tabulate(groups + (pooledToo ? 1 : 0), 3, (group, values, place) -> {
            double difference = Decimals.difference(values[0], values[1]);
            int sign = ZERO + (int) Math.signum(difference);
            place.put(group, sign, Math.abs(difference));
            if (pooledToo) {
                place.put(groups, sign, Math.abs(difference));
            }
        });
        return tables.stream().map(Differences::of).toList();
    }

    private static Differences of(OrderedCounts counts) {
        long[] totals = counts.groupTotals();
        return new Differences(counts, totals[NEGATIVE], totals[ZERO], totals[POSITIVE]);
    }

    /** m, the number of differences that are not zero. */
    long nonZero() {
        return negative + positive;
    }

    /** One over the mean absolute difference, zeros included; 0 if all are zero. */
    double inverseScale() {
        return nonZero() == 0
                ? 0
                : (nonZero() + zeros)
                        / bySignAndSize.sum(1, (level, sums) -> sums.add(0, level.value() * (double) level.count()))[0];
    }

    /** How many differences tie at each nonzero absolute value, ascending. It is empty if the values are too many for the driver. */
    Optional<long[]> tieSizes() {
        if (bySignAndSize.nonEmptyLevelCount() > Limits.LEVELS) {
            return Optional.empty();
        }
        double[][] rows = PooledLevels.of(bySignAndSize, Limits.LEVELS).counts();
        return Optional.of(Arrays.stream(Vectors.plus(rows[NEGATIVE], 1, rows[POSITIVE]))
                .filter(size -> size > 0)
                .mapToLong(size -> (long) size)
                .toArray());
    }
}
