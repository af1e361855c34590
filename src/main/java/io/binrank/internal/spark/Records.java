package io.binrank.internal.spark;

import static org.apache.spark.sql.functions.col;

import io.binrank.Internal;
import io.binrank.internal.source.RowLocations;
import io.binrank.internal.source.cell.ColumnType;
import io.binrank.internal.source.cell.Header;
import io.binrank.internal.source.cell.Identifiers;
import io.binrank.internal.source.cell.Labels;
import io.binrank.internal.source.cell.MissingCodes;
import io.binrank.internal.source.cell.NumberStyle;
import io.binrank.internal.source.cell.UserLabels;
import io.binrank.internal.source.cell.ValueLabels;
import io.binrank.internal.source.filter.ColumnProfile;
import io.binrank.internal.source.filter.Tokens;
import java.util.HashMap;
import java.util.Map;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.jspecify.annotations.Nullable;

/**
 * Rows that Spark reads, with what the input rules must know of them.
 *
 * @param name what messages call them
 * @param header all columns of their source, of which the rows may have only those in use
 * @param profiles those of the columns that binrank has typed. Any other column has the type that Spark gave it
 * @param style how the text of the rows writes numbers
 * @param ofFiles whether the rows are those of plain files, whose text is trimmed and NULL if it is empty
 * @param locations describes the location of a row, if rows have one
 */
@Internal
public record Records(
        String name,
        Dataset<Row> rows,
        Header header,
        Map<String, ColumnProfile> profiles,
        NumberStyle style,
        boolean ofFiles,
        @Nullable RowLocations locations) {
    /** The rows of a table, a query or a DataFrame. */
    public static Records of(String name, Dataset<Row> rows, NumberStyle style) {
        return new Records(name, rows, new Header(name, RawCells.visible(rows)), Map.of(), style, false, null);
    }

    /** The records, in which the codes of a column have labels, and any that the user gave. */
    public Records labelled(String column, ValueLabels own, UserLabels given) {
        Map<String, ColumnProfile> all = new HashMap<>(profiles);
        all.put(
                column,
                profileOf(rows, column).addStoredLabels(own, given.of(column)).addLabels(given.of(column)));
        return new Records(name, RawCells.labelled(rows, column, own), header, all, style, ofFiles, locations);
    }

    /** The field that holds the cells of the column of this name, in any spelling. */
    StructField cells(String column) {
        return RawCells.field(rows, header.names().get(header.indexOf(column)));
    }

    /** A column as the key of a record, which is NULL if it is missing. Only missing-value codes that were given for this very column apply. */
    Column key(String column, MissingCodes missing) {
        StructField field = cells(column);
        Column cell = col(Tokens.identifier(field.name()));
        MissingCodes.OfColumn codes = missing.only(column);
        ColumnType type = SqlTypes.of(field.dataType());
        if (codes.texts().isEmpty() && !type.equals(ColumnType.TEXT) && !type.equals(ColumnType.DOUBLE)) {
            return cell;
        }
        return SqlTypes.mapped(cell, DataTypes.StringType, own -> {
            String text = Identifiers.of(own);
            return text.isEmpty() || codes.hasLabel(own) || Labels.isSheetError(text) ? null : text;
        });
    }

    /** The profile of a column that Spark has typed. */
    public static ColumnProfile profileOf(Dataset<Row> rows, String column) {
        return ColumnProfile.ofType(SqlTypes.of(rows.schema().apply(column).dataType()));
    }
}
