package io.binrank.internal.source;

import io.binrank.Internal;
import org.jspecify.annotations.Nullable;

/** Takes the rows of a source. Equal rows may come as one, with their number. */
@Internal
public interface RowSink {
    /** A value that its source has already placed among the cuts. */
    record Bin(int level) {}

    /** Takes the wanted cells of a row: each null, a String, a Number or a {@link Bin}. The array may be reused. */
    void row(@Nullable Object[] cells, long rows, long location);

    /** Takes a row that has no cells to give, with a sentence on what is wrong with it. */
    void malformed(String description, long location);

    /** Takes a fault after which the rows cannot be told apart any more, so that nothing can be skipped and counted. */
    void fatal(String description, long location);

    /** Whether the run is bound to fail, so that reading on is pointless. */
    boolean hasFailed();
}
