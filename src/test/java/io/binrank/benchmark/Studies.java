package io.binrank.benchmark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Whole commands beyond one comparison: many analyses, and hazards. */
final class Studies {
    private static final String COMPARE = "compare --group g --value v --cuts 1,2,3,4,5";
    private static final String HAZARDS = "hazards --design dose --value a,b,c --cuts 0.2,0.5,1,2 --json";
    private static final int SAMPLED_ANALYSES = 10;

    private Studies() {}

    private static Path areas() throws IOException, SQLException {
        return Data.file(
                "batch.parquet",
                50_000_000,
                "floor(10000 * %s)::INT AS area, floor(100000 * %s)::INT AS tract, floor(4 * %s)::INT AS g, round(6 * %s, 2) AS v"
                        .formatted(Data.uniform(0), Data.uniform(1), Data.uniform(2), Data.uniform(3)));
    }

    static void cells() throws Exception {
        Path file = areas();
        Measure.head("run", "binrank, s", "beside", "its s", "ratio");
        Measure.Timed duck = Measure.median(() -> Measure.duck("cells", file, ""));
        assertThat(duck.run().out().strip()).isEqualTo("50000000");
        double many = Measure.median(() -> Measure.binrank("2g", COMPARE, file, "--p asymptotic --by area"))
                .seconds();
        Measure.row(
                "10,000 analyses, asymptotic",
                many,
                "DuckDB's count of the cells",
                duck.seconds(),
                Measure.ratio(many / duck.seconds()) + " the time");
    }

    static void batch() throws Exception {
        Path file = areas();
        Measure.head("run", "binrank, s", "beside", "its s", "ratio");
        double auto = Measure.median(() -> Measure.binrank("2g", COMPARE, file, "--by area"))
                .seconds();
        double coin = Measure.r("loop", 5_000, SAMPLED_ANALYSES) * 10_000 / SAMPLED_ANALYSES;
        Measure.row(
                "10,000 analyses, `--p auto`", auto, "a loop over coin", coin, Measure.ratio(coin / auto) + " faster");
        for (int gigabytes : new int[] {2, 3}) {
            Measure.Timed most = Measure.binrank(
                    gigabytes + "g",
                    COMPARE,
                    file,
                    "--p asymptotic --by tract --overwrite --output",
                    Measure.FOLDER.resolve("batch"));
            assertThat(most.run().succeeded().out()).contains("100,000 analyses");
            Measure.row(
                    "100,000 analyses, asymptotic, with `--output`, " + gigabytes + " GB",
                    most.seconds(),
                    "-",
                    "-",
                    "-");
        }
    }

    static void hazards() throws Exception {
        Measure.head("input", "binrank, s", "R `coxph`, s", "ratio");
        Path small = times("hazards.csv", 1_000_000);
        Measure.Timed own = Measure.median(() -> Measure.binrank("1g", HAZARDS, small));
        Measure.Timed r = Measure.process(Map.of(), "Rscript scripts/peers/peers.R cox", small);
        assertThat(own.run().number("coefficients.0.estimate")).isCloseTo(0.3, within(0.005));
        // Breslow's handling of ties is by far coxph's fastest here, though it pulls the estimate towards 0.
        assertThat(Double.parseDouble(r.run().succeeded().out())).isBetween(0.15, 0.3);
        Measure.row("1 million records, csv", own.seconds(), r.seconds(), Measure.ratio(r.seconds() / own.seconds()));
        Measure.Timed large = Measure.binrank("1g", HAZARDS, times("hazards.parquet", 100_000_000));
        assertThat(large.run().number("coefficients.0.estimate")).isCloseTo(0.3, within(0.002));
        Measure.row("100 million records, parquet", large.seconds(), "-", "-");
    }

    /** Three exponential times, whose log hazard rises by 0.3 with each dose. */
    private static Path times(String name, long rows) throws IOException, SQLException {
        return Data.file(
                name,
                rows,
                "id % 4 AS dose"
                        + IntStream.range(0, 3)
                                .mapToObj(j -> ", round(-ln(" + Data.uniform(j) + ") / exp(0.3 * (id % 4)), 4) AS "
                                        + "abc".charAt(j))
                                .collect(Collectors.joining()));
    }
}
