package io.binrank.input;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.input.cell.NumberStyle;
import io.binrank.input.file.InputFile;
import io.binrank.input.file.Piece;
import io.binrank.input.file.Projection;
import io.binrank.input.tally.RowSink;
import java.io.IOException;
import java.io.Serializable;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.jspecify.annotations.Nullable;

/** A piece with all that a task needs to read it. The index numbers it among all pieces of the input. */
@Internal
public record Assignment(int index, InputFile file, NumberStyle style, Projection projection, Piece piece)
        implements Serializable {

    /** Starts reading into a sink. */
    public Reading start(Configuration hadoop, RowSink sink) {
        return new Reading(hadoop, sink);
    }

    /** Reads the whole piece into a sink. */
    public Piece.Extent read(Configuration hadoop, RowSink sink) {
        try (Reading reading = start(hadoop, sink)) {
            boolean more = true;
            while (more) {
                more = reading.readSome();
            }
            return reading.extent();
        }
    }

    /**
     * One reading of the piece. A fault in the content becomes part of the extent and is not thrown, because a piece
     * that started in the wrong place sees faults that are not there. A failure of the storage is thrown, for Spark to retry.
     */
    public final class Reading implements AutoCloseable {
        private final Configuration hadoop;
        private final RowSink sink;
        private Piece.@Nullable Reader reader;
        private @Nullable String failure;

        private Reading(Configuration hadoop, RowSink sink) {
            this.hadoop = hadoop;
            this.sink = sink;
        }

        /** Gives the sink some more rows, and tells whether more may follow. */
        public boolean readSome() {
            try {
                reader = reader != null ? reader : piece.open(hadoop, index, projection, sink);
                return reader.readSome();
            } catch (InputException e) {
                failure = e.getMessage();
                return false;
            } catch (IOException | RuntimeException e) {
                throw file.unreadable(e);
            }
        }

        /** What has been read. */
        public Piece.Extent extent() {
            Piece.Extent read = reader != null ? reader.extent() : new Piece.Extent(0, 0, 0, false, null, List.of());
            return failure == null
                    ? read
                    : new Piece.Extent(read.start(), read.end(), read.lines(), true, failure, List.of());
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
