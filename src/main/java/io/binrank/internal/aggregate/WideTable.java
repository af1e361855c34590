package io.binrank.internal.aggregate;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.internal.Limits;
import io.binrank.internal.Message;
import io.binrank.internal.source.RowLocations;
import io.binrank.internal.source.RowSink;
import io.binrank.internal.source.cell.Header;
import io.binrank.internal.source.cell.IntervalLabel;
import io.binrank.internal.source.cell.Labels;
import io.binrank.internal.source.cell.NumberStyle;
import io.binrank.internal.source.filter.RowFilter;
import io.binrank.internal.table.Interval;
import io.binrank.internal.table.StratifiedTable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads one table that has a row for each group and a column for each level. It checks and drops totals, and hands each
 * count to a {@link RowAggregator}, so labels follow the same rules as in records.
 */
@Internal
public final class WideTable implements RowSink {
    private record Row(List<String> labels, long[] counts, long location) {}

    private final Selection selection;
    private final Header header;
    private final NumberStyle style;
    private final CellParser parser;
    private final RowAggregator<LevelCounts> aggregator;
    private final int[] labelColumns;
    private final int[] levelColumns;
    private final int[] totalColumns;
    private final int[] unnamedColumns;
    private final List<Row> rows = new ArrayList<>();
    private final List<Message> warnings = new ArrayList<>();
    private final List<Row> totalRows = new ArrayList<>();
    private boolean incomplete;

