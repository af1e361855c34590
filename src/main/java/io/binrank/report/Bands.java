package io.binrank.report;

import io.binrank.table.CountTable;
import io.binrank.table.OrderedCounts;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** A table with few enough levels to draw: the levels themselves, or runs of them that hold about equal shares. */
record Bands(List<String> labels, List<String> highest, double[][] shares, boolean merged) {
    static Bands of(OrderedCounts counts, int most) {
        long[] totals = counts.groupTotals();
        int groups = totals.length;
        double total = (double) Arrays.stream(totals).sum();
        boolean merged = !(counts instanceof CountTable table && table.levels().size() <= most);
        int width = groups + 3;
        double[] sums = counts.sum(most * width, (level, sum) -> {
            int at = width
                    * (merged
                            ? Math.min(most - 1, (int) (most * (level.below() + level.count() / 2.0) / total))
                            : (int) level.index());
            for (int k = 0; k < groups; k++) {
                sum.add(at + k, (double) level.count(k) / totals[k]);
            }
            sum.add(at + groups, 1);
            sum.max(at + groups + 1, -level.value());
            sum.max(at + groups + 2, level.value());
        });
        int[] filled = IntStream.range(0, most)
                .map(band -> band * width)
                .filter(at -> sums[at + groups] > 0)
                .toArray();
        List<String> highest = Arrays.stream(filled)
                .mapToObj(at -> counts.label(sums[at + groups + 2]))
                .toList();
        List<String> labels = IntStream.range(0, filled.length)
                .mapToObj(i ->
                        (sums[filled[i] + groups] > 1 ? counts.label(-sums[filled[i] + groups + 1] + 0.0) + " to " : "")
                                + highest.get(i))
                .toList();
        double[][] shares = new double[groups][];
        Arrays.setAll(
                shares,
                k -> Arrays.stream(filled).mapToDouble(at -> sums[at + k]).toArray());
        return new Bands(labels, highest, shares, merged);
    }

    /** A group's share up to and including each band. */
    double[] cumulative(int group) {
        double[] sums = shares[group].clone();
        for (int i = 1; i < sums.length; i++) {
            sums[i] += sums[i - 1];
        }
        return sums;
    }
}
