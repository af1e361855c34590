package io.binrank.internal.spark;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.expr;
import static org.apache.spark.sql.functions.isnan;
import static org.apache.spark.sql.functions.not;
import static org.apache.spark.sql.functions.trim;
import static org.apache.spark.sql.functions.when;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.internal.source.cell.Header;
import io.binrank.internal.source.cell.Labels;
import io.binrank.internal.source.cell.MissingCodes;
import io.binrank.internal.source.filter.ColumnKind;
import io.binrank.internal.source.filter.FilterCells;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.DoubleType;
import org.apache.spark.sql.types.FloatType;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/** Has Spark SQL apply a condition, and keeps its implicit casts from changing the meaning. */
@Internal
public final class WhereCondition {
    /** The column that says whether a row meets the condition, where rows are marked and not dropped. */
    static final String PASSES = "binrank_passes";

    private static final String TO_NUMBER = "(tinyint|smallint|int|bigint|float|double|decimal)";
    private static final String TO_TEXT = "string";
    private static final Pattern OWN_CAST = Pattern.compile("(?i)\\b(cast|double|int|bigint|float) ?\\(");
    private static final Pattern ABOUT_NAN = Pattern.compile("(?i)\\b(isnan|nanvl|nan)\\b");
    private static final Pattern WHOLE_AS_TEXT = Pattern.compile("(?i)['\"]-?\\d+['\"]|like\\b");

    private static final Pattern LARGE_NUMBER = Pattern.compile("(?<![\\d.])\\d{16}");
    private static final Pattern OWN_FLOAT = Pattern.compile("(?i)\\dF\\b|\\bfloat\\b");

    /** What becomes of the rows that fail a condition. */
    public enum Failing {
        /** Failing rows are left out. */
        DROPPED,
        /** Failing rows stay, marked, and {@link FrameScan} only enrols them in the survey design. */
        MARKED
    }

    private WhereCondition() {}

    /** The rows of a table, query or DataFrame that meet a condition. NaN is NULL to it, where Spark would put it above all numbers. */
    public static Dataset<Row> ofTable(Dataset<Row> rows, String where, Failing failing) {
        return filtered(rows, where, failing, field -> asWritten(field, where));
    }

    /**
     * The rows of files that meet a condition, which sees their cells as {@link FilterCells} does.
     *
     * @param partitions the kinds of the columns that folders give, which are text in the rows
     */
    public static Dataset<Row> ofFiles(
            Dataset<Row> rows, String where, FilterCells rules, Map<String, ColumnKind> partitions, Failing failing) {
        Map<String, DataType> types = new HashMap<>();
        mentioned(rows, where).forEach(field -> types.put(field.name(), field.dataType()));
        Map<String, ColumnKind> own = new HashMap<>(partitions);
        own.keySet().retainAll(types.keySet());
        types.putAll(typesOf(rows.sparkSession(), where, own, types));
        return filtered(rows, where, failing, field -> {
            Column cell = asWritten(field, where);
            MissingCodes.OfColumn codes = rules.missing().of(field.name());
            if (field.dataType() instanceof StringType) {
                Object[] missing =
                        Stream.concat(Stream.of(""), codes.texts().stream()).toArray();
                cell = when(not(trim(cell).isin(missing)), trim(cell));
                return own.containsKey(field.name()) ? cell.cast(types.get(field.name())) : cell;
            }
            return field.dataType() instanceof NumericType && codes.numbers().length > 0
                    ? when(not(cell.isin(Arrays.stream(codes.numbers()).boxed().toArray())), cell)
                    : cell;
        });
    }

    /** The type for each column of these kinds. Numbers are doubles and codes are text, unless the condition uses them the other way. */
    static Map<String, DataType> typesOf(SparkSession spark, String where, Map<String, ColumnKind> kinds) {
        return typesOf(spark, where, kinds, Map.of());
    }

    private static Map<String, DataType> typesOf(
            SparkSession spark, String where, Map<String, ColumnKind> kinds, Map<String, DataType> others) {
        Map<String, DataType> types = new HashMap<>(others);
        kinds.forEach((name, kind) -> types.put(
                name,
                switch (kind) {
                    case WHOLE, NUMBER -> DataTypes.DoubleType;
                    case LARGE -> DataTypes.LongType;
                    case TRUTH -> DataTypes.BooleanType;
                    case CODE, TEXT -> DataTypes.StringType;
                }));
        String plan = plan(emptyFrame(spark, types), where);
        kinds.forEach((name, kind) -> {
            if (kind == ColumnKind.WHOLE
                    && (plan.contains(" as string)")
                            || LARGE_NUMBER.matcher(where).find())) {
                types.put(name, DataTypes.LongType);
            } else if (kind == ColumnKind.CODE
                    ? isCast(name, TO_NUMBER, plan) && !OWN_CAST.matcher(where).find()
                    : isCast(name, TO_TEXT, plan)) {
                types.put(
                        name,
                        kind != ColumnKind.CODE
                                ? DataTypes.StringType
                                : LARGE_NUMBER.matcher(where).find() ? DataTypes.LongType : DataTypes.DoubleType);
            }
        });
        return types;
    }

