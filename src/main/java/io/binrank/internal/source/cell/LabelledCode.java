package io.binrank.internal.source.cell;

import io.binrank.Internal;
import io.binrank.internal.table.Interval;
import java.io.Serializable;
import java.math.BigDecimal;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A cell whose code has a value label, as in SPSS and Stata. Its text is the label, and its number is the code.
 *
 * @param code a Double or a String
 */
@Internal
public record LabelledCode(Object code, String label) implements Serializable {
    /** The code of a labelled cell, and any other cell as it is. */
    public static @Nullable Object codeOf(@Nullable Object cell) {
        return cell instanceof LabelledCode labelled ? labelled.code : cell;
    }

    /** The texts by which a user may name any cell. */
    public static List<String> namesOf(@Nullable Object cell) {
        return cell instanceof LabelledCode labelled ? labelled.names() : List.of(Labels.of(cell));
    }

    /** The texts by which a user may name this cell: its label and, unless the label is a number, its code. */
    public List<String> names() {
        return NumberStyle.POINT.parse(label) == null ? List.of(label, Labels.of(code)) : List.of(label);
    }

    /** Whether the label is a number or an interval, and the code is a number that does not lie in it. */
    public boolean isBandWithoutItsCode() {
        BigDecimal number = NumberStyle.POINT.parse(Labels.of(code));
        Interval point = Interval.point(number == null ? Double.NaN : number.doubleValue());
        return IntervalLabel.parse(label, NumberStyle.POINT)
                .filter(band -> band.interval().isBelow(point) || point.isBelow(band.interval()))
                .isPresent();
    }

    @Override
    public String toString() {
        return label;
    }
}
