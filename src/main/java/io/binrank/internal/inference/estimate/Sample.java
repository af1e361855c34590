package io.binrank.internal.inference.estimate;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.internal.inference.GroupSample;
import io.binrank.internal.math.Vectors;
import io.binrank.internal.table.Interval;
import io.binrank.internal.table.LevelMeanings;
import io.binrank.internal.table.StratifiedTable;
import java.io.Serializable;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/**
 * The records of one analysis as an {@link Estimator} sees them: by stratum, group and level. Each has a weight, which is 1 for independent records.
 */
@Internal
public interface Sample {
    /** A number that a record gives, from the values that its level stands for. It can be sent to executors. */
    @FunctionalInterface
    interface LevelFunction extends Serializable {
        /** A measured value is an interval of no width. */
        double of(Interval level);
    }

    /** The unweighted counts. */
    StratifiedTable records();

    /** The significance level, which is 1 less the confidence of intervals. */
    double alpha();

    /** Whether the records are independent and unweighted, so that an exact interval holds. */
    boolean isIndependent();

    /** By stratum and group, the sum of the weights. */
    double[][] sizes();

    /** By function, stratum and group, the weighted sum of that function over the records.  */
    double[][][] totals(LevelFunction... functions);

    /** For each stratum, the values that its levels stand for.  */
    List<LevelMeanings.Lookup> meanings();

    /** By stratum and group, the measured values with their weights. The levels must be few enough for the driver. */
    List<List<GroupSample>> numbers();

    /** Each group's weighted quartiles, with the strata pooled. */
    Quartiles quartiles();

    /** The name of the group at a position. */
    default String name(int group) {
        return records().groups().names().get(group);
    }

    /** The number of groups. */
    default int groupCount() {
        return records().groups().size();
    }

    /** Refuses levels that are words. The arguments are message templates: what needs values, such as {@code {threshold}}, and a remedy. */
    default void requireValues(String subject, String remedy) {
        if (records().total() > 0 && !records().meanings().known()) {
            throw InputException.of(subject
                    + " needs levels that are numbers or intervals in ascending order, and these are not. " + remedy);
        }
    }

    /** Refuses levels that are words, as {@link #meanings} and {@link #totals} do. */
    default void requireValues() {
        requireValues("An estimate that was asked for", "Give a {value} column of numbers.");
    }

    /** A function of a measured value. It can be sent to executors. */
    @FunctionalInterface
    interface ValueFunction extends DoubleUnaryOperator, Serializable {}

    /** Each group's weighted mean of a function of its values, with the strata pooled. It is NaN for a group with a band, a limit or a result that is not finite. */
    default List<Statistic> means(ValueFunction function) {
        LevelFunction ofLevel = level -> level.isPoint() ? function.applyAsDouble(level.low()) : Double.NaN;
        return means(ofLevel, totals(ofLevel)[0]);
    }

    /** Each group's weighted mean of a function of its levels, from the {@link #totals} of that function. */
    default List<Statistic> means(LevelFunction function, double[][] totals) {
        double[][] sizes = sizes();
        List<LevelMeanings.Lookup> meanings = meanings();
        return IntStream.range(0, groupCount())
                .mapToObj(k -> {
                    double size = Vectors.sum(sizes.length, s -> sizes[s][k]);
                    double mean = Vectors.sum(totals.length, s -> totals[s][k]) / size;
                    return new Statistic(
                            k,
                            k,
                            Double.isFinite(mean) ? mean : Double.NaN,
                            (stratum, group, level) ->
                                    (function.of(meanings.get(stratum).of(level)) - mean) / size);
                })
                .toList();
    }
}
