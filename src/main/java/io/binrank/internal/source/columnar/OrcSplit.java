package io.binrank.internal.source.columnar;

import io.binrank.Internal;
import io.binrank.internal.source.HeaderDetector;
import io.binrank.internal.source.InputFile;
import io.binrank.internal.source.InputSplit;
import io.binrank.internal.source.Projection;
import io.binrank.internal.source.ReadOptions;
import io.binrank.internal.source.RowLocations;
import io.binrank.internal.source.RowSink;
import io.binrank.internal.source.SourceTable;
import io.binrank.internal.source.batch.CellColumn;
import io.binrank.internal.source.batch.RowBatch;
import io.binrank.internal.source.cell.Times;
import java.io.IOException;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.hive.ql.exec.vector.BytesColumnVector;
import org.apache.hadoop.hive.ql.exec.vector.ColumnVector;
import org.apache.hadoop.hive.ql.exec.vector.DecimalColumnVector;
import org.apache.hadoop.hive.ql.exec.vector.DoubleColumnVector;
import org.apache.hadoop.hive.ql.exec.vector.LongColumnVector;
import org.apache.hadoop.hive.ql.exec.vector.TimestampColumnVector;
import org.apache.hadoop.hive.ql.exec.vector.VectorizedRowBatch;
import org.apache.orc.ColumnStatistics;
import org.apache.orc.IntegerColumnStatistics;
import org.apache.orc.OrcFile;
import org.apache.orc.RecordReader;
import org.apache.orc.StripeInformation;
import org.apache.orc.StripeStatistics;
import org.apache.orc.TypeDescription;
import org.jspecify.annotations.Nullable;

/** The stripes {@code from..to} of an ORC file. Only the wanted columns are read, and only of stripes that the filter leaves. */
@Internal
public record OrcSplit(InputFile file, int from, int to) implements InputSplit {
    /** Spark stores some of its types as whole numbers, and names them under this attribute. */
    private static final String SPARK_TYPE = "spark.sql.catalyst.type";

    /** Sets a row of a column to one entry of a vector. */
    @FunctionalInterface
    private interface Conversion {
        void set(CellColumn column, int row, int entry) throws IOException;
    }

    /** The table of an ORC file, or nothing if it has no bytes, as Hive leaves one for an empty bucket. */
    public static Optional<SourceTable> table(
            InputFile file, Configuration hadoop, ReadOptions options, HeaderDetector detector) throws IOException {
        if (file.length() == 0) {
            return Optional.empty();
        }
        try (org.apache.orc.Reader reader = reader(file, hadoop)) {
            TypeDescription schema = reader.getSchema();
            long[] sizes = reader.getStripes().stream()
                    .mapToLong(StripeInformation::getLength)
                    .toArray();
            List<String> names = List.copyOf(schema.getFieldNames());
            List<String> nested = IntStream.range(0, names.size())
                    .filter(c -> !schema.getChildren().get(c).getCategory().isPrimitive())
                    .mapToObj(names::get)
                    .toList();
            List<String> nonText = IntStream.range(0, names.size())
                    .filter(c ->
                            !schema.getChildren().get(c).getCategory().getName().matches("string|(var)?char"))
                    .mapToObj(names::get)
                    .toList();
            return Optional.of(new SourceTable(
                    file,
                    names,
                    new SourceTable.Types(nested, nonText),
                    options.decimalOrPoint(),
                    List.of(),
                    bytes -> RowGroups.splits(sizes, bytes, (from, to) -> new OrcSplit(file, from, to))));
        }
    }

    @Override
    public String lineNoun() {
        return "row";
    }

    @Override
    public Reader open(Configuration hadoop, int index, Projection projection, RowSink sink) throws IOException {
        return new SplitReader(reader(file, hadoop), index, projection, sink);
    }

    private static org.apache.orc.Reader reader(InputFile file, Configuration hadoop) throws IOException {
        Path path = new Path(null, null, file.uri().getPath()).makeQualified(file.uri(), new Path("/"));
        return OrcFile.createReader(
                path,
                OrcFile.readerOptions(hadoop)
                        .filesystem(InputFile.fileSystem(path, hadoop))
                        .maxLength(file.length())
                        .useUTCTimestamp(true)
                        .convertToProlepticGregorian(true));
    }

    private final class SplitReader implements Reader {
        private final org.apache.orc.Reader reader;
        private final TypeDescription schema;
        private final int index;
        private final Projection projection;
        private final RowSink sink;
        private final RowBatch batch;
        private final VectorizedRowBatch vectors;
        private final boolean[] included;
        private List<StripeStatistics> statistics = List.of();
        private @Nullable RecordReader stripe;
        private int nextStripe = from;
        private long rows;

        SplitReader(org.apache.orc.Reader reader, int index, Projection projection, RowSink sink) {
            this.reader = reader;
            this.index = index;
            this.projection = projection;
            this.sink = sink;
            schema = reader.getSchema();
            batch = new RowBatch(projection, RowGroups.decoder(), sink);
            vectors = schema.createRowBatch(RowBatch.CAPACITY);
            included = new boolean[schema.getMaximumId() + 1];
            included[0] = true;
            Arrays.stream(projection.storedColumns())
                    .forEach(column -> included[schema.getChildren().get(column).getId()] = true);
        }

