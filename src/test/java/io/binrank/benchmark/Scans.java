package io.binrank.benchmark;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;

/** From records to a result, whole process against whole process, under a 1 GB heap. */
final class Scans {
    private static final String COMPARE =
            "compare --group race --value lead --cuts 15,25,35,45,55,65 --p asymptotic --json";

    private Scans() {}

    static void large() throws Exception {
        Measure.head("input", "binrank, s", "Spark SQL, s", "DuckDB, s", "speed over Spark SQL");
        for (String format : List.of("csv", "parquet")) {
            for (long millions : new long[] {10, 100}) {
                beside(millions + " million rows, " + format, "lead-" + millions + "." + format, millions * 1_000_000);
            }
        }
    }

    static void small() throws Exception {
        Measure.head("input", "binrank, s", "Spark SQL, s", "DuckDB, s", "speed over Spark SQL");
        for (String method : List.of("asymptotic", "auto")) {
            Measure.Timed timed = Measure.median(() -> Measure.binrank("1g", "run jobs/blood-lead.conf --p", method));
            Measure.row("the blood-lead table, `--p " + method + "`", timed.seconds(), "-", "-", "-");
        }
        beside("10,000 rows, csv", "lead-small.csv", 10_000);
        beside("10,000 rows, parquet", "lead-small.parquet", 10_000);
    }

    static void distinct() throws Exception {
        Measure.head("input", "seconds");
        Path file = Data.file("distinct.parquet", 100_000_000, "id % 2 AS g, " + Data.uniform(0) + " AS v");
        Measure.Timed timed = Measure.binrank("1g", "compare --group g --value v --test wilcoxon,normal --json", file);
        assertThat(timed.run().number("n")).isEqualTo(1e8);
        Measure.row("100 million distinct values, Wilcoxon and normal scores", timed.seconds());
        timed = Measure.binrank("1g", "spread --group g --value v --json", file);
        assertThat(timed.run().number("n")).isEqualTo(1e8);
        Measure.row("The same values, `spread`", timed.seconds());
    }

    private static void beside(String title, String name, long rows) throws Exception {
        Path file = Data.lead(name, rows);
        Measure.Timed own = Measure.median(() -> Measure.binrank("1g", COMPARE, file));
        Measure.Timed spark = Measure.median(
                () -> Measure.java("target/test-classes:target/spark/jars/*", PeerScan.class, "spark", file));
        Measure.Timed duck = Measure.median(
                () -> Measure.java(System.getProperty("java.class.path"), PeerScan.class, "duckdb", file));
        assertThat(List.of(
                        own.run().text("n"),
                        spark.run().out().strip(),
                        duck.run().out().strip()))
                .containsOnly(Long.toString(rows));
        Measure.row(
                title, own.seconds(), spark.seconds(), duck.seconds(), Measure.ratio(spark.seconds() / own.seconds()));
    }
}
