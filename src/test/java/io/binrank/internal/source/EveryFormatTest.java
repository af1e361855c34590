package io.binrank.internal.source;

import static org.assertj.core.api.Assertions.assertThat;

import io.binrank.InFolder;
import io.binrank.LocalSpark;
import io.binrank.Run;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.expressions.GenericRowWithSchema;
import org.apache.spark.sql.types.StructType;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/**
 * One random table, written by Spark and fastexcel in every format and layout, gives the same bytes under a random filter, on threads
 * and on Spark. The counts are those of a plain loop over its rows.
 */
class EveryFormatTest extends InFolder {
    private static final StructType SCHEMA =
            StructType.fromDDL("g STRING, v DOUBLE, zip INT, age DOUBLE, day DATE, sick BOOLEAN, site STRING");
    private static final List<String> GROUPS = List.of("Black", "Native Hawaiian", "\u00c5re, \"north\"");
    private static final List<String> SITES = List.of("01", "1", "1.1", "1.10");

    /** A condition, with its value for a row in SQL's three-valued logic. */
    private record Filter(String sql, Function<Row, @Nullable Boolean> value) {
        static <T> Filter on(String column, String rest, Predicate<T> test) {
            return new Filter(
                    column + " " + rest, row -> isMissing(row.getAs(column)) ? null : test.test(row.getAs(column)));
        }

        Filter not() {
            return new Filter("NOT (" + sql + ")", row -> value.apply(row) == null ? null : !value.apply(row));
        }

        Filter or(Filter other) {
            return new Filter("(" + sql + " OR " + other.sql + ")", row -> {
                List<Boolean> both = Arrays.asList(value.apply(row), other.value.apply(row));
                return both.contains(true) ? Boolean.TRUE : both.contains(null) ? null : Boolean.FALSE;
            });
        }

        Filter and(Filter other) {
            return new Filter(
                    "(" + sql + " AND " + other.sql + ")", not().or(other.not()).not().value);
        }
    }

    @Tag("slow")
    @Test
    void oneTableOnThreads() throws IOException {
        check(14, 10, 0);
    }

    @Tag("slow")
    @Test
    void anotherTableOnSparkToo() throws IOException {
        check(1, 30, 2);
    }

    private void check(long seed, int filters, int alsoOnSpark) throws IOException {
        Random random = new Random(seed);
        List<Row> rows = Stream.generate(() -> row(random))
                .limit(400 + random.nextInt(400))
                .toList();
        List<Path> inputs = written(rows);
        for (int i = 0; i < filters; i++) {
            Filter filter = filter(random, 2);
            List<Row> kept = rows.stream()
                    .filter(row -> Boolean.TRUE.equals(filter.value.apply(row)))
                    .toList();
            if (kept.size() < 30) {
                i--;
                continue;
            }
            boolean binned = i % 2 == 1;
            List<String> flags = Run.words(binned ? "--cuts 1,2,3" : "", List.of("--where", filter.sql));
            Run first = compare(inputs.get(0), flags);
            assertThat(first.text("counts")).as(filter.sql).isEqualTo(counts(kept, binned));
            assertThat(first.number("/rows.read")).as(filter.sql).isEqualTo(kept.size());
            List<List<String>> ways = new ArrayList<>(List.of(flags));
            if (i < alsoOnSpark) {
                ways.add(Run.words(flags, "--master local[2]"));
                // A part that only Spark evaluates hands it the whole condition.
                ways.add(Run.words(binned ? "--cuts 1,2,3" : "", List.of("--where", filter.sql + " AND sqrt(4) = 2")));
            }
            inputs.forEach(input -> ways.forEach(
                    way -> assertThat(compare(input, way).succeeded().out())
                            .as("%s %s", input, way)
                            .isEqualTo(first.out())));
        }
    }

    private static Row row(Random random) {
        Object[] cells = {
            GROUPS.get(random.nextInt(3)),
            random.nextInt(20) == 0 ? Double.NaN : random.nextInt(32) / 8.0,
            10_000 + random.nextInt(14),
            random.nextInt(10) == 0 ? Double.NaN : random.nextInt(160) / 2.0,
            java.sql.Date.valueOf(LocalDate.of(2019, 12, 1).plusDays(random.nextInt(90))),
            random.nextBoolean(),
            SITES.get(random.nextInt(4))
        };
        if (random.nextInt(3) == 0) {
            cells[random.nextInt(6)] = null;
        }
        return new GenericRowWithSchema(cells, SCHEMA);
    }

