package io.binrank.internal.permutation;

import io.binrank.Internal;
import java.io.Serializable;
import java.util.Arrays;

/**
 * The totals of one stratum, which every permutation keeps. A group may be empty, but no level is.
 *
 * @param offset where the stratum starts in an array of all strata's cells
 */
@Internal
public record Margins(double[] groups, double[] levels, int offset) implements Serializable {
    /** The number of records. */
    public double total() {
        return Arrays.stream(groups).sum();
    }

    /** The number of cells. */
    public int cells() {
        return groups.length * levels.length;
    }

    /** The place of a cell in an array of all strata's cells, which runs level by level. */
    public int cell(int group, int level) {
        return offset + level * groups.length + group;
    }
}
