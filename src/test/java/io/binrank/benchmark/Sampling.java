package io.binrank.benchmark;

import io.binrank.Examples;
import io.binrank.inference.PValue;
import io.binrank.inference.RankTest;
import io.binrank.inference.TestResult;
import io.binrank.permutation.Workers;
import io.binrank.score.Scores;
import io.binrank.table.CountTable;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Permutations a second through the public API, with the statistic, the histogram and the set-up included. */
@State(Scope.Benchmark)
@Fork(value = 1, jvmArgsAppend = "-XX:+UseParallelGC")
@Warmup(iterations = 2, time = 2)
@Measurement(iterations = 3, time = 2)
public class Sampling {
    private static final int RESAMPLES = 4_000_000;
    private static final Map<String, CountTable> TABLES = Map.of(
            "blood lead", Examples.BLOOD_LEAD,
            "blood lead x 1,000", Examples.times(Examples.BLOOD_LEAD, 1_000),
            "blood lead x 10^9", Examples.times(Examples.BLOOD_LEAD, 1_000_000_000),
            "60 records, 4 levels", Examples.SMALL,
            "1,000 untied records", Examples.untied(4, 250, 1));

    @Param("blood lead")
    public String table = "";

    @Param("1")
    public int threads;

    @Benchmark
    @OperationsPerInvocation(RESAMPLES)
    public TestResult draw() {
        return RankTest.of(Scores.WILCOXON)
                .with(PValue.monteCarlo(RESAMPLES))
                .on(Workers.threads(threads))
                .test(TABLES.get(table));
    }

    static void run() throws Exception {
        Measure.head("table", "binrank", "R `chisq.test`", "NumPy", "coin", "over the fastest peer");
        beside("60 records, 4 levels", 2e6, 2e6, 2e6);
        beside("blood lead", 2e6, 2e6, 2e4);
        beside("blood lead x 1,000", 5e4, 2e6, 0);
        beside("blood lead x 10^9", 0, 0, 0);

        System.out.println();
        Measure.head("workers", "one core", "two cores", "gain");
        double one = rate("blood lead", 1);
        double two = rate("blood lead", 2);
        Measure.row("threads", one, two, Measure.ratio(two / one));
        one = wholeCommand(1);
        two = wholeCommand(2);
        Measure.row("Spark, whole command with 10^9 draws", one, two, Measure.ratio(two / one));
    }

    static void untied() throws Exception {
        Measure.head("table", "binrank", "R `chisq.test`", "NumPy", "coin", "over the fastest peer");
        beside("1,000 untied records", 2e4, 2e4, 3e5);
    }

    /** Each peer draws so many tables. One with none cannot take the table. */
    private static void beside(String name, double patefield, double numpy, double coin) throws Exception {
        String text = Measure.text(TABLES.get(name));
        double[] peers = {
            patefield == 0 ? Double.NaN : Measure.r("patefield", text, patefield),
            numpy == 0
                    ? Double.NaN
                    : Double.parseDouble(Measure.process(
                                    Map.of(), "/usr/bin/python3 scripts/peers/chained.py", List.of(text, (long) numpy))
                            .run()
                            .succeeded()
                            .out()),
            coin == 0 ? Double.NaN : Measure.r("shuffle", text, coin)
        };
        double own = rate(name, 1);
        OptionalDouble fastest = Arrays.stream(peers).filter(Double::isFinite).max();
        Measure.row(
                name,
                own,
                peers[0],
                peers[1],
                peers[2],
                fastest.isEmpty() ? "-" : Measure.ratio(own / fastest.getAsDouble()));
    }

    private static double rate(String name, int threads) throws RunnerException {
        return new Runner(new OptionsBuilder()
                        .include(Sampling.class.getName())
                        .param("table", name)
                        .param("threads", Integer.toString(threads))
                        .verbosity(VerboseMode.SILENT)
                        .build())
                .runSingle()
                .getPrimaryResult()
                .getScore();
    }

    private static double wholeCommand(int cores) throws IOException, InterruptedException {
        Measure.Timed timed =
                Measure.binrank("1g", "run jobs/blood-lead.conf --resamples 1e9 --master local[" + cores + "]");
        timed.run().succeeded();
        return 1e9 / timed.seconds();
    }
}
