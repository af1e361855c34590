package io.binrank.internal.source.frame;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.Gson;
import io.binrank.Internal;
import io.binrank.internal.source.InputSplit;
import io.binrank.internal.source.Projection;
import io.binrank.internal.source.ReadOptions;
import io.binrank.internal.source.RowLocations;
import io.binrank.internal.source.RowSink;
import io.binrank.internal.source.ScanRequest;
import io.binrank.internal.source.SourceTable;
import io.binrank.internal.source.cell.ValueLabels;
import io.binrank.internal.source.file.InputFile;
import io.binrank.internal.source.layout.HeaderDetector;
import java.io.File;
import java.io.IOException;
import java.io.Reader;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.LongStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.jspecify.annotations.Nullable;

/**
 * Reads a data frame that the Python or R package has written for one run. It is no format for storing.
 * After its magic bytes come the columns' values, a footer in JSON, and the footer's length in four bytes.
 */
@Internal
public final class FrameFile {
    private static final int ROWS_AT_A_TIME = 4_096;
    private static final int BYTES_OF_A_ROW = 32;

    /** The footer. If the rows are counted, the last column is no part of the frame, and says how many equal rows each stands for. */
    private record Footer(long rows, List<FrameColumn> columns, boolean counted) implements Serializable {}

    private FrameFile() {}

    /** The table in such a file. */
    public static Optional<SourceTable> open(
            InputFile file, Configuration hadoop, ReadOptions options, HeaderDetector detector) throws IOException {
        try (FSDataInputStream in = file.open(hadoop, 0)) {
            Footer footer = footer(in, file.length());
            List<FrameColumn> columns = footer.columns.subList(0, footer.columns.size() - (footer.counted ? 1 : 0));
            SourceTable.Types types = new SourceTable.Types(new HashMap<>(), new HashMap<>(), new HashMap<>());
            for (FrameColumn column : columns) {
                if (column.kind() != FrameColumn.Kind.TEXT) {
                    types.stored().put(column.name(), column.kind().type);
                }
                if (column.title() != null && column.kind() != FrameColumn.Kind.OTHER) {
                    types.titles().put(column.name(), column.title());
                }
                types.labels().put(column.name(), column.valueLabels(in, footer.rows));
            }
            types.labels().values().removeIf(ValueLabels::isEmpty);
            return Optional.of(new SourceTable(
                    file,
                    columns.stream().map(FrameColumn::name).toList(),
                    types,
                    options.decimalOrPoint(),
                    List.of(),
                    bytes -> {
                        long each = Math.max(ROWS_AT_A_TIME, bytes / BYTES_OF_A_ROW);
                        return LongStream.iterate(0, from -> from == 0 || from < footer.rows, from -> from + each)
                                .<InputSplit>mapToObj(
                                        from -> new Split(file, footer, from, Math.min(footer.rows, from + each)))
                                .toList();
                    }));
        }
    }

    private static Footer footer(FSDataInputStream in, long size) throws IOException {
        in.seek(size - Integer.BYTES);
        int length = Integer.reverseBytes(in.readInt());
        in.seek(size - Integer.BYTES - length);
        return new Gson().fromJson(new String(in.readNBytes(length), UTF_8), Footer.class);
    }

    /**
     * What a client knows of a column, and a run cannot tell from its cells.
     *
     * @param holds what its values are, in words; empty if they are text, which may spell anything
     * @param zones those of its instants, if it has any
     * @param sortedCategories its categories, if they are only in alphabetical order
     */
    public record Traits(String column, String holds, List<String> zones, List<String> sortedCategories) {}

    /** The traits of each column of a local file. */
    public static List<Traits> traits(File file) throws IOException {
        InputFile local = new InputFile(file.toURI(), file.getName(), file.toURI(), file.length(), Map.of());
        try (FSDataInputStream in = local.open(new Configuration(false), 0)) {
            Footer footer = footer(in, file.length());
            List<Traits> traits = new ArrayList<>();
            for (FrameColumn column : footer.columns) {
                List<String> categories = column.categories(in, footer.rows);
                traits.add(new Traits(
                        column.name(),
                        switch (column.kind()) {
                            case DOUBLE, FLOAT, LONG, INTEGER -> "numbers";
                            case BOOLEAN -> "truth values";
                            case DATE -> "dates";
                            case TIMESTAMP, INSTANT -> "times";
                            case TEXT, OTHER -> "";
                        },
                        Objects.requireNonNullElse(column.zones(), List.of()),
                        column.isOnlySorted(categories) ? categories : List.of()));
            }
            return traits;
        }
    }

    private record Split(InputFile file, Footer footer, long from, long to) implements InputSplit {
        @Override
        public String lineNoun() {
            return "row";
        }

        @Override
        public Reader open(Configuration hadoop, int index, Projection projection, RowSink sink) throws IOException {
            return new Rows(this, file.open(hadoop, 0), index, projection, sink);
        }
    }

    /** The rows of one split. */
    private static final class Rows implements InputSplit.Reader {
        private final Split split;
        private final FSDataInputStream in;
        private final int index;
        private final RowSink sink;
        private final ScanRequest request;
        private final int[] positions;
        private final @Nullable Object[] cells;
        private final List<FrameColumn> columns = new ArrayList<>();
        private final List<Function<ByteBuffer, @Nullable Object>> decoders = new ArrayList<>();
        private final List<ByteBuffer> buffers = new ArrayList<>();
        private long rows;
        /** The equal rows that the sink has yet to get. */
        private long left;

        Rows(Split split, FSDataInputStream in, int index, Projection projection, RowSink sink) {
            this.split = split;
            this.in = in;
            this.index = index;
            this.sink = sink;
            request = projection.request();
            positions = projection.storedPositions();
            cells = projection.constantCells();
            List<FrameColumn> all = split.footer.columns;
            Arrays.stream(projection.storedColumns()).forEach(column -> columns.add(all.get(column)));
            if (split.footer.counted) {
                columns.add(all.get(all.size() - 1));
            }
        }

        @Override
        public boolean readSome() throws IOException {
            while (decoders.size() < columns.size()) {
                decoders.add(columns.get(decoders.size()).decoder(in, split.footer.rows, request.zone()));
            }
            for (int i = 0; i < ROWS_AT_A_TIME; i++) {
                if (sink.hasFailed() || (left == 0 && !next())) {
                    return false;
                }
                long equal = request.inOrder() ? 1 : left;
                sink.row(cells, equal, split.footer.counted ? RowLocations.UNKNOWN : RowLocations.of(index, rows));
                left -= equal;
            }
            return true;
        }

        private boolean next() throws IOException {
            long row = split.from + rows;
            if (row == split.to) {
                return false;
            }
            if (rows++ % ROWS_AT_A_TIME == 0) {
                buffers.clear();
                for (FrameColumn column : columns) {
                    in.seek(column.at() + row * column.kind().bytes);
                    buffers.add(ByteBuffer.wrap(in.readNBytes(ROWS_AT_A_TIME * column.kind().bytes))
                            .order(ByteOrder.LITTLE_ENDIAN));
                }
            }
            for (int c = 0; c < positions.length; c++) {
                cells[positions[c]] = decoders.get(c).apply(buffers.get(c));
            }
            left = split.footer.counted ? buffers.get(positions.length).getLong() : 1;
            return true;
        }

        @Override
        public InputSplit.Extent extent() {
            return new InputSplit.Extent(0, 0, rows, sink.hasFailed(), null, List.of());
        }

        @Override
        public void close() throws IOException {
            in.close();
        }
    }
}
