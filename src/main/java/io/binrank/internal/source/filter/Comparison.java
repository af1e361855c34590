package io.binrank.internal.source.filter;

import static java.util.Objects.requireNonNull;

import io.binrank.InputException;
import io.binrank.internal.source.cell.LabelledCode;
import io.binrank.internal.source.cell.Labels;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;

/** Compares two operands as truth values, numbers, times or text: by what they hold. See docs/input.md, "Filters". */
record Comparison(Relation relation, Expression left, Expression right) implements Expression {
    private static final Pattern START_OF_ISO_DATE = Pattern.compile("\\d{4}(-\\d\\d)?");
    private static final Pattern LOCAL_DATE =
            Pattern.compile("\\d\\d?[/.-]\\w{1,3}[/.-]\\d{4}\\b.*|\\d\\d?/\\d\\d?/\\d\\d\\b.*");

    /** The two basic relations. The parser writes the others by negating them or swapping the operands. */
    enum Relation {
        EQUAL,
        BELOW
    }

    @Override
    public List<Expression> parts() {
        return List.of(left, right);
    }

    @Override
    public @Nullable Operand evaluate(Row row) throws Incomparable {
        Operand a = left.evaluate(row);
        Operand b = right.evaluate(row);
        Integer order = a == null || b == null ? null : compare(a, b, row);
        return order == null ? null : new Operand.Truth(holds(order));
    }

    private boolean holds(int order) {
        return relation == Relation.EQUAL ? order == 0 : order < 0;
    }

    private @Nullable Integer compare(Operand a, Operand b, Row row) throws Incomparable {
        if (a instanceof Operand.Truth || b instanceof Operand.Truth) {
            Boolean first = a.require(a.truth(), Incomparable.Needed.TRUTH);
            Boolean second = b.require(b.truth(), Incomparable.Needed.TRUTH);
            return first == null || second == null ? null : first.compareTo(second);
        }
        if (a instanceof Operand.Numeric || b instanceof Operand.Numeric) {
            return compareNumbers(a, b);
        }
        if (a instanceof Operand.Text || b instanceof Operand.Text) {
            return compareTexts(a, b);
        }
        if (a instanceof Operand.Cell first && b instanceof Operand.Cell second) {
            boolean numbers = a.number() != null && b.number() != null;
            boolean numeric = relation == Relation.EQUAL
                    ? numbers && first.kind() != ColumnKind.CODE && second.kind() != ColumnKind.CODE
                    : numbers || first.kind().isNumeric() || second.kind().isNumeric();
            return numeric ? compareNumbers(a, b) : (Integer) compareTimesOrTexts(a, b, row.zone());
        }
        Operand other = a instanceof Operand.Cell ? b : a;
        if ((a instanceof Operand.Cell ? a : b) instanceof Operand.Cell cell) {
            if (cell.stored() instanceof LabelledCode labelled) {
                return compareLabelled(labelled, a, b, other);
            }
            if (cell.number() != null && other.number() != null) {
                return compareWithQuotedNumber(
                        cell, other, requireNonNull(compareNumbers(a, b)), compareTexts(a, b), row);
            }
            if (cell.kind() == ColumnKind.TRUTH && cell.truth() != null && other.truth() != null) {
                return requireNonNull(a.truth()).compareTo(b.truth());
            }
        }
        return compareTimesOrTexts(a, b, row.zone());
    }

    /** Quoted text names a labelled code by its label or its code. Only the codes have an order. */
    private @Nullable Integer compareLabelled(LabelledCode cell, Operand a, Operand b, Operand quoted)
            throws Incomparable {
        if (relation == Relation.EQUAL) {
            return cell.names().contains(quoted.text()) ? 0 : 1;
        }
        if (quoted.number() == null || cell.names().size() == 1) {
            throw InputException.of(
                    "{where} cannot put the label %s in order. Compare with its code, without quotes.",
                    Labels.quote(quoted.text()));
        }
        return compareNumbers(a, b);
    }

    /** Chooses the numeric or the text order by the column's kind, and records an ambiguity where the choice matters. */
    private int compareWithQuotedNumber(Operand.Cell cell, Operand quoted, int asNumbers, int asText, Row row) {
        if (cell.stored() instanceof Number) {
            return asNumbers;
        }
        boolean code = ColumnKind.hasLeadingZero(cell.text());
        boolean numeric = cell.kind().isNumeric() && !code;
        if (relation == Relation.EQUAL && asNumbers == 0 && !code && (numeric || asText != 0)) {
            row.note(new Ambiguity(
                    numeric ? Ambiguity.Kind.MATCHED : Ambiguity.Kind.KEPT_APART,
                    cell.column(),
                    quoted.text(),
                    cell.text()));
        } else if (numeric && holds(asNumbers) != holds(asText)) {
            row.note(new Ambiguity(Ambiguity.Kind.ORDERED, cell.column(), quoted.text(), ""));
        }
        return numeric ? asNumbers : asText;
    }

    private static @Nullable Integer compareNumbers(Operand a, Operand b) throws Incomparable {
        Number x = a.require(a.number(), Incomparable.Needed.NUMBER);
        Number y = b.require(b.number(), Incomparable.Needed.NUMBER);
        if (x == null || y == null) {
            return null;
        }
        int order = Double.compare(x.doubleValue() + 0.0, y.doubleValue() + 0.0);
        return order == 0 && x instanceof BigDecimal first && y instanceof BigDecimal second
                ? first.compareTo(second)
                : order;
    }

    /** As text, 12/1/2019 would come before 3/1/2019, and both before 2018-01-01. So only ISO dates have an order. */
    private int compareTimesOrTexts(Operand a, Operand b, ZoneId zone) throws Incomparable {
        Long first = a.time(zone);
        Long second = b.time(zone);
        if (first != null && second != null) {
            return first.compareTo(second);
        }
        for (Operand one : relation == Relation.EQUAL ? List.<Operand>of() : List.of(a, b)) {
            boolean otherIsTime = (first != null || second != null) && one.time(zone) == null;
            if (otherIsTime
                    ? !START_OF_ISO_DATE.matcher(one.text()).matches()
                    : LOCAL_DATE.matcher(one.text()).matches()) {
                if (!(one instanceof Operand.Cell)) {
                    throw InputException.of(
                            "{where} cannot put the date %s in order. Write it as 2026-03-01.",
                            Labels.quote(one.text()));
                }
                one.require(null, Incomparable.Needed.DATE);
            }
        }
        return compareTexts(a, b);
    }

    /** Compares texts by their UTF-8 bytes, as Spark does. */
    private static int compareTexts(Operand a, Operand b) {
        return a.text().equals(b.text())
                ? 0
                : Arrays.compareUnsigned(
                        a.text().getBytes(StandardCharsets.UTF_8), b.text().getBytes(StandardCharsets.UTF_8));
    }
}
