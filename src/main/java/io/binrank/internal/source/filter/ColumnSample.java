package io.binrank.internal.source.filter;

import io.binrank.Internal;
import io.binrank.internal.source.RowSink;
import io.binrank.internal.source.ScanPlan;
import io.binrank.internal.source.ScanRequest;
import io.binrank.internal.source.SourceTable;
import io.binrank.internal.source.cell.Labels;
import io.binrank.internal.source.cell.NumberStyle;
import io.binrank.internal.source.cell.Times;
import io.binrank.internal.source.file.InputFile;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.hadoop.conf.Configuration;
import org.jspecify.annotations.Nullable;

/** Finds the kinds of some columns from the first rows of the first files, and from the names of all partition folders. */
@Internal
public final class ColumnSample {
    private static final int FILES = 8;
    private static final int ROWS_OF_A_FILE = 1_000;

    /** A file is read up to here for a column that has had only missing cells. */
    private static final int MOST_ROWS_OF_A_FILE = 1_000_000;

    private final List<String> columns;
    private final FilterCells rules;
    private final Map<String, Map<NumberStyle, List<Object>>> cells = new HashMap<>();

    /** Starts the sample with the values of the files' partition folders. */
    public ColumnSample(List<String> columns, FilterCells rules, List<InputFile> files) {
        this.columns = columns;
        this.rules = rules;
        files.stream()
                .map(InputFile::partitions)
                .distinct()
                .forEach(partitions -> columns.forEach(column ->
                        InputFile.partition(partitions, column).ifPresent(value -> add(column, rules.style(), value))));
    }

    /** Adds the first rows of the first tables. What is wrong with them is left for the scan to report. */
    public ColumnSample read(List<SourceTable> tables, Configuration hadoop, ZoneId zone) {
        for (SourceTable table : tables.subList(0, columns.isEmpty() ? 0 : Math.min(FILES, tables.size()))) {
            List<String> flat =
                    columns.stream().filter(column -> !table.isNested(column)).toList();
            ScanPlan.ofRecords(List.of(table), ScanRequest.inOrder(flat, zone), Long.MAX_VALUE)
                    .tasks()
                    .get(0)
                    .read(hadoop, new Sink(flat, table.style()));
        }
        return this;
    }

    /** The kind of each column. */
    public Map<String, ColumnKind> kinds() {
        return columns.stream()
                .collect(Collectors.toMap(
                        column -> column, column -> rules.kindOf(column, cells.getOrDefault(column, Map.of()))));
    }

    /** Whether the first cell that is not missing is a date or a time. */
    public boolean holdsTimes(String column) {
        return cells.getOrDefault(column, Map.of()).values().stream()
                .flatMap(List::stream)
                .map(Labels::of)
                .limit(1)
                .anyMatch(text -> Times.parse(text, ZoneOffset.UTC) != null);
    }

    private void add(String column, NumberStyle style, @Nullable Object cell) {
        if (!Labels.meansMissing(Labels.of(cell))) {
            cells.computeIfAbsent(column, unused -> new HashMap<>())
                    .computeIfAbsent(style, unused -> new ArrayList<>())
                    .add(cell);
        }
    }

    private final class Sink implements RowSink {
        private final List<String> names;
        private final NumberStyle style;
        private int seen;

        Sink(List<String> names, NumberStyle style) {
            this.names = names;
            this.style = style;
        }

        @Override
        public void row(@Nullable Object[] row, long rows, long location) {
            for (int c = 0; c < names.size(); c++) {
                if (seen < ROWS_OF_A_FILE || isEmpty(names.get(c))) {
                    add(names.get(c), style, row[c]);
                }
            }
            seen++;
        }

        @Override
        public void malformed(String description, long location) {
            seen++;
        }

        @Override
        public void fatal(String description, long location) {
            seen = MOST_ROWS_OF_A_FILE;
        }

        @Override
        public boolean hasFailed() {
            return seen >= MOST_ROWS_OF_A_FILE
                    || (seen >= ROWS_OF_A_FILE && names.stream().noneMatch(this::isEmpty));
        }

        private boolean isEmpty(String column) {
            return !cells.containsKey(column);
        }
    }
}
