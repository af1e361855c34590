package io.binrank.internal.inference.regress;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import io.binrank.InFolder;
import io.binrank.Run;
import io.binrank.internal.inference.Simulation;
import io.binrank.internal.math.Vectors;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Bias, coverage and size of {@code regress}, and the size of log-rank tests (docs/validation.md, "Regression" and "Times to an event").
 * Each simulated study is one analysis of a run.
 */
@Tag("study")
class RegressionStudyTest extends InFolder {
    private static final int STUDIES = 2_000;
    private static final double EFFECT = 0.7;

    private static double logistic(Random random) {
        double u = random.nextDouble();
        return Math.log(u / (1 - u));
    }

    /** The cells g, x, c, v and e of one study. The first {@code exposed} records have the effect, and x has 0.5. */
    private static Stream<String> records(String form, int size, int exposed, double effect, Random random) {
        double[] frailties =
                form.contains("clusters") ? Vectors.of(size / 20, c -> 0.5 * random.nextGaussian()) : new double[size];
        return IntStream.range(0, size).mapToObj(i -> {
            boolean own = i < exposed;
            double x = Math.round(10 * random.nextGaussian()) / 10.0;
            double eta = (own ? effect : 0) + 0.5 * x + frailties[i / 20];
            String cells = (own ? "b," : "a,") + x + "," + i / 20 + ",";
            if (form.contains("times")) {
                double time = random.nextExponential() / Math.exp(eta);
                double end = random.nextDouble()
                        * (form.contains("heavily") ? 0.1 : 3)
                        / (form.contains("unequally") && own ? 5 : 1);
                return cells + (float) Math.min(time, end) + (time <= end ? ",1" : ",0");
            }
            double value = Math.exp(eta + (form.contains("lognormal") ? random.nextGaussian() : logistic(random)));
            double limit = own ? 2 : 0.5;
            return cells
                    + (form.contains("limits")
                            ? value < limit ? "<" + limit : "" + (float) value
                            : ""
                                    + DoubleStream.of(0.3, 1, 3, 10)
                                            .filter(cut -> value >= cut)
                                            .count())
                    + ",1";
        });
    }

    /** Values in five bands from clusters of 20, whose latent values have a correlation of 0.3 and a standard normal margin. */
    private static Stream<String> clustered(int size, int exposed, double effect, Random random) {
        double[] shared = Vectors.of(size / 20, c -> random.nextGaussian());
        return IntStream.range(0, size).mapToObj(i -> {
            double x = Math.round(10 * random.nextGaussian()) / 10.0;
            double value = (i < exposed ? effect : 0)
                    + 0.5 * x
                    + Math.sqrt(0.3) * shared[i / 20]
                    + Math.sqrt(0.7) * random.nextGaussian();
            return (i < exposed ? "b," : "a,") + x + "," + i / 20 + ","
                    + DoubleStream.of(-0.7, 0, 0.7, 1.4)
                            .filter(cut -> value >= cut)
                            .count() + ",1";
        });
    }

    private Path studies(String form, int size, int exposed, double effect) throws IOException {
        Random random = new Random(size + exposed);
        return file(
                "studies.csv",
                IntStream.range(0, Simulation.studiesRun(STUDIES))
                        .boxed()
                        .flatMap(s -> (form.equals("clusters")
                                        ? clustered(size, exposed, effect, random)
                                        : records(form, size, exposed, effect, random))
                                .map(row -> s + "," + row))
                        .collect(Collectors.joining("|", "study,g,x,c,v,e|", "|")));
    }

    /** One item of a list in each analysis, where it has a p-value. */
    private static List<JsonObject> found(String list, int position, Object... command) {
        return Run.of(Run.words(command), "--json --by study --group g --value v")
                .at("/analyses")
                .getAsJsonArray()
                .asList()
                .stream()
                .map(analysis -> analysis.getAsJsonObject().getAsJsonArray(list))
                .filter(items -> items.size() > position)
                .map(items -> items.get(position).getAsJsonObject())
                .filter(item -> !item.get("p_value").isJsonNull())
                .toList();
    }

    /** The share of all the studies. One without an answer claims nothing. */
    private static double share(List<JsonObject> found, Predicate<JsonObject> holds) {
        return (double) found.stream().filter(holds).count() / Simulation.studiesRun(STUDIES);
    }

    private static double rejected(List<JsonObject> found, double level) {
        return share(found, item -> item.get("p_value").getAsDouble() <= level);
    }

    private static double missed(List<JsonObject> found) {
        return share(
                found,
                item -> item.getAsJsonArray("interval").get(0).getAsDouble() > EFFECT
                        || item.getAsJsonArray("interval").get(1).getAsDouble() < EFFECT);
    }

    private static void check(double atFive, double atHalf) {
        assertThat(atFive).isLessThanOrEqualTo(Simulation.most(0.07, STUDIES));
        assertThat(atHalf).isLessThanOrEqualTo(Simulation.most(0.012, STUDIES));
    }

    @ParameterizedTest
    @CsvSource({
        "bands, 200, 100, ''",
        "bands, 30, 15, ''",
        "bands, 200, 5, ''",
        "limits, 60, 30, ''",
        "lognormal limits, 30, 15, --link lognormal",
        "times, 30, 15, --event e",
        "times, 200, 5, --event e",
        "times heavily censored, 200, 100, --event e",
        "times heavily censored, 200, 20, --event e",
        "clusters, 160, 80, --link probit --cluster c",
        "clusters, 240, 60, --link probit --cluster c"
    })
    void effectsAreCoveredAndTestsHoldTheirSize(String form, int size, int exposed, String flags) throws IOException {
        String command = "regress --design x " + flags;
        List<JsonObject> none = found("coefficients", 1, command, studies(form, size, exposed, 0));
        Path file = studies(form, size, exposed, EFFECT);
        List<JsonObject> usual = found("coefficients", 1, command, file);
        double[] figures = {
            usual.stream()
                                    .mapToDouble(item -> item.get("estimate").getAsDouble())
                                    .average()
                                    .orElseThrow()
                            / EFFECT
                    - 1,
            missed(usual),
            missed(found("coefficients", 1, command, file, "--alpha 0.005")),
            rejected(none, 0.05),
            rejected(none, 0.005),
            1 - share(usual, item -> true)
        };
        Simulation.print(form + ", " + exposed + " of " + size + ": bias, missed, rejected, no estimate", figures);
        check(figures[1], figures[2]);
        check(figures[3], figures[4]);
    }

    @ParameterizedTest
    @CsvSource({
        "times, 20, 10, ''",
        "times, 100, 5, ''",
        "times heavily censored, 200, 20, ''",
        "times censored unequally, 100, 10, ''",
        "times censored unequally, 100, 90, ''",
        "times heavily censored, 400, 60, --cluster c",
        "times in clusters, 120, 60, --cluster c",
        "times in clusters, 240, 60, --cluster c"
    })
    void logRankTestsHoldTheirSize(String form, int size, int exposed, String flags) throws IOException {
        Path file = studies(form, size, exposed, 0);
        List<JsonObject> own = found("tests", 0, "compare --event e", flags, file);
        List<JsonObject> plain = found("tests", 0, "compare --event e --p asymptotic", file);
        Simulation.print(
                "log-rank, " + form + " " + flags + ", " + exposed + " of " + size + ": default, chi-square",
                rejected(own, 0.05),
                rejected(own, 0.005),
                rejected(plain, 0.05),
                rejected(plain, 0.005));
        check(rejected(own, 0.05), rejected(own, 0.005));
    }
}
