package io.binrank.internal.aggregate.row;

import static java.util.Objects.requireNonNull;

import io.binrank.internal.aggregate.spec.Binning;
import io.binrank.internal.aggregate.spec.RowLayout;
import io.binrank.internal.aggregate.spec.Selection;
import io.binrank.internal.aggregate.spec.ValueColumns;
import io.binrank.internal.source.cell.IntervalLabel;
import io.binrank.internal.source.cell.Labels;
import io.binrank.internal.source.cell.NumberStyle;
import io.binrank.internal.table.Interval;
import io.binrank.table.Cuts;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads a value from several cells: a number with its flag and its detection limit, or the two ends of an interval. An instance belongs to one thread. */
final class SplitValues {
    private static final int ABSENT = -1;
    private static final Pattern INFINITE = Pattern.compile("(?i)([-+\u2212]?)(inf(inity)?|\u221e)");
    private static final int MOST_CACHED_FLAGS = 1_000;
    private static final CellParser.Range NOT_DETECTED = offScale("ND");
    private static final CellParser.Range TOO_HIGH = offScale(">ULOQ");

    /** A flag's relation, or else its fault. */
    private record Flag(@Nullable Relation relation, RowFault fault) {}

    private final Selection selection;
    private final int[] values;
    private final int[] companions;
    private final List<Map<@Nullable Object, Flag>> flags;

    SplitValues(Selection selection) {
        this.selection = selection;
        values = selection.layout().positions(RowLayout.Role.VALUE);
        companions = selection.layout().positions(RowLayout.Role.COMPANION);
        flags = Stream.<Map<@Nullable Object, Flag>>generate(HashMap::new)
                .limit(values.length)
                .toList();
    }

    private static CellParser.Range offScale(String label) {
        return new CellParser.Range(
                label,
                NumberStyle.POINT,
                IntervalLabel.parse(label, NumberStyle.POINT).orElseThrow());
    }

    /** The value of one value column: a point, a range, or missing. A fault is recorded, and its exclusion thrown. */
    CellParser.Parsed read(InputRow row, int column) throws ExcludedRow {
        int first = values[column];
        CellParser.Parsed whole = selection.valueColumns() instanceof ValueColumns.Bounds bounds
                ? between(row, first, companions[column], bounds.closed())
                : flagged(row, column, (ValueColumns.Separate) selection.valueColumns());
        if (!(selection.binning() instanceof Binning.AtCuts at)) {
            return whole;
        }
        if (whole instanceof CellParser.Range range) {
            int level = range.label()
                    .levelIn(at.cuts())
                    .orElseThrow(() -> row.excludedAsUnreadable(RowFault.ACROSS_CUT, first, range.text()));
            return new CellParser.Point(level, range.label());
        }
        return whole instanceof CellParser.Point point
                ? new CellParser.Point(at.cuts().levelOf(point.number()), point.label())
                : whole;
    }

    private static CellParser.Parsed between(InputRow row, int lower, int upper, Cuts.Closed closed)
            throws ExcludedRow {
        double low = end(row, lower, Double.NEGATIVE_INFINITY);
        double high = end(row, upper, Double.POSITIVE_INFINITY);
        if (low == Double.NEGATIVE_INFINITY && high == Double.POSITIVE_INFINITY) {
            return new CellParser.Missing();
        }
        return parsed(
                Interval.between(low, high, closed)
                        .orElseThrow(() -> row.excludedAsUnreadable(
                                RowFault.REVERSED,
                                lower,
                                Labels.of(row.cell(lower)) + " to " + Labels.of(row.cell(upper)))),
                null);
    }

    private static double end(InputRow row, int position, double open) throws ExcludedRow {
        CellParser.Parsed number = row.number(position);
        if (number instanceof CellParser.Unreadable bad) {
            Matcher infinite = INFINITE.matcher(Labels.of(row.cell(position)));
            if (infinite.matches()) {
                return infinite.group(1).isEmpty() || infinite.group(1).equals("+")
                        ? Double.POSITIVE_INFINITY
                        : Double.NEGATIVE_INFINITY;
            }
            throw row.excludedAsUnreadable(bad.fault() == RowFault.WORD ? RowFault.END : bad.fault(), position);
        }
        return number instanceof CellParser.Point point ? point.number() : open;
    }

    private CellParser.Parsed flagged(InputRow row, int column, ValueColumns.Separate columns) throws ExcludedRow {
        int position = values[column];
        int limit = columns.detectionLimits().isEmpty()
                ? ABSENT
                : companions[columns.companions().size() + column];
        if (columns.companions().isEmpty()) {
            CellParser.Parsed value = row.readable(row.value(position), position);
            CellParser.Point lowest = limitIn(row, limit);
            if (lowest != null
                    && (Labels.meansMissing(Labels.of(row.cell(position)))
                            || (value instanceof CellParser.Point point && point.number() < lowest.number()))) {
                throw row.excludedAsUnreadable(RowFault.NO_FLAG, position);
            }
            return bounded(row, Relation.EQUAL, value, position, limit, "");
        }
        int own = companions[column];
        String text = Labels.of(row.cell(own));
        if (!text.isEmpty() && row.isLeftOutAnyway(own)) {
            row.noteCode(columns.companions().get(column), row.cell(own));
            return new CellParser.Missing();
        }
        if (flags.get(column).size() > MOST_CACHED_FLAGS) {
            flags.get(column).clear();
        }
        Flag flag = flags.get(column).computeIfAbsent(row.cell(own), cell -> flag(cell, column, columns));
        CellParser.Parsed value = row.value(position);
        if (flag.relation != null) {
            return bounded(row, flag.relation, row.readable(value, position), position, limit, text);
        }
        if (Labels.meansMissing(text) && value instanceof CellParser.Missing) {
            return value;
        }
        throw row.excludedAsUnreadable(flag.fault, own);
    }

