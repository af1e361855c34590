package io.binrank.internal.inference;

import io.binrank.Internal;
import io.binrank.internal.table.Interval;
import io.binrank.internal.table.LevelMeanings;
import io.binrank.internal.table.OrderedCounts;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The numbers of one group in one table, ascending, each with its records or their weight.
 *
 * @param hasBands whether the group also has records that are known only by an interval
 */
@Internal
public record GroupSample(double[] values, double[] weights, boolean hasBands) implements Serializable {

    /** The most levels that are brought to the driver for this. */
    public static final int MOST_LEVELS = 10_000_000;

    /** The sample of each group of a table. */
    public static List<GroupSample> of(OrderedCounts counts, LevelMeanings.Lookup meanings) {
        int groups = counts.groupTotals().length;
        List<DoubleStream.Builder> values =
                Stream.generate(DoubleStream::builder).limit(groups).toList();
        List<DoubleStream.Builder> weights =
                Stream.generate(DoubleStream::builder).limit(groups).toList();
        boolean[] hasBands = new boolean[groups];
        counts.local().sum(0, (level, sums) -> {
            Interval own = meanings.of(level.value());
            for (int k = 0; k < groups; k++) {
                if (level.count(k) > 0 && own.isPoint()) {
                    values.get(k).add(own.low());
                    weights.get(k).add((double) level.count(k));
                }
                hasBands[k] |= level.count(k) > 0 && !own.isPoint();
            }
        });
        return IntStream.range(0, groups)
                .mapToObj(k -> new GroupSample(
                        values.get(k).build().toArray(), weights.get(k).build().toArray(), hasBands[k]))
                .toList();
    }

    /** The number of its records that are numbers, or their weight. */
    public double size() {
        return Arrays.stream(weights).sum();
    }

    /** The third moment about the mean over the cubed standard deviation. It needs two different values. */
    public double skewness() {
        double size = size();
        double scale = Math.max(-values[0], values[values.length - 1]);
        double mean = IntStream.range(0, values.length)
                .mapToDouble(j -> weights[j] / size * (values[j] / scale))
                .sum();
        IntToDoubleFunction moment = power -> IntStream.range(0, values.length)
                .mapToDouble(j -> weights[j] / size * Math.pow(values[j] / scale - mean, power))
                .sum();
        return moment.applyAsDouble(3) / Math.pow(moment.applyAsDouble(2), 1.5);
    }
}