        @Override
        public boolean readSome() throws IOException {
            while (!batch.isFull() && hasMore()) {
                if (stripe == null) {
                    startStripe(nextStripe++);
                } else if (stripe.nextBatch(vectors)) {
                    copyVectors();
                } else {
                    stripe.close();
                    stripe = null;
                }
            }
            batch.flush();
            return hasMore();
        }

        private boolean hasMore() {
            return (stripe != null || nextStripe < to) && !sink.hasFailed();
        }

        private void startStripe(int number) throws IOException {
            StripeInformation place = reader.getStripes().get(number);
            if (RowGroups.isRuledOut(projection, (column, scratch) -> possibleCells(number, column, scratch))) {
                rows += place.getNumberOfRows();
            } else {
                stripe = reader.rows(reader.options().include(included).range(place.getOffset(), place.getLength()));
            }
        }

        /** Only the bounds of whole numbers are trusted, since a NaN spoils those of doubles. */
        private Optional<List<@Nullable Object>> possibleCells(int number, int column, CellColumn scratch)
                throws IOException {
            statistics = statistics.isEmpty() ? reader.getStripeStatistics() : statistics;
            TypeDescription type = schema.getChildren().get(column);
            ColumnStatistics own =
                    number < statistics.size() ? statistics.get(number).getColumnStatistics()[type.getId()] : null;
            if (!(own instanceof IntegerColumnStatistics bounds) || isLocalTime(type)) {
                return Optional.empty();
            }
            scratch.setWhole(0, bounds.getMinimum());
            scratch.setWhole(1, bounds.getMaximum());
            return scratch.levelsBetween(0, 1);
        }

        private void copyVectors() throws IOException {
            int[] stored = projection.storedColumns();
            for (int c = 0; c < stored.length; c++) {
                CellColumn column = batch.columns()[c];
                ColumnVector vector = vectors.cols[stored[c]];
                Conversion conversion = conversion(stored[c], vector);
                for (int row = 0; row < vectors.size; row++) {
                    int entry = vector.isRepeating ? 0 : row;
                    if (vector.noNulls || !vector.isNull[entry]) {
                        conversion.set(column, row, entry);
                    } else {
                        column.setNull(row);
                    }
                }
            }
            batch.endRows(vectors.size, RowLocations.of(index, rows + 1));
            rows += vectors.size;
        }

        private Conversion conversion(int stored, ColumnVector vector) {
            TypeDescription type = schema.getChildren().get(stored);
            if (vector instanceof LongColumnVector wholes) {
                return switch (type.getCategory()) {
                    case BOOLEAN ->
                        (column, row, entry) -> column.setCell(row, wholes.vector[entry] != 0 ? "true" : "false");
                    case DATE -> (column, row, entry) -> column.setDate(row, wholes.vector[entry]);
                    default ->
                        isLocalTime(type)
                                ? (column, row, entry) -> column.setTime(row, wholes.vector[entry])
                                : (column, row, entry) -> column.setWhole(row, wholes.vector[entry]);
                };
            } else if (vector instanceof DoubleColumnVector numbers) {
                return type.getCategory() == TypeDescription.Category.FLOAT
                        ? (column, row, entry) -> column.setFloat(row, (float) numbers.vector[entry])
                        : (column, row, entry) -> column.setNumber(row, numbers.vector[entry]);
            } else if (vector instanceof BytesColumnVector texts) {
                return (column, row, entry) -> column.setText(
                        row, texts.vector[entry], texts.start[entry], texts.start[entry] + texts.length[entry]);
            } else if (vector instanceof DecimalColumnVector decimals) {
                return (column, row, entry) -> column.setDecimal(
                        row, decimals.vector[entry].getHiveDecimal().bigDecimalValue());
            } else if (vector instanceof TimestampColumnVector times) {
                ZoneId zone = type.getCategory() == TypeDescription.Category.TIMESTAMP
                        ? ZoneOffset.UTC
                        : projection.request().zone();
                return (column, row, entry) -> column.setTime(
                        row,
                        Times.inZone(
                                Math.floorDiv(times.time[entry], 1000) * Times.SECOND + times.nanos[entry] / 1000,
                                zone));
            }
            throw RowGroups.unusable(
                    file, schema.getFieldNames().get(stored), type.getCategory().getName());
        }

        @Override
        public Extent extent() {
            return new Extent(0, 0, rows, sink.hasFailed(), null, List.of());
        }

        @Override
        public void close() throws IOException {
            try (reader) {
                if (stripe != null) {
                    stripe.close();
                }
            }
        }
    }

    private static boolean isLocalTime(TypeDescription type) {
        return "timestamp_ntz".equals(type.getAttributeValue(SPARK_TYPE));
    }
}
