package io.binrank.internal.source.columnar;

import io.binrank.InputException;
import io.binrank.internal.source.InputSplit;
import io.binrank.internal.source.Projection;
import io.binrank.internal.source.RowLocations;
import io.binrank.internal.source.RowSink;
import io.binrank.internal.source.batch.CellColumn;
import io.binrank.internal.source.batch.RowBatch;
import io.binrank.internal.source.cell.Labels;
import io.binrank.internal.source.file.InputFile;
import io.binrank.internal.source.text.Decoder;
import java.io.Closeable;
import java.io.IOException;
import java.io.Reader;
import java.io.Serializable;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.apache.hadoop.conf.Configuration;
import org.jspecify.annotations.Nullable;

/** The row groups {@code from..to} of a Parquet file, or those stripes of an ORC file. Only the wanted columns are read, and only of groups that the filter leaves. */
record RowGroupSplit(InputFile file, Opener opener, int from, int to) implements InputSplit {
    /** Opens a file, to read the wanted cells into these columns. */
    @FunctionalInterface
    interface Opener extends Serializable {
        Groups open(InputFile file, Configuration hadoop, Projection projection, CellColumn[] columns)
                throws IOException;
    }

    /** The row groups of an open file. */
    interface Groups extends Closeable {
        long rowCount(int group);

        /** A superset of one column's cells in a group, if metadata give one. The scratch column applies that column's rule. */
        Optional<List<@Nullable Object>> possibleCells(int group, int fileColumn, CellColumn scratch)
                throws IOException;

        /** Moves to the first row of a group. */
        void start(int group) throws IOException;

        /** Sets the columns to the next rows of the group, and returns their number, which is 0 once it has ended. */
        int next() throws IOException;
    }

    /** Divides a file whose groups have these sizes into splits of about so many bytes. A file without groups has one split. */
    static List<InputSplit> splits(InputFile file, Opener opener, long[] sizes, long bytes) {
        List<InputSplit> splits = new ArrayList<>();
        int from = 0;
        long filled = 0;
        for (int group = 0; group < sizes.length - 1; group++) {
            filled += sizes[group];
            if (filled >= bytes) {
                splits.add(new RowGroupSplit(file, opener, from, group + 1));
                from = group + 1;
                filled = 0;
            }
        }
        splits.add(new RowGroupSplit(file, opener, from, sizes.length));
        return splits;
    }

    @Override
    public String lineNoun() {
        return "row";
    }

    @Override
    public Reader open(Configuration hadoop, int index, Projection projection, RowSink sink) throws IOException {
        RowBatch batch = new RowBatch(projection, decoder(), sink);
        Groups groups = opener.open(file, hadoop, projection, batch.columns());
        return new Reader() {
            private int nextGroup = from;
            private boolean inGroup;
            private long rows;

            @Override
            public boolean readSome() throws IOException {
                while (!batch.isFull() && hasMore()) {
                    if (inGroup) {
                        int count = groups.next();
                        batch.endRows(count, RowLocations.of(index, rows + 1));
                        rows += count;
                        inGroup = count > 0;
                    } else if (groups.rowCount(nextGroup) == 0 || isRuledOut(projection, groups, nextGroup)) {
                        rows += groups.rowCount(nextGroup++);
                    } else {
                        groups.start(nextGroup++);
                        inGroup = true;
                    }
                }
                batch.flush();
                return hasMore();
            }

            private boolean hasMore() {
                return (inGroup || nextGroup < to) && !sink.hasFailed();
            }

            @Override
            public Extent extent() {
                return new Extent(0, 0, rows, sink.hasFailed(), null, List.of());
            }

            @Override
            public void close() throws IOException {
                groups.close();
            }
        };
    }

    /** Whether the filter drops every row of a group. Any column may hold empty cells, NaN or missing-value codes. */
    private static boolean isRuledOut(Projection projection, Groups groups, int group) throws IOException {
        for (int position : projection.storedPositions()) {
            Optional<Predicate<@Nullable Object>> mayPass =
                    projection.request().pruner().mayPass(position).filter(test -> !test.test(null));
            if (mayPass.isPresent()
                    && groups.possibleCells(
                                    group,
                                    projection.columns()[position],
                                    new CellColumn(projection, position, decoder()))
                            .filter(cells -> cells.stream().noneMatch(mayPass.get()))
                            .isPresent()) {
                return true;
            }
        }
        return false;
    }

    private static Decoder decoder() {
        return new Decoder(StandardCharsets.UTF_8, false);
    }

    /** The error for a wanted column that holds neither numbers nor labels. */
    static InputException unusable(InputFile file, String column, String type) {
        return InputException.of(
                "Column %s of %s has the type %s, not a number or a label. Select a part of it with {sql}.",
                Labels.quote(column), file.name(), type);
    }
}
