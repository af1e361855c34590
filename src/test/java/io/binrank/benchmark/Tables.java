package io.binrank.benchmark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.binrank.Run;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** {@code describe}: beside the scan of {@code compare}, with and without suppression, and with replicate weights beside R. */
final class Tables {
    private static final String REPLICATED =
            "describe --json --group g --value v --threshold 35 --survey-weight w --replicate-weights rep* --replicate-method sdr";

    private Tables() {}

    static void run() throws Exception {
        Measure.head("records", "describe, s", "compare, s", "ratio");
        String twoDecimals =
                "floor(4 * " + Data.uniform(0) + ")::INT AS g, 0.01 + round(-20 * ln(" + Data.uniform(2) + "), 2) AS v";
        besideCompare(
                "100 million with two decimals, parquet", Data.file("described.parquet", 100_000_000, twoDecimals));
        besideCompare("50 million with two decimals, csv", Data.file("described.csv", 50_000_000, twoDecimals));
        besideCompare(
                "10 million untied, parquet",
                Data.file("described-untied.parquet", 10_000_000, twoDecimals.replace(", 2)", ", 14)")));

        Path counties = Data.file(
                "counties.parquet",
                5_000_000,
                "floor(3000 * pow(" + Data.uniform(0)
                        + ", 2.5))::INT AS county, 2016 + id % 10 AS year, 0.1 + round(-ln(" + Data.uniform(2)
                        + "), 1) AS v");
        Measure.head("3,000 counties by 10 years", "suppressed, s", "not, s", "ratio");
        for (String layout : List.of("--group county --by year", "--by county,year")) {
            List<String> command = Run.words(
                    "describe --value v --threshold 3.5,5 --overwrite --output",
                    Measure.FOLDER.resolve("table"),
                    layout,
                    counties);
            Measure.Timed own = Measure.median(() -> Measure.binrank("1g", command, "--suppress-below 5"));
            Measure.Timed plain = Measure.median(() -> Measure.binrank("1g", command));
            Measure.row(
                    "`" + layout + "`", own.seconds(), plain.seconds(), Measure.ratio(own.seconds() / plain.seconds()));
        }
    }

    private static void besideCompare(String title, Path file) throws Exception {
        Measure.Timed own =
                Measure.median(() -> Measure.binrank("1g", "describe --json --group g --value v --threshold 35", file));
        Measure.Timed peer =
                Measure.median(() -> Measure.binrank("1g", "compare --json --group g --value v --p asymptotic", file));
        assertThat(own.run().text("n")).isEqualTo(peer.run().text("n"));
        Measure.row(title, own.seconds(), peer.seconds(), Measure.ratio(own.seconds() / peer.seconds()));
    }

    /** Whole weights, as the ACS has. The large input is a hundred copies of one file. */
    static void replicates() throws Exception {
        String weight = "(20 + id % 181)";
        String columns = "floor(4 * " + Data.uniform(0) + ")::INT AS g, 0.1 + round(-20 * ln(" + Data.uniform(2)
                + "), 1) AS v, " + weight + "::INT AS w"
                + IntStream.rangeClosed(1, 80)
                        .mapToObj(r -> ", round(" + weight + " * (0.3 + 0.7 * floor(3 * " + Data.uniform(10 + r)
                                + ")))::INT AS rep" + r)
                        .collect(Collectors.joining());
        Path file = Data.file("replicates.csv", 1_000_000, columns);
        Measure.Timed own = Measure.median(() -> Measure.binrank("1g", REPLICATED, file));
        Measure.Timed peer = Measure.process(Map.of(), "Rscript scripts/peers/peers.R replicates", file);
        assertThat(own.run().estimate(0, "mean", "0", null).get("se").getAsDouble())
                .isCloseTo(Double.parseDouble(peer.run().succeeded().out()), withinPercentage(1e-3));
        Measure.head("80 replicate weights", "binrank, s", "R, s", "speed over R");
        Measure.row(
                "1 million records, csv", own.seconds(), peer.seconds(), Measure.ratio(peer.seconds() / own.seconds()));

        Path part = Data.file("replicates.parquet", 1_000_000, columns);
        Path many = Files.createDirectories(Measure.FOLDER.resolve("replicates"));
        for (int i = 0; i < 100; i++) {
            Files.copy(part, many.resolve(i + ".parquet"), StandardCopyOption.REPLACE_EXISTING);
        }
        Measure.Timed large = Measure.binrank("1g", REPLICATED, many);
        assertThat(large.run().text("n")).isEqualTo("100000000");
        Measure.row("100 million records, parquet", large.seconds(), "", "");
    }
}
