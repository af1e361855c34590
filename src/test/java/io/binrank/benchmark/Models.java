package io.binrank.benchmark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.binrank.Run;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.spark.deploy.SparkSubmit;

/** {@code regress} with ten terms: beside R and MLlib, beside its own scan, and in little memory. */
final class Models {
    private static final String FACTORS = "sex,race,region,smoker";
    private static final String TERMS = "regress --json --design age --factor " + FACTORS;
    private static final String ETA = "0.01 * age + 0.3 * sex + 0.1 * race - 0.1 * region + 0.2 * smoker";
    private static final String LATENT = ETA + " + ln(1 / (" + Data.uniform(5) + ") - 1)";
    private static final String BAND = "least(6, greatest(0, floor(" + LATENT + " + 2.5)))::INT AS v";
    private static final String TIME = "-ln(" + Data.uniform(5) + ") / exp(" + ETA + ")";
    private static final String END = "(" + Data.uniform(6) + ")";

    private Models() {}

    private static Path records(String name, long rows, String outcome) throws Exception {
        return Data.file(
                name,
                rows,
                "round(20 + 60 * %s, 6) AS age, floor(2 * %s)::INT AS sex, floor(4 * %s)::INT AS race, floor(4 * %s)::INT AS region, floor(3 * %s)::INT AS smoker, %s"
                        .formatted(
                                Data.uniform(0),
                                Data.uniform(1),
                                Data.uniform(2),
                                Data.uniform(3),
                                Data.uniform(4),
                                outcome));
    }

    static void besideR() throws Exception {
        Measure.head("model", "binrank, s", "R, s", "speed over R");
        besideR("1 million records in 7 bands, `clm`", "clm", records("ordinal.csv", 1_000_000, BAND), "");
        besideR("100,000 untied values, `orm`", "orm", records("untied.csv", 100_000, LATENT + " AS v"), "");
        String event = ", (" + TIME + " <= " + END + ")::INT AS e";
        String time = "least(" + TIME + ", " + END + ")";
        besideR(
                "1 million times in days, `coxph`",
                "coxph",
                records("days.csv", 1_000_000, "ceil(3650 * " + time + ")::INT AS v" + event),
                "--event e");
        besideR(
                "1 million untied times, `coxph`",
                "coxph",
                records("times.csv", 1_000_000, time + " AS v" + event),
                "--event e");
    }

    private static void besideR(String title, String task, Path file, String flags) throws Exception {
        Measure.Timed own = Measure.median(() -> Measure.binrank("1g", TERMS, "--value v", flags, file));
        String r = task.equals("orm")
                ? Objects.requireNonNullElse(System.getenv("RSCRIPT_WITH_RMS"), "Rscript")
                : "Rscript";
        beside(title, own, Measure.process(Map.of(), r, "scripts/peers/peers.R", task, file));
    }

    /** The peer prints the coefficient of age. */
    private static void beside(String title, Measure.Timed own, Measure.Timed peer) {
        assertThat(own.run().number("coefficients.0.estimate"))
                .isCloseTo(Double.parseDouble(peer.run().succeeded().out()), withinPercentage(0.1));
        Measure.row(title, own.seconds(), peer.seconds(), Measure.ratio(peer.seconds() / own.seconds()));
    }

    static void large() throws Exception {
        Path file = records("categorical.parquet", 100_000_000, BAND);
        Measure.Timed own =
                Measure.median(() -> Measure.binrank("1g", "regress --json --value v --factor", FACTORS, file));
        Measure.Timed scan = Measure.median(() -> Measure.binrank(
                "1g",
                "count --value v --group sex --strata race,region,smoker --overwrite --output",
                Measure.FOLDER.resolve("counts"),
                file));
        Measure.head("records", "regress, s", "count, s", "ratio");
        Measure.row(
                "100 million, four factors",
                own.seconds(),
                scan.seconds(),
                Measure.ratio(own.seconds() / scan.seconds()));
        Measure.Timed continuous =
                Measure.binrank("1g", TERMS, "--value v", records("continuous.parquet", 50_000_000, BAND));
        assertThat(continuous.run().text("n")).isEqualTo("50000000");
        Measure.row("50 million, with a continuous covariate", continuous.seconds(), "", "");
    }

    static void besideMllib() throws Exception {
        Path file = records("binary.parquet", 10_000_000, "(" + LATENT + " > 1)::INT AS v");
        List<String> submit = Run.words(
                Measure.javaCommand(System.getProperty("java.class.path"), SparkSubmit.class),
                "--master local[2] --conf spark.ui.enabled=false --conf spark.driver.host=127.0.0.1");
        Measure.head("model", "binrank, s", "MLlib, s", "speed over MLlib");
        beside(
                "Logistic, 10 million records",
                Measure.process(Map.of(), submit, "target/binrank.jar", TERMS, "--value v", file),
                Measure.process(Map.of(), submit, "--class", PeerLogistic.class.getName(), "target/binrank.jar", file));
    }
}
