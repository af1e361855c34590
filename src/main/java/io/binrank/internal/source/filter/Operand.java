package io.binrank.internal.source.filter;

import io.binrank.internal.source.cell.Labels;
import io.binrank.internal.source.cell.NumberStyle;
import io.binrank.internal.source.cell.Times;
import java.io.Serializable;
import java.math.BigDecimal;
import java.text.Normalizer;
import java.time.ZoneId;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * A value in a condition; SQL's NULL is null. A number is a Double, or a BigDecimal if it is whole and too large for a double to be
 * exact.
 */
sealed interface Operand extends Serializable {
    double EXACT_WHOLE = 0x1p53;

    /** The text, exactly as it is written. */
    String written();

    /** The text that comparisons and functions see. */
    default String text() {
        return written();
    }

    /** The number that it is or spells, if any. */
    default @Nullable Number number() {
        BigDecimal spelt = NumberStyle.POINT.parse(text());
        return spelt == null ? null : canonical(spelt);
    }

    /** The value as one of {@link Times}, if it is or spells a date or time. */
    default @Nullable Long time(ZoneId zone) {
        return Times.parse(text(), zone);
    }

    /** The truth value that it is or spells, by Spark's cast, if any. */
    default @Nullable Boolean truth() {
        return switch (text().toLowerCase(Locale.ROOT)) {
            case "true", "t", "yes", "y", "1" -> true;
            case "false", "f", "no", "n", "0" -> false;
            default -> null;
        };
    }

    /** Requires a conversion to have succeeded. If it has not, a cell is a fault unless it is missing, and any other operand is NULL. */
    default <T> @Nullable T require(@Nullable T converted, Incomparable.Needed needed) throws Incomparable {
        if (converted == null && this instanceof Cell cell && !Labels.meansMissing(cell.written())) {
            throw new Incomparable(needed, cell.column, cell.written());
        }
        return converted;
    }

    /** A number in the form that operands have. */
    static Number canonical(BigDecimal number) {
        double rounded = number.doubleValue() + 0.0;
        return Math.abs(rounded) >= EXACT_WHOLE && Double.isFinite(rounded) && number.scale() == 0
                ? (Number) number
                : (Number) rounded;
    }

    /** A finite number as a decimal. */
    static BigDecimal exact(Number number) {
        return number instanceof BigDecimal decimal ? decimal : new BigDecimal(number.doubleValue());
    }

    /** A cell of a row, which is a trimmed String, a Number or a {@link LabelledCode}. */
    record Cell(
            String column,
            ColumnKind kind,
            Object stored,
            @Nullable Number number) implements Operand {
        @Override
        public String written() {
            return stored instanceof String text ? text : Labels.of(stored);
        }

        @Override
        public String text() {
            String text = written();
            return kind == ColumnKind.WHOLE && number != null && text.endsWith(".0")
                    ? text.substring(0, text.length() - 2)
                    : text;
        }
    }

    /** Text in quotes, which may stand for a number or a time. */
    record Quoted(
            String written,
            @Nullable Number number,
            @Nullable Long parsedTime) implements Operand {
        static Quoted of(String text, ZoneId zone) {
            Text plain = new Text(Normalizer.normalize(text, Normalizer.Form.NFC));
            return new Quoted(plain.written, plain.number(), plain.time(zone));
        }

        @Override
        public @Nullable Long time(ZoneId zone) {
            return parsedTime;
        }
    }

    /** Text that a function made. */
    record Text(String written) implements Operand {}

    /** A number without quotes, or one that was computed. */
    record Numeric(Number number) implements Operand {
        @Override
        public String written() {
            return Labels.of(number);
        }
    }

    /** TRUE or FALSE. */
    record Truth(boolean value) implements Operand {
        @Override
        public String written() {
            return Boolean.toString(value);
        }

        @Override
        public Boolean truth() {
            return value;
        }
    }
}
