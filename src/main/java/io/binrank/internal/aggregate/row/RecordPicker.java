package io.binrank.internal.aggregate.row;

import io.binrank.Internal;
import io.binrank.internal.Limits;
import io.binrank.internal.Message;
import io.binrank.internal.aggregate.Aggregation;
import io.binrank.internal.aggregate.spec.Binning;
import io.binrank.internal.aggregate.spec.OnePer;
import io.binrank.internal.aggregate.spec.RowLayout;
import io.binrank.internal.aggregate.spec.Selection;
import io.binrank.internal.source.RowLocations;
import io.binrank.internal.source.cell.Labels;
import io.binrank.internal.source.cell.NumberStyle;
import io.binrank.internal.table.Interval;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Chooses one of the records of each key, whatever order they come in, and counts the others as repeats. An instance belongs to one thread. */
@Internal
public final class RecordPicker {
    /** The reason under which the records that are not kept are counted. */
    public static final String REPEAT = "repeat of a key";

    private static final String TIE = "tie";
    private static final String OVERLAP = "overlap";
    private static final String LOOK_ALIKE = "look-alike";
    private static final String PREFERRED = "preferred";
    private static final String OTHER = "not preferred";
    private static final Comparator<@Nullable Interval> BY_VALUE = Comparator.nullsFirst(Interval.ORDER);

    private final OnePer rule;
    private final boolean byValue;
    private final boolean clustered;

    private final RowAggregator<?> aggregator;
    private final InputRow row;
    private final @Nullable SplitValues split;
    private final int[] values;
    private final Map<@Nullable Object, CellParser.Parsed> parsed = new HashMap<>();
    /** A record. Its value is null if that is missing or does not decide, and is mirrored if the lowest is kept. */
    private record Candidate(
            @Nullable Object[] cells,
            boolean preferred,
            @Nullable Object order,
            @Nullable Interval value,
            long location) {}

    /** A picker of rows that have the aggregation's layout. It gives those that it keeps to the aggregator. */
    public RecordPicker(OnePer rule, Aggregation<?, ?> aggregation, NumberStyle style, RowAggregator<?> aggregator) {
        Selection selection = aggregation.selection();
        // Values are put in order before any cuts, so that two in one interval do not tie.
        Selection unbinned =
                selection.binning() instanceof Binning.Named ? selection : selection.with(new Binning.Distinct());
        this.rule = rule;
        this.aggregator = aggregator;
        byValue = rule.column() == null;
        clustered = selection.design().cluster() != null;
        RowLayout layout = aggregation.layout();
        row = new InputRow(unbinned, layout, style, aggregator);
        split = selection.valueColumns().spansColumns() ? new SplitValues(unbinned) : null;
        values = layout.positions(RowLayout.Role.VALUE);
    }

    /** Starts on a key. */
    public Choice newChoice() {
        return new Choice();
    }

    /** The choice among the records of one key. */
    public final class Choice {
        private @Nullable Candidate kept;
        private @Nullable Candidate passed;
        private long repeats;
        private boolean tied;

        /** The highest upper end among the candidates' values. */
        private double reach;

        /** Takes a record of the key, with its cell of the column that gives the order, if one does. */
        public void offer(@Nullable Object[] cells, boolean preferred, @Nullable Object order, long location) {
            Candidate next;
            try {
                next = new Candidate(cells, preferred, order, byValue ? value(cells, location) : null, location);
            } catch (ExcludedRow unreadable) {
                aggregator.target().diagnostics().addRows(unreadable.reason(), 1);
                pass(cells);
                return;
            }
            Candidate best = kept;
            double high = next.value == null ? Double.NEGATIVE_INFINITY : next.value.high();
            reach = best == null || (preferred && !best.preferred)
                    ? high
                    : preferred == best.preferred ? Math.max(reach, high) : reach;
            if (best == null) {
                kept = next;
                return;
            }
            int rank = rank(next, best);
            int content = rank == 0 ? byContent(next, best) : 0;
            tied = rank == 0 ? tied || content != 0 : tied && rank < 0;
            boolean better = rank > 0 || content > 0;
            kept = better ? next : best;
            repeats++;
            pass(better ? best.cells : cells);
        }

        /** Takes a record of the key that is not counted. Its cluster stays in a survey design. Without clusters, the key is one unit. */
        public void pass(@Nullable Object[] cells) {
            if (clustered) {
                aggregator.enrol(cells, 1);
            } else if (kept == null) {
                Candidate next = new Candidate(cells, false, null, null, RowLocations.UNKNOWN);
                passed = passed == null || byContent(next, passed) > 0 ? next : passed;
            }
        }

