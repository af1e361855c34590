package io.binrank.internal.aggregate.wide;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.internal.Limits;
import io.binrank.internal.Message;
import io.binrank.internal.aggregate.AggregationResult;
import io.binrank.internal.aggregate.GroupOrder;
import io.binrank.internal.aggregate.InputContext;
import io.binrank.internal.aggregate.PartialAggregate;
import io.binrank.internal.aggregate.level.LevelAggregation;
import io.binrank.internal.aggregate.level.LevelCounts;
import io.binrank.internal.aggregate.row.CellParser;
import io.binrank.internal.aggregate.row.ExcludedRow;
import io.binrank.internal.aggregate.row.FilteredRows;
import io.binrank.internal.aggregate.row.InputDiagnostics;
import io.binrank.internal.aggregate.row.RowAggregator;
import io.binrank.internal.aggregate.spec.Binning;
import io.binrank.internal.aggregate.spec.RowLayout;
import io.binrank.internal.aggregate.spec.Selection;
import io.binrank.internal.aggregate.totals.HiddenTotals;
import io.binrank.internal.aggregate.totals.MarkedCounts;
import io.binrank.internal.aggregate.totals.TotalMarks;
import io.binrank.internal.aggregate.totals.TotalRows;
import io.binrank.internal.aggregate.totals.TotalsCheck;
import io.binrank.internal.source.RowLocations;
import io.binrank.internal.source.RowSink;
import io.binrank.internal.source.cell.Header;
import io.binrank.internal.source.cell.LabelledCode;
import io.binrank.internal.source.cell.Labels;
import io.binrank.internal.source.cell.MissingCodes;
import io.binrank.internal.source.cell.NumberStyle;
import io.binrank.internal.source.cell.ValueLabels;
import io.binrank.internal.source.filter.RowFilter;
import io.binrank.internal.table.StratifiedTable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Reads one table that has a row for each group and a column for each level. It checks and drops totals, and hands each
 * count to a {@link RowAggregator}, so labels follow the same rules as in records.
 */
@Internal
public final class WideTable implements RowSink {
    /**
     * A row, once the roles of the columns are known.
     *
     * @param marks for each position of the layout, the word that marks it as a total, if any
     */
    private record Row(
            List<@Nullable Object> labels,
            List<String> marks,
            @Nullable Object[] cells,
            long location) {
        String group() {
            return Labels.of(labels.get(labels.size() - 1));
        }
    }

    private static final Pattern NOT_COUNTS =
            Pattern.compile("(?i)^%|^\\D+%|\\b(per ?cent(age)?|pct|expected|residual)\\b");

    private final Selection selection;
    private final Header header;
    private final NumberStyle style;
    private final CellParser parser;
    private final List<ValueLabels> valueLabels;
    private final RowAggregator<LevelCounts> aggregator;
    private final List<@Nullable Object[]> stored = new ArrayList<>();
    private final List<Long> locations = new ArrayList<>();
    private final Set<Message> warnings = new LinkedHashSet<>();
    private final Set<String> groups = new LinkedHashSet<>();
    private boolean incomplete;

    /** A reader of rows that have all of the header's columns. */
    public WideTable(Selection selection, Header header, NumberStyle style) {
        this.selection = selection;
        this.header = header;
        this.style = style;
        valueLabels =
                header.names().stream().map(selection.rules().labels()::of).toList();
        parser = new CellParser(selection, selection.values().get(0), style);
        aggregator =
                new RowAggregator<>(new LevelAggregation(selection), style, new PartialAggregate<>(new LevelCounts()));
    }

    /** This reader, behind a filter on the columns of its header if there is one. */
    public RowSink behind(@Nullable RowFilter filter) {
        return filter == null
                ? this
                : new FilteredRows(
                        filter,
                        filter.columns().stream().mapToInt(header::indexOf).toArray(),
                        style,
                        this,
                        aggregator);
    }

    @Override
    public void row(@Nullable Object[] cells, long repeats, long location) {
        Object[] own = cells.clone();
        for (int c = 0; c < valueLabels.size(); c++) {
            own[c] = valueLabels.get(c).applyToAny(own[c]);
        }
        stored.add(own);
        locations.add(location);
        if ((long) stored.size() * (cells.length - 1) > Limits.FILLED_CELLS) {
            throw AggregationResult.tooManyCells();
        }
    }