    private static Filter filter(Random random, int depth) {
        int age = 10 + random.nextInt(60);
        int zip = 10_000 + random.nextInt(14);
        String site = SITES.get(random.nextInt(4));
        java.sql.Date day = java.sql.Date.valueOf(LocalDate.of(2020, 1, 1 + random.nextInt(30)));
        return switch (depth > 0 ? random.nextInt(-14, 12) : random.nextInt(12)) {
            case 0 -> Filter.<Double>on("age", "> " + age, cell -> cell > age);
            case 1 -> Filter.<Double>on("age", "BETWEEN 5 AND " + age, cell -> cell >= 5 && cell <= age);
            case 2 ->
                Filter.<Integer>on("zip", "NOT IN ('10002', '" + zip + "')", cell -> cell != 10_002 && cell != zip);
            case 3 -> Filter.<Integer>on("zip", "NOT LIKE '%" + zip % 10 + "'", cell -> cell % 10 != zip % 10);
            case 4 -> Filter.<Integer>on("zip", "% 3 = 1", cell -> cell % 3 == 1);
            case 5 -> Filter.<String>on("site", "<> '" + site + "'", cell -> !cell.equals(site));
            case 6 -> Filter.<String>on("g", "LIKE '%a%'", cell -> cell.contains("a"));
            case 7 -> Filter.<java.sql.Date>on("day", ">= '" + day + "'", cell -> !cell.before(day));
            case 8 -> Filter.<Boolean>on("sick", "", cell -> cell);
            case 9 -> Filter.<Double>on("v", "<= 2.5", cell -> cell <= 2.5);
            case 10 -> new Filter("age IS NULL", row -> isMissing(row.getAs("age")));
            case 11 -> Filter.<Integer>on("zip", "!= " + zip, cell -> cell != zip);
            case -1, -2, -3 -> filter(random, depth - 1).not();
            case -4, -5, -6, -7 -> filter(random, depth - 1).or(filter(random, depth - 1));
            default -> filter(random, depth - 1).and(filter(random, depth - 1));
        };
    }

    private static boolean isMissing(@Nullable Object cell) {
        return cell == null || cell.equals(Double.NaN);
    }

    private static String counts(List<Row> rows, boolean binned) {
        List<Row> used = rows.stream()
                .filter(row -> !isMissing(row.get(0)) && !isMissing(row.get(1)))
                .toList();
        ToDoubleFunction<Row> level = row -> binned ? Math.floor(row.getDouble(1)) : row.getDouble(1);
        double[] levels = binned
                ? new double[] {0, 1, 2, 3}
                : used.stream().mapToDouble(level).sorted().distinct().toArray();
        long[][] counts = new long[GROUPS.size()][levels.length];
        used.forEach(row ->
                counts[GROUPS.indexOf(row.getString(0))][Arrays.binarySearch(levels, level.applyAsDouble(row))]++);
        return Arrays.deepToString(Arrays.stream(counts)
                        .filter(own -> Arrays.stream(own).sum() > 0)
                        .toArray())
                .replace(" ", "");
    }

    private List<Path> written(List<Row> rows) throws IOException {
        Dataset<Row> frame = LocalSpark.session().createDataFrame(rows, SCHEMA);
        List<Path> inputs = new ArrayList<>();
        for (String format : List.of("csv", "json", "parquet", "orc")) {
            for (int files : new int[] {1, 3, 0}) {
                inputs.add(folder.resolve(format + files));
                (files == 0
                                ? frame.coalesce(1).write().partitionBy("site")
                                : frame.repartition(files).write())
                        .format(format)
                        .option("header", true)
                        .option("escape", "\"")
                        .save(folder.resolve(format + files).toString());
            }
        }
        workbook("xlsx1/a.xlsx", rows, SCHEMA.size());
        for (int part = 0; part < 3; part++) {
            workbook(
                    "xlsx3/" + part + ".xlsx",
                    rows.subList(part * rows.size() / 3, (part + 1) * rows.size() / 3),
                    SCHEMA.size());
        }
        for (String site : SITES) {
            workbook(
                    "xlsx0/site=" + site + "/a.xlsx",
                    rows.stream().filter(row -> row.getAs("site").equals(site)).toList(),
                    SCHEMA.size() - 1);
        }
        Stream.of("xlsx1", "xlsx3", "xlsx0").map(folder::resolve).forEach(inputs::add);
        return inputs;
    }

    private void workbook(String name, List<Row> rows, int columns) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (Workbook workbook = new Workbook(bytes, "test", "1.0")) {
            Worksheet sheet = workbook.newWorksheet("rows");
            for (int c = 0; c < columns; c++) {
                sheet.value(0, c, SCHEMA.fieldNames()[c]);
                for (int r = 1; r <= rows.size(); r++) {
                    Object cell = rows.get(r - 1).get(c);
                    if (cell instanceof java.sql.Date day) {
                        sheet.value(r, c, day.toLocalDate());
                        sheet.style(r, c).format("yyyy-mm-dd").set();
                    } else if (cell instanceof Boolean truth) {
                        sheet.value(r, c, truth);
                    } else if (cell instanceof String text) {
                        sheet.value(r, c, text);
                    } else if (!isMissing(cell)) {
                        sheet.value(r, c, (Number) cell);
                    }
                }
            }
        }
        file(name, bytes.toByteArray());
    }
}
