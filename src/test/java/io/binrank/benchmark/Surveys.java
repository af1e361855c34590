package io.binrank.benchmark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** Survey designs: beside R's {@code svyranktest}, beside the unweighted scan, and with more clusters than the driver can hold. */
final class Surveys {
    private static final String COMPARE = "compare --group g --value v --json --p asymptotic";
    private static final String DESIGN = "--survey-weight w --cluster psu --survey-strata h";
    private static final String CUTS = "--cuts 5,10,15,25,35,50";

    private Surveys() {}

    /** Four groups, with weights that all differ, and the rows in no order. */
    private static Path records(String name, long rows, int clusters, int strata, int decimals) throws Exception {
        String cluster = "floor(" + clusters + " * " + Data.uniform(1) + ")::INT";
        return Data.file(
                name,
                rows,
                "floor(4 * " + Data.uniform(0) + ")::INT AS g, " + cluster + " AS psu, " + cluster + " % " + strata
                        + " AS h, round(-20 * ln(" + Data.uniform(2) + "), " + decimals
                        + ") AS v, round(1000 * exp(3 * " + Data.uniform(3) + "), 6) AS w");
    }

    static void besideR() throws Exception {
        Measure.head("1 million records in 3,000 clusters, csv", "binrank, s", "R, s", "speed over R");
        for (int decimals : new int[] {12, 1, -1}) {
            Path file = records("survey-" + decimals + ".csv", 1_000_000, 3_000, 100, decimals);
            Measure.Timed own = Measure.median(() -> Measure.binrank("1g", COMPARE, DESIGN, file));
            Measure.Timed peer = Measure.process(Map.of(), "Rscript scripts/peers/peers.R survey", file);
            double statistic = Double.parseDouble(peer.run().succeeded().out());
            // With ties, R's ranks depend on the order of the rows.
            assertThat(own.run().number("tests.0.statistic"))
                    .isCloseTo(statistic, withinPercentage(decimals > 1 ? 1e-3 : 1));
            Measure.row(
                    decimals > 1
                            ? "untied values"
                            : decimals > 0 ? "values with one decimal" : "values rounded to tens",
                    own.seconds(),
                    peer.seconds(),
                    Measure.ratio(peer.seconds() / own.seconds()));
        }
    }

    static void besideUnweighted() throws Exception {
        Measure.head("100 million records in 7 intervals", "with the design, s", "without, s", "ratio");
        for (String format : List.of("parquet", "csv")) {
            scan("3,000 clusters, " + format, records("survey." + format, 100_000_000, 3_000, 100, 2));
        }
    }

    private static void scan(String title, Path file) throws Exception {
        Measure.Timed own = Measure.median(() -> Measure.binrank("1g", COMPARE, DESIGN, CUTS, file));
        Measure.Timed plain = Measure.median(() -> Measure.binrank("1g", COMPARE, CUTS, file));
        assertThat(own.run().text("counts")).isEqualTo(plain.run().text("counts"));
        Measure.row(title, own.seconds(), plain.seconds(), Measure.ratio(own.seconds() / plain.seconds()));
    }

    /** The rows of a cluster lie far apart, so nothing can be added up before the shuffle. */
    static void manyClusters() throws Exception {
        Path file = Data.file(
                "children.parquet",
                100_000_000,
                "id % 4 AS g, id % 30000000 AS psu, round(-20 * ln(" + Data.uniform(2)
                        + "), 2) AS v, round(1000 * exp(3 * " + Data.uniform(3) + "), 6) AS w");
        Measure.Timed own = Measure.binrank("1g", COMPARE, "--survey-weight w --cluster psu", CUTS, file);
        assertThat(own.run().text("design.clusters")).isEqualTo("30000000");
        Measure.head("100 million records in 7 intervals", "s");
        Measure.row("30 million clusters, parquet", own.seconds());
    }
}
