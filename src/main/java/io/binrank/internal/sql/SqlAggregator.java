package io.binrank.internal.sql;

import io.binrank.InputException;
import io.binrank.internal.source.cell.NumberStyle;
import java.math.BigDecimal;
import org.apache.spark.sql.Encoder;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.expressions.Aggregator;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** Counts the rows of each SQL group into a table, and then sums the table up. */
final class SqlAggregator extends Aggregator<Row, SqlTable, Row> {
    /** All are text, so that binrank's input rules read them, and no cast turns a bad value into null or 2.5 into 2. The last two name the types that were cast. */
    static final StructType INPUT = StructType.fromDDL(
            "`group` STRING, value STRING, count STRING, test STRING, levels STRING, group_type STRING, value_type STRING");

    private static final long serialVersionUID = 1L;

    private final String name;
    private final SqlResultType summary;

    SqlAggregator(String name, SqlResultType summary) {
        this.name = name;
        this.summary = summary;
    }

    @Override
    public SqlTable zero() {
        return new SqlTable();
    }

    @Override
    public SqlTable reduce(SqlTable table, Row row) {
        table.add(
                cell(row.getString(0), row.getString(5)),
                cell(row.getString(1), row.getString(6)),
                row.getString(2),
                row.getString(3),
                row.getString(4));
        return table;
    }

    /** The cell that a DataFrame's column of this type would have given. */
    private static @Nullable Object cell(@Nullable String text, String type) {
        return text == null
                ? null
                : switch (type) {
                    case "double" -> Double.valueOf(text);
                    case "float" -> NumberStyle.asWritten(Float.parseFloat(text));
                    default -> type.startsWith("decimal") ? new BigDecimal(text) : text;
                };
    }

    @Override
    public SqlTable merge(SqlTable table, SqlTable other) {
        table.add(other);
        return table;
    }

    @Override
    public Row finish(SqlTable table) {
        try {
            return summary.row(table.finish(name), table.test());
        } catch (InputException e) {
            throw e.in(SqlVocabulary.INSTANCE);
        }
    }

    @Override
    public Encoder<SqlTable> bufferEncoder() {
        return Encoders.javaSerialization(SqlTable.class);
    }

    @Override
    public Encoder<Row> outputEncoder() {
        return Encoders.row(summary.schema());
    }
}
