package io.binrank.internal.source;

import io.binrank.Internal;

/** Names the file and line of a row. A location is one number, which sorts in reading order. */
@Internal
@FunctionalInterface
public interface RowLocations {
    /** The location of a row whose source does not tell it. */
    long UNKNOWN = Long.MAX_VALUE;

    /** The bits of a location that hold the line. Those above hold the split of input. */
    int LINE_BITS = 40;

    /** Words such as "a.csv, line 5". */
    String describe(long location);

    /** The location of a line, counted from the start of its split. */
    static long of(int split, long line) {
        return (long) split << LINE_BITS | line;
    }
}