    static Dataset<Row> emptyFrame(SparkSession spark, Map<String, DataType> types) {
        StructField[] fields = types.entrySet().stream()
                .map(type -> DataTypes.createStructField(type.getKey(), type.getValue(), true))
                .toArray(StructField[]::new);
        return spark.createDataFrame(List.<Row>of(), new StructType(fields));
    }

    /**
     * The condition, once it is known to fit these rows. Spark would compare a text column with a number by casting the text, so that
     * {@code '3.5' > 3} is false and {@code '<5'} vanishes; and it would match the double 10002 with text as {@code '10002.0'}.
     */
    static Column checked(Dataset<Row> rows, String where) {
        String plan = plan(rows, where);
        for (StructField field : OWN_CAST.matcher(where).find()
                ? new StructField[0]
                : rows.schema().fields()) {
            if (field.dataType() instanceof StringType && isCast(field.name(), TO_NUMBER, plan)) {
                throw InputException.of(
                        "{where} uses column %s as a number, but it holds text. Compare it with a quoted value, or write try_cast(%s AS DOUBLE) if rows that are not numbers may be left out.",
                        Labels.quote(field.name()), field.name());
            }
            if (isFloating(field)
                    && isCast(field.name(), TO_TEXT, plan)
                    && WHOLE_AS_TEXT.matcher(where).find()) {
                throw InputException.of(
                        "{where} uses column %s as text, in which Spark would write 10002 as 10002.0. Drop the quotes, or write cast(%s AS BIGINT).",
                        Labels.quote(field.name()), field.name());
            }
        }
        return expr(where);
    }

    /** Applies the condition to what a function makes of the columns that it mentions, and leaves the rows' own cells as they are. */
    private static Dataset<Row> filtered(
            Dataset<Row> rows, String where, Failing failing, Function<StructField, Column> seen) {
        List<StructField> changed = mentioned(rows, where).stream()
                .filter(field -> !seen.apply(field).equals(column(field)))
                .toList();
        Dataset<Row> view = rows;
        for (int c = 0; c < changed.size(); c++) {
            view = view.withColumn("binrank_cell_" + c, column(changed.get(c)))
                    .withColumn(changed.get(c).name(), seen.apply(changed.get(c)));
        }
        view = failing == Failing.DROPPED
                ? view.where(checked(view, where))
                : view.withColumn(PASSES, checked(view, where));
        for (int c = 0; c < changed.size(); c++) {
            view = view.withColumn(changed.get(c).name(), col("binrank_cell_" + c))
                    .drop("binrank_cell_" + c);
        }
        return view;
    }

    private static List<StructField> mentioned(Dataset<Row> rows, String where) {
        List<String> names = new Header("", List.of(rows.columns())).mentionedIn(where);
        return Arrays.stream(rows.schema().fields())
                .filter(field -> names.contains(Labels.of(field.name())))
                .toList();
    }

    /** A float as the decimal that it was written as, and NaN as NULL; each unless the condition says that it knows of them. */
    private static Column asWritten(StructField field, String where) {
        Column cell = field.dataType() instanceof FloatType
                        && !OWN_FLOAT.matcher(where).find()
                ? column(field).cast(DataTypes.StringType).cast(DataTypes.DoubleType)
                : column(field);
        return isFloating(field) && !ABOUT_NAN.matcher(where).find() ? when(not(isnan(column(field))), cell) : cell;
    }

    private static Column column(StructField field) {
        return col(FrameScan.quoted(field.name()));
    }

    private static boolean isFloating(StructField field) {
        return field.dataType() instanceof DoubleType || field.dataType() instanceof FloatType;
    }

    /** The analysed condition, which shows each cast that Spark has added. */
    private static String plan(Dataset<Row> rows, String where) {
        try {
            return rows.where(expr(where))
                    .queryExecution()
                    .analyzed()
                    .toString()
                    .lines()
                    .findFirst()
                    .orElse("");
        } catch (Exception e) {
            throw InputException.of(
                    "{where} %s cannot be used: %s. It takes a Spark SQL condition, such as \"age < 6 AND sex = 'F'\".",
                    Labels.quote(where), SparkErrors.summary(e).replaceFirst("(?s) Did you mean.*binrank_.*", ""));
        }
    }

    private static boolean isCast(String column, String type, String plan) {
        return Pattern.compile("cast\\(" + Pattern.quote(column) + "#\\d+L? as " + type, Pattern.CASE_INSENSITIVE)
                .matcher(plan)
                .find();
    }
}
