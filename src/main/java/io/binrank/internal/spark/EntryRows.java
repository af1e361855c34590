package io.binrank.internal.spark;

import static org.apache.spark.sql.functions.min;
import static org.apache.spark.sql.functions.sum;

import io.binrank.internal.aggregate.Entry;
import io.binrank.internal.aggregate.Key;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** Tally entries as rows of Spark SQL. The columns' names keep clear of any that a filter could mean. */
final class EntryRows {
    static final StructType SCHEMA = new StructType()
            .add("binrank_kind", DataTypes.IntegerType, false)
            .add("binrank_series", DataTypes.IntegerType, false)
            .add("binrank_by", DataTypes.StringType, false)
            .add("binrank_stratum", DataTypes.StringType, false)
            .add("binrank_group", DataTypes.StringType, false)
            .add("binrank_number", DataTypes.DoubleType, false)
            .add("binrank_label", DataTypes.StringType, false)
            .add("binrank_amount", DataTypes.DoubleType, false)
            .add("binrank_place", DataTypes.LongType, false);

    private static final int KEY_COLUMNS = 7;
    private static final Key.Kind[] KINDS = Key.Kind.values();

    private EntryRows() {}

    /** The row of an entry, followed by any further cells. */
    static Row row(Entry entry, List<@Nullable Object> more) {
        Key key = entry.key();
        List<@Nullable Object> cells = new ArrayList<>(List.of(
                key.kind().ordinal(),
                key.series(),
                key.by(),
                key.stratum(),
                key.group(),
                key.number(),
                key.label(),
                entry.amount(),
                entry.place()));
        cells.addAll(more);
        return RowFactory.create(cells.toArray());
    }

    static Entry entry(Row row) {
        Key key = new Key(
                KINDS[row.getInt(0)],
                row.getInt(1),
                row.getString(2),
                row.getString(3),
                row.getString(4),
                row.getDouble(5),
                row.getString(6));
        return new Entry(key, row.getDouble(7), row.getLong(8));
    }

    /** The entries without any further columns. */
    static Dataset<Row> bare(Dataset<Row> rows) {
        return rows.select(columns(SCHEMA.size()));
    }

    /** One row for each key. */
    static Dataset<Row> merged(Dataset<Row> rows) {
        return rows.groupBy(columns(KEY_COLUMNS))
                .agg(
                        sum("binrank_amount").as("binrank_amount"),
                        min("binrank_place").as("binrank_place"));
    }

    private static Column[] columns(int count) {
        return Arrays.stream(SCHEMA.fieldNames())
                .limit(count)
                .map(functions::col)
                .toArray(Column[]::new);
    }
}
