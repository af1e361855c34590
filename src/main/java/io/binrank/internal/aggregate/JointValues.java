package io.binrank.internal.aggregate;

import io.binrank.internal.source.cell.IntervalLabel;
import io.binrank.internal.source.cell.Labels;
import io.binrank.internal.source.cell.NumberStyle;
import io.binrank.internal.table.Decimals;
import io.binrank.internal.table.Interval;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Turns the responses in a row into the numbers of a joint cell. An instance belongs to one thread. */
final class JointValues {
    /** Why a row is no record: a reason for excluding it, or the fault of the cell at a position of the row. */
    static final class Unusable extends Exception {
        private static final long serialVersionUID = 1L;

        final @Nullable RowFault fault;
        final int column;

        Unusable(String reason, @Nullable RowFault fault, int column) {
            super(reason, null, false, false);
            this.fault = fault;
            this.column = column;
        }

        Unusable(RowFault fault, int column) {
            this(fault.reason(), fault, column);
        }
    }

    private static final int REMEMBERED_LABELS = 10_000;

    private final Selection selection;
    private final Joint joint;
    private final NumberStyle style;
    private final CellParser values;
    private final Map<String, IntervalLabel> labels = new HashMap<>();

    JointValues(Selection selection, Joint joint, NumberStyle style) {
        this.selection = selection;
        this.joint = joint;
        this.style = style;
        values = new CellParser(selection, style);
    }

    /** The number in a design column, spelt one way, so that 1 and 1.0 are one group. */
    String designLabel(@Nullable Object[] cells, int column) throws Unusable {
        CellParser.Meaning number = values.number(cells[column]);
        if (number instanceof CellParser.At at) {
            return Interval.number(at.number());
        }
        throw number instanceof CellParser.Missing
                ? new Unusable("missing design", null, column)
                : new Unusable(RowFault.DESIGN, column);
    }

    /** What each response means, followed by the limit if there is one. An unreadable cell counts before a missing one. */
    CellParser.Meaning[] meanings(@Nullable Object[] cells) throws Unusable {
        int first = selection.firstValue();
        CellParser.Meaning[] meanings =
                new CellParser.Meaning[selection.values().size() + (joint.limit() == null ? 0 : 1)];
        for (int j = 0; j < meanings.length; j++) {
            meanings[j] = values.value(cells[first + j]);
            boolean word =
                    meanings[j] instanceof CellParser.Within || meanings[j].equals(new CellParser.Bad(RowFault.WORD));
            if (word && joint.form() == Joint.Form.DIFFERENCES) {
                throw new Unusable(RowFault.NO_DIFFERENCE, first + j);
            }
            if (meanings[j] instanceof CellParser.Bad bad) {
                throw new Unusable(bad.fault(), first + j);
            }
        }
        for (int j = 0; j < meanings.length; j++) {
            if (meanings[j] instanceof CellParser.Missing) {
                throw new Unusable(j < selection.values().size() ? "missing value" : "missing limit", null, first + j);
            }
        }
        return meanings;
    }

    /** The numbers of the record's cell. */
    double[] cell(@Nullable Object[] cells, CellParser.Meaning[] meanings) throws Unusable {
        int count = selection.values().size();
        double[] points = new double[meanings.length];
        for (int j = 0; j < points.length; j++) {
            points[j] = meanings[j] instanceof CellParser.At at
                    ? at.number()
                    : Scale.standIn(label(meanings[j]).interval());
        }
        if (joint.form() == Joint.Form.VALUES) {
            return joint.events().isEmpty() ? points : withFlags(cells, points);
        }
        checkOrder(meanings);
        double[] capped = Arrays.stream(points, 0, count)
                .map(point -> joint.limit() == null ? point : Math.min(point, points[count]))
                .toArray();
        return Arrays.stream(capped)
                .map(point -> joint.form() == Joint.Form.RANKS
                        ? (double) Arrays.stream(capped)
                                .filter(other -> other < point)
                                .count()
                        : Decimals.difference(point, capped[0]))
                .toArray();
    }

    /** Two responses of a record must be the same interval, or lie apart. */
    private void checkOrder(CellParser.Meaning[] meanings) throws Unusable {
        for (int j = 0; j < meanings.length; j++) {
            for (int k = 0; meanings[j] instanceof CellParser.Within && k < meanings.length; k++) {
                IntervalLabel one = label(meanings[j]);
                IntervalLabel other = label(meanings[k]);
                if (!one.interval().equals(other.interval()) && !one.precedes(other) && !other.precedes(one)) {
                    throw new Unusable(RowFault.OVERLAP, selection.firstValue() + j);
                }
            }
        }
    }

    private IntervalLabel label(CellParser.Meaning meaning) {
        if (meaning instanceof CellParser.At at) {
            return new IntervalLabel(Interval.point(at.number()), false, "");
        }
        if (labels.size() > REMEMBERED_LABELS) {
            labels.clear();
        }
        return labels.computeIfAbsent(
                ((CellParser.Within) meaning).label(),
                text -> IntervalLabel.parse(text, style).orElseThrow());
    }

    private double[] withFlags(@Nullable Object[] cells, double[] points) throws Unusable {
        double[] cell = Arrays.copyOf(points, 2 * points.length);
        for (int j = 0; j < points.length; j++) {
            int column = selection.firstValue() + j;
            if (isCensored(cells, column + points.length)) {
                cell[points.length + j] = 1;
                if (selection.binning() instanceof Binning.AtCuts at) {
                    // Censored on a cut means above the level that ends there. Above the last cut there is only one
                    // level.
                    double[] cuts = at.cuts().points();
                    double limit =
                            values.number(cells[column]) instanceof CellParser.At number ? number.number() : Double.NaN;
                    boolean atTop = limit >= cuts[cuts.length - 1];
                    cell[j] = atTop ? cuts.length : Arrays.binarySearch(cuts, limit);
                    cell[points.length + j] = atTop ? 0 : 1;
                    if (cell[j] < 0) {
                        throw new Unusable(RowFault.OFF_CUT, column);
                    }
                }
            }
        }
        return cell;
    }

    private boolean isCensored(@Nullable Object[] cells, int column) throws Unusable {
        String text = Labels.of(cells[column]);
        CellParser.Meaning flag =
                values.number(text.equalsIgnoreCase("true") ? "1" : text.equalsIgnoreCase("false") ? "0" : text);
        if (flag instanceof CellParser.At at && (at.number() == 0 || at.number() == 1)) {
            return at.number() == 0;
        }
        throw flag instanceof CellParser.Missing
                ? new Unusable("missing event", null, column)
                : new Unusable(RowFault.EVENT, column);
    }
}
