package io.binrank.internal.aggregate;

import static java.util.Objects.requireNonNull;

import io.binrank.Internal;
import io.binrank.internal.Limits;
import io.binrank.internal.source.RowLocations;
import io.binrank.internal.source.RowSink;
import io.binrank.internal.source.cell.Labels;
import io.binrank.internal.source.cell.NumberStyle;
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
    private static final String WITHOUT_GROUPS = "all";
    private static final Key USED = Key.rows("");

    private final Selection selection;
    private final NumberStyle style;
    private final CellParser values;
    private final List<String> columns;
    private final Set<String> groups;
    private final Set<Key> examples = new HashSet<>();
    private final @Nullable JointValues joint;
    private Tally tally;
    private boolean failed;

    /** Counts rows that have the selection's columns first, in its order. */
    public RowCounter(Selection selection, NumberStyle style, Tally tally) {
        this.selection = selection;
        this.style = style;
        this.tally = tally;
        values = new CellParser(selection, style);
        columns = selection.columns();
        groups = Set.copyOf(selection.groups());
        joint = selection.joint() == null ? null : new JointValues(selection, selection.joint(), style);
    }

    /** Sends the next rows to another tally. */
    public void countIn(Tally other) {
        tally = other;
    }

    @Override
    public void row(@Nullable Object[] cells, long rows, long place) {
        String reason;
        try {
            reason = count(cells, rows, place);
        } catch (JointValues.Unusable e) {
            reason = e.fault == null
                    ? String.valueOf(e.getMessage())
                    : fault(e.fault, columns.get(e.column), Labels.of(cells[e.column]), rows, place);
        }
        tally.add(reason.isEmpty() ? USED : Key.rows(reason), (double) rows, place);
    }

    @Override
    public void malformed(String description, long place) {
        reject(RowFault.MALFORMED, "", description, 1, place);
        failed = !selection.skipBad();
    }

    @Override
    public void fatal(String description, long place) {
        tally.add(new Key(Key.Kind.FAULT, RowFault.FATAL.ordinal(), "", "", "", 0, description), 1, place);
        failed = true;
    }

    @Override
    public boolean hasFailed() {
        return failed;
    }

    /** Counts rows as unreadable for a reason that the caller found. */
    public void reject(RowFault fault, String column, String text, long rows, long place) {
        tally.add(Key.rows(fault(fault, column, text, rows, place)), (double) rows, place);
    }

    /** Counts a row's values, and returns why it is excluded, or nothing. */
    private String count(@Nullable Object[] cells, long rows, long place) throws JointValues.Unusable {
        String[] labels = new String[selection.firstValue()];
        Arrays.setAll(labels, i -> Labels.of(cells[i]));
        int firstOfGroup = selection.by().size() + selection.strata().size();
        if (!groups.isEmpty()
                && !values.isMissingLabel(labels[firstOfGroup])
                && !groups.contains(labels[firstOfGroup])) {
            return "group not selected";
        }
        for (int i = labels.length - 1; i >= 0; i--) {
            if (joint != null
                    && i
                            >= labels.length
                                    - requireNonNull(selection.joint()).design().size()) {
                labels[i] = joint.designLabel(cells, i);
            }
            if (values.isMissingLabel(labels[i])) {
                return i >= firstOfGroup
                        ? "missing group"
                        : i < selection.by().size() ? "missing by" : "missing stratum";
            }
            if (labels[i].length() > Limits.LABEL_CHARACTERS || labels[i].contains(Key.SEPARATOR)) {
                return fault(RowFault.LABEL, columns.get(i), labels[i], rows, place);
            }
        }
        double records = (double) rows;
        if (selection.count() != null) {
            Object cell = cells[columns.size() - 1];
            CellParser.Meaning count = values.count(cell);
            if (count instanceof CellParser.Bad bad) {
                return fault(bad.fault(), selection.count(), Labels.of(cell), rows, place);
            }
            records *= ((CellParser.At) count).number();
        }
        Key where = new Key(
                Key.Kind.NUMBER,
                0,
                join(labels, 0, selection.by().size()),
                join(labels, selection.by().size(), firstOfGroup),
                firstOfGroup == labels.length ? WITHOUT_GROUPS : join(labels, firstOfGroup, labels.length),
                0,
                "");
        return joint == null
                ? countApart(cells, where, records, rows, place)
                : countTogether(joint, cells, where, records, rows, place);
    }

    private String countTogether(
            JointValues responses, @Nullable Object[] cells, Key where, double records, long rows, long place)
            throws JointValues.Unusable {
        CellParser.Meaning[] meanings;
        double[] cell;
        try {
            meanings = responses.meanings(cells);
            cell = responses.cell(cells, meanings);
        } catch (JointValues.Unusable e) {
            tally.add(new Key(Key.Kind.NO_VALUE, 0, where.by(), "", "", 0, ""), (double) rows, place);
            throw e;
        }
        boolean ownScales = requireNonNull(selection.joint()).form() == Joint.Form.VALUES;
        for (int j = 0; j < meanings.length; j++) {
            noteUnit(
                    ownScales ? j : 0,
                    meanings[j] instanceof CellParser.At at ? at.unit() : ((CellParser.Within) meanings[j]).unit(),
                    place);
            if (ownScales && meanings[j] instanceof CellParser.Within within) {
                tally.add(new Key(Key.Kind.LABEL, j, "", "", "", style.ordinal(), within.label()), 0, place);
            }
        }
        tally.add(where, records, place);
        if (records > 0) {
            tally.add(new Key(Key.Kind.JOINT, 0, where.by(), "", where.group(), 0, Joint.packed(cell)), records, place);
        }
        return "";
    }

    private String countApart(@Nullable Object[] cells, Key where, double records, long rows, long place) {
        String by = where.by();
        String stratum = where.stratum();
        String group = where.group();
        String reason = "missing value";
        for (int series = 0; series < selection.values().size(); series++) {
            Object cell = cells[selection.firstValue() + series];
            CellParser.Meaning meaning = values.value(cell);
            if (meaning instanceof CellParser.At at) {
                tally.add(new Key(Key.Kind.NUMBER, series, by, stratum, group, at.number(), ""), records, place);
                noteUnit(series, at.unit(), place);
                reason = "";
            } else if (meaning instanceof CellParser.Within within) {
                Key key = new Key(Key.Kind.LABEL, series, by, stratum, group, style.ordinal(), within.label());
                tally.add(key, records, place);
                noteUnit(series, within.unit(), place);
                reason = "";
            } else {
                tally.add(new Key(Key.Kind.NO_VALUE, series, by, "", "", 0, ""), (double) rows, place);
                if (meaning instanceof CellParser.Bad bad) {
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

    private String fault(RowFault fault, String column, String text, long rows, long place) {
        String example = text.length() > EXAMPLE_CHARACTERS ? text.substring(0, EXAMPLE_CHARACTERS) : text;
        Key key = new Key(Key.Kind.FAULT, fault.ordinal(), "", "", column, 0, example);
        if (examples.size() < MOST_EXAMPLES || examples.contains(key)) {
            examples.add(key);
            tally.add(key, (double) rows, place);
        } else {
            tally.add(
                    new Key(Key.Kind.FAULT, fault.ordinal(), "", "", column, 1, "..."),
                    (double) rows,
                    RowLocations.UNKNOWN);
        }
        return fault.reason();
    }

    private static String join(String[] labels, int from, int to) {
        return to - from == 1
                ? labels[from]
                : String.join(Key.SEPARATOR, Arrays.asList(labels).subList(from, to));
    }
}
