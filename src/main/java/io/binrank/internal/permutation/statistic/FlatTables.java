package io.binrank.internal.permutation.statistic;

import io.binrank.Internal;
import io.binrank.internal.math.DiscreteDistributions;
import io.binrank.internal.math.Vectors;
import io.binrank.table.CountTable;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The observed count tables of all strata, in the form that permutation methods use. Empty levels are left out.
 *
 * @param strata the totals of each stratum, which also say where its cells are
 * @param cells all counts, at the positions that {@link Margins#cellIndex} gives. A permuted table is another such array
 */
@Internal
public record FlatTables(List<Margins> strata, double[] cells) implements Serializable {
    /** Flattens tables that have the same groups. */
    public static FlatTables of(List<CountTable> tables) {
        List<Margins> strata = new ArrayList<>();
        int size = 0;
        for (CountTable table : tables) {
            long[] filled =
                    Arrays.stream(table.levelTotals()).filter(n -> n > 0).toArray();
            Margins margins = new Margins(Vectors.toDoubles(table.groupTotals()), Vectors.toDoubles(filled), size);
            strata.add(margins);
            size += margins.cellCount();
        }
        double[] cells = new double[size];
        int at = 0;
        for (CountTable table : tables) {
            for (int j : table.filledLevels()) {
                for (int k = 0; k < table.groups().size(); k++) {
                    cells[at++] = (double) table.count(k, j);
                }
            }
        }
        return new FlatTables(List.copyOf(strata), cells);
    }

    /** The number of groups, which is the same in every stratum. */
    public int groupCount() {
        return strata.get(0).groupTotals().length;
    }

    /** The number of records in all strata. */
    public double total() {
        return strata.stream().mapToDouble(Margins::total).sum();
    }

    /** The number of cells that are not determined by the margins and the other cells. */
    public double freeCells() {
        return strata.stream().mapToDouble(Margins::freeCells).sum();
    }

    /** The log null probability of the observed tables, which is a lower bound of any permutation p-value. */
    public double logProbability() {
        double log = 0;
        for (Margins stratum : strata) {
            double[] left = stratum.groupTotals().clone();
            for (int j = 0; j < stratum.levelTotals().length; j++) {
                double pool = Vectors.sum(left);
                double level = stratum.levelTotals()[j];
                for (int k = 0; k < left.length; k++) {
                    double x = cells[stratum.cellIndex(k, j)];
                    log += DiscreteDistributions.logHypergeometric(x, pool, left[k], level);
                    pool -= left[k];
                    left[k] -= x;
                    level -= x;
                }
            }
        }
        return log;
    }
}
