package io.binrank.internal.source;

import io.binrank.Internal;
import io.binrank.internal.Message;
import java.io.Closeable;
import java.io.IOException;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import org.apache.hadoop.conf.Configuration;
import org.jspecify.annotations.Nullable;

/** A part of a file that one task reads, on the driver or on an executor. */
@Internal
public interface InputSplit extends Serializable {
    /** Starts reading. The index numbers the split among all of the input, for {@link RowLocations}. */
    Reader open(Configuration hadoop, int index, Projection projection, RowSink sink) throws IOException;

    /** This split, made to start exactly at the offset where the previous split ended. */
    default InputSplit startingAt(long offset) {
        return this;
    }

    /** The split that reads all the rest of the file, if this is the first of several. */
    default Optional<InputSplit> wholeFile() {
        return Optional.empty();
    }

    /** The word for a line in messages, such as "line" or "row". */
    default String lineNoun() {
        return "line";
    }

    /** Gives rows to a sink. */
    interface Reader extends Closeable {
        /** Gives a bounded number of rows, and tells whether more may follow. */
        boolean readSome() throws IOException;

        /** The range that has been read so far. */
        Extent extent();
    }

    /**
     * The range of the file that a split turned out to cover.
     *
     * @param start the offset of its first row, and {@code end} that of the first row past it
     * @param lines the number of lines that it passed
     * @param stoppedEarly whether it gave up early, because the run was bound to fail
     * @param failure why the file cannot be read at all, if so
     * @param detected notes on what it detected, such as footnotes or another encoding
     */
    record Extent(
            long start,
            long end,
            long lines,
            boolean stoppedEarly,
            @Nullable Message failure,
            List<Message> detected) implements Serializable {}
}
