package io.binrank.internal.source.filter;

import static org.apache.spark.sql.functions.expr;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import io.binrank.InFolder;
import io.binrank.LocalSpark;
import io.binrank.Run;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.sql.Timestamp;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Random conditions on random typed tables. The reference is Spark itself, on a DataFrame of the same rows and with the condition as it is
 * written. binrank's own evaluation must keep the same rows of each format, and so must the SQL that it gives to Spark.
 * {@code -Dtables=N} tries N tables.
 */
@Tag("slow")
class DifferentialTest extends InFolder {
    private static final int ROWS = 40;
    private static final int CONDITIONS = 60;
    private static final List<String> ZONES = List.of("America/New_York", "UTC", "Australia/Lord_Howe");
    private static final String[] WORDS = {
        "Ann", "ann_b", "O'X", "50%", "Zo\u00eb", "Bob Lee", "\ud83d\ude00a", "\uff21", "a\\b"
    };

    /** Clocks go back in New York an hour after this instant. */
    private static final Instant START = Instant.parse("2026-11-01T05:00:00Z");

    private Random random = new Random(0);

    static IntStream seeds() {
        return IntStream.range(0, Integer.getInteger("tables", 3));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void conditionsMeanWhatTheyMeanToSpark(int seed) {
        random = new Random(new SplittableRandom(seed).nextLong());
        String zone = ZONES.get(seed % ZONES.size());
        LocalSpark.with("spark.sql.session.timeZone", zone, () -> {
            Dataset<Row> rows = table();
            Dataset<Row> both =
                    rows.withColumn("g", expr("explode(array('a', 'b'))")).coalesce(1);
            both.write()
                    .option("parquet.block.size", 1)
                    .option("parquet.page.size.row.check.min", 6)
                    .option("parquet.page.size.row.check.max", 6)
                    .parquet(folder + "/parquet");
            both.write().orc(folder + "/orc");
            both.write()
                    .option("header", true)
                    .option("escape", "\"")
                    .option("timestampFormat", "yyyy-MM-dd'T'HH:mm:ss.SSSSSSXXX")
                    .option("timestampNTZFormat", "yyyy-MM-dd HH:mm:ss.SSSSSS")
                    .csv(folder + "/csv");
            List<String> conditions =
                    Stream.generate(() -> condition(2)).limit(CONDITIONS).toList();
            List<Row> outcomes = rows.orderBy("v")
                    .selectExpr(conditions.stream()
                            .map(one -> "coalesce(" + one + ", false)")
                            .toArray(String[]::new))
                    .collectAsList();
            for (String format : List.of("parquet", "orc", "csv")) {
                Path input = folder.resolve(format);
                List<String> bySpark = bySpark(input, conditions);
                for (int c = 0; c < CONDITIONS; c++) {
                    int own = c;
                    List<Integer> expected = IntStream.range(0, ROWS)
                            .filter(v -> outcomes.get(v).getBoolean(own))
                            .boxed()
                            .toList();
                    assertThat(locally(input, conditions.get(c), zone))
                            .as("%s in %s", conditions.get(c), format)
                            .isEqualTo(expected);
                    assertThat(IntStream.range(0, ROWS)
                                    .filter(v -> bySpark.get(v).charAt(own + 1) == '1')
                                    .boxed()
                                    .toList())
                            .as("%s in %s by Spark", conditions.get(c), format)
                            .isEqualTo(expected);
                }
            }
        });
    }

    /** The values of v in the rows that pass. Spark must have no part in the run. */
    private static List<Integer> locally(Path input, String where, String zone) {
        int jobs = LocalSpark.session().sparkContext().dagScheduler().numTotalJobs();
        Run run = compare(input, "--conf spark.sql.session.timeZone=" + zone, List.of("--where", where));
        assertThat(LocalSpark.session().sparkContext().dagScheduler().numTotalJobs())
                .as("Spark's jobs for %s", where)
                .isEqualTo(jobs);
        return run.err().contains("There are no rows to analyse") || run.err().contains("No analysis has two groups")
                ? List.of()
                : run.at("levels").getAsJsonArray().asList().stream()
                        .map(JsonElement::getAsInt)
                        .toList();
    }

    /** For each row, a letter and then a digit for each condition. */
    private static List<String> bySpark(Path input, List<String> conditions) {
        String bits = conditions.stream()
                .map(one -> "IF(" + one + ", '1', '0')")
                .collect(Collectors.joining(", ", "concat('x', ", ")"));
        String[] byRow = new String[ROWS];
        for (JsonElement analysis : compare(input, "--by bits", List.of("--derive", "bits=" + bits))
                .at("/analyses")
                .getAsJsonArray()) {
            JsonObject own = analysis.getAsJsonObject();
            JsonArray counts = own.getAsJsonArray("counts").get(0).getAsJsonArray();
            IntStream.range(0, counts.size())
                    .filter(level -> counts.get(level).getAsInt() > 0)
                    .forEach(level ->
                            byRow[own.getAsJsonArray("levels").get(level).getAsInt()] =
                                    own.getAsJsonObject("by").get("bits").getAsString());
        }
        return List.of(byRow);
    }

    /** The first row has the digits from which text gets the types of the other formats. */
    private Dataset<Row> table() {
        List<Row> rows = new ArrayList<>();
        for (int v = 0; v < ROWS; v++) {
            Object[] cells = {
                (long) v,
                (long) random.nextInt(-6, 7),
                9_007_199_254_740_990L + random.nextInt(6),
                v == 0
                        ? 0.1 + 0.2
                        : random.nextInt(12) == 0
                                ? Double.POSITIVE_INFINITY * (random.nextInt(2) - 0.5)
                                : random.nextInt(-20, 21) / 10.0,
                BigDecimal.valueOf(v == 0 ? 1 : random.nextInt(-20, 21), 1),
                BigDecimal.valueOf(v == 0 ? 1 : 50L * random.nextInt(-9, 10), 3),
                pick(WORDS),
                pick(WORDS),
                random.nextBoolean(),
                java.sql.Date.valueOf(date()),
                Timestamp.from(START.plusSeconds(1800L * random.nextInt(-60, 60) / (v % 2 == 0 ? 15 : 1))
                        .plusMillis(250L * random.nextInt(2))),
                random.nextInt(8) == 0
                        ? LocalDateTime.parse("9999-12-31T23:59:59.997")
                        : date().atTime(12 * random.nextInt(2), 0)
            };
            for (int c = 1; v > 0 && c < cells.length; c++) {
                cells[c] = random.nextInt(8) == 0 ? null : cells[c];
            }
            rows.add(RowFactory.create(cells));
        }
        return LocalSpark.session()
                .createDataFrame(
                        rows,
                        StructType.fromDDL(
                                "v LONG, i LONG, big LONG, x DOUBLE, p DECIMAL(18, 1), q DECIMAL(18, 3), s STRING, `the name` STRING, b BOOLEAN, d DATE, t TIMESTAMP, n TIMESTAMP_NTZ"));
    }

    private LocalDate date() {
        return LocalDate.of(2026, 11, 1)
                .plusDays(random.nextInt(4) == 0 ? random.nextInt(-400, 400) : random.nextInt(-1, 2));
    }

    private String condition(int depth) {
        String sign = " " + pick("=", "==", "<>", "!=", "<", "<=", ">", ">=", "<=>") + " ";
        String not = pick("", " NOT");
        return switch (random.nextInt(depth > 0 ? 17 : 13)) {
            case 0, 1, 2 -> number(2) + sign + (random.nextBoolean() ? constant() : number(1));
            case 3 ->
                pick("i", "x", "p", "q")
                        + pick(
                                sign + constant(),
                                not + " BETWEEN " + constant() + " AND " + constant(),
                                not + " IN (" + constant() + ", " + pick(constant(), "NULL") + ")");
            case 4 ->
                pick("big", "big + i", "big * 3 % 7 + big", "abs(-big)")
                        + sign
                        + (9_007_199_254_740_990L + random.nextInt(6));
            case 5 -> text(2) + sign + (random.nextBoolean() ? Tokens.literal(pick(WORDS)) : text(1));
            case 6 ->
                text(1)
                        + not
                        + pick(" LIKE ", " ILIKE ")
                        + pick("'_nn%'", "'%\\\\%'", "'%\\\\_%'", "'a%'", "'%e'", "'_a'", "'%\\\\\\\\%'", "'1%'");
            case 7 ->
                pick(
                        text(1) + " RLIKE " + pick("'o.'", "'^[A-Z]'", "'[0-9]$'"),
                        "s" + not + " IN ('Ann', '50%')",
                        pick("i", "x") + sign + pick("'2'", "'-1'"));
            case 8 ->
                pick("d", "t", "n")
                        + sign
                        + pick(
                                "d",
                                "t",
                                "n",
                                "'" + date() + "'",
                                "DATE '" + date() + "'",
                                "'" + date() + " 12:00:00'",
                                "TIMESTAMP '" + date() + " 01:30:00'");
            case 9 ->
                pick(
                        "t" + sign
                                + pick(
                                        "'2026-11-01T05:32:00Z'",
                                        "'2026-11-01 01:30:00-05:00'",
                                        "'2026-11-01 01:10:00.25'"),
                        "n" + sign + "'9999-12-31 23:59:59.997'");
            case 10 -> pick("b", "b" + sign + pick("true", "'false'"), "b IS" + not + pick(" TRUE", " FALSE"));
            case 11 -> pick(number(1), text(1), "d", "t", "b") + " IS" + not + " NULL";
            case 12 -> number(1) + " IS" + not + " DISTINCT FROM " + number(0);
            case 13 -> "NOT " + condition(depth - 1);
            case 14 -> "(" + condition(depth - 1) + ")";
            default -> condition(depth - 1) + pick(" AND ", " OR ") + condition(depth - 1);
        };
    }

    private String number(int depth) {
        return switch (depth == 0 ? 0 : random.nextInt(9)) {
            case 0, 1 -> pick("i", "x", "p", "q");
            case 2, 3, 4 ->
                "(" + number(depth - 1) + pick(" + ", " - ", " * ", " / ", " % ")
                        + (random.nextBoolean() ? constant() : number(depth - 1)) + ")";
            case 5 -> pick("abs", "double", "- ") + "(" + number(depth - 1) + ")";
            case 6 -> "coalesce(" + number(depth - 1) + ", " + pick(number(0), constant()) + ")";
            case 7 -> "(" + pick("year", "month") + "(" + pick("d", "t", "n") + ") % 7)";
            default -> "length(" + text(depth - 1) + ")";
        };
    }

    private String text(int depth) {
        return switch (depth == 0 ? 0 : random.nextInt(6)) {
            case 0, 1 -> pick("s", "`the name`");
            case 2 -> pick("lower", "upper", "trim") + "(" + text(depth - 1) + ")";
            case 3 -> "substr(" + text(depth - 1) + ", " + random.nextInt(-5, 5) + ", " + random.nextInt(-1, 5) + ")";
            case 4 -> "coalesce(" + text(depth - 1) + ", 'Ann')";
            default -> pick("string(i)", "CAST(d AS STRING)", "string(b)");
        };
    }

    private String constant() {
        return pick("0", "1", "2", "-1", "3", "0.3", "0.1", "-0.5", "1.50", ".05", "3e-1", "0.333333");
    }

    private String pick(String... options) {
        return options[random.nextInt(options.length)];
    }
}
