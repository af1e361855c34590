package io.binrank.internal.table;

import io.binrank.Internal;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;

/** Records with several responses each, counted by group and by their vector of values, wherever those cells are kept. */
@Internal
public interface JointCounts {
    /** Adds up {@code size} sums over the cells. */
    double[] sum(int size, Term term);

    /** Counts the records again into tables with this many rows, whose levels are the numbers that they are put at. */
    List<OrderedCounts> tabulate(int tables, int rows, Classifier classifier);

    /** The cells, unless they are too many to be on the driver. */
    Optional<JointCells> cells();

    /** What one cell adds to the sums. The array of values is reused. */
    @FunctionalInterface
    interface Term extends Serializable {
        /** Adds this cell's share. */
        void add(int group, double[] values, long count, CompensatedSums sums);
    }

    /** Classifies the records of a joint cell into the cells of ordered tables. */
    @FunctionalInterface
    interface Classifier extends Serializable {
        /** Puts the cell's records in any number of tables. */
        void classify(int group, double[] values, CellSink sink);
    }

    /** Receives the place that a classifier gives to the current cell's records. */
    @FunctionalInterface
    interface CellSink {
        /** Puts the cell's records in a row of a table, at a number. */
        void put(int table, int row, double number);
    }
}
