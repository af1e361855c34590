package io.binrank.internal.source.columnar;

import io.binrank.Internal;
import io.binrank.internal.Limits;
import io.binrank.internal.source.Projection;
import io.binrank.internal.source.ReadOptions;
import io.binrank.internal.source.SourceTable;
import io.binrank.internal.source.batch.CellColumn;
import io.binrank.internal.source.batch.RowBatch;
import io.binrank.internal.source.cell.ColumnType;
import io.binrank.internal.source.cell.ValueLabels;
import io.binrank.internal.source.file.InputFile;
import io.binrank.internal.source.layout.HeaderDetector;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;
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
import org.apache.parquet.schema.Type;
import org.jspecify.annotations.Nullable;

/** The row groups of an open Parquet file. */
@Internal
public final class ParquetGroups implements RowGroupSplit.Groups {
    private final InputFile file;
    private final Projection projection;
    private final CellColumn[] cellColumns;
    private final ParquetFileReader reader;
    private final MessageType schema;
    private final Map<String, ValueLabels> categories;
    private final List<ParquetColumn> columns = new ArrayList<>();
    private long leftInGroup;

    private ParquetGroups(
            InputFile file,
            Configuration hadoop,
            Projection projection,
            CellColumn[] cellColumns,
            Map<String, ValueLabels> categories)
            throws IOException {
        this.categories = categories;
        this.file = file;
        this.projection = projection;
        this.cellColumns = cellColumns;
        reader = reader(file, hadoop);
        schema = reader.getFileMetaData().getSchema();
    }

    /** The table of a Parquet file. */
    public static Optional<SourceTable> table(
            InputFile file, Configuration hadoop, ReadOptions options, HeaderDetector detector) throws IOException {
        try (ParquetFileReader reader = reader(file, hadoop)) {
            List<Type> fields = reader.getFileMetaData().getSchema().getFields();
            Map<String, ColumnType> stored = new HashMap<>();
            for (Type field : fields) {
                stored.putIfAbsent(
                        field.getName(),
                        ParquetType.of(field, reader.getFileMetaData().getKeyValueMetaData())
                                .map(ParquetType::declared)
                                .orElse(ColumnType.OTHER));
            }
            stored.values().removeIf(ColumnType.TEXT::equals);
            Map<String, ValueLabels> categories = new HashMap<>();
            for (String column : OrderedCategories.columns(reader.getFileMetaData())) {
                if (!stored.containsKey(column)
                        && reader.getFileMetaData().getSchema().containsField(column)) {
                    categories(reader, column)
                            .ifPresent(texts -> categories.put(column, ValueLabels.ofCategories(texts, true)));
                }
            }
            RowGroupSplit.Opener opener = (same, settings, projection, cells) ->
                    new ParquetGroups(same, settings, projection, cells, categories);
            long[] sizes = reader.getRowGroups().stream()
                    .mapToLong(BlockMetaData::getCompressedSize)
                    .toArray();
            return Optional.of(new SourceTable(
                    file,
                    fields.stream().map(Type::getName).toList(),
                    new SourceTable.Types(stored, categories, Map.of()),
                    options.decimalOrPoint(),
                    List.of(),
                    bytes -> RowGroupSplit.splits(file, opener, sizes, bytes)));
        }
    }

