package io.binrank.internal.permutation;

import io.binrank.internal.math.AliasTables;
import io.binrank.internal.math.DiscreteDistributions;
import io.binrank.internal.math.HypergeometricSampler;
import io.binrank.internal.math.Vectors;
import io.binrank.internal.permutation.statistic.Margins;
import java.util.BitSet;

/**
 * The order and the hypergeometric samplers with which {@link CellSampler} draws a stratum. Small groups and levels come first: their
 * distributions are narrow, and early cells see few different parameters, so both kinds suit alias tables.
 *
 * @param groups the groups that hold records, in the order of drawing
 * @param levels the levels, in the order of drawing
 * @param tabulated which draws use alias tables, counted in the order of drawing
 * @param steps the estimated work of one table
 */
record CellSamplingPlan(Margins margins, int[] groups, int[] levels, BitSet tabulated, double steps) {
    /** The most entries of one cell's alias tables, which are fast only while they stay in the processor's caches. */
    private static final double ENTRIES_OF_A_CELL = 1.5e5;

    private static final double ENTRIES_OF_ALL_STRATA = 1e6;

    /** Past this variance nearly all direct draws fall under the squeeze, and tables gain nothing. */
    private static final double WIDEST_TABULATED = AliasTables.LARGEST_DEVIATION * AliasTables.LARGEST_DEVIATION / 4;

    static CellSamplingPlan of(Margins margins, int strata) {
        int[] groups = margins.filledGroupsBySize();
        int[] levels = Vectors.sortedIndices(margins.levelTotals());
        BitSet tabulated = new BitSet();
        double n = margins.total();
        double entriesLeft = ENTRIES_OF_ALL_STRATA / strata;
        double steps = 0;
        double earlierLevels = 0;
        for (int j = 0; j < levels.length - 1; j++) {
            double level = margins.levelTotals()[levels[j]];
            double earlierGroups = 0;
            for (int k = 0; k < groups.length - 1; k++) {
                double group = margins.groupTotals()[groups[k]];
                double groupShare = (n - earlierGroups) / n;
                double levelShare = (n - earlierLevels) / n;
                double variance = DiscreteDistributions.hypergeometricVariance(
                        n * groupShare * levelShare, group * levelShare, level * groupShare);
                double entries = AliasTables.tableLength(variance)
                        * distinctValues(n, earlierGroups, earlierLevels)
                        * distinctValues(n, group, earlierLevels)
                        * distinctValues(n, earlierGroups, level);
                if (variance < WIDEST_TABULATED && entries < Math.min(entriesLeft, ENTRIES_OF_A_CELL)) {
                    tabulated.set(j * (groups.length - 1) + k);
                    entriesLeft -= entries;
                    steps += AliasTables.STEPS;
                } else {
                    steps += HypergeometricSampler.steps(Math.max(0, variance));
                }
                earlierGroups += group;
            }
            earlierLevels += level;
        }
        return new CellSamplingPlan(margins, groups, levels, tabulated, steps);
    }

    /** About how many values one parameter takes, when it varies with a block of the table. */
    private static double distinctValues(double total, double groups, double levels) {
        return 1 + 6 * Math.sqrt(DiscreteDistributions.hypergeometricVariance(total, groups, levels));
    }
}
