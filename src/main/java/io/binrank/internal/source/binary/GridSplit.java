package io.binrank.internal.source.binary;

import io.binrank.internal.source.InputSplit;
import io.binrank.internal.source.Projection;
import io.binrank.internal.source.RowLocations;
import io.binrank.internal.source.RowSink;
import io.binrank.internal.source.TableBody;
import io.binrank.internal.source.cell.Labels;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.hadoop.conf.Configuration;

/**
 * A whole grid as one piece.
 *
 * @param skipped the rows down to the header
 * @param typedByHand whether it may have empty rows and notes, as a worksheet may and a data set does not
 */
record GridSplit(Grid.Opener opener, int skipped, boolean typedByHand) implements InputSplit {
    private static final int SAMPLE_ROWS = 300;
    private static final int SAMPLE_CELLS = 1_000_000;
    private static final int ROWS_AT_A_TIME = 10_000;

    /** The first rows of a grid, as text. */
    static List<String[]> sample(Grid grid) throws IOException {
        List<String[]> rows = new ArrayList<>();
        long cells = 0;
        while (rows.size() < SAMPLE_ROWS && cells < SAMPLE_CELLS) {
            Object[] row = grid.next();
            if (row == null) {
                break;
            }
            rows.add(Arrays.stream(row).map(Labels::of).toArray(String[]::new));
            cells += row.length;
        }
        return rows;
    }

    @Override
    public Reader open(Configuration hadoop, int index, Projection projection, RowSink sink) throws IOException {
        Grid grid = opener.open(hadoop);
        TableBody body = new TableBody(projection, sink, true, true);
        return new Reader() {
            private long rows;

            @Override
            public boolean readSome() throws IOException {
                for (int i = 0; i < ROWS_AT_A_TIME; i++) {
                    Object[] row = sink.hasFailed() ? null : grid.next();
                    if (row == null) {
                        return false;
                    }
                    if (++rows > skipped && typedByHand) {
                        body.accept(row, RowLocations.of(index, rows));
                    } else if (rows > skipped) {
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
                grid.close();
            }
        };
    }
}
