package io.binrank.internal.source;

import io.binrank.Internal;
import io.binrank.internal.Lists;
import io.binrank.internal.source.file.InputFile;
import io.binrank.internal.source.layout.TableBody;
import java.io.IOException;
import org.apache.hadoop.conf.Configuration;

/**
 * A whole file as one split, for a format that can only be read from its start.
 *
 * @param headerRows the number of rows down to and including the header
 */
@Internal
public record SequentialSplit(InputFile file, ReadOptions options, RowReader.Opener opener, int headerRows)
        implements InputSplit {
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
                        body.finish();
                        return false;
                    }
                    if (++rows > headerRows) {
                        body.accept(row, RowLocations.of(index, rows));
                    }
                }
                return true;
            }

            @Override
            public Extent extent() {
                return new Extent(0, 0, rows, sink.hasFailed(), null, Lists.concat(body.detected(), reader.detected()));
            }

            @Override
            public void close() throws IOException {
                reader.close();
            }
        };
    }
}
