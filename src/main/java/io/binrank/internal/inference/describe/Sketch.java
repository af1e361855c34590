package io.binrank.internal.inference.describe;

import io.binrank.internal.math.Matrices;
import io.binrank.internal.math.Vectors;
import io.binrank.internal.table.LevelMeanings;
import io.binrank.internal.table.OrderedCounts;
import io.binrank.internal.table.StratifiedTable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/**
 * Reduces a table whose levels are too many for the driver to a few cells that give the same estimates. It keeps the bands, the thresholds and the
 * order statistics that the percentiles need. The values between two of those become one cell at the greatest of them, and their moments are kept apart.
 */
final class Sketch {
    /** The sums of a group's moments: the weight, and the first two powers of the values and of their logarithms. */
    private static final int MOMENTS = 5;

    private Sketch() {}

    /** The records of each group, in two passes over the levels. The strata are as {@link Records#of} takes them. */
    static List<Records> of(StratifiedTable table, int[] strata, Description asked) {
        int groups = table.groups().size();
        double[][] found = orderStatistics(table.pooled(), asked);
        double[][] kept = Matrices.ofRows(
                groups,
                k -> Stream.of(
                                found[k],
                                found[groups],
                                asked.thresholds().at(),
                                table.pooled().labelsAtPoints().keySet().stream()
                                        .mapToDouble(Double::doubleValue)
                                        .toArray())
                        .flatMapToDouble(Arrays::stream)
                        .map(value -> value + 0.0)
                        .sorted()
                        .distinct()
                        .toArray());
        double[] centres = Vectors.of(groups, k -> found[k][0]);
        double[] logCentres = Vectors.map(centres, centre -> centre > 0 ? Moments.log(centre) : 0);
        int width = MOMENTS
                + 2 * (2 * Arrays.stream(kept).mapToInt(own -> own.length).max().orElse(0) + 1);
        List<List<Records>> parts =
                Stream.<List<Records>>generate(ArrayList::new).limit(groups).toList();
        for (int s = 0; s < Math.max(1, strata.length); s++) {
            OrderedCounts counts =
                    strata.length == 0 ? table.pooled() : table.strata().get(s);
            LevelMeanings.Lookup meanings = table.meanings().in(counts);
            double[] sums = counts.sum(groups * width, sketching(kept, centres, logCentres, width, meanings));
            for (int k = 0, at = 0; k < groups; k++, at += width) {
                List<Cell> cells = new ArrayList<>();
                for (int slot = at + MOMENTS; slot < at + width; slot += 2) {
                    if (sums[slot] > 0) {
                        cells.add(new Cell(
                                strata.length == 0 ? 0 : strata[s],
                                meanings.of(sums[slot + 1]),
                                (long) sums[slot],
                                sums[slot],
                                null));
                    }
                }
                parts.get(k)
                        .add(new Records(
                                cells,
                                List.of(
                                        Moments.about(centres[k], sums[at], sums[at + 1], sums[at + 2]),
                                        Moments.about(logCentres[k], sums[at], sums[at + 3], sums[at + 4]))));
            }
        }
        return parts.stream().map(Records::union).toList();
    }

    private static OrderedCounts.Term sketching(
            double[][] kept, double[] centres, double[] logCentres, int width, LevelMeanings.Lookup meanings) {
        return (level, sums) -> {
            boolean measured = meanings.of(level.value()).isPoint();
            double log = Moments.log(level.value());
            for (int k = 0; k < kept.length; k++) {
                double count = (double) level.count(k);
                if (count > 0) {
                    int found = Arrays.binarySearch(kept[k], level.value() + 0.0);
                    int slot = k * width + MOMENTS + 2 * (found >= 0 ? 2 * found + 1 : -2 * found - 2);
                    sums.add(slot, count);
                    sums.max(slot + 1, level.value());
                }
                if (count > 0 && measured) {
                    double value = level.value() - centres[k];
                    sums.add(k * width, count);
                    sums.add(k * width + 1, count * value);
                    sums.add(k * width + 2, count * value * value);
                    sums.add(k * width + 3, count * (log - logCentres[k]));
                    sums.add(k * width + 4, count * (log - logCentres[k]) * (log - logCentres[k]));
                }
            }
        };
    }

    /** For each group, and then for all together, the level of the median and those of the ranks that the percentiles need. */
    private static double[][] orderStatistics(OrderedCounts counts, Description asked) {
        long[] totals = counts.groupTotals();
        double[][] ranks = Matrices.ofRows(totals.length + 1, k -> {
            double n = (double)
                    (k < totals.length ? totals[k] : Arrays.stream(totals).sum());
            return DoubleStream.concat(
                            DoubleStream.of(Math.ceil(n / 2)),
                            Arrays.stream(asked.percentilesOfNumbers())
                                    .flatMap(at -> Arrays.stream(new PercentileEstimator(at, asked.alpha()).ranks(n))))
                    .toArray();
        });
        int each = ranks[0].length;
        double[] found = counts.sum(ranks.length * each, (level, sums) -> {
            for (int k = 0; k < ranks.length; k++) {
                long here = k + 1 < ranks.length ? level.count(k) : level.count();
                long below = k + 1 < ranks.length ? level.below(k) : level.below();
                for (int i = 0; here > 0 && i < each; i++) {
                    if (ranks[k][i] > (double) below && ranks[k][i] <= (double) (below + here)) {
                        sums.add(k * each + i, level.value());
                    }
                }
            }
        });
        return Matrices.ofRows(ranks.length, k -> Arrays.copyOfRange(found, k * each, (k + 1) * each));
    }
}
