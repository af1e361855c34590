package io.binrank.internal.inference.estimate;

import io.binrank.Internal;
import io.binrank.internal.inference.Estimate;
import io.binrank.internal.math.Matrices;
import io.binrank.internal.math.Vectors;
import io.binrank.internal.table.Interval;
import io.binrank.internal.table.LevelMeanings;
import io.binrank.internal.table.StratifiedTable;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;

/**
 * The records of each stratum and group that are at or above one threshold, or their weight.
 *
 * @param surely those that are, and {@code possibly} those that may be
 */
@Internal
public record ThresholdCounts(double at, double[][] sizes, double[][] surely, double[][] possibly)
        implements Serializable {

    /** The counts of a table, whose levels must have meanings. */
    public static ThresholdCounts of(StratifiedTable table, double at) {
        int groups = table.groups().size();
        List<double[]> sums = table.strata().stream()
                .map(stratum -> {
                    LevelMeanings.Lookup meanings = table.meanings().in(stratum);
                    return stratum.sum(2 * groups, (level, own) -> {
                        Interval values = meanings.of(level.value());
                        for (int k = 0; k < groups && ThresholdShare.mayReach(values, at); k++) {
                            own.add(k, ThresholdShare.surelyReaches(values, at) ? (double) level.count(k) : 0);
                            own.add(groups + k, (double) level.count(k));
                        }
                    });
                })
                .toList();
        return new ThresholdCounts(
                at,
                Matrices.ofRows(
                        sums.size(),
                        s -> Vectors.toDoubles(table.strata().get(s).groupTotals())),
                Matrices.ofRows(sums.size(), s -> Arrays.copyOf(sums.get(s), groups)),
                Matrices.ofRows(sums.size(), s -> Arrays.copyOfRange(sums.get(s), groups, 2 * groups)));
    }

    /** One group's sum over the strata. */
    public static double pooled(double[][] counts, int group) {
        return Vectors.sum(counts.length, s -> counts[s][group]);
    }

    /** A group's share of records with the interval of Wilson (1927), for a critical value of z. */
    public ThresholdShare share(int group, double critical) {
        double size = pooled(sizes, group);
        return ThresholdShare.between(
                at, wilson(pooled(surely, group), size, critical), wilson(pooled(possibly, group), size, critical));
    }

    /** Each end is written so that nothing cancels. */
    private static Estimate wilson(double count, double size, double z) {
        double reach = z * z / 2 + z * Math.sqrt(count * (size - count) / size + z * z / 4);
        return new Estimate(
                count / size,
                count * count / size / (count + reach),
                count == size ? 1 : (count + reach) / (size + z * z));
    }

    /** Mantel and Haenszel's sum for the share of one group beside another; NaN if a stratum that holds both does not determine the count. */
    public double weighted(int group, int other) {
        return Vectors.sum(
                sizes.length,
                s -> sizes[s][group] == 0 || sizes[s][other] == 0
                        ? 0
                        : surely[s][group] == possibly[s][group]
                                ? surely[s][group] * sizes[s][other] / (sizes[s][group] + sizes[s][other])
                                : Double.NaN);
    }

    /** The ratio of two groups' shares by Mantel and Haenszel (1959), with the interval of Greenland and Robins (1985). */
    public ValueEstimates.Ratio ratio(int a, int b, double critical) {
        double spread = Vectors.sum(sizes.length, s -> {
            double total = sizes[s][a] + sizes[s][b];
            return total == 0
                    ? 0
                    : (surely[s][a] * sizes[s][a] * (sizes[s][b] - surely[s][b])
                                    + surely[s][b] * sizes[s][b] * (sizes[s][a] - surely[s][a]))
                            / (total * total);
        });
        return ratio(a, b, spread / (weighted(a, b) * weighted(b, a)), critical);
    }

    /** The same ratio, whose logarithm has this variance. It is NaN if the share of b is 0, and has no interval if either is. */
    public ValueEstimates.Ratio ratio(int a, int b, double logVariance, double critical) {
        double ratio = weighted(b, a) > 0 ? weighted(a, b) / weighted(b, a) : Double.NaN;
        double factor = ratio > 0 && logVariance > 1e-26 ? Math.exp(critical * Math.sqrt(logVariance)) : Double.NaN;
        return new ValueEstimates.Ratio(at, new Estimate(ratio, ratio / factor, ratio * factor));
    }
}
