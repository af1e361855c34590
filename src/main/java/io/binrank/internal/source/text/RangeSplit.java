package io.binrank.internal.source.text;

import io.binrank.internal.source.InputSplit;
import io.binrank.internal.source.Projection;
import io.binrank.internal.source.RowSink;
import java.io.IOException;
import java.io.Reader;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;

/** The split of a text file whose rows start between two byte offsets. The last split of a file has no upper bound. */
record RangeSplit(Rows rows, long from, long to, Start start) implements InputSplit {
    /** The rows of a text file, of which any range can be read. */
    interface Rows extends Serializable {
        Reader open(RangeSplit range, Configuration hadoop, int index, Projection projection, RowSink sink)
                throws IOException;
    }

    /** What is known of the offset {@code from}. */
    enum Start {
        /** The first row below any header starts at the offset. */
        FIRST_ROW,
        /** A later row starts at the offset. */
        ROW_BOUNDARY,
        /** The offset may lie inside a row. */
        ARBITRARY
    }

    /** Divides the bytes from {@code first} to {@code end} into equal splits of about this size. */
    static List<InputSplit> divide(Rows rows, long first, long end, long bytes) {
        int count = (int) Math.max(1, Math.ceil((double) (end - first) / (double) bytes));
        long each = (end - first) / count;
        return IntStream.range(0, count)
                .<InputSplit>mapToObj(i -> new RangeSplit(
                        rows,
                        first + i * each,
                        i == count - 1 ? Long.MAX_VALUE : first + (i + 1) * each,
                        i == 0 ? Start.FIRST_ROW : Start.ARBITRARY))
                .toList();
    }

    @Override
    public Reader open(Configuration hadoop, int index, Projection projection, RowSink sink) throws IOException {
        return rows.open(this, hadoop, index, projection, sink);
    }

    @Override
    public InputSplit startingAt(long offset) {
        return new RangeSplit(rows, offset, to, start == Start.ARBITRARY ? Start.ROW_BOUNDARY : start);
    }

    @Override
    public Optional<InputSplit> wholeFile() {
        return start == Start.FIRST_ROW
                ? Optional.of(new RangeSplit(rows, from, Long.MAX_VALUE, start))
                : Optional.empty();
    }
}
