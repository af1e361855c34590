package io.binrank.internal.spark;

import static java.util.Objects.requireNonNull;
import static org.apache.spark.sql.functions.col;

import io.binrank.Internal;
import io.binrank.internal.source.cell.Category;
import io.binrank.internal.source.cell.ColumnType;
import io.binrank.internal.source.cell.LabelledCode;
import io.binrank.internal.source.cell.MergedCell;
import io.binrank.internal.source.cell.NumberStyle;
import io.binrank.internal.source.cell.NumberedTime;
import io.binrank.internal.source.cell.Time;
import io.binrank.internal.source.cell.ValueLabels;
import io.binrank.internal.source.filter.Tokens;
import java.math.BigDecimal;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.List;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.jspecify.annotations.Nullable;

/**
 * Carries the cells of binrank's readers through Spark unchanged, so that the input rules see what they would see without Spark. They
 * travel in a hidden column beside the typed one. Text is itself, and any other cell is text with a mark.
 */
@Internal
public final class RawCells {
    /** What the names of all hidden columns start with. */
    static final String HIDDEN = "_binrank_";

    /** The hidden column of each row's {@link RowLocations location}. */
    static final String LOCATION = HIDDEN + "location";

    private static final String MARK = "\0\1";

    private RawCells() {}

    /** The name of the hidden column that holds a column's cells. */
    static String nameOf(String column) {
        return HIDDEN + "cell:" + column;
    }

    /** The names of the columns that are not hidden. */
    public static List<String> visible(Dataset<Row> rows) {
        return Arrays.stream(rows.columns())
                .filter(name -> !name.startsWith(HIDDEN))
                .toList();
    }

    /** The field that holds a column's cells: the hidden one, if it has one. */
    static StructField field(Dataset<Row> rows, String column) {
        List<String> names = List.of(rows.columns());
        return rows.schema().fields()[names.indexOf(names.contains(nameOf(column)) ? nameOf(column) : column)];
    }

    static Column column(Dataset<Row> rows, String column) {
        return col(Tokens.identifier(field(rows, column).name()));
    }

    /** The rows, in which the codes of a column have labels. */
    static Dataset<Row> labelled(Dataset<Row> rows, String column, ValueLabels labels) {
        return rows.withColumn(
                nameOf(column),
                SqlTypes.mapped(
                        column(rows, column),
                        DataTypes.StringType,
                        cell -> cell == null ? null : encoded(requireNonNull(labels.applyToAny(cell)))));
    }

    static String encoded(Object cell) {
        if (cell instanceof LabelledCode labelled) {
            return MARK + 'L' + labelled.label().length() + ' ' + labelled.label() + encoded(labelled.code());
        } else if (cell instanceof NumberedTime numbered) {
            return MARK + 'P' + numbered.doubleValue() + '|' + numbered + '|' + encoded(numbered.time());
        } else if (cell instanceof Time time) {
            return MARK + 'T' + time.kind() + '|' + time.micros() + '|' + time.zone();
        } else if (cell instanceof Category category) {
            return MARK + 'C' + (category.ordered() ? 1 : -1) * category.rank() + '|' + category.text();
        } else if (cell instanceof MergedCell merged) {
            return MARK + 'M' + encoded(merged.content());
        } else if (cell instanceof Number) {
            return MARK + (cell instanceof Double ? 'D' : 'N') + cell;
        }
        return cell.toString().startsWith(MARK) ? MARK + 'S' + cell : cell.toString();
    }

    /** The cell that a value of Spark's stands for. A float is the decimal that it was written as. */
    static @Nullable Object decoded(@Nullable Object value) {
        return value instanceof String text
                ? decodedText(text)
                : value instanceof Float narrow ? (Object) NumberStyle.asWritten(narrow) : value;
    }

    private static Object decodedText(String text) {
        if (!text.startsWith(MARK) || text.length() == MARK.length()) {
            return text;
        }
        String rest = text.substring(MARK.length() + 1);
        return switch (text.charAt(MARK.length())) {
            case 'D' -> Double.parseDouble(rest);
            case 'N' -> new BigDecimal(rest);
            case 'C' ->
                new Category(
                        rest.substring(rest.indexOf('|') + 1),
                        Math.abs(Integer.parseInt(rest.substring(0, rest.indexOf('|')))),
                        !rest.startsWith("-"));
            case 'M' -> new MergedCell(decodedText(rest));
            case 'L' -> {
                int start = rest.indexOf(' ') + 1;
                int end = start + Integer.parseInt(rest.substring(0, start - 1));
                yield new LabelledCode(decodedText(rest.substring(end)), rest.substring(start, end));
            }
            case 'P' -> {
                String[] parts = rest.split("\\|", 3);
                yield new NumberedTime(Double.parseDouble(parts[0]), (Time) decodedText(parts[2]), parts[1]);
            }
            case 'T' -> {
                String[] parts = rest.split("\\|", 3);
                yield new Time(ColumnType.Kind.valueOf(parts[0]), Long.parseLong(parts[1]), ZoneId.of(parts[2]));
            }
            default -> rest;
        };
    }
}
