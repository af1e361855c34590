package io.binrank.internal.aggregate.survey;

import static java.util.Objects.requireNonNull;

import io.binrank.internal.table.survey.WeightedTable;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Map;

/**
 * Numbers the pooled cells of a survey in an order that depends on their labels and values alone, and knows the place of each in
 * its {@link WeightedTable}. The cells of an analysis are neighbours. It is sent to executors.
 *
 * @param rows the position of each row
 * @param starts the first cell of each row, and then the number of cells
 * @param numbers of each cell, ascending within its row
 * @param places for each row, where it lies
 * @param levels for each cell, its position among the levels of its stratum
 */
record CellIndex(Map<ClusterCells.Row, Integer> rows, int[] starts, double[] numbers, Place[] places, int[] levels)
        implements Serializable {

    /** The index of a row's analysis, and the indices of its stratum and group in that analysis. */
    record Place(int analysis, int stratum, int group) implements Serializable {}

    /** The position of each row of a block. */
    int[] rowsOf(ClusterCells block) {
        return block.rows.entries().stream()
                .mapToInt(row -> requireNonNull(rows.get(row)))
                .toArray();
    }

    /** The cell of a row at a number. */
    int cell(int row, double number) {
        return Arrays.binarySearch(numbers, starts[row], starts[row + 1], number);
    }
}