    @Override
    public void malformed(String description, long location) {
        aggregator.malformed(description, location);
        incomplete = true;
    }

    @Override
    public void fatal(String description, long location) {
        aggregator.fatal(description, location);
        incomplete = true;
    }

    @Override
    public boolean hasFailed() {
        return aggregator.hasFailed();
    }

    /** Adds up tables that have been read. Their groups keep the order of the files. */
    public static AggregationResult<StratifiedTable> finish(
            Selection selection, List<WideTable> tables, InputContext context) {
        tables.forEach(table -> table.checkAndCount(context.locations()));
        return new LevelAggregation(selection)
                .finish(
                        tables.stream().map(table -> table.aggregator.target()).toList(),
                        context.warning(tables.stream()
                                        .flatMap(table -> table.warnings.stream())
                                        .distinct()
                                        .toList())
                                .with(new GroupOrder(tables.stream()
                                        .map(table -> new GroupOrder.Part(List.copyOf(table.groups), false))
                                        .toList())));
    }

    private void checkAndCount(RowLocations where) {
        WideColumns columns = WideColumns.of(selection, header, style, stored);
        warnings.addAll(columns.warnings());
        RowLayout layout = selection
                .layout()
                .plus(
                        RowLayout.Role.UNUSED,
                        Arrays.stream(columns.unused()).mapToObj(this::name).toList());
        TotalMarks marks = new TotalMarks(selection, layout);
        List<Row> rows = IntStream.range(0, stored.size())
                .mapToObj(r -> row(r, columns, marks))
                .toList();
        TotalRows totals;
        try {
            totals = confirmTotals(rows, columns, layout);
        } catch (InputException ofColumn) {
            // A misprint also spoils the total of its row, and that error names the group.
            rows.forEach(row -> counts(row, columns, where));
            throw ofColumn;
        }
        warnings.addAll(totals.warnings());
        List<Row> used = new ArrayList<>();
        List<long[]> usedCounts = new ArrayList<>();
        for (Row row : rows) {
            if (totals.includes(c -> !row.marks.get(c).isEmpty())) {
                aggregator.target().diagnostics().addRows(TotalMarks.TOTAL_ROW, 1);
                continue;
            }
            long[] counts = counts(row, columns, where);
            if (counts != null && count(row, counts, columns.levels())) {
                used.add(row);
                usedCounts.add(counts);
                groups.add(row.group());
            }
        }
        if (selection.grouping().groups().isEmpty()) {
            HiddenTotals.checkNeighbours(used.stream().map(Row::group).toList(), usedCounts);
        }
        if (used.stream()
                        .map(row -> row.labels.stream().map(Labels::of).toList())
                        .distinct()
                        .count()
                < used.size()) {
            refuseShares(used, columns);
            warnings.add(Message.notice(
                    "group-rows-added-up", "A group has more than one row in the wide table. Its rows were added up."));
        }
        // A column of missing values is dropped with a warning. It holds no rows that lack a value.
        aggregator.target().state().withoutValue().totals().clear();
    }

    /** Fails on rows of percentages, which a cross-tabulation often has under each row of counts. */
    private void refuseShares(List<Row> rows, WideColumns columns) {
        for (int column : columns.unused()) {
            rows.stream()
                    .map(row -> Labels.of(row.cells[column]))
                    .filter(NOT_COUNTS.asPredicate())
                    .findFirst()
                    .ifPresent(text -> {
                        throw InputException.of(
                                "The rows with %s in column %s of %s are not counts. Keep only the rows of counts, with {where}.",
                                Labels.quote(text), Labels.quote(name(column)), header.source());
                    });
        }
    }

    private Row row(int index, WideColumns columns, TotalMarks marks) {
        Object[] cells = stored.get(index);
        List<@Nullable Object> labels = new ArrayList<>();
        List<String> own = new ArrayList<>();
        for (int column : columns.labels()) {
            labels.add(cells[column]);
            own.add(marks.of(own.size(), cells[column]));
        }
        own.addAll(List.of("", ""));
        Arrays.stream(columns.unused()).forEach(column -> own.add(marks.of(own.size(), cells[column])));
        return new Row(labels, own, cells, locations.get(index));
    }

