package io.binrank.internal.source;

import io.binrank.Internal;
import io.binrank.internal.source.cell.ColumnType;
import io.binrank.table.Cuts;
import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;

/** What a reader may do with the plain numbers of a column: those that are finite, exact as doubles, and no missing-value code. */
@Internal
public sealed interface NumberRule extends Serializable {
    /** Each number is passed on unchanged. */
    record Kept() implements NumberRule {}

    /** Each number becomes its text, as does any other cell: the column holds labels. */
    record Labelled() implements NumberRule {}

    /** The column is read only for its labels. A file may lack it, and numbers and undecodable bytes become {@link #NO_LABEL}. */
    record Unused() implements NumberRule {
        /** The cell that stands for all that is no label. */
        public static final String NO_LABEL = "0";
    }

    /** Rows that differ only in these numbers come as one row, with a {@link RowSink.Numbers} as its cell. Numbers below the least are passed on unchanged. */
    record Listed(double least) implements NumberRule {
        /** The rule that lists all numbers. */
        public Listed() {
            this(Double.NEGATIVE_INFINITY);
        }
    }

    /** Numbers that are valid weights are listed, or summed as {@link RowSink.SummedWeights}. Other cells are passed on unchanged. */
    record Weights() implements NumberRule {}

    /** Each number is replaced by the cell that stands for its level. */
    record Binned(Cuts cuts, List<Object> cells) implements NumberRule {}

    /** Each stored time of one kind is replaced by the cell of its level. A level starts at its cut, in the microseconds of {@link Time}. */
    record BinnedTimes(ColumnType.Kind kind, long[] cuts, List<Object> cells) implements NumberRule {}

    /** Replaces each number by a {@link RowSink.Bin}. */
    static NumberRule levelsOf(Cuts cuts) {
        return new Binned(
                cuts,
                IntStream.rangeClosed(0, cuts.points().length)
                        .<Object>mapToObj(RowSink.Bin::new)
                        .toList());
    }
}
