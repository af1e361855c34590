package io.binrank.internal.report.table;

import io.binrank.internal.inference.estimate.EstimateRow;
import io.binrank.internal.report.EstimateBlocks;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.UnaryOperator;

/**
 * One figure of a table as it is printed. Numbers have no thousands marks.
 *
 * @param low the lower end of its interval; empty if that is open or there is none. Likewise {@code high}
 */
record Figure(String value, String low, String high, List<Mark> marks) {
    static final Figure NONE = of("");
    static final Figure WITHHELD = new Figure(Mark.letters(List.of(Mark.WITHHELD)), "", "", List.of(Mark.WITHHELD));

    static Figure of(String value) {
        return new Figure(value, "", "", List.of());
    }

    /** A row's value or bounds, with its interval and marks. */
    static Figure of(EstimateRow row, DoubleFunction<String> number) {
        DoubleFunction<String> finite = value -> Double.isFinite(value) ? number.apply(value) : "";
        return new Figure(
                row.range() != null ? EstimateBlocks.inWords(row.range(), number) : finite.apply(row.value()),
                finite.apply(row.estimate().low()),
                finite.apply(row.estimate().high()),
                Mark.of(row));
    }

    /** Such as "12.5 (10.1 to 15.4) [u]". */
    String text(boolean grouped) {
        UnaryOperator<String> shown =
                number -> grouped ? number.replaceAll("(?<=\\d)(?<!\\.\\d{1,20})(?=(\\d{3})+(?!\\d))", ",") : number;
        String interval = low.isEmpty()
                ? high.isEmpty() ? "" : " (up to " + shown.apply(high) + ")"
                : " (" + shown.apply(low) + (high.isEmpty() ? " or more" : " to " + shown.apply(high)) + ")";
        return equals(WITHHELD)
                ? value
                : ((value.isEmpty() ? "-" : shown.apply(value)) + interval + " " + Mark.letters(marks)).strip();
    }
}
