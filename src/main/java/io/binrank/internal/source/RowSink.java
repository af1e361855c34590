package io.binrank.internal.source;

import io.binrank.Internal;
import io.binrank.internal.table.ExactSums;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/** Takes the rows of a source. Equal rows may come as one, with their number. */
@Internal
public interface RowSink {
    /** A value that its source has already placed among the cuts. */
    record Bin(int level) implements Serializable {}

    /** The plain numbers of rows that are otherwise equal, one for each row: {@code values[from..to)}. The array may be reused. */
    record Numbers(double[] values, int from, int to) {}

    /** The weights of rows that are otherwise equal: their sum is {@code sums[2 * pair]}, and that of their squares follows. They may be reused. */
    record SummedWeights(ExactSums sums, int pair) {}

    /** Takes the wanted cells of a row: each null, a String, a Number, a {@link Bin}, {@link Numbers} or {@link SummedWeights}. The array may be reused. */
    void row(@Nullable Object[] cells, long rows, long location);

    /** Takes a row that a join leaves out for this reason. Its cells from the inputs that lack its key are null. */
    default void unmatched(@Nullable Object[] cells, String reason) {}

    /** Takes a row that cannot be split into cells, with a sentence on what is wrong with it. */
    void malformed(String description, long location);

    /** Takes a fault after which the rows cannot be told apart any more, so that nothing can be skipped and counted. */
    void fatal(String description, long location);

    /** Whether the run is bound to fail, so that reading on is pointless. */
    boolean hasFailed();
}