        /** Counts the record that is kept of the key. */
        public void end() {
            InputDiagnostics diagnostics = aggregator.target().diagnostics();
            Candidate best = kept;
            if (best != null) {
                aggregator.row(best.cells, 1, best.location);
                if (rule.prefer() != null) {
                    diagnostics.choices().add(best.preferred ? PREFERRED : OTHER, 1.0);
                }
                if (tied && (!byValue || best.value != null)) {
                    diagnostics.choices().add(TIE, 1.0);
                }
                if (best.value != null && reach > best.value.high()) {
                    diagnostics.choices().add(OVERLAP, 1.0);
                }
            } else if (passed != null) {
                aggregator.enrol(passed.cells, 1);
            }
            if (repeats > 0) {
                diagnostics.addRows(REPEAT, repeats);
            }
        }
    }

    /** Records that a key differs from another only in case or leading zeros. */
    public void noteLookAlike() {
        aggregator.target().diagnostics().choices().add(LOOK_ALIKE, 1.0);
    }

    /** The warnings for the keys whose record the rule did not settle. */
    static List<Message> warnings(Map<String, Double> choices) {
        List<Message> warnings = new ArrayList<>();
        if (choices.containsKey(OTHER) && !choices.containsKey(PREFERRED)) {
            warnings.add(Message.notice(
                    "one-per-none-preferred",
                    "No record meets {prefer}, so {keep} chose among all. Check its spelling and its case."));
        }
        Optional.ofNullable(choices.get(TIE))
                .ifPresent(keys -> warnings.add(Message.notice(
                        "one-per-tied",
                        "For %,d of the keys of {one-per}, records that differ in the columns in use tied under {keep}. The one with the higher value was kept, and then the one whose labels come first. To choose otherwise, add {prefer}.",
                        keys.longValue())));
        Optional.ofNullable(choices.get(OVERLAP))
                .ifPresent(keys -> warnings.add(Message.notice(
                        "one-per-overlap",
                        "For %,d of the keys of {one-per}, the values overlap, as <5 and 3 do, so it is not certain which record {keep} means. The highest is the one with the highest lower end, and the lowest the one with the lowest upper end.",
                        keys.longValue())));
        Optional.ofNullable(choices.get(LOOK_ALIKE))
                .ifPresent(keys -> warnings.add(Message.notice(
                        "one-per-keys-look-alike",
                        "Of the keys of {one-per}, %,d differ from another only in case or leading zeros, and are kept apart. If they are one, make them alike with {derive}.",
                        keys.longValue())));
        return warnings;
    }

    private @Nullable Interval value(@Nullable Object[] cells, long location) throws ExcludedRow {
        row.moveTo(cells, 1, location);
        Interval value = intervalOf(split != null ? split.read(row, 0) : row.readable(parsed(cells), values[0]));
        return value == null || rule.keep() != OnePer.Keep.LOWEST
                ? value
                : new Interval(
                        0 - value.high(),
                        /* lowClosed= */ value.highClosed(),
                        0 - value.low(),
                        /* highClosed= */ value.lowClosed());
    }

    /** The first value of the current row. Texts are remembered, since parsing them is most of the work. */
    private CellParser.Parsed parsed(@Nullable Object[] cells) {
        if (parsed.size() > Limits.LEVELS) {
            parsed.clear();
        }
        return cells[values[0]] instanceof String text
                ? parsed.computeIfAbsent(text, unused -> row.value(values[0]))
                : row.value(values[0]);
    }

    private static @Nullable Interval intervalOf(CellParser.Parsed value) {
        return value instanceof CellParser.Point point
                ? Interval.point(point.number())
                : value instanceof CellParser.Range range ? range.label().interval() : null;
    }

    /** Positive if the rule puts the first record before the second. One that lacks what the rule goes by comes last. */
    @SuppressWarnings("unchecked")
    private int rank(Candidate a, Candidate b) {
        if (a.preferred != b.preferred || byValue) {
            return a.preferred != b.preferred
                    ? Boolean.compare(a.preferred, b.preferred)
                    : BY_VALUE.compare(a.value, b.value);
        }
        if (a.order == null || b.order == null) {
            return Boolean.compare(a.order != null, b.order != null);
        }
        return ((Comparable<Object>) a.order).compareTo(b.order) * (rule.keep() == OnePer.Keep.FIRST ? -1 : 1);
    }

    /** Positive if the first record has the higher values, or else the labels that come first; 0 only if the two count alike. */
    private int byContent(Candidate a, Candidate b) {
        if (Arrays.equals(a.cells, b.cells)) {
            return 0;
        }
        boolean[] read = new boolean[a.cells.length];
        for (int position : values) {
            row.moveTo(a.cells, 1, a.location);
            Interval first = intervalOf(row.value(position));
            row.moveTo(b.cells, 1, b.location);
            int order = BY_VALUE.compare(first, intervalOf(row.value(position)));
            if (order != 0) {
                return order;
            }
            read[position] = first != null;
        }
        for (int c = 0; c < read.length; c++) {
            int order = read[c] ? 0 : Labels.of(b.cells[c]).compareTo(Labels.of(a.cells[c]));
            if (order != 0) {
                return order;
            }
        }
        return 0;
    }
}
