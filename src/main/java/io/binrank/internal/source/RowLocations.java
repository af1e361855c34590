package io.binrank.internal.source;

import io.binrank.Internal;

/** Names the file and line of a row. A place is one number, which sorts in reading order. */
@Internal
@FunctionalInterface
public interface RowLocations {
    /** The place of a row whose source does not tell it. */
    long UNKNOWN = Long.MAX_VALUE;

    /** The bits of a place that hold the line. Those above hold the piece of input. */
    int LINE_BITS = 40;

    /** Words such as "a.csv, line 5". */
    String describe(long place);

    /** The place of a line, counted from the start of its piece. */
    static long of(int piece, long line) {
        return (long) piece << LINE_BITS | line;
    }
}
