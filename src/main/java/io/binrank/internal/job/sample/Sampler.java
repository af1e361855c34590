package io.binrank.internal.job.sample;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.internal.Lists;
import io.binrank.internal.source.RowSink;
import io.binrank.internal.source.ScanPlan;
import io.binrank.internal.source.ScanRequest;
import io.binrank.internal.source.SourceTable;
import io.binrank.internal.source.SplitTask;
import io.binrank.internal.source.cell.Header;
import io.binrank.internal.source.cell.NumberStyle;
import io.binrank.internal.source.filter.ColumnCensus;
import io.binrank.internal.source.filter.ColumnScope;
import io.binrank.internal.source.filter.FilterCells;
import io.binrank.internal.source.filter.Incomparable;
import io.binrank.internal.source.filter.RowFilter;
import io.binrank.internal.source.filter.Tokens;
import io.binrank.internal.source.join.JoinSplit;
import io.binrank.internal.spark.FrameScan;
import io.binrank.internal.spark.Records;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;
import org.jspecify.annotations.Nullable;

/** Reads some rows of an input, from evenly spread places. What cannot be read is left out, since the scan reports that. */
@Internal
public final class Sampler {
    /** A sample comes from at most this many places. A file in the order of time has a person's records far apart, and may change its units. */
    static final int PLACES = 8;

    private static final long SMALLEST_SPLIT = 1 << 16;

    /** With a filter, this many times as many rows are read as are wanted. */
    private static final int READ_FOR_EACH_KEPT = 4;

    private final List<SourceTable> tables;
    private final List<Records> frames;
    private final FilterCells rules;
    private final Configuration hadoop;

    /** The cells of a row, by the position of their columns in the request. A column that its file lacks is null. */
    record Row(List<@Nullable Object> cells, NumberStyle style) {}

    /** Samples the files or, if there are none, the first rows that Spark gives, which are filtered already. */
    public Sampler(List<SourceTable> tables, List<Records> frames, FilterCells rules, Configuration hadoop) {
        this.tables = tables;
        this.frames = tables.isEmpty() ? frames : List.of();
        this.rules = rules;
        this.hadoop = hadoop;
    }

    /** The length of all files; 0 if Spark reads the input. */
    long bytes() {
        return tables.stream().mapToLong(table -> table.file().length()).sum();
    }

    /** The columns of the files that a sample comes from, but for lists and structures. */
    Header header() {
        return new Header(
                "",
                Lists.concat(
                                spread(tables, PLACES).stream()
                                        .flatMap(table ->
                                                table.header().names().stream().filter(name -> !table.isNested(name)))
                                        .toList(),
                                frames.stream()
                                        .flatMap(frame -> frame.header().names().stream())
                                        .toList())
                        .stream()
                        .distinct()
                        .toList());
    }

    /** The parts of a condition that binrank can evaluate on the stored columns; null if none need be or can be. */
    @Nullable
    RowFilter filter(@Nullable String where) {
        if (where == null || tables.isEmpty()) {
            return null;
        }
        Header header = JoinSplit.headerOf(tables);
        ColumnCensus census = new ColumnCensus(
                header().among(Tokens.namesIn(where)),
                rules,
                tables,
                tables.stream().map(SourceTable::file).toList());
        return RowFilter.ofKnownParts(
                where,
                new ColumnScope(
                        header, census.sample(tables, hadoop).profiles(), rules.zone(), ColumnScope.Engine.NONE),
                rules);
    }

    /** About so many rows of the files that have the first column. Where a split guesses its start wrongly, it gives a few false rows. */
    List<Row> read(List<String> columns, @Nullable RowFilter filter, int rows, int places) {
        List<Row> sample = new ArrayList<>();
        for (Records frame : frames) {
            FrameScan.sample(frame, columns, rows).forEach(cells -> sample.add(new Row(cells, frame.style())));
        }
        List<SourceTable> own = spread(
                spread(tables, PLACES * PLACES).stream()
                        .filter(table -> table.header().has(columns.get(0)))
                        .toList(),
                places);
        for (int t = 0; t < own.size(); t++) {
            SourceTable table = own.get(t);
            Header header = table.header();
            // The filter's columns may be in another input of a join.
            RowFilter applied = filter != null && filter.columns().stream().allMatch(header::has) ? filter : null;
            List<String> wanted = Lists.concat(columns, applied == null ? List.of() : applied.columns());
            List<String> present =
                    wanted.stream().filter(header::has).distinct().toList();
            int each = places / own.size();
            List<SplitTask> splits = spread(
                    ScanPlan.ofRecords(
                                    List.of(table),
                                    ScanRequest.inOrder(present, rules.zone()),
                                    Math.max(SMALLEST_SPLIT, table.file().length() / each))
                            .tasks(),
                    each);
            int end = sample.size() + (rows - sample.size()) / (own.size() - t);
            for (int s = 0; s < splits.size(); s++) {
                splits.get(s)
                        .read(
                                hadoop,
                                new Sink(
                                        sample,
                                        wanted.stream()
                                                .mapToInt(present::indexOf)
                                                .toArray(),
                                        table.style(),
                                        row -> applied == null || passes(applied, row, columns.size()),
                                        (end - sample.size()) / (splits.size() - s)));
            }
        }
        return sample;
    }

    private static boolean passes(RowFilter filter, Row row, int first) {
        try {
            return filter.passes(column -> row.cells.get(first + column), row.style);
        } catch (Incomparable | InputException cell) {
            return false;
        }
    }

    private static <T> List<T> spread(List<T> items, int most) {
        int count = Math.min(most, items.size());
        return IntStream.range(0, count)
                .mapToObj(i -> items.get((int) ((long) i * items.size() / count)))
                .toList();
    }

    /** Adds some rows to a sample, and then stops the reader. */
    private static final class Sink implements RowSink {
        private final List<Row> sample;
        private final int[] positions;
        private final NumberStyle style;
        private final Predicate<Row> kept;
        private int left;

        Sink(List<Row> sample, int[] positions, NumberStyle style, Predicate<Row> kept, int rows) {
            this.sample = sample;
            this.positions = positions;
            this.style = style;
            this.kept = kept;
            left = READ_FOR_EACH_KEPT * rows;
        }

        @Override
        public void row(@Nullable Object[] cells, long rows, long location) {
            if (left > 0) {
                List<@Nullable Object> own = new ArrayList<>(positions.length);
                for (int position : positions) {
                    own.add(position < 0 ? null : cells[position]);
                }
                Row row = new Row(own, style);
                left -= kept.test(row) && sample.add(row) ? READ_FOR_EACH_KEPT : 1;
            }
        }

        @Override
        public void malformed(String description, long location) {
            left--;
        }

        @Override
        public void fatal(String description, long location) {
            left = 0;
        }

        @Override
        public boolean hasFailed() {
            return left <= 0;
        }
    }
}
