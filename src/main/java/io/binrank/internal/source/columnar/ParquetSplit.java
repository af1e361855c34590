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
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.parquet.HadoopReadOptions;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.page.DictionaryPage;
import org.apache.parquet.column.page.DictionaryPageReadStore;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.column.statistics.Statistics;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.metadata.BlockMetaData;
import org.apache.parquet.hadoop.metadata.ColumnChunkMetaData;
import org.apache.parquet.hadoop.util.HadoopStreams;
import org.apache.parquet.io.SeekableInputStream;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.PrimitiveType;
import org.apache.parquet.schema.Type;
import org.jspecify.annotations.Nullable;

/** The row groups {@code from..to} of a Parquet file. Only the wanted columns are read, and only of groups that the filter leaves. */
@Internal
public record ParquetSplit(InputFile file, int from, int to) implements InputSplit {
    /** The table of a Parquet file. */
    public static Optional<SourceTable> table(
            InputFile file, Configuration hadoop, ReadOptions options, HeaderDetector detector) throws IOException {
        try (ParquetFileReader reader = reader(file, hadoop)) {
            List<Type> fields = reader.getFileMetaData().getSchema().getFields();
            long[] sizes = reader.getRowGroups().stream()
                    .mapToLong(BlockMetaData::getCompressedSize)
                    .toArray();
            return Optional.of(new SourceTable(
                    file,
                    fields.stream().map(Type::getName).toList(),
                    new SourceTable.Types(
                            fields.stream()
                                    .filter(ParquetSplit::isNested)
                                    .map(Type::getName)
                                    .toList(),
                            fields.stream()
                                    .filter(field -> isNested(field)
                                            || field.asPrimitiveType().getPrimitiveTypeName()
                                                    != PrimitiveType.PrimitiveTypeName.BINARY)
                                    .map(Type::getName)
                                    .toList()),
                    options.decimalOrPoint(),
                    List.of(),
                    bytes -> RowGroups.splits(sizes, bytes, (from, to) -> new ParquetSplit(file, from, to))));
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

    private static boolean isNested(Type field) {
        return !field.isPrimitive() || field.isRepetition(Type.Repetition.REPEATED);
    }

    private static ParquetFileReader reader(InputFile file, Configuration hadoop) throws IOException {
        var stored = new org.apache.parquet.io.InputFile() {
            @Override
            public long getLength() {
                return file.length();
            }

            @Override
            public SeekableInputStream newStream() throws IOException {
                return HadoopStreams.wrap(file.open(hadoop, 0));
            }

            @Override
            public String toString() {
                return "it";
            }
        };
        return ParquetFileReader.open(
                stored,
                HadoopReadOptions.builder(hadoop, new Path(file.uri()))
                        .usePageChecksumVerification(true)
                        .build());
    }

    private final class SplitReader implements Reader {
        private final ParquetFileReader reader;
        private final MessageType schema;
        private final int index;
        private final Projection projection;
        private final RowSink sink;
        private final RowBatch batch;
        private final List<ParquetColumn> columns = new ArrayList<>();
        private int nextGroup = from;
        private long leftInGroup;
        private long rows;

        SplitReader(ParquetFileReader reader, int index, Projection projection, RowSink sink) {
            this.reader = reader;
            this.index = index;
            this.projection = projection;
            this.sink = sink;
            schema = reader.getFileMetaData().getSchema();
            batch = new RowBatch(projection, RowGroups.decoder(), sink);
        }

        @Override
        public boolean readSome() throws IOException {
            while (!batch.isFull() && hasMore()) {
                if (leftInGroup == 0) {
                    startGroup(nextGroup++);
                    continue;
                }
                int count = (int) Math.min(RowBatch.CAPACITY, leftInGroup);
                for (ParquetColumn column : columns) {
                    column.read(count);
                }
                batch.endRows(count, RowLocations.of(index, rows + 1));
                rows += count;
                leftInGroup -= count;
            }
            batch.flush();
            return hasMore();
        }

        private boolean hasMore() {
            return (leftInGroup > 0 || nextGroup < to) && !sink.hasFailed();
        }

        private void startGroup(int group) throws IOException {
            int[] stored = projection.storedColumns();
            int[] distinct = Arrays.stream(stored).distinct().sorted().toArray();
            reader.setRequestedSchema(new MessageType(
                    schema.getName(),
                    Arrays.stream(distinct).mapToObj(schema::getType).toList()));
            BlockMetaData block = reader.getRowGroups().get(group);
            columns.clear();
            if (block.getRowCount() == 0
                    || RowGroups.isRuledOut(projection, (column, scratch) -> possibleCells(block, column, scratch))) {
                rows += block.getRowCount();
                return;
            }
            PageReadStore pages = reader.readRowGroup(group);
            for (int column : distinct) {
                List<CellColumn> targets = IntStream.range(0, stored.length)
                        .filter(c -> stored[c] == column)
                        .mapToObj(c -> batch.columns()[c])
                        .toList();
                ParquetType type = type(column);
                columns.add(
                        new ParquetColumn(descriptor(column), type, pages.getPageReader(descriptor(column)), targets));
            }
            leftInGroup = block.getRowCount();
        }

        /** The levels between the bounds of the column's statistics, or else the entries of a dictionary that all its pages use. */
        private Optional<List<@Nullable Object>> possibleCells(BlockMetaData block, int column, CellColumn scratch)
                throws IOException {
            ParquetType type = type(column);
            ColumnDescriptor descriptor = descriptor(column);
            ColumnChunkMetaData chunk =
                    block.getColumns().get(schema.getColumns().indexOf(descriptor));
            Statistics<?> statistics = chunk.getStatistics();
            if (statistics != null
                    && statistics.hasNonNullValue()
                    && statistics.genericGetMin() instanceof Number least
                    && statistics.genericGetMax() instanceof Number most) {
                long slack = ParquetType.slack(descriptor.getPrimitiveType());
                type.set(scratch, 0, ParquetType.word(least) - slack, Binary.EMPTY);
                type.set(scratch, 1, ParquetType.word(most) + slack, Binary.EMPTY);
                if (scratch.levelsBetween(0, 1).isPresent()) {
                    return scratch.levelsBetween(0, 1);
                }
            }
            if (chunk.getEncodingStats() == null || chunk.getEncodingStats().hasNonDictionaryEncodedPages()) {
                return Optional.empty();
            }
            DictionaryPageReadStore dictionaries = reader.getDictionaryReader(block);
            DictionaryPage page = dictionaries.readDictionaryPage(descriptor);
            if (page == null) {
                return Optional.empty();
            }
            ParquetValues entries = ParquetValues.of(page, descriptor);
            List<@Nullable Object> cells = new ArrayList<>();
            for (int id = 0; id < entries.words().length; id++) {
                entries.set(id, type, scratch, 0);
                cells.add(scratch.cell(0));
            }
            return Optional.of(cells);
        }

        private ColumnDescriptor descriptor(int column) {
            return schema.getColumnDescription(new String[] {schema.getFieldName(column)});
        }

        private ParquetType type(int column) {
            Type field = schema.getType(column);
            return (isNested(field)
                            ? Optional.<ParquetType>empty()
                            : ParquetType.of(
                                    field.asPrimitiveType(),
                                    projection.request().zone()))
                    .orElseThrow(() -> RowGroups.unusable(
                            file, field.getName(), isNested(field) ? "of a list or structure" : "of raw bytes"));
        }

        @Override
        public Extent extent() {
            return new Extent(0, 0, rows, sink.hasFailed(), null, List.of());
        }

        @Override
        public void close() throws IOException {
            reader.close();
        }
    }
}
