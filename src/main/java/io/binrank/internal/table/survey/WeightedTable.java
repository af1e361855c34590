package io.binrank.internal.table.survey;

import io.binrank.Internal;
import io.binrank.internal.table.CompensatedSums;
import io.binrank.internal.table.Interval;
import io.binrank.internal.table.LevelMeanings;
import io.binrank.internal.table.OrderedCounts;
import io.binrank.internal.table.SortedRun;
import io.binrank.internal.table.StratifiedTable;
import io.binrank.table.CountTable;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * The sums of weights of one analysis, beside its counts of records.
 *
 * @param levelValues for each level of the pooled counts, the number by which those name it
 * @param squaredWeights for each group, the sum of its records' squared weights
 */
@Internal
public record WeightedTable(
        StratifiedTable records, List<Stratum> strata, double[] levelValues, double[] squaredWeights) {

    /**
     * The levels that hold records in one stratum of the comparison.
     *
     * @param levels their positions among the pooled levels, ascending
     * @param weights by group, and then by position among these levels
     * @param squaredWeights by group, the sum of its records' squared weights
     */
    public record Stratum(int[] levels, double[][] weights, double[] squaredWeights) {
        /** The weight of a group at all levels. */
        public double weightOf(int group) {
            CompensatedSums sum = new CompensatedSums(1);
            for (double weight : weights[group]) {
                sum.add(0, weight);
            }
            return sum.values()[0];
        }
    }

    /** The factor that turns weights with this sum into whole numbers of about 14 digits. As a power of two, it keeps whole weights exact. */
    public static double unitsPerWeight(double total) {
        return Math.scalb(1.0, 47 - Math.getExponent(total));
    }

    /** The number of groups. */
    public int groupCount() {
        return squaredWeights.length;
    }

    /** The sum of each group's weights. */
    public double[] groupWeights() {
        return IntStream.range(0, groupCount())
                .mapToDouble(k -> strata.stream()
                        .mapToDouble(stratum -> stratum.weightOf(k))
                        .sum())
                .toArray();
    }

    /** One group's weight at each level, with the strata pooled. */
    public double[] pooled(int group) {
        double[] pooled = new double[levelValues.length];
        for (Stratum stratum : strata) {
            for (int j = 0; j < stratum.levels.length; j++) {
                pooled[stratum.levels[j]] += stratum.weights[group][j];
            }
        }
        return pooled;
    }

    /** The interval of each level if they overlap, and otherwise none. */
    public List<Interval> intervals() {
        return records.table().map(CountTable::intervals).orElse(List.of());
    }

    /** The values that each level of a stratum stands for. They must be known. */
    public List<Interval> meanings(int stratum) {
        LevelMeanings.Lookup lookup = records.meanings().in(records.pooled());
        return Arrays.stream(strata.get(stratum).levels)
                .mapToObj(level -> lookup.of(levelValues[level]))
                .toList();
    }

    /** The name of a level. */
    public String label(int level) {
        return records.pooled().label(levelValues[level]);
    }

    /** The pooled weights as whole numbers in the same proportions, for what needs only shares. Its levels have the values of the pooled counts. */
    public OrderedCounts inUnits() {
        double units = unitsPerWeight(Arrays.stream(groupWeights()).sum());
        double[][] pooled =
                IntStream.range(0, groupCount()).mapToObj(this::pooled).toArray(double[][]::new);
        SortedRun run = new SortedRun();
        for (int j = 0; j < levelValues.length; j++) {
            for (int k = 0; k < pooled.length; k++) {
                if (pooled[k][j] > 0) {
                    run.add(levelValues[j], k, Math.max(1, Math.round(units * pooled[k][j])));
                }
            }
        }
        return run.asTable(groupCount(), records.pooled()::label, Map.of());
    }
}
