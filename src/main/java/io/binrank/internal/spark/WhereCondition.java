package io.binrank.internal.spark;

import static org.apache.spark.sql.functions.expr;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.internal.source.cell.Labels;
import java.util.Arrays;
import java.util.Locale;
import java.util.regex.Pattern;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.StructField;

/** Checks the Spark SQL condition that filters rows. */
@Internal
public final class WhereCondition {
    private WhereCondition() {}

    /**
     * The condition, once it is known to fit these rows. Spark would compare a text column with a number by casting the
     * text, so that {@code '3.5' > 3} is false and {@code '<5'} vanishes. That is refused, unless the user wrote the cast.
     */
    public static Column checked(Dataset<Row> rows, String where) {
        String plan;
        try {
            plan = rows.where(expr(where))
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
        Arrays.stream(rows.schema().fields())
                .filter(field -> field.dataType() instanceof StringType && isCastToNumber(field, plan))
                .filter(field ->
                        !where.toLowerCase(Locale.ROOT).matches("(?s).*\\b(cast|double|int|bigint|float) ?\\(.*"))
                .findFirst()
                .ifPresent(field -> {
                    throw InputException.of(
                            "{where} uses column %s as a number, but it holds text. Compare it with a quoted value, or "
                                    + "write try_cast(%s AS DOUBLE) if rows that are not numbers may be left out.",
                            Labels.quote(field.name()), field.name());
                });
        return expr(where);
    }

    private static boolean isCastToNumber(StructField field, String plan) {
        return Pattern.compile(
                        "cast\\(" + Pattern.quote(field.name())
                                + "#\\d+ as (tinyint|smallint|int|bigint|float|double|decimal)",
                        Pattern.CASE_INSENSITIVE)
                .matcher(plan)
                .find();
    }
}
