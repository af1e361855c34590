package io.binrank.internal.permutation.statistic;

import io.binrank.Internal;
import io.binrank.internal.math.Vectors;
import java.io.Serializable;
import java.util.Arrays;

/**
 * The row and column totals of one stratum's table, which every permutation keeps. Counts are whole numbers held in doubles.
 *
 * @param groupTotals the records in each group, which may be 0
 * @param levelTotals the records in each non-empty level, lowest level first
 * @param offset the index of the stratum's first cell in {@link FlatTables#cells}
 */
@Internal
public record Margins(double[] groupTotals, double[] levelTotals, int offset) implements Serializable {
    /** The number of records. */
    public double total() {
        return Vectors.sum(groupTotals);
    }

    public int cellCount() {
        return groupTotals.length * levelTotals.length;
    }

    /** The mean of each cell under permutation, in the order of {@link #cellIndex} less the offset. */
    public double[] expectedCells() {
        double total = total();
        int groups = groupTotals.length;
        return Vectors.of(cellCount(), i -> groupTotals[i % groups] * levelTotals[i / groups] / total);
    }

    /** The groups that hold records, smallest first. */
    public int[] filledGroupsBySize() {
        return Arrays.stream(Vectors.sortedIndices(groupTotals))
                .filter(k -> groupTotals[k] > 0)
                .toArray();
    }

    double freeCells() {
        return (Arrays.stream(groupTotals).filter(n -> n > 0).count() - 1.0) * (levelTotals.length - 1);
    }

    /** The index of a cell in {@link FlatTables#cells} or a permuted copy. Cells run level by level, and by group within a level. */
    public int cellIndex(int group, int level) {
        return offset + level * groupTotals.length + group;
    }

    /** Writes the level of each record, ascending. */
    public void fillLevels(int[] levelOfRecord) {
        for (int j = 0, at = 0; j < levelTotals.length; at += (int) levelTotals[j++]) {
            Arrays.fill(levelOfRecord, at, at + (int) levelTotals[j], j);
        }
    }
}