    private Flag flag(@Nullable Object cell, int column, ValueColumns.Separate columns) {
        String name = columns.companions().get(column);
        String text = Labels.of(cell);
        FlagSense sense = columns.yesIsDetected() ? FlagSense.DETECTED : FlagSense.UNDETECTED;
        RowFault unknown = columns.yesIsDetected()
                ? RowFault.DETECTED
                : Labels.meansMissing(text) ? RowFault.QUALIFIER_NA : RowFault.QUALIFIER;
        if (text.isEmpty()) {
            return new Flag(columns.yesIsDetected() ? null : Relation.EQUAL, unknown);
        }
        Optional<Relation> spelt = Relation.of(
                        Labels.of(selection.rules().labels().of(name).applyToAny(cell)))
                .or(() -> Relation.of(text));
        Optional<FlagSense> named = FlagSense.ofName(name);
        boolean high = FlagSense.marksHighValues(name, columns.names().get(column));
        Optional<Relation> answer = sense.read(text, columns.yesIsDetected() || named.isPresent() || high);
        if (spelt.isEmpty() && answer.isPresent() && high) {
            return new Flag(null, RowFault.NAMED_HIGH);
        }
        if (spelt.isEmpty() && answer.isPresent() && named.orElse(sense) != sense) {
            return new Flag(null, columns.yesIsDetected() ? RowFault.NAMED_UNDETECTED : RowFault.NAMED_DETECTED);
        }
        return new Flag(spelt.or(() -> answer).orElse(null), unknown);
    }

    /** The value that a flag and any detection limit make of a cell. */
    private static CellParser.Parsed bounded(
            InputRow row, Relation flagged, CellParser.Parsed value, int position, int limitPosition, String flag)
            throws ExcludedRow {
        IntervalLabel label = value.label();
        boolean offScale = label != null && label.isOffScale();
        Relation relation =
                flagged == Relation.EQUAL && label != null && label.isNonDetect() ? Relation.BELOW : flagged;
        if (relation == Relation.EQUAL) {
            return value;
        }
        Interval own = value instanceof CellParser.Point point
                ? Interval.point(point.number())
                : label == null ? null : label.interval();
        if (own != null && !own.isPoint() && Double.isFinite(relation.isLow() ? own.low() : own.high())) {
            throw contradiction(row, position, flag);
        }
        if (own != null && !own.isPoint() && !offScale) {
            return value;
        }
        boolean stated = own != null && !offScale && !isPlaceholder(own.low(), relation, limitPosition != ABSENT);
        // A non-detect may be written as a part of its limit.
        CellParser.Point limit =
                relation.isLow() || (relation == Relation.ABOVE_LIMIT && !stated) ? limitIn(row, limitPosition) : null;
        if (limit != null && !(stated && requireNonNull(own).low() >= limit.number())) {
            return parsed(relation.to(limit.number()), limit.label());
        }
        if (stated) {
            return parsed(relation.to(requireNonNull(own).low()), label);
        }
        if (!offScale && (relation == Relation.ABOVE || relation == Relation.FROM)) {
            throw contradiction(row, position, flag);
        }
        return offScale ? value : relation.isLow() ? NOT_DETECTED : TOO_HIGH;
    }

    /** Whether a flagged number only fills its cell, as the zero does that laboratories write for ND and for TNTC. */
    private static boolean isPlaceholder(double number, Relation relation, boolean hasLimits) {
        return switch (relation) {
            case UNDETECTED -> number == 0;
            case TOO_HIGH, ABOVE_LIMIT -> number <= 0;
            case ABOVE, FROM -> number == 0 && hasLimits;
            case EQUAL, BELOW, UP_TO -> false;
        };
    }

    private static ExcludedRow contradiction(InputRow row, int position, String flag) {
        return row.excludedAsUnreadable(
                RowFault.CONTRADICTION, position, (flag + " " + Labels.of(row.cell(position))).strip());
    }

    /** The row's detection limit, which may be written as 5 or {@code <5}. It is null if there is none, as a limit of zero says. */
    private static CellParser.@Nullable Point limitIn(InputRow row, int position) throws ExcludedRow {
        CellParser.Parsed limit = position == ABSENT ? new CellParser.Missing() : row.value(position);
        if (limit instanceof CellParser.Range range
                && !range.label().isOffScale()
                && Double.isInfinite(range.label().interval().low())) {
            limit = new CellParser.Point(range.label().interval().high(), range.label());
        }
        if (limit instanceof CellParser.Point point) {
            return point.number() == 0 ? null : point;
        }
        if (limit instanceof CellParser.Missing) {
            return null;
        }
        throw row.excludedAsUnreadable(
                limit instanceof CellParser.Unreadable bad && bad.fault() != RowFault.WORD
                        ? bad.fault()
                        : RowFault.DETECTION_LIMIT,
                position);
    }

    /** An interval as a value, with the unit of the label that gave its end. */
    private static CellParser.Parsed parsed(Interval interval, @Nullable IntervalLabel written) {
        String unit = written == null ? "" : written.unit();
        return interval.isPoint()
                ? new CellParser.Point(interval.low(), null)
                : new CellParser.Range(
                        interval.toString(), NumberStyle.POINT, new IntervalLabel(interval, false, unit));
    }
}
