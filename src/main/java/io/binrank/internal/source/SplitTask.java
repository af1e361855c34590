package io.binrank.internal.source;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.internal.Message;
import io.binrank.internal.source.cell.NumberStyle;
import io.binrank.internal.source.file.InputFile;
import java.io.IOException;
import java.io.Serializable;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.jspecify.annotations.Nullable;

/** A split with all that a task needs to read it. The index numbers it among all splits of the input. */
@Internal
public record SplitTask(int index, InputFile file, Projection projection, InputSplit split) implements Serializable {

    /** How the file writes numbers. */
    public NumberStyle style() {
        return projection.style();
    }

    /** Starts reading into a sink. */
    public Reading start(Configuration hadoop, RowSink sink) {
        return new Reading(hadoop, sink);
    }

    /** Reads the whole split into a sink. */
    public InputSplit.Extent read(Configuration hadoop, RowSink sink) {
        try (Reading reading = start(hadoop, sink)) {
            boolean more = true;
            while (more) {
                more = reading.readSome();
            }
            return reading.extent();
        }
    }

    /**
     * One reading of the split. A fault in the content becomes part of the extent and is not thrown, because a split
     * that started in the wrong place sees faults that are not there. A failure of the storage is thrown, for Spark to retry.
     */
    public final class Reading implements AutoCloseable {
        private final Configuration hadoop;
        private final RowSink sink;
        private InputSplit.@Nullable Reader reader;
        private @Nullable Message failure;

        private Reading(Configuration hadoop, RowSink sink) {
            this.hadoop = hadoop;
            this.sink = sink;
        }

        /** Gives the sink some more rows, and tells whether more may follow. */
        public boolean readSome() {
            try {
                reader = reader != null ? reader : split.open(hadoop, index, projection, sink);
                return reader.readSome();
            } catch (InputException e) {
                failure = e.unworded();
                return false;
            } catch (IOException | RuntimeException e) {
                throw file.unreadable(e);
            }
        }

        /** The extent that has been read, with any fault in the content. */
        public InputSplit.Extent extent() {
            InputSplit.Extent read =
                    reader != null ? reader.extent() : new InputSplit.Extent(0, 0, 0, false, null, List.of());
            return failure == null
                    ? read
                    : new InputSplit.Extent(read.start(), read.end(), read.lines(), true, failure, List.of());
        }

        @Override
        public void close() {
            try {
                if (reader != null) {
                    reader.close();
                    reader = null;
                }
            } catch (IOException e) {
                throw file.unreadable(e);
            }
        }
    }
}
