package io.binrank.internal.aggregate.row;

import static java.util.Objects.requireNonNull;

import io.binrank.internal.aggregate.spec.Binning;
import io.binrank.internal.aggregate.spec.Selection;
import io.binrank.internal.aggregate.spec.ValueColumns;
import io.binrank.internal.source.cell.IntervalLabel;
import io.binrank.internal.source.cell.Labels;
import io.binrank.internal.source.cell.NumberStyle;
import io.binrank.internal.table.Interval;
import io.binrank.table.Cuts;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads a value from two cells: a number and its qualifier, or the two ends of an interval. An instance belongs to one thread. */
final class TwoColumnValues {
    private static final Pattern INFINITE = Pattern.compile("(?i)([-+\u2212]?)(inf(inity)?|\u221e)");
    private static final IntervalLabel NOT_DETECTED =
            IntervalLabel.parse("ND", NumberStyle.POINT).orElseThrow();

    /** What a qualifier says of the true value. */
    private enum Relation {
        EQUAL,
        BELOW,
        UP_TO,
        ABOVE,
        FROM;

        static @Nullable Relation of(String qualifier) {
            return switch (qualifier.toLowerCase(Locale.ROOT)) {
                case "=", "", "false", "0", "0.0", "no" -> EQUAL;
                case "<", "true", "1", "1.0", "yes", "u", "nd" -> BELOW;
                case "<=", "\u2264" -> UP_TO;
                case ">" -> ABOVE;
                case ">=", "\u2265" -> FROM;
                default -> null;
            };
        }

        Interval to(double number) {
            return switch (this) {
                case EQUAL -> Interval.point(number);
                case BELOW, UP_TO -> new Interval(Double.NEGATIVE_INFINITY, false, number, this == UP_TO);
                case ABOVE, FROM -> new Interval(number, this == FROM, Double.POSITIVE_INFINITY, false);
            };
        }
    }

    private final Selection selection;

    TwoColumnValues(Selection selection) {
        this.selection = selection;
    }

    /** The value in two cells: a point, a range, or missing. A fault is recorded, and its exclusion thrown. */
    CellParser.Parsed read(InputRow row, int first, int second) throws ExcludedRow {
        CellParser.Parsed whole = selection.valueColumns() instanceof ValueColumns.Bounds bounds
                ? between(row, first, second, bounds.closed())
                : qualified(row, first, second);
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
                "");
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

    private static CellParser.Parsed qualified(InputRow row, int position, int qualifier) throws ExcludedRow {
        Object cell = row.cell(qualifier);
        Relation relation = Relation.of(Labels.of(cell));
        if (!Labels.of(cell).isEmpty() && row.isLeftOutAnyway(qualifier)) {
            return new CellParser.Missing();
        }
        if (relation == null) {
            throw row.excludedAsUnreadable(RowFault.QUALIFIER, qualifier);
        }
        CellParser.Parsed value = row.readable(row.value(position), position);
        if (relation == Relation.EQUAL) {
            return value;
        }
        if (value instanceof CellParser.Point point) {
            return parsed(
                    relation.to(point.number()),
                    point.label() == null ? "" : requireNonNull(point.label()).unit());
        }
        boolean below = relation == Relation.BELOW || relation == Relation.UP_TO;
        if (value instanceof CellParser.Range range) {
            Interval own = range.label().interval();
            if (own.isPoint()) {
                return parsed(relation.to(own.low()), range.label().unit());
            }
            if (Double.isInfinite(below ? own.low() : own.high())) {
                return range;
            }
        } else if (below) {
            // Laboratories often leave the value of a non-detect empty. It is still known to be low.
            return new CellParser.Range("ND", NumberStyle.POINT, NOT_DETECTED);
        }
        throw row.excludedAsUnreadable(
                RowFault.CONTRADICTION, position, (Labels.of(cell) + " " + Labels.of(row.cell(position))).strip());
    }

    private static CellParser.Parsed parsed(Interval interval, String unit) {
        return interval.isPoint()
                ? new CellParser.Point(interval.low(), null)
                : new CellParser.Range(
                        interval.toString(), NumberStyle.POINT, new IntervalLabel(interval, false, unit));
    }
}