    /** A reader of rows that have all of the header's columns. */
    public WideTable(Selection selection, Header header, NumberStyle style) {
        this.selection = selection;
        this.header = header;
        this.style = style;
        parser = new CellParser(selection, style);
        aggregator =
                new RowAggregator<>(new LevelAggregation(selection), style, new PartialAggregate<>(new LevelCounts()));
        List<Integer> labels = new ArrayList<>();
        Stream.of(
                        selection.by().stream(),
                        selection.strata().stream(),
                        Stream.ofNullable(selection.grouping().group()))
                .flatMap(names -> names)
                .forEach(name -> labels.add(header.indexOf(name)));
        if (selection.grouping().group() == null) {
            labels.add(IntStream.range(0, header.names().size())
                    .filter(c -> !labels.contains(c))
                    .findFirst()
                    .orElse(0));
        }
        labelColumns = labels.stream().mapToInt(Integer::intValue).toArray();
        Set<Integer> taken = new HashSet<>(labels);

        int[] others = IntStream.range(0, header.names().size())
                .filter(c -> !taken.contains(c))
                .toArray();
        if (selection.binning() instanceof Binning.Named picked) {
            unnamedColumns = new int[0];
            levelColumns = picked.levels().stream().mapToInt(header::indexOf).toArray();
            Arrays.stream(levelColumns).forEach(taken::add);
            List<String> unused = Arrays.stream(others)
                    .filter(c -> !taken.contains(c))
                    .mapToObj(this::name)
                    .toList();
            boolean onlyTotals = unused.stream().allMatch(Labels::meansTotal);
            totalColumns = Arrays.stream(others)
                    .filter(c -> onlyTotals && !taken.contains(c))
                    .toArray();
            if (!onlyTotals) {
                warnings.add(Message.of("{levels} leaves out the columns %s.", Message.name(Labels.quoteAll(unused))));
            }
        } else {
            totalColumns = Arrays.stream(others)
                    .filter(c -> Labels.meansTotal(name(c)))
                    .toArray();
            levelColumns = Arrays.stream(others)
                    .filter(c -> !Labels.meansTotal(name(c)) && !name(c).isEmpty())
                    .toArray();
            unnamedColumns =
                    Arrays.stream(others).filter(c -> name(c).isEmpty()).toArray();
            checkLevelNames();
        }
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

    private void checkLevelNames() {
        List<String> names = Arrays.stream(levelColumns).mapToObj(this::name).toList();
        if (names.isEmpty()) {
            throw InputException.of(
                    "%s has no columns of counts, only %s. Check {delimiter}, or drop {wide} if its rows are records.",
                    header.source(), Labels.quoteAll(header.names()));
        }
        if (names.stream()
                .anyMatch(name ->
                        parser.value(name) instanceof CellParser.Unreadable bad && bad.fault() == RowFault.WORD)) {
            throw InputDiagnostics.unorderedWords("The columns of " + header.source() + " are named by", names);
        }
        if (new HashSet<>(names).size() < names.size()) {
            throw InputException.of(
                    "The columns of %s are not all named differently: %s. Give each level its own name.",
                    header.source(), Labels.quoteAll(names));
        }
    }

    /** Whether the level columns are plain numbers in no order, as the counts of a table without a header would be. */
    private boolean seemsToLackHeader() {
        List<Interval> levels = Arrays.stream(levelColumns)
                .mapToObj(c -> IntervalLabel.parse(name(c), style))
                .flatMap(label -> label.stream().map(IntervalLabel::interval))
                .filter(Interval::isPoint)
                .toList();
        List<String> names = Arrays.stream(levelColumns).mapToObj(this::name).toList();
        return levels.size() == levelColumns.length
                && !(selection.binning() instanceof Binning.Named)
                && !isMonotone(levels, Interval.ORDER)
                && !isMonotone(names, String::compareTo);
    }

    private static <T> boolean isMonotone(List<T> items, Comparator<T> order) {
        return items.equals(items.stream().sorted(order).toList())
                || items.equals(items.stream().sorted(order.reversed()).toList());
    }

    @Override
    public void row(@Nullable Object[] cells, long repeats, long location) {
        List<String> labels =
                Arrays.stream(labelColumns).mapToObj(c -> Labels.of(cells[c])).toList();
        for (int column : unnamedColumns) {
            if (!Labels.of(cells[column]).isEmpty()) {
                throw InputException.of(
                        "Column %d of %s has no name, but holds %s. Name its level, or pick the columns with {levels}.",
                        column + 1, header.source(), Labels.quote(Labels.of(cells[column])));
            }
        }
        long[] counts = new long[levelColumns.length + totalColumns.length];
        for (int i = 0; i < counts.length; i++) {
            int column = i < levelColumns.length ? levelColumns[i] : totalColumns[i - levelColumns.length];
            CellParser.Parsed count = parser.count(cells[column]);
            if (count instanceof CellParser.Unreadable bad) {
                String group = labels.get(labels.size() - 1);
                if (selection.grouping().groups().isEmpty()
                        || selection.grouping().groups().contains(group)) {
                    aggregator.reject(bad.fault(), name(column), Labels.of(cells[column]), 1, location);
                } else {
                    addRow(ExcludedRow.GROUP_NOT_SELECTED);
                }
                incomplete = true;
                return;
            }
            counts[i] = (long) ((CellParser.Point) count).number();
        }
        (labels.stream().anyMatch(this::isTotal) ? totalRows : rows).add(new Row(labels, counts, location));
        if ((long) rows.size() * counts.length > Limits.FILLED_CELLS) {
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
            Selection selection, List<WideTable> tables, RowLocations locations, Consumer<Message> notes) {
        tables.forEach(table -> table.checkAndCount(locations));
        List<String> groups = tables.stream()
                .flatMap(table -> table.rows.stream()
                        .map(row -> row.labels.get(row.labels.size() - 1))
                        .filter(group -> !table.parser.isMissingLabel(group)))
                .distinct()
                .toList();
        List<Message> warnings =
                tables.stream().flatMap(table -> table.warnings.stream()).toList();
        return new LevelAggregation(selection)
                .finish(
                        tables.stream().map(table -> table.aggregator.target()).toList(),
                        new InputContext(locations, notes, warnings, groups, Map.of()));
    }

    private void checkAndCount(RowLocations locations) {
        if (seemsToLackHeader()) {
            warnings.add(Message.of("The level columns of the wide table are numbers in no order, and were sorted. "
                    + "If that row holds counts, the table needs a header above it."));
        }
        rows.forEach(row -> checkTotalColumns(row, locations));
        Arrays.stream(totalColumns)
                .forEach(c -> warnings.add(
                        Message.of("The column %s is a total, and was dropped.", Message.name(Labels.quote(name(c))))));
        for (Row total : totalRows) {
            checkTotalRow(total, locations);
            addRow("total row");
        }
        if (!totalRows.isEmpty()) {
            warnings.add(Message.of(
                    "The row %s is a total, and was dropped.",
                    Message.name(Labels.quote(String.join(", ", totalRows.get(0).labels)))));
        }
        if (rows.stream().map(Row::labels).distinct().count() < rows.size()) {
            warnings.add(Message.of("A group has more than one row in the wide table. Its rows were added up."));
        }
        rows.forEach(this::count);
        // A column of missing values is dropped with a warning. It holds no rows that lack a value.
        aggregator.target().state().withoutValue().totals().clear();
    }

    /** Counts each cell as a row of its own, and then the row once: as used if any of its cells was. */
    private void count(Row row) {
        SortedSet<String> outcomes = new TreeSet<>();
        Object[] cells = Arrays.copyOf(row.labels.toArray(), row.labels.size() + 2);
        for (int i = 0; i < levelColumns.length; i++) {
            cells[cells.length - 2] = selection.binning() instanceof Binning.Named named
                    ? named.levels().get(i)
                    : name(levelColumns[i]);
            cells[cells.length - 1] = row.counts[i];
            outcomes.add(aggregator.addUnaccounted(cells, 1, row.location));
            if (row.counts[i] > 0 && parser.value(cells[cells.length - 2]) instanceof CellParser.Missing) {
                Message warning = Message.of(
                        "The column %s counts missing values, and was dropped.",
                        Message.name(Labels.quote(name(levelColumns[i]))));
                if (!warnings.contains(warning)) {
                    warnings.add(warning);
                }
            }
        }
        addRow(outcomes.contains(InputDiagnostics.USED) ? InputDiagnostics.USED : outcomes.first());
    }

    private void addRow(String outcome) {
        aggregator.target().diagnostics().addRows(outcome, 1);
    }

    private void checkTotalColumns(Row row, RowLocations locations) {
        double sum = Arrays.stream(row.counts, 0, levelColumns.length)
                .asDoubleStream()
                .sum();
        for (int i = 0; i < totalColumns.length; i++) {
            if (row.counts[levelColumns.length + i] != sum) {
                throw wrongTotal(
                        locations,
                        row,
                        "row " + Labels.quote(String.join(", ", row.labels)),
                        sum,
                        row.counts[levelColumns.length + i]);
            }
        }
    }

    /** A total row sums the rows that share its other labels. Once a row is skipped, it can no longer be checked. */
    private void checkTotalRow(Row total, RowLocations locations) {
        List<Row> summed = rows.stream()
                .filter(row -> IntStream.range(0, labelColumns.length)
                        .allMatch(c -> isTotal(total.labels.get(c))
                                || total.labels.get(c).equals(row.labels.get(c))))
                .toList();
        for (int i = 0; i < total.counts.length && !incomplete; i++) {
            int at = i;
            double sum =
                    summed.stream().mapToDouble(row -> (double) row.counts[at]).sum();
            if (sum != total.counts[i]) {
                int column = i < levelColumns.length ? levelColumns[i] : totalColumns[i - levelColumns.length];
                throw wrongTotal(locations, total, "column " + Labels.quote(name(column)), sum, total.counts[i]);
            }
        }
    }

    private static InputException wrongTotal(RowLocations locations, Row row, String line, double sum, long stated) {
        return new InputException(Message.of(
                "%s: the counts of %s add up to %.0f, but its total says %d. Correct the table, or remove its totals.",
                locations.describe(row.location), line, sum, stated));
    }

    private boolean isTotal(String label) {
        return Labels.meansTotal(label) && !selection.grouping().groups().contains(label);
    }

    private String name(int column) {
        return Labels.of(header.names().get(column));
    }
}
