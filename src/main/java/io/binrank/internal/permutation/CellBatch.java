package io.binrank.internal.permutation;

import io.binrank.internal.permutation.statistic.CellStatistic;
import io.binrank.internal.permutation.statistic.Margins;
import java.util.Arrays;
import java.util.List;

/** A batch that keeps whole tables, for a statistic of any kind. */
final class CellBatch implements TableBatch {
    private static final int CELLS_IN_CACHE = 1 << 15;

    private final List<Margins> strata;
    private final CellStatistic statistic;
    private final double[][] cells;

    CellBatch(PermutationProblem problem) {
        strata = problem.tables().strata();
        statistic = problem.statistic();
        int size = problem.tables().cells().length;
        cells = new double[Math.max(1, Math.min(125, CELLS_IN_CACHE / size))][size];
    }

    @Override
    public int capacity() {
        return cells.length;
    }

    @Override
    public void clear() {
        for (double[] table : cells) {
            Arrays.fill(table, 0);
        }
    }

    @Override
    public void addCell(int stratum, int group, int level, double[] counts, int tables) {
        int at = strata.get(stratum).cellIndex(group, level);
        for (int t = 0; t < tables; t++) {
            cells[t][at] = counts[t];
        }
    }

    @Override
    public void addRecords(int stratum, int group, int table, int[] levels, int from, int to) {
        Margins margins = strata.get(stratum);
        for (int i = from; i < to; i++) {
            cells[table][margins.cellIndex(group, levels[i])]++;
        }
    }

    @Override
    public void addMembers(int stratum, int group, int table, long[] mask, int[] levelOfRecord) {
        Margins margins = strata.get(stratum);
        for (int w = 0; w < mask.length; w++) {
            for (long left = mask[w]; left != 0; left &= left - 1) {
                cells[table][
                        margins.cellIndex(group, levelOfRecord[w * Long.SIZE + Long.numberOfTrailingZeros(left)])]++;
            }
        }
    }

    @Override
    public void addRemainder(int stratum, int group, int table) {
        Margins margins = strata.get(stratum);
        for (int j = 0; j < margins.levelTotals().length; j++) {
            double left = margins.levelTotals()[j];
            for (int k = 0; k < margins.groupTotals().length; k++) {
                left -= cells[table][margins.cellIndex(k, j)];
            }
            cells[table][margins.cellIndex(group, j)] = left;
        }
    }

    /** Copies of the cells of the first {@code tables} tables. */
    List<double[]> copies(int tables) {
        return Arrays.stream(cells, 0, tables).map(double[]::clone).toList();
    }

    @Override
    public void evaluate(int tables, double[] statistics) {
        for (int t = 0; t < tables; t++) {
            statistics[t] = statistic.of(cells[t]);
        }
    }
}
