package io.binrank.internal.source.filter;

import io.binrank.Internal;
import io.binrank.internal.source.cell.LabelledCode;
import io.binrank.internal.source.cell.Labels;
import io.binrank.internal.source.cell.MergedCell;
import io.binrank.internal.source.cell.MissingCodes;
import io.binrank.internal.source.cell.NumberStyle;
import io.binrank.internal.source.cell.UserLabels;
import io.binrank.internal.source.cell.ValueLabels;
import java.io.Serializable;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** How any filter sees the cells of one file: trimmed, and NULL if they are empty, NaN or a missing-value code. */
@Internal
public record FilterCells(
        NumberStyle style,
        MissingCodes missing,
        UserLabels labels,
        Map<String, MissingCodes.OfColumn> codesByColumn,
        Map<String, ValueLabels> labelsByColumn)
        implements Serializable {
    private static final Pattern INFINITY = Pattern.compile("(?i)[-+]?inf(inity)?");

    /** The rules for files of this style. */
    public FilterCells(NumberStyle style, MissingCodes missing, UserLabels labels) {
        this(style, missing, labels, new ConcurrentHashMap<>(), new ConcurrentHashMap<>());
    }

    /** A copy of the rules for a file that writes numbers in another style. */
    public FilterCells in(NumberStyle other) {
        return new FilterCells(other, missing, labels, codesByColumn, labelsByColumn);
    }

    /** The kind of a column, from some of its cells in each of the styles that its files have. */
    public ColumnKind kindOf(String column, Map<NumberStyle, List<Object>> sample) {
        return ColumnKind.of(sample.entrySet().stream()
                .flatMap(own -> own.getValue().stream()
                        .distinct()
                        .flatMap(cell -> Stream.ofNullable(in(own.getKey()).operand(column, ColumnKind.NUMBER, cell))))
                .filter(cell -> !Labels.meansMissing(cell.written()))
                .toList());
    }

    /** A cell as text, or null if it is missing. */
    public @Nullable String text(String column, ColumnKind kind, @Nullable Object stored) {
        Operand cell = operand(column, kind, stored);
        return cell == null || (kind.hasMissingWords() && Labels.meansMissing(cell.written())) ? null : cell.text();
    }

    /** A cell as a Double or, if it is whole and very large, a BigDecimal; null if it is missing. */
    public @Nullable Number number(String column, @Nullable Object stored) throws Incomparable {
        Operand cell = operand(column, ColumnKind.NUMBER, stored);
        return cell == null ? null : cell.require(cell.number(), Incomparable.Needed.NUMBER);
    }

    /** A cell as a truth value, or null if it is missing. */
    public @Nullable Boolean truth(String column, @Nullable Object stored) throws Incomparable {
        Operand cell = operand(column, ColumnKind.TRUTH, stored);
        return cell == null ? null : cell.require(cell.truth(), Incomparable.Needed.TRUTH);
    }

    /** A cell with the label that the user gave to its code, if any. */
    public @Nullable Object labelled(String column, @Nullable Object cell) {
        return labels.codes().isEmpty()
                ? cell
                : labelsByColumn.computeIfAbsent(column, labels::of).applyToAny(cell);
    }

    Operand.@Nullable Cell operand(String column, ColumnKind kind, @Nullable Object cell) {
        Object stored = labelled(column, cell instanceof MergedCell merged ? merged.content() : cell);
        Object content = stored instanceof Number || stored instanceof LabelledCode ? stored : Labels.of(stored);
        MissingCodes.OfColumn codes = codesByColumn.computeIfAbsent(column, missing::of);
        if (content.equals("") || (!(content instanceof Number) && codes.hasLabel(content))) {
            return null;
        }
        Number number = numberOf(content instanceof LabelledCode labelled ? labelled.code() : content);
        boolean absent = number != null
                && (Double.isNaN(number.doubleValue())
                        || (!(content instanceof LabelledCode) && codes.has(number.doubleValue())));
        return absent ? null : new Operand.Cell(column, kind, content, number);
    }

    private @Nullable Number numberOf(Object content) {
        if (content instanceof String text) {
            BigDecimal number = style.parse(text);
            if (number == null
                    && text.length() <= "-infinity".length()
                    && INFINITY.matcher(text).matches()) {
                return text.startsWith("-") ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY;
            }
            return number == null ? null : Operand.canonical(number);
        }
        return content instanceof Double number ? number : Operand.canonical(new BigDecimal(content.toString()));
    }
}
