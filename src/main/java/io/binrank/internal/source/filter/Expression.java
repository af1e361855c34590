package io.binrank.internal.source.filter;

import java.io.Serializable;
import java.time.ZoneId;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A node of a parsed condition, with SQL's three-valued logic. */
interface Expression extends Serializable {
    /** The row that a condition is tried on. */
    interface Row {
        /** The cell of one of {@link Condition#columns}, as the source gave it. */
        @Nullable
        Object stored(int column);

        /** The parsed cell of a column, or null if it is missing. */
        @Nullable
        Operand cell(int column);

        ZoneId zone();

        void note(Ambiguity ambiguity);
    }

    @Nullable
    Operand evaluate(Row row) throws Incomparable;

    /** The nodes directly below this one. */
    default List<Expression> parts() {
        return List.of();
    }

    /** This node and all below it. */
    default Stream<Expression> nodes() {
        return Stream.concat(Stream.of(this), parts().stream().flatMap(Expression::nodes));
    }

    /** The value as true, false or null. */
    default @Nullable Boolean test(Row row) throws Incomparable {
        Operand value = evaluate(row);
        return value == null ? null : value.require(value.truth(), Incomparable.Needed.TRUTH);
    }

    /** The cell of a column. */
    record Column(int index) implements Expression {
        @Override
        public @Nullable Operand evaluate(Row row) {
            return row.cell(index);
        }
    }

    /** A constant. */
    record Literal(@Nullable Operand value) implements Expression {
        @Override
        public @Nullable Operand evaluate(Row row) {
            return value;
        }
    }

    /** A node with one operand. */
    interface Unary extends Expression {
        Expression operand();

        @Override
        default List<Expression> parts() {
            return List.of(operand());
        }
    }

    /** NOT. */
    record Not(Expression operand) implements Unary {
        @Override
        public @Nullable Operand evaluate(Row row) throws Incomparable {
            Boolean value = operand.test(row);
            return value == null ? null : new Operand.Truth(!value);
        }
    }

    /** IS NULL. */
    record IsNull(Expression operand) implements Unary {
        @Override
        public Operand evaluate(Row row) throws Incomparable {
            return new Operand.Truth(operand.evaluate(row) == null);
        }
    }

    /** isnan, the one way to tell NaN from other missing values. */
    record IsNan(Column operand) implements Unary {
        @Override
        public Operand evaluate(Row row) {
            return new Operand.Truth(
                    String.valueOf(row.stored(operand.index)).strip().equalsIgnoreCase("NaN"));
        }
    }

    /** LIKE, ILIKE and RLIKE: whether the pattern is found in the text. */
    record Matches(Expression operand, Pattern pattern) implements Unary {
        @Override
        public @Nullable Operand evaluate(Row row) throws Incomparable {
            Operand value = operand.evaluate(row);
            return value == null
                    ? null
                    : new Operand.Truth(pattern.matcher(value.text()).find());
        }
    }

    /** coalesce: the first operand that is not NULL. */
    record Coalesce(List<Expression> parts) implements Expression {
        @Override
        public @Nullable Operand evaluate(Row row) throws Incomparable {
            Operand value = null;
            for (int i = 0; value == null && i < parts.size(); i++) {
                value = parts.get(i).evaluate(row);
            }
            return value;
        }
    }

    /**
     * AND or OR. A part that decides the outcome hides the faults of the others, in whatever order they are written.
     *
     * @param deciding false for AND, and true for OR
     */
    record Junction(boolean deciding, List<Expression> parts) implements Expression {
        static Expression all(List<Expression> parts) {
            return parts.size() == 1 ? parts.get(0) : new Junction(false, parts);
        }

        static Expression any(List<Expression> parts) {
            return parts.size() == 1 ? parts.get(0) : new Junction(true, parts);
        }

        @Override
        public @Nullable Operand evaluate(Row row) throws Incomparable {
            Incomparable fault = null;
            boolean unknown = false;
            for (Expression part : parts) {
                try {
                    Boolean value = part.test(row);
                    if (value != null && value == deciding) {
                        return new Operand.Truth(deciding);
                    }
                    unknown |= value == null;
                } catch (Incomparable e) {
                    fault = fault != null ? fault : e;
                }
            }
            if (fault != null) {
                throw fault;
            }
            return unknown ? null : new Operand.Truth(!deciding);
        }
    }
}
