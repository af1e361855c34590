package io.binrank.internal.permutation;

import io.binrank.internal.math.AliasTables;
import io.binrank.internal.math.HypergeometricBatchSampler;
import io.binrank.internal.math.HypergeometricSampler;
import io.binrank.internal.permutation.statistic.Margins;
import java.util.Arrays;
import org.apache.commons.rng.core.source64.XoShiRo256PlusPlus;

/**
 * Draws a table cell by cell from conditional hypergeometric distributions, as in Patefield (1981): (K - 1)(d - 1) draws for K groups
 * and d levels, whatever the number of records. See docs/method.md, "The permutation distribution".
 */
final class CellSampler implements StratumSampler {
    private final int stratum;
    private final Margins margins;
    private final int[] groups;
    private final int[] levels;
    private final HypergeometricBatchSampler[] draws;

    // Each of these has an entry for every table of the batch.
    private final double[][] leftInGroup;
    private final double[] leftInLevel;
    private final double[] pool;
    private final double[] counts;

    CellSampler(int stratum, CellSamplingPlan plan, int capacity) {
        this.stratum = stratum;
        margins = plan.margins();
        groups = plan.groups();
        levels = plan.levels();
        HypergeometricBatchSampler direct = new HypergeometricSampler(capacity);
        draws = new HypergeometricBatchSampler[(groups.length - 1) * (levels.length - 1)];
        Arrays.setAll(draws, i -> plan.tabulated().get(i) ? new AliasTables() : direct);
        leftInGroup = new double[groups.length][capacity];
        leftInLevel = new double[capacity];
        pool = new double[capacity];
        counts = new double[capacity];
    }

    @Override
    public void draw(XoShiRo256PlusPlus random, TableBatch batch, int tables) {
        int last = groups.length - 1;
        for (int k = 0; k <= last; k++) {
            Arrays.fill(leftInGroup[k], margins.groupTotals()[groups[k]]);
        }
        double undrawn = margins.total();
        for (int j = 0; j < levels.length - 1; j++) {
            double size = margins.levelTotals()[levels[j]];
            Arrays.fill(pool, undrawn);
            Arrays.fill(leftInLevel, size);
            for (int k = 0; k < last; k++) {
                draws[j * last + k].draw(random, pool, leftInGroup[k], leftInLevel, counts, tables);
                subtract(pool, leftInGroup[k], tables);
                subtract(leftInGroup[k], counts, tables);
                subtract(leftInLevel, counts, tables);
                batch.addCell(stratum, groups[k], levels[j], counts, tables);
            }
            subtract(leftInGroup[last], leftInLevel, tables);
            batch.addCell(stratum, groups[last], levels[j], leftInLevel, tables);
            undrawn -= size;
        }
        for (int k = 0; k <= last; k++) {
            batch.addCell(stratum, groups[k], levels[levels.length - 1], leftInGroup[k], tables);
        }
    }

    private static void subtract(double[] from, double[] amounts, int tables) {
        for (int t = 0; t < tables; t++) {
            from[t] -= amounts[t];
        }
    }
}