    /** Finds the rows of totals. If a row was unreadable, a total need only be at least the sum of the others. */
    private TotalRows confirmTotals(List<Row> rows, WideColumns columns, RowLayout layout) {
        Map<MarkedCounts.Key, MarkedCounts.Count> counts = new HashMap<>();
        boolean anyMarked =
                rows.stream().anyMatch(row -> !String.join("", row.marks).isEmpty());
        for (Row row : anyMarked ? rows : List.<Row>of()) {
            for (int level : columns.levels()) {
                List<String> cells = new ArrayList<>(Collections.nCopies(row.marks.size(), ""));
                IntStream.range(0, row.labels.size()).forEach(c -> cells.set(c, Labels.of(row.labels.get(c))));
                cells.set(row.labels.size(), name(level));
                MarkedCounts.Count count = MarkedCounts.Count.of(parser.count(row.cells[level]), 1);
                counts.merge(
                        new MarkedCounts.Key(row.marks, cells, isLeftOutAnyway(row)),
                        count.plus(new MarkedCounts.Count(0, incomplete ? 1 : 0)),
                        MarkedCounts.Count::plus);
            }
        }
        return TotalsCheck.confirm(layout, counts);
    }

    private boolean isLeftOutAnyway(Row row) {
        MissingCodes missing = selection.rules().missing();
        return !isSelected(row)
                || IntStream.range(0, row.labels.size())
                        .anyMatch(c -> Labels.of(row.labels.get(c)).isEmpty()
                                || missing.of(selection.layout().names().get(c)).hasLabel(row.labels.get(c)));
    }

    private boolean isSelected(Row row) {
        List<String> selected = selection.grouping().groups();
        return selected.isEmpty()
                || !Collections.disjoint(selected, LabelledCode.namesOf(row.labels.get(row.labels.size() - 1)));
    }

    /** A row's counts, checked against its totals. If one is unreadable, the row is accounted for as excluded and the result is null. */
    private long @Nullable [] counts(Row row, WideColumns columns, RowLocations where) {
        int levels = columns.levels().length;
        long[] counts = new long[levels + columns.totals().length];
        for (int i = 0; i < counts.length; i++) {
            int column = i < levels ? columns.levels()[i] : columns.totals()[i - levels];
            CellParser.Parsed count = parser.count(row.cells[column]);
            if (count instanceof CellParser.Point point) {
                counts[i] = (long) point.number();
                continue;
            }
            if (isSelected(row)) {
                aggregator.reject(
                        ((CellParser.Unreadable) count).fault(),
                        name(column),
                        Labels.of(row.cells[column]),
                        1,
                        row.location);
            } else {
                aggregator.target().diagnostics().addRows(ExcludedRow.GROUP_NOT_SELECTED, 1);
            }
            return null;
        }
        double sum = Arrays.stream(counts, 0, levels).asDoubleStream().sum();
        for (int i = levels; i < counts.length; i++) {
            if (counts[i] != sum) {
                throw InputException.of(
                        "%s: the counts of row %s add up to %.0f, but its total says %d. Correct the table, or remove its totals.",
                        where.describe(row.location), Labels.quote(row.group()), sum, counts[i]);
            }
        }
        return Arrays.copyOf(counts, levels);
    }

    /** Adds each count of a row as a record row of its own. The row is accounted for as used if any count was, which it returns. */
    private boolean count(Row row, long[] counts, int[] levels) {
        SortedSet<String> outcomes = new TreeSet<>();
        Object[] cells = Arrays.copyOf(row.labels.toArray(), row.labels.size() + 2);
        for (int i = 0; i < levels.length; i++) {
            cells[cells.length - 2] = selection.binning() instanceof Binning.Named named
                    ? named.levels().get(i)
                    : name(levels[i]);
            cells[cells.length - 1] = counts[i];
            outcomes.add(aggregator.addUnaccounted(cells, 1, row.location));
            if (counts[i] > 0 && parser.value(cells[cells.length - 2]) instanceof CellParser.Missing) {
                warnings.add(Message.notice(
                        "missing-column-dropped",
                        "The column %s counts missing values, and was dropped.",
                        Message.quoteName(name(levels[i]))));
            }
        }
        boolean used = outcomes.contains(InputDiagnostics.USED);
        aggregator.target().diagnostics().addRows(used ? InputDiagnostics.USED : outcomes.first(), 1);
        return used;
    }

    private String name(int column) {
        return Labels.of(header.names().get(column));
    }
}
