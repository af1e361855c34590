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
import io.binrank.internal.table.Interval;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Reads one table that has a row for each group and a column for each level. It checks and drops totals, and hands each
 * count to a {@link RowCounter}, so labels follow the same rules as in records.
 */
@Internal
public final class WideTable implements RowSink {
    /** Stands for the group column when none is named. */
    public static final String FIRST_COLUMN = "(first column)";

    /** What the levels of a wide table are called, since no column names them. */
    public static final String VALUE = "value";

    /** Stands for the count column, which a wide table has one of for each level. */
    public static final String COUNT = "(count)";

    private record Row(List<String> labels, long[] counts, long place) {}

    private final Selection selection;
    private final Header header;
    private final NumberStyle style;
    private final CellParser values;
    private final Tally tally = new Tally();
    private final RowCounter counter;
    private final int[] labelColumns;
    private final int[] levelColumns;
    private final int[] totalColumns;
    private final int[] unnamedColumns;
    private final List<Row> rows = new ArrayList<>();
    private final List<Message> warnings = new ArrayList<>();
    private final List<Row> totalsOfRows = new ArrayList<>();
    private boolean incomplete;

    /** A reader of rows that have all of the header's columns. */
    public WideTable(Selection selection, Header header, NumberStyle style) {
        this.selection = selection;
        this.header = header;
        this.style = style;
        values = new CellParser(selection, style);
        counter = new RowCounter(selection, style, tally);
        List<String> named = selection.columns().subList(0, selection.firstValue());
        Set<Integer> taken = new HashSet<>();
        named.stream().filter(name -> !name.equals(FIRST_COLUMN)).forEach(name -> taken.add(header.indexOf(name)));
        int first = IntStream.range(0, header.names().size())
                .filter(c -> !taken.contains(c))
                .findFirst()
                .orElse(0);
        labelColumns = named.stream()
                .mapToInt(name -> name.equals(FIRST_COLUMN) ? first : header.indexOf(name))
                .toArray();
        taken.add(labelColumns[labelColumns.length - 1]);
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
                warnings.add(Message.of("{levels} leaves out the columns %s.", Message.name(Labels.list(unused))));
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

    private void checkLevelNames() {
        List<String> names = Arrays.stream(levelColumns).mapToObj(this::name).toList();
        if (names.isEmpty()) {
            throw InputException.of(
                    "%s has no columns of counts, only %s. Check {delimiter}, or drop {wide} if its rows are records.",
                    header.source(), Labels.list(header.names()));
        }
        if (names.stream()
                .anyMatch(name -> values.value(name) instanceof CellParser.Bad bad && bad.fault() == RowFault.WORD)) {
            throw InputDiagnostics.wordLabels("The columns of " + header.source() + " are named by", names);
        }
        if (new HashSet<>(names).size() < names.size()) {
            throw InputException.of(
                    "The columns of %s are not all named differently: %s. Give each level its own name.",
                    header.source(), Labels.list(names));
        }
    }

    /** Whether the level columns are plain numbers in no order, as the counts of a table without a header would be. */
    private boolean looksHeadless() {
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
    public void row(@Nullable Object[] cells, long repeats, long place) {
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
            CellParser.Meaning count = values.count(cells[column]);
            if (count instanceof CellParser.Bad bad) {
                String group = labels.get(labels.size() - 1);
                if (selection.groups().isEmpty() || selection.groups().contains(group)) {
                    counter.reject(bad.fault(), name(column), Labels.of(cells[column]), 1, place);
                } else {
                    tally.add(Key.rows("group not selected"), 1, place);
                }
                incomplete = true;
                return;
            }
            counts[i] = (long) ((CellParser.At) count).number();
        }
        (labels.stream().anyMatch(this::isTotal) ? totalsOfRows : rows).add(new Row(labels, counts, place));
        if ((long) rows.size() * counts.length > Limits.FILLED_CELLS) {
            throw Tabulator.tooManyCells();
        }
    }

    @Override
    public void malformed(String description, long place) {
        counter.malformed(description, place);
        incomplete = true;
    }

    @Override
    public void fatal(String description, long place) {
        counter.fatal(description, place);
        incomplete = true;
    }

    @Override
    public boolean hasFailed() {
        return counter.hasFailed();
    }

    /** Checks the totals, gives the tabulator all entries and warnings, and returns the groups in the file's order. */
    public List<String> finish(RowLocations places, Tabulator tabulator) {
        if (looksHeadless()) {
            warnings.add(Message.of("The level columns of the wide table are numbers in no order, and were sorted. "
                    + "If that row holds counts, the table needs a header above it."));
        }
        rows.forEach(row -> checkTotalColumns(row, places));
        Arrays.stream(totalColumns)
                .forEach(c -> warnings.add(
                        Message.of("The column %s is a total, and was dropped.", Message.name(Labels.quote(name(c))))));
        for (Row total : totalsOfRows) {
            checkTotalRow(total, places);
            tally.add(Key.rows("total row"), 1, total.place);
        }
        if (!totalsOfRows.isEmpty()) {
            warnings.add(Message.of(
                    "The row %s is a total, and was dropped.",
                    Message.name(Labels.quote(String.join(", ", totalsOfRows.get(0).labels)))));
        }
        if (rows.stream().map(Row::labels).distinct().count() < rows.size()) {
            warnings.add(Message.of("A group has more than one row in the wide table. Its rows were added up."));
        }
        rows.forEach(row -> count(row, tabulator));
        tally.drain().forEach(tabulator::add);
        warnings.forEach(tabulator::warn);
        return rows.stream()
                .map(row -> row.labels.get(row.labels.size() - 1))
                .filter(group -> !values.isMissingLabel(group))
                .toList();
    }

    /** Counts each cell as a row of its own, and then the row once: as used if any of its cells was. */
    private void count(Row row, Tabulator tabulator) {
        Tally own = new Tally();
        counter.countIn(own);
        Object[] cells = Arrays.copyOf(row.labels.toArray(), row.labels.size() + 2);
        for (int i = 0; i < levelColumns.length; i++) {
            cells[cells.length - 2] = selection.binning() instanceof Binning.Named named
                    ? named.levels().get(i)
                    : name(levelColumns[i]);
            cells[cells.length - 1] = row.counts[i];
            counter.row(cells, 1, row.place);
            if (row.counts[i] > 0 && values.value(cells[cells.length - 2]) instanceof CellParser.Missing) {
                Message warning = Message.of(
                        "The column %s counts missing values, and was dropped.",
                        Message.name(Labels.quote(name(levelColumns[i]))));
                if (!warnings.contains(warning)) {
                    warnings.add(warning);
                }
            }
        }
        List<Entry> entries = own.drain();
        entries.stream()
                .filter(entry ->
                        entry.key().kind() != Key.Kind.ROWS && entry.key().kind() != Key.Kind.NO_VALUE)
                .forEach(tabulator::add);
        entries.stream()
                .map(Entry::key)
                .filter(key -> key.kind() == Key.Kind.ROWS)
                .min(Comparator.comparing(Key::label))
                .ifPresent(key -> tally.add(key, 1, row.place));
    }

    private void checkTotalColumns(Row row, RowLocations places) {
        double sum = Arrays.stream(row.counts, 0, levelColumns.length)
                .asDoubleStream()
                .sum();
        for (int i = 0; i < totalColumns.length; i++) {
            if (row.counts[levelColumns.length + i] != sum) {
                throw wrongTotal(
                        places,
                        row,
                        "row " + Labels.quote(String.join(", ", row.labels)),
                        sum,
                        row.counts[levelColumns.length + i]);
            }
        }
    }

    /** A total row sums the rows that share its other labels. Once a row is skipped, it can no longer be checked. */
    private void checkTotalRow(Row total, RowLocations places) {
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
                throw wrongTotal(places, total, "column " + Labels.quote(name(column)), sum, total.counts[i]);
            }
        }
    }

    private static InputException wrongTotal(RowLocations places, Row row, String line, double sum, long stated) {
        return new InputException(Message.of(
                "%s: the counts of %s add up to %.0f, but its total says %d. Correct the table, or remove its totals.",
                places.describe(row.place), line, sum, stated));
    }

    private boolean isTotal(String label) {
        return Labels.meansTotal(label) && !selection.groups().contains(label);
    }

    private String name(int column) {
        return Labels.of(header.names().get(column));
    }
}
