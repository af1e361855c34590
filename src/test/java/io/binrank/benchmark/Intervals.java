package io.binrank.benchmark;

import static org.assertj.core.api.Assertions.assertThat;

import io.binrank.internal.inference.interval.IntervalTables;
import io.binrank.internal.inference.interval.Turnbull;
import io.binrank.internal.report.Numbers;
import io.binrank.table.CountTable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;

/** Intervals that overlap: the scan beside one with cuts, and the fit beside R's. */
final class Intervals {
    private static final String LIMIT = "((1 + floor(20 * " + Data.uniform(1) + ")) / 4)";
    private static final String VALUE = "(ceil(5000 * pow(" + Data.uniform(2) + ", 3)) / 100)";

    private Intervals() {}

    static void run() throws Exception {
        Measure.head("100 million records, 20 limits, 5,000 values", "s", "with cuts, s", "ratio");
        String labels = "id % 4 AS g, CASE WHEN " + VALUE + " < " + LIMIT + " THEN '<' || " + LIMIT + " ELSE " + VALUE
                + "::VARCHAR END AS v";
        String flagged =
                "id % 4 AS g, greatest(" + VALUE + ", " + LIMIT + ") AS v, " + VALUE + " < " + LIMIT + " AS below";
        scan("labels, csv", Data.file("limits.csv", 100_000_000, labels), "");
        scan("labels, parquet", Data.file("limits.parquet", 100_000_000, labels), "");
        scan("a qualifier, parquet", Data.file("flagged.parquet", 100_000_000, flagged), "--qualifier below");

        System.out.println();
        Measure.head("distinct intervals", "width", "fit, s", "survfit, s", "speed over survfit", "whole `compare`, s");
        for (int size : new int[] {500, 1_000, 2_000}) {
            fit(size, 1, true);
        }
        for (double gap : new double[] {1, 0.03, 0.001}) {
            fit(100_000, gap, false);
        }
    }

    private static void scan(String title, Path file, String flags) throws Exception {
        String command = "compare --group g --value v --p asymptotic --json " + flags;
        Measure.Timed own = Measure.median(() -> Measure.binrank("1g", command, file));
        Measure.Timed cut = Measure.median(() -> Measure.binrank("1g", command, "--cuts 5,10,20,30", file));
        assertThat(List.of(own.run().text("n"), cut.run().text("n"))).containsOnly("100000000");
        assertThat(own.run().text("covariance_method")).isEqualTo("robust");
        Measure.row(title, own.seconds(), cut.seconds(), Measure.ratio(own.seconds() / cut.seconds()));
    }

    /** Both fits are timed inside their process, after the data are read. */
    private static void fit(int size, double gap, boolean beside) throws Exception {
        Random random = new Random(size);
        StringBuilder rows = new StringBuilder("g,low,high\n");
        CountTable table = IntervalTables.of(new int[] {size / 2, size / 2}, k -> {
            double[] ends = IntervalTables.visits(random, gap);
            rows.append(k + "," + ends[0] + "," + ends[1] + "\n");
            return ends;
        });
        Path file = Files.writeString(Measure.FOLDER.resolve("visits.csv"), rows);
        long start = System.nanoTime();
        Turnbull.fit(table, table.levelTotals());
        double own = (System.nanoTime() - start) / 1e9;
        double peer = beside ? Measure.r("survfit", file) : Double.NaN;
        Measure.Timed whole = Measure.median(
                () -> Measure.binrank("1g", "compare --group g --lower low --upper high --p asymptotic", file));
        Measure.row(Numbers.count(size), gap, own, peer, beside ? Measure.ratio(peer / own) : "-", whole.seconds());
    }
}
