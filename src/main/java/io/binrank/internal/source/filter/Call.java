package io.binrank.internal.source.filter;

import io.binrank.internal.source.cell.Times;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;

/** Arithmetic, or a function with Spark's meaning. It is NULL if an argument is. */
record Call(Operation operation, List<Expression> parts) implements Expression {
    /** What is computed, with its number of arguments and the names by which a condition calls it. */
    @SuppressWarnings("ImmutableEnumChecker") // The lists are unmodifiable.
    enum Operation {
        PLUS(2, "+"),
        MINUS(2, "-"),
        TIMES(2, "*"),
        DIVIDE(2, "/"),
        REMAINDER(2, "%", "mod"),
        ABS(1, "abs"),
        DOUBLE(1, "double"),
        STRING(1, "string"),
        LOWER(1, "lower", "lcase"),
        UPPER(1, "upper", "ucase"),
        TRIM(1, "trim"),
        LENGTH(1, "length", "len", "char_length"),
        SUBSTRING(3, "substring", "substr"),
        YEAR(1, "year"),
        MONTH(1, "month");

        private final int arguments;
        private final List<String> names;

        Operation(int arguments, String... names) {
            this.arguments = arguments;
            this.names = List.of(names);
        }

        static Optional<Operation> named(String name, int arguments) {
            return Arrays.stream(values())
                    .filter(one -> one.arguments == arguments && one.names.contains(name.toLowerCase(Locale.ROOT)))
                    .findFirst();
        }
    }

    @Override
    public @Nullable Operand evaluate(Row row) throws Incomparable {
        Operand[] arguments = new Operand[parts.size()];
        for (int i = 0; i < arguments.length; i++) {
            Operand value = parts.get(i).evaluate(row);
            if (value == null) {
                return null;
            }
            arguments[i] = value;
        }
        Operand first = arguments[0];
        return switch (operation) {
            case PLUS, MINUS, TIMES, DIVIDE, REMAINDER -> numeric(arithmetic(number(first), number(arguments[1])));
            case ABS -> numeric(abs(number(first)));
            case DOUBLE ->
                numeric(
                        first instanceof Operand.Cell cell && cell.kind() == ColumnKind.TRUTH
                                ? truthAsNumber(cell)
                                : first.number());
            case STRING -> new Operand.Text(first.written());
            case LOWER -> new Operand.Text(first.text().toLowerCase(Locale.ROOT));
            case UPPER -> new Operand.Text(first.text().toUpperCase(Locale.ROOT));
            case TRIM -> new Operand.Text(first.text().replaceAll("^ +| +$", ""));
            case LENGTH -> numeric((double) first.text().codePoints().count());
            case SUBSTRING -> substring(first.text(), number(arguments[1]), number(arguments[2]));
            case YEAR, MONTH -> partOfDate(first.require(first.time(row.zone()), Incomparable.Needed.DATE));
        };
    }

    private static @Nullable Number truthAsNumber(Operand value) {
        Boolean truth = value.truth();
        return truth == null ? null : (Number) (truth ? 1.0 : 0.0);
    }

    private static @Nullable Number number(Operand value) throws Incomparable {
        return value.require(value.number(), Incomparable.Needed.NUMBER);
    }

    private static @Nullable Operand numeric(@Nullable Number number) {
        return number == null || Double.isNaN(number.doubleValue()) ? null : new Operand.Numeric(number);
    }

    private static @Nullable Number abs(@Nullable Number number) {
        return number == null
                ? null
                : number instanceof BigDecimal large ? (Number) large.abs() : (Number) Math.abs(number.doubleValue());
    }

    /** Computes in doubles, but exactly for whole numbers of any size. Division by zero is NULL. */
    private @Nullable Number arithmetic(@Nullable Number a, @Nullable Number b) {
        if (a == null
                || b == null
                || (b.doubleValue() == 0 && (operation == Operation.DIVIDE || operation == Operation.REMAINDER))) {
            return null;
        }
        double x = a.doubleValue();
        double y = b.doubleValue();
        double rounded = switch (operation) {
            case PLUS -> x + y;
            case MINUS -> x - y;
            case TIMES -> x * y;
            case DIVIDE -> x / y;
            default -> x % y;
        };
        boolean large = Math.max(Math.abs(rounded), Math.max(Math.abs(x), Math.abs(y))) >= Operand.EXACT_WHOLE;
        if (!large || operation == Operation.DIVIDE || x % 1 != 0 || y % 1 != 0) {
            return rounded;
        }
        return Operand.canonical(
                switch (operation) {
                    case PLUS -> Operand.exact(a).add(Operand.exact(b));
                    case MINUS -> Operand.exact(a).subtract(Operand.exact(b));
                    case TIMES -> Operand.exact(a).multiply(Operand.exact(b));
                    default -> Operand.exact(a).remainder(Operand.exact(b));
                });
    }

    /** Positions count from 1, or from the end if they are negative. */
    private static @Nullable Operand substring(String text, @Nullable Number position, @Nullable Number length) {
        if (position == null || length == null) {
            return null;
        }
        int[] characters = text.codePoints().toArray();
        long start = position.intValue() < 0
                ? (long) characters.length + position.intValue()
                : Math.max(0, position.intValue() - 1);
        int from = (int) Math.min(characters.length, Math.max(0, start));
        int to = (int) Math.max(from, Math.min(characters.length, start + length.intValue()));
        return new Operand.Text(new String(characters, from, to - from));
    }

    private @Nullable Operand partOfDate(@Nullable Long time) {
        return time == null
                ? null
                : numeric((double)
                        (operation == Operation.YEAR
                                ? Times.dateTime(time).getYear()
                                : Times.dateTime(time).getMonthValue()));
    }
}
