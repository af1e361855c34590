package io.binrank.internal.inference.regress;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonElement;
import io.binrank.InFolder;
import io.binrank.Run;
import java.io.IOException;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvFileSource;
import org.junit.jupiter.params.provider.MethodSource;

/** {@code regress} beside R, on hard inputs, and under changes that must not matter. */
class RegressTest extends InFolder {
    private static final String COHORT = "src/test/resources/regress/cohort.csv";

    private static Run regress(Object... arguments) {
        return Run.of("regress --json", Run.words(arguments));
    }

    private static double[] column(Run run, String list, String key) {
        return run.at(list).getAsJsonArray().asList().stream()
                .mapToDouble(row -> row.getAsJsonObject().get(key).getAsDouble())
                .toArray();
    }

    private static double[] numbers(String text) {
        return Arrays.stream(text.split(" ")).mapToDouble(Double::parseDouble).toArray();
    }

    /** The values are R's; reference.R lies beside them. */
    @ParameterizedTest
    @CsvFileSource(resources = "/regress/values.tsv", delimiter = '\t')
    void coefficientsAndTheirErrorsAreRs(String source, String flags, String estimates, String errors) {
        Run run = regress(COHORT, flags);
        assertThat(column(run, "coefficients", "estimate"))
                .as(source)
                .containsExactly(numbers(estimates), within(1e-6));
        assertThat(column(run, "coefficients", "se")).as(source).containsExactly(numbers(errors), within(1e-6));
    }

    @Test
    void theTestOfProportionalHazardsIsCoxZphs() {
        // R: cox.zph(coxph(Surv(t, e) ~ x + g)).
        assertThat(
                        regress(COHORT, "--value t --event e --design x --factor g")
                                .at("tests")
                                .getAsJsonArray()
                                .asList()
                                .stream()
                                .map(JsonElement::getAsJsonObject)
                                .filter(test -> test.get("name").getAsString().equals("proportional-hazards"))
                                .mapToDouble(test -> test.get("statistic").getAsDouble())
                                .sorted()
                                .toArray())
                .containsExactly(new double[] {0.005663742804, 0.698471793589, 0.700579794039}, within(1e-6));
    }

    @Test
    void anAdjustedShareIsTheMeanOfThePredictions() {
        // R: mean(predict(glm(b ~ x + g, binomial), transform(d, g = "b"), type = "response")).
        Run run = regress(COHORT, "--value b --design x --factor g --threshold 1");
        assertThat(run.estimate(0, "adjusted_share", "g=b", 1).get("value").getAsDouble())
                .isCloseTo(0.6105604149, within(1e-8));
    }

    static Stream<Arguments> models() {
        return Stream.of(
                        "--link logit",
                        "--link probit",
                        "--link cloglog",
                        "--link lognormal",
                        "--event e",
                        "--event e --ties breslow --strata s")
                .flatMap(model -> IntStream.range(0, 2).mapToObj(seed -> Arguments.of(model, seed)));
    }

    /** Rows of g, s, x, v, e and a count. Without events, some values are limits or bands that overlap. */
    private static List<String[]> rows(String model, int seed) {
        Random random = new Random(seed);
        return IntStream.range(0, 70)
                .mapToObj(i -> {
                    int x = random.nextInt(9);
                    int v = (int) Math.ceil(3 * Math.exp(0.1 * x + random.nextGaussian()));
                    String value = model.contains("event") || seed == 0 || random.nextBoolean()
                            ? "" + v
                            : v < 3 ? "<3" : v + "-" + (v + 2);
                    return new String[] {
                        "g" + i % 3,
                        "" + i % 2,
                        "" + x,
                        value,
                        random.nextInt(4) == 0 ? "0" : "1",
                        "" + random.nextInt(4)
                    };
                })
                .toList();
    }

    private Run fit(String model, Stream<String[]> rows, String flags) throws IOException {
        return regress(
                file(
                        "rows.csv",
                        rows.map(row -> String.join(",", row)).collect(Collectors.joining("|", "g,s,x,v,e,n|", "|"))),
                "--value v --group g --design x",
                model,
                flags);
    }

    @ParameterizedTest
    @MethodSource("models")
    void countedRowsEqualTheirRecords(String model, int seed) throws IOException {
        List<String[]> rows = rows(model, seed);
        Run records = fit(
                model, rows.stream().flatMap(row -> Collections.nCopies(Integer.parseInt(row[5]), row).stream()), "");
        assertThat(fit(model, rows.stream(), "--count n").at("/analyses")).isEqualTo(records.at("/analyses"));
    }

