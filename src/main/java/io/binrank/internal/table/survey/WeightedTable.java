package io.binrank.internal.table.survey;

import io.binrank.Internal;
import io.binrank.internal.table.CompensatedSums;
import io.binrank.internal.table.Interval;
import io.binrank.internal.table.LevelMeanings;
import io.binrank.internal.table.OrderedCounts;
import io.binrank.internal.table.SortedRun;
import io.binrank.internal.table.StratifiedTable;
import io.binrank.table.CountTable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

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
     * @param replicates by group and level, the sum of each replicate weight, or null for an empty cell; no groups without replicates
     */
    public record Stratum(int[] levels, double[][] weights, double[] squaredWeights, double[][][] replicates) {
        /** An empty stratum, with or without room for replicate weights. */
        public static Stratum empty(int[] levels, int groups, boolean replicated) {
            return new Stratum(
                    levels,
                    new double[groups][levels.length],
                    new double[groups],
                    new double[replicated ? groups : 0][levels.length][]);
        }

        /** Adds to a cell while the stratum is being built. The array of replicate weights may be kept, and is never changed. */
        public void add(int group, int level, double weight, double @Nullable [] ofReplicates) {
            weights[group][level] += weight;
            if (ofReplicates != null) {
                double[] known = replicates[group][level];
                double[] sums = known == null ? ofReplicates : new double[known.length];
                if (known != null) {
                    Arrays.setAll(sums, r -> known[r] + ofReplicates[r]);
                }
                replicates[group][level] = sums;
            }
        }

        /** The sum of each replicate weight in a cell; null if it is empty, or there are none. */
        public double @Nullable [] replicatesOf(int group, int level) {
            return replicates.length == 0 ? null : replicates[group][level];
        }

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

    /** This table with the sums of one replicate weight in place of its own. They may be zero or negative. */
    public WeightedTable replicate(int replicate) {
        return new WeightedTable(
                records,
                strata.stream()
                        .map(own -> {
                            Stratum again = new Stratum(
                                    own.levels,
                                    new double[groupCount()][own.levels.length],
                                    own.squaredWeights,
                                    new double[0][][]);
                            for (int k = 0; k < groupCount(); k++) {
                                for (int j = 0; j < own.levels.length; j++) {
                                    double[] sums = own.replicatesOf(k, j);
                                    again.weights[k][j] = sums == null ? 0 : sums[replicate];
                                }
                            }
                            return again;
                        })
                        .toList(),
                levelValues,
                squaredWeights);
    }

    /** The weights of a table on the driver that merges this one's groups or levels. */
    public WeightedTable recoded(StratifiedTable merged, Recoding recoding) {
        int groups = merged.groups().size();
        double[] squares = new double[groups];
        List<Stratum> all = new ArrayList<>();
        for (int s = 0; s < strata.size(); s++) {
            Stratum own = strata.get(s);
            Stratum sums = Stratum.empty(
                    recoding.levels() == null
                            ? own.levels
                            : ((CountTable) merged.strata().get(s)).filledLevels(),
                    groups,
                    own.replicates.length > 0);
            for (int k = 0; k < groupCount(); k++) {
                sums.squaredWeights[recoding.group(k)] += own.squaredWeights[k];
                squares[recoding.group(k)] += own.squaredWeights[k];
                for (int j = 0; j < own.levels.length; j++) {
                    sums.add(recoding.group(k), recoding.level(s, j), own.weights[k][j], own.replicatesOf(k, j));
                }
            }
            all.add(sums);
        }
        return new WeightedTable(merged, all, recoding.levels() == null ? levelValues : new double[] {0, 1}, squares);
    }

    /** Each group's weight over that in a replicate, or 1 if it has none there. A mean changes by this multiple of what its influences predict. */
    public double[] weightsOver(WeightedTable replicate) {
        double[] own = groupWeights();
        double[] again = replicate.groupWeights();
        Arrays.setAll(own, k -> again[k] > 0 ? own[k] / again[k] : 1);
        return own;
    }
}
