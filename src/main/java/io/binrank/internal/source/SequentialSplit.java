package io.binrank.internal.source;

import io.binrank.Internal;
import java.io.IOException;
import org.apache.hadoop.conf.Configuration;

/**
 * A whole file as one split, for a format that can only be read from its start.
 *
 * @param headerRows the number of rows down to and including the header
 */
@Internal
public record SequentialSplit(
        InputFile file, ReadOptions options, RowReader.Opener opener, int headerRows, Content content)
        implements InputSplit {
    /** What the rows below the header may be. */
    public enum Content {
        /** Only records of the full width, as in a SAS data set. */
        RECORDS,
        /** Short rows, empty rows and footnotes too, as in a worksheet. */
        SHEET
    }

    private static final int ROWS_AT_A_TIME = 10_000;

    @Override
    public Reader open(Configuration hadoop, int index, Projection projection, RowSink sink) throws IOException {
        RowReader reader = opener.open(file, hadoop, options);
        TableBody body = new TableBody(projection, sink, TableBody.Kind.SHEET);
        return new Reader() {
            private long rows;

            @Override
            public boolean readSome() throws IOException {
                for (int i = 0; i < ROWS_AT_A_TIME; i++) {
                    Object[] row = sink.hasFailed() ? null : reader.next();
                    if (row == null) {
                        return false;
                    }
                    if (++rows > headerRows && content == Content.SHEET) {
                        body.accept(row, RowLocations.of(index, rows));
                    } else if (rows > headerRows) {
                        sink.row(projection.pick(row), 1, RowLocations.of(index, rows));
                    }
                }
                return true;
            }

            @Override
            public Extent extent() {
                return new Extent(0, 0, rows, sink.hasFailed(), null, body.detected());
            }

            @Override
            public void close() throws IOException {
                reader.close();
            }
        };
    }
}
