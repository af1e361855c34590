package io.binrank.internal.permutation;

import io.binrank.Internal;
import java.io.Serializable;
import java.util.Arrays;

/**
 * The row and column totals of one stratum's table, which every permutation keeps. Counts are whole numbers held in doubles.
 *
 * @param groups the records in each group, which may be 0
 * @param levels the records in each non-empty level, lowest level first
 * @param offset the index of the stratum's first cell in {@link FlatTables#cells}
 */
@Internal
public record Margins(double[] groups, double[] levels, int offset) implements Serializable {
    /** The number of records. */
    public double total() {
        return Arrays.stream(groups).sum();
    }

    public int cells() {
        return groups.length * levels.length;
    }

    double freeCells() {
        return (Arrays.stream(groups).filter(n -> n > 0).count() - 1.0) * (levels.length - 1);
    }

    /** The index of a cell in {@link FlatTables#cells} or a permuted copy. Cells run level by level, and by group within a level. */
    public int cell(int group, int level) {
        return offset + level * groups.length + group;
    }
}
