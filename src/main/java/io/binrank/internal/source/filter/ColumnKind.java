package io.binrank.internal.source.filter;

import io.binrank.Internal;
import java.math.BigDecimal;
import java.util.List;

/** The kind of values in a column, judged from its first cells. It decides how a condition compares them where the condition leaves that open. */
@Internal
public enum ColumnKind {
    /** Whole numbers, or nothing at all. Among them {@code 10002.0} is {@code 10002}. */
    WHOLE,
    /** Whole numbers, some too large for a double, as identifiers are. */
    LARGE,
    /** Numbers, some with a fraction. */
    NUMBER,
    /** Numbers whose spelling matters: one has a leading zero, or two are the same number, such as 1.1 and 1.10. */
    CODE,
    /** True and false. */
    TRUTH,
    /** Anything else. */
    TEXT;

    /** Whether {@code NA} and the like mean a missing value here, and not a label. */
    boolean hasMissingWords() {
        return this != TEXT;
    }

    /** Whether a quoted number is compared as a number. */
    boolean isNumeric() {
        return this == WHOLE || this == LARGE || this == NUMBER;
    }

    /** Whether a number is written with a zero that only a code would have. */
    static boolean hasLeadingZero(String text) {
        return text.length() > 1 && text.charAt(0) == '0' && Character.isDigit(text.charAt(1));
    }

    /** The kind of some cells, none of them missing. */
    static ColumnKind of(List<Operand.Cell> cells) {
        if (!cells.isEmpty() && cells.stream().allMatch(cell -> cell.text().matches("(?i)true|false"))) {
            return TRUTH;
        }
        if (cells.stream().anyMatch(cell -> cell.number() == null)) {
            return TEXT;
        }
        if (cells.stream().anyMatch(cell -> hasLeadingZero(cell.written()))) {
            return CODE;
        }
        if (cells.stream().allMatch(cell -> cell.written().matches("-?\\d+(\\.0)?"))) {
            return cells.stream().anyMatch(cell -> cell.number() instanceof BigDecimal) ? LARGE : WHOLE;
        }
        List<Operand.Cell> texts =
                cells.stream().filter(cell -> cell.stored() instanceof String).toList();
        return texts.stream().map(Operand::written).distinct().count()
                        > texts.stream().map(Operand::number).distinct().count()
                ? CODE
                : NUMBER;
    }
}