    /** The texts of a column's dictionary, if the first and last row groups have the same one. */
    private static Optional<List<String>> categories(ParquetFileReader reader, String column) throws IOException {
        ColumnDescriptor descriptor = reader.getFileMetaData().getSchema().getColumnDescription(new String[] {column});
        List<BlockMetaData> blocks = reader.getRowGroups().stream()
                .filter(block -> block.getRowCount() > 0)
                .toList();
        Set<List<String>> found = new HashSet<>();
        for (BlockMetaData block : blocks.size() < 3 ? blocks : List.of(blocks.get(0), blocks.get(blocks.size() - 1))) {
            DictionaryPageReadStore dictionaries = reader.getDictionaryReader(block);
            DictionaryPage page = dictionaries.readDictionaryPage(descriptor);
            if (page == null || page.getDictionarySize() > Limits.VALUE_LABELS) {
                return Optional.empty();
            }
            found.add(Arrays.stream(ParquetValues.of(page, descriptor).bytes())
                    .map(Binary::toStringUsingUTF8)
                    .toList());
        }
        return found.stream().findFirst().filter(texts -> found.size() == 1);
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
                HadoopReadOptions.builder(hadoop)
                        .withCodecFactory(new ParquetCodecs(hadoop))
                        .withUseHadoopVectoredIo(false)
                        .usePageChecksumVerification(true)
                        .build());
    }

    @Override
    public long rowCount(int group) {
        return reader.getRowGroups().get(group).getRowCount();
    }

    @Override
    public int next() throws IOException {
        int count = (int) Math.min(RowBatch.CAPACITY, leftInGroup);
        for (ParquetColumn column : columns) {
            column.read(count);
        }
        leftInGroup -= count;
        return count;
    }

    @Override
    public void start(int group) throws IOException {
        int[] stored = projection.storedColumns();
        int[] distinct = Arrays.stream(stored).distinct().sorted().toArray();
        reader.setRequestedSchema(new MessageType(
                schema.getName(),
                Arrays.stream(distinct).mapToObj(schema::getType).toList()));
        columns.clear();
        PageReadStore pages = reader.readRowGroup(group);
        for (int column : distinct) {
            List<CellColumn> targets = IntStream.range(0, stored.length)
                    .filter(c -> stored[c] == column)
                    .mapToObj(c -> cellColumns[c])
                    .toList();
            ParquetType type = type(column);
            columns.add(new ParquetColumn(descriptor(column), type, pages.getPageReader(descriptor(column)), targets));
        }
        leftInGroup = rowCount(group);
    }

    /** The levels between the bounds of the column's statistics, or else the entries of a dictionary that all its pages use. */
    @Override
    public Optional<List<@Nullable Object>> possibleCells(int group, int column, CellColumn scratch)
            throws IOException {
        BlockMetaData block = reader.getRowGroups().get(group);
        ParquetType type = type(column);
        ColumnDescriptor descriptor = descriptor(column);
        ColumnChunkMetaData chunk = block.getColumns().get(schema.getColumns().indexOf(descriptor));
        Statistics<?> statistics = chunk.getStatistics();
        if (type.ordered()
                && statistics != null
                && statistics.hasNonNullValue()
                && statistics.genericGetMin() instanceof Number least
                && statistics.genericGetMax() instanceof Number most) {
            type.conversion().set(scratch, 0, ParquetType.word(least), Binary.EMPTY);
            type.conversion().set(scratch, 1, ParquetType.word(most), Binary.EMPTY);
            Optional<List<@Nullable Object>> levels = scratch.levelsBetween(0, 1);
            if (levels.isPresent()) {
                List<@Nullable Object> cells = new ArrayList<>(levels.get());
                if (least instanceof Double || least instanceof Float) {
                    // Writers leave NaN out of the bounds.
                    cells.add(Double.NaN);
                }
                return Optional.of(cells);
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
            entries.set(id, type.conversion(), scratch, 0);
            cells.add(scratch.cell(0));
        }
        return Optional.of(cells);
    }

    private ColumnDescriptor descriptor(int column) {
        return schema.getColumnDescription(new String[] {schema.getFieldName(column)});
    }

    private ParquetType type(int column) {
        Type field = schema.getType(column);
        return ParquetType.of(field, reader.getFileMetaData().getKeyValueMetaData())
                .map(type -> type.with(categories.getOrDefault(field.getName(), ValueLabels.NONE)))
                .orElseThrow(() -> RowGroupSplit.unusable(
                        file,
                        field.getName(),
                        ParquetType.isNested(field) ? "of a list or structure" : "of raw bytes"));
    }

    @Override
    public void close() throws IOException {
        reader.close();
    }
}
