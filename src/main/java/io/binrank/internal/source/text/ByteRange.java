package io.binrank.internal.source.text;

import io.binrank.internal.source.InputSplit;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** The offsets between which the rows of one split start. The last range of a file has no end. */
record ByteRange(long from, long to, Start start) implements Serializable {
    /** What is known of the offset {@code from}. */
    enum Start {
        /** The first row below any header starts there. */
        FIRST_ROW,
        /** A later row starts there. */
        ROW_BOUNDARY,
        /** It may lie inside a row. */
        ARBITRARY
    }

    /** Equal ranges of about so many bytes. */
    static List<ByteRange> divide(long first, long end, long bytes) {
        int count = (int) Math.max(1, Math.ceil((double) (end - first) / (double) bytes));
        long each = (end - first) / count;
        return IntStream.range(0, count)
                .mapToObj(i -> new ByteRange(
                        first + i * each,
                        i == count - 1 ? Long.MAX_VALUE : first + (i + 1) * each,
                        i == 0 ? Start.FIRST_ROW : Start.ARBITRARY))
                .toList();
    }

    /** See {@link InputSplit#startingAt}. */
    ByteRange startingAt(long offset) {
        return new ByteRange(offset, to, start == Start.ARBITRARY ? Start.ROW_BOUNDARY : start);
    }

    /** See {@link InputSplit#wholeFile}. */
    Optional<ByteRange> wholeFile() {
        return start == Start.FIRST_ROW ? Optional.of(new ByteRange(from, Long.MAX_VALUE, start)) : Optional.empty();
    }
}