    @ParameterizedTest
    @MethodSource("models")
    void rescalingACovariateChangesNothingElse(String model, int seed) throws IOException {
        List<String[]> rows = rows(model, seed);
        Run plain = fit(model, rows.stream(), "");
        double factor = seed == 0 ? 1e-6 : -1e5;
        rows.forEach(row -> row[2] = Double.toString(factor * (Double.parseDouble(row[2]) + 2000)));
        Run rescaled = fit(model, rows.stream(), "");
        for (String key : List.of("estimate", "se")) {
            double[] found = column(rescaled, "coefficients", key);
            found[0] *= key.equals("se") ? Math.abs(factor) : factor;
            assertThat(found).containsExactly(column(plain, "coefficients", key), within(1e-7));
        }
        assertThat(column(rescaled, "tests", "statistic"))
                .containsExactly(column(plain, "tests", "statistic"), within(1e-6));
    }

    @Test
    void aSeparatingTermGetsNoNumberAndTheOthersAreFitted() throws IOException {
        Run run = regress(file("t.csv", "g,v,n|a,0,30|a,1,10|b,0,20|b,1,20|c,0,15|"), "--group g --value v --count n");
        // Closed form: the odds ratio of a two-by-two table.
        assertThat(run.number("coefficients.0.ratio")).isCloseTo(3, within(1e-6));
        assertThat(run.at("coefficients.1.estimate").isJsonNull()).isTrue();
        assertThat(run.text("notices")).contains("terms-separate", "g=c");
    }

    @Test
    void collinearTermsAndMissingCovariatesAreNamed() throws IOException {
        Run run = regress(
                file("t.csv", "x,twice,z,v|1,2,1,1|2,4,0,3|3,6,1,2|4,8,0,1|5,10,1,3|6,12,0,2|,1,1,1|,1,,2|"),
                "--value v --design x,twice,z");
        assertThat(run.text("notices")).contains("terms-collinear", "twice");
        assertThat(run.text("missing_covariates")).isEqualTo("{'x':2,'z':1}");
    }

    @Test
    void tooManyTermsAreRefused() throws IOException {
        String rows = IntStream.range(0, 1_200)
                .mapToObj(i -> i % 600 + "," + i % 7)
                .collect(Collectors.joining("|", "f,v|", "|"));
        regress(file("t.csv", rows), "--value v --factor f").refused("500");
    }

    @Test
    void anArmWithoutEventsLeavesTheOtherTermsOfCoxsModel() throws IOException {
        Run run = regress(
                file("t.csv", "g,x,t,e|a,1,5,1|a,3,2,1|a,2,1,1|a,5,4,1|a,4,7,0|b,2,3,0|b,4,9,0|"),
                "--value t --event e --group g --design x");
        assertThat(run.number("coefficients.0.se")).isPositive();
        assertThat(run.text("notices")).contains("terms-separate", "g=b");
    }

    @Test
    void anEffectBesideASplineHoldsAtZero() throws IOException {
        // Closed form: x and minus x give the same splines, with other bases, and so the same effect at 0.
        double[] found = new double[2];
        for (int side = 0; side < 2; side++) {
            Random random = new Random(1);
            int sign = 1 - 2 * side;
            Run run = regress(
                    file(
                            "t.csv",
                            IntStream.range(0, 333)
                                    .mapToObj(i -> i % 2 + "," + sign * random.nextGaussian() + "," + random.nextInt(4))
                                    .collect(Collectors.joining("|", "g,x,v|", "|"))),
                    "--value v --group g --spline x --interactions");
            found[side] =
                    run.estimate(0, "odds_ratio", "g=1", null).get("value").getAsDouble();
        }
        assertThat(found[0]).isCloseTo(found[1], within(1e-7));
    }

    @Test
    void aLevelThatAReplicateLacksHasNoInterval() throws IOException {
        String rows = IntStream.range(0, 80)
                .mapToObj(i -> (i % 4 == 0 ? "b," : "a,") + i % 7 + ",3"
                        + IntStream.range(0, 4)
                                .mapToObj(r -> r == i % 4 ? ",0" : ",4")
                                .collect(Collectors.joining()))
                .collect(Collectors.joining("|", "g,v,w,r1,r2,r3,r4|", "|"));
        Run run = regress(
                file("t.csv", rows),
                "--value v --group g --survey-weight w --replicate-weights r* --replicate-method jk1");
        assertThat(run.at("coefficients.0.se").isJsonNull()).isTrue();
        assertThat(run.text("notices")).contains("few-clusters");
    }
}
