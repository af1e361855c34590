package io.binrank.benchmark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.binrank.Run;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.spark.deploy.SparkSubmit;

/** From records to a result, whole process against whole process, under a 1 GB heap. */
final class Scans {
    static final String BINNED = "compare --group race --value lead --cuts 15,25,35,45,55,65 --p asymptotic --json";
    private static final String RAW = "compare --group g --value v --p asymptotic --json";

    private Scans() {}

    static void binned() throws Exception {
        Measure.head(
                "input",
                "binrank, s",
                "DuckDB, s",
                "time over DuckDB's",
                "spark-submit, s",
                "Spark SQL, s",
                "speed over Spark SQL");
        for (String format : List.of("csv", "parquet")) {
            beside("10,000 rows, " + format, "lead-small." + format, 10_000);
            for (long millions : new long[] {10, 100}) {
                beside(millions + " million rows, " + format, "lead-" + millions + "." + format, millions * 1_000_000);
            }
        }
    }

    static void small() throws Exception {
        Measure.head("run", "s", "beside", "its s", "ratio");
        Path file = Data.lead("lead-small.csv", 10_000);
        pair(
                "10,000 rows of csv with `--where`",
                List.of("--where", "age < 6 AND race <> 'Asian'"),
                "without",
                List.of(),
                BINNED,
                file);
        pair(
                "the blood-lead table, `--p auto`",
                List.of("--p", "auto"),
                "asymptotic",
                List.of("--p", "asymptotic"),
                "run jobs/blood-lead.conf");
        String nhanes = System.getenv("NHANES_LEAD");
        if (nhanes != null) {
            pair(
                    "NHANES by cycle, raw, `--p auto`",
                    List.of("--p", "auto"),
                    "asymptotic",
                    List.of("--p", "asymptotic"),
                    "compare --group RIDRETH1 --value LBXBPB --by cycle",
                    Path.of(nhanes));
        }
    }

    /** A call of the Python package, which PYTHON_WITH_BINRANK has installed, beside the launcher on the same rows. */
    static void clients() throws Exception {
        Measure.head("216 rows", "Python call, s", "launcher, s", "ratio");
        String python = System.getenv().getOrDefault("PYTHON_WITH_BINRANK", "python3");
        for (String derive : List.of("", "derive")) {
            double call = Measure.median(() -> {
                        Run run = Measure.process(Map.of(), List.of(python), "scripts/peers/client.py", derive)
                                .run();
                        return new Measure.Timed(
                                run, Double.parseDouble(run.succeeded().out()));
                    })
                    .seconds();
            double launcher = Measure.median(() -> Measure.binrank(
                            "1g",
                            "compare jobs/data/arteries.csv --group diet --value left --cuts 10,20,30 --pairs all",
                            derive.isEmpty() ? "" : "--derive x=left+1"))
                    .seconds();
            Measure.row(
                    derive.isEmpty() ? "cuts and pairs" : "with `derive`, which starts Spark",
                    call,
                    launcher,
                    Measure.ratio(call / launcher));
        }
    }

    static void raw() throws Exception {
        Measure.head(
                "distinct values",
                "binrank, s",
                "DuckDB, s",
                "time over DuckDB's",
                "pandas and SciPy, s",
                "time over theirs");
        for (String name : List.of("1.csv", "1.parquet", "10.csv", "10.parquet", "100.parquet")) {
            long rows = Long.parseLong(name.replaceFirst("\\..*", "")) * 1_000_000;
            Path file = Data.file("distinct-" + name, rows, "id % 4 AS g, " + Data.uniform(0) + " AS v");
            Measure.Timed own = Measure.median(() -> Measure.binrank("1g", RAW, file));
            Measure.Timed duck = Measure.median(() -> Measure.duck("ranks", file, rows > 10_000_000 ? "1GB" : ""));
            assertThat(List.of(own.run().text("n"), duck.run().out().strip())).containsOnly(Long.toString(rows));
            double pandas = Double.NaN;
            if (name.endsWith("csv")) {
                Measure.Timed python = Measure.median(
                        () -> Measure.process(Map.of(), "/usr/bin/python3 scripts/peers/kruskal.py", file));
                assertThat(own.run().number("tests.0.statistic"))
                        .isCloseTo(Double.parseDouble(python.run().out()), within(1e-5));
                pandas = python.seconds();
            }
            Measure.row(
                    name.replace(".", " million, "),
                    own.seconds(),
                    duck.seconds(),
                    Measure.ratio(own.seconds() / duck.seconds()),
                    pandas,
                    Double.isNaN(pandas) ? "-" : Measure.ratio(own.seconds() / pandas));
        }
    }

    /** One record for each child, beside a window job. A child's tests lie far apart in the file. */
    static void registry() throws Exception {
        Measure.head("input", "binrank, s", "Spark SQL, s", "time over Spark SQL's");
        String child = "id * 48271 % 20000000";
        Path file = Data.file(
                "registry-100.parquet",
                100_000_000,
                child + " AS child, ['Black', 'White', 'Hispanic', 'Asian'][1 + " + child
                        + " % 4] AS race, DATE '2021-01-01' + floor(1826 * " + Data.uniform(1)
                        + ")::INT AS collected, round(-20 * ln(" + Data.uniform(2) + "), 1) AS lead");
        Measure.Timed own = Measure.median(() -> Measure.binrank(
                "2g", BINNED, "--derive year=year(collected) --by year --one-per child --keep highest", file));
        Measure.Timed spark = Measure.median(() -> Measure.process(
                Map.of("_JAVA_OPTIONS", "-Xmx2g"),
                Measure.javaCommand("target/test-classes:target/spark/jars/*", PeerScan.class),
                "spark highest",
                file));
        assertThat(List.of(own.run().text("/rows.used"), spark.run().out().strip()))
                .containsOnly("20000000");
        Measure.row(
                "100 million tests of 20 million children, parquet",
                own.seconds(),
                spark.seconds(),
                Measure.ratio(own.seconds() / spark.seconds()));
    }

    private static void pair(
            String title, List<String> flags, String otherTitle, List<String> otherFlags, Object... command)
            throws Exception {
        double own = Measure.median(() -> Measure.binrank("1g", Run.words(command), flags))
                .seconds();
        double other = Measure.median(() -> Measure.binrank("1g", Run.words(command), otherFlags))
                .seconds();
        Measure.row(title, own, otherTitle, other, Measure.ratio(own / other));
    }

    private static void beside(String title, String name, long rows) throws Exception {
        Path file = Data.lead(name, rows);
        Measure.Timed own = Measure.median(() -> Measure.binrank("1g", BINNED, file));
        Measure.Timed duck = Measure.median(() -> Measure.duck("bands", file, ""));
        Measure.Timed submitted = Measure.median(() -> Measure.java(
                "target/spark/jars/*",
                SparkSubmit.class,
                "--master local[*] --conf spark.ui.enabled=false target/binrank.jar",
                BINNED,
                file));
        Measure.Timed spark = Measure.median(
                () -> Measure.java("target/test-classes:target/spark/jars/*", PeerScan.class, "spark bands", file));
        assertThat(List.of(
                        own.run().text("n"),
                        submitted.run().text("n"),
                        spark.run().out().strip(),
                        duck.run().out().strip()))
                .containsOnly(Long.toString(rows));
        Measure.row(
                title,
                own.seconds(),
                duck.seconds(),
                Measure.ratio(own.seconds() / duck.seconds()),
                submitted.seconds(),
                spark.seconds(),
                Measure.ratio(spark.seconds() / submitted.seconds()));
    }
}
