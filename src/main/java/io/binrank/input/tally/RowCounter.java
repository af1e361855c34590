package io.binrank.input.tally;

import io.binrank.Internal;
import io.binrank.Limits;
import io.binrank.input.cell.Labels;
import io.binrank.input.cell.NumberStyle;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Applies the input rules to rows from any source, and counts them in a tally. Every row ends under exactly one
 * {@link Key.Kind#ROWS} key: used if any of its values is, and otherwise excluded for the first reason found.
 */
@Internal
public final class RowCounter implements RowSink {
    /** Past this many different faults, further ones are counted without their text. */
    private static final int MOST_EXAMPLES = 60;

    private static final int EXAMPLE_CHARACTERS = 400;
    private static final Key USED = Key.rows("");

    private final Selection selection;
    private final NumberStyle style;
    private final Values values;
    private final List<String> columns;
    private final Set<String> groups;
    private final Set<Key> examples = new HashSet<>();
    private Tally tally;
    private boolean failed;

    /** Counts rows that have the selection's columns first, in its order. */
    public RowCounter(Selection selection, NumberStyle style, Tally tally) {
        this.selection = selection;
        this.style = style;
        this.tally = tally;
        values = new Values(selection, style);
        columns = selection.columns();
        groups = Set.copyOf(selection.groups());
    }

    /** Sends the next rows to another tally. */
    public void countIn(Tally other) {
        tally = other;
    }

    @Override
    public void row(@Nullable Object[] cells, long rows, long place) {
        String reason = count(cells, rows, place);
        tally.add(reason.isEmpty() ? USED : Key.rows(reason), (double) rows, place);
    }

    @Override
    public void malformed(String description, long place) {
        reject(Fault.MALFORMED, "", description, 1, place);
        failed = !selection.skipBad();
    }

    @Override
    public void fatal(String description, long place) {
        tally.add(new Key(Key.Kind.FAULT, Fault.FATAL.ordinal(), "", "", "", 0, description), 1, place);
        failed = true;
    }

    @Override
    public boolean hasFailed() {
        return failed;
    }

    /** Counts rows as unreadable for a reason that the caller found. */
    public void reject(Fault fault, String column, String text, long rows, long place) {
        tally.add(Key.rows(fault(fault, column, text, rows, place)), (double) rows, place);
    }

    /** Counts a row's values, and returns why it is excluded, or nothing. */
    private String count(@Nullable Object[] cells, long rows, long place) {
        String[] labels = new String[selection.firstValue()];
        Arrays.setAll(labels, i -> Labels.of(cells[i]));
        String group = labels[labels.length - 1];
        for (int i = labels.length - 1; i >= 0; i--) {
            if (values.isMissingLabel(labels[i])) {
                return i == labels.length - 1
                        ? "missing group"
                        : i < selection.by().size() ? "missing by" : "missing stratum";
            }
            if (!groups.isEmpty() && !groups.contains(group)) {
                return "group not selected";
            }
            if (labels[i].length() > Limits.LABEL_CHARACTERS || labels[i].contains(Key.SEPARATOR)) {
                return fault(Fault.LABEL, columns.get(i), labels[i], rows, place);
            }
        }
        double records = (double) rows;
        if (selection.count() != null) {
            Object cell = cells[columns.size() - 1];
            Values.Meaning count = values.count(cell);
            if (count instanceof Values.Bad bad) {
                return fault(bad.fault(), selection.count(), Labels.of(cell), rows, place);
            }
            records *= ((Values.At) count).number();
        }
        String by = join(labels, 0, selection.by().size());
        String stratum = join(labels, selection.by().size(), labels.length - 1);
        String reason = "missing value";
        for (int series = 0; series < selection.values().size(); series++) {
            Object cell = cells[labels.length + series];
            Values.Meaning meaning = values.value(cell);
            if (meaning instanceof Values.At at) {
                tally.add(new Key(Key.Kind.NUMBER, series, by, stratum, group, at.number(), ""), records, place);
                noteUnit(series, at.unit(), place);
                reason = "";
            } else if (meaning instanceof Values.Within within) {
                Key key = new Key(Key.Kind.LABEL, series, by, stratum, group, style.ordinal(), within.label());
                tally.add(key, records, place);
                noteUnit(series, within.unit(), place);
                reason = "";
            } else {
                tally.add(new Key(Key.Kind.NO_VALUE, series, by, "", "", 0, ""), (double) rows, place);
                if (meaning instanceof Values.Bad bad) {
                    String why = fault(bad.fault(), selection.values().get(series), Labels.of(cell), rows, place);
                    reason = reason.isEmpty() ? reason : why;
                }
            }
        }
        return reason;
    }

    private void noteUnit(int series, String unit, long place) {
        if (!unit.isEmpty()) {
            tally.add(new Key(Key.Kind.UNIT, series, "", "", "", 0, unit), 1, place);
        }
    }

    private String fault(Fault fault, String column, String text, long rows, long place) {
        String example = text.length() > EXAMPLE_CHARACTERS ? text.substring(0, EXAMPLE_CHARACTERS) : text;
        Key key = new Key(Key.Kind.FAULT, fault.ordinal(), "", "", column, 0, example);
        if (examples.size() < MOST_EXAMPLES || examples.contains(key)) {
            examples.add(key);
            tally.add(key, (double) rows, place);
        } else {
            tally.add(
                    new Key(Key.Kind.FAULT, fault.ordinal(), "", "", column, 1, "..."), (double) rows, Places.UNKNOWN);
        }
        return fault.reason();
    }

    private static String join(String[] labels, int from, int to) {
        return to - from == 1
                ? labels[from]
                : String.join(Key.SEPARATOR, Arrays.asList(labels).subList(from, to));
    }
}
