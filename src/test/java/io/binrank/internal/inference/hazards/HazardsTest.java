package io.binrank.internal.inference.hazards;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.binrank.BruteForce;
import io.binrank.InFolder;
import io.binrank.Reference;
import io.binrank.Run;
import io.binrank.inference.UndefinedTestException;
import io.binrank.inference.hazards.HazardsFit;
import io.binrank.internal.inference.model.DesignMatrix;
import io.binrank.internal.math.Vectors;
import io.binrank.internal.math.Whitening;
import io.binrank.internal.table.PooledLevels;
import io.binrank.score.Scores;
import io.binrank.table.CountTable;
import io.binrank.table.ResponseTable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class HazardsTest extends InFolder {
    private static final Path DATA = Reference.FOLDER.resolve("hazards.csv");
    private static final String[] CHI_SQUARE = {"statistic", "df", "p_value"};

    private static Run hazards(Object... flags) {
        return Run.of("hazards --json --group group --design c1,c2,c3", Run.words(flags));
    }

    private static double[] each(Run run, String list, String key) {
        return run.at(list).getAsJsonArray().asList().stream()
                .flatMapToDouble(
                        item -> Reference.numbers(item.getAsJsonObject().get(key)))
                .toArray();
    }

    @ParameterizedTest
    @CsvSource({
        "continuous, logrank",
        "continuous, wilcoxon",
        "grouped, logrank",
        "grouped, wilcoxon",
        "grouped, normal",
        "censored, wilcoxon"
    })
    void agreesWithTheReference(String kind, String scores) throws IOException {
        Object[] input = !kind.equals("censored")
                ? new Object[] {DATA, "--scores " + scores + " --value " + (kind.equals("grouped") ? "g1,g2" : "u1,u2")}
                : new Object[] {
                    "--value a,b --event da,db",
                    file(
                            "c.csv",
                            "group,c1,c2,c3,a,b,da,db"
                                    + Reference.rows("hazards.csv").stream()
                                            .map(row -> "|" + row[0] + "," + row[1] + "," + row[2] + "," + row[3] + ","
                                                    + Math.min(row[4], row[8]) + "," + Math.min(row[5], row[8]) + ","
                                                    + (row[4] <= row[8]) + "," + (row[5] <= row[8] ? 1 : 0))
                                            .collect(Collectors.joining()))
                };
        String key = "hazards/" + kind + "/" + scores + "/";
        Run run = hazards(Run.words(input), "--hypothesis c2 --power-at 0.25,0.15 --power-records 1000");
        Reference.check(key + "T", each(run, "responses", "t"));
        Reference.check(key + "initial", each(run, "responses", "initial"));
        Reference.check(key + "beta", each(run, "coefficients", "estimate"));
        Reference.check(key + "se", each(run, "coefficients", "se"));
        Reference.check(key + "cov", Reference.numbers(run.at("covariance")).toArray());
        Reference.check(key + "wald_c2", Reference.of(run, "wald", "", CHI_SQUARE));
        Reference.check(key + "wald_all", Reference.of(hazards(input), "wald", "", CHI_SQUARE));
        Reference.check(key + "goodness_of_fit", Reference.of(run, "fit", "", CHI_SQUARE));
        if (!kind.equals("censored")) {
            Reference.check(key + "model_se", each(run, "responses", "model_se"));
            Reference.check(key + "lack_of_fit", Reference.of(run, "fit-response", "response", "statistic"));
        }
        Reference.keys(key + "power_c2")
                .forEach(power -> Reference.check(power, run.number("power.noncentrality"), run.number("power.power")));
    }

    @Test
    void theInnerQuantitiesAgreeWithTheReference() {
        double[][] counts = new double[12][5];
        double[][] rows = new double[6][];
        for (double[] row : Reference.rows("hazards.csv")) {
            counts[2 * (int) row[0] - 2][(int) row[6] - 1]++;
            rows[(int) row[0] - 1] = Arrays.copyOfRange(row, 1, 4);
        }
        double[] levels = {1, 2, 3, 4, 5};
        List<String> terms = List.of("c1", "c2", "c3");
        ExpectedScores expected = new RankEstimator(
                        new KaplanMeierCurves(new PooledLevels(levels, levels, counts, false), false),
                        Scores.SAVAGE,
                        "g1")
                .fit(new DesignMatrix(terms, terms, rows))
                .expected();
        String key = "hazards/grouped/logrank/response1_";
        Reference.check(
                key + "tau",
                Arrays.stream(expected.means)
                        .map(mean -> mean + Reference.value(key + "level_scores")[0])
                        .toArray());
        Reference.check(
                key + "D",
                IntStream.range(0, 18)
                        .mapToDouble(i -> expected.jacobian[i % 3][i / 3])
                        .toArray());
        Reference.check(
                key + "V",
                Arrays.stream(expected.covariance())
                        .flatMapToDouble(Arrays::stream)
                        .toArray());
    }

    @Test
    void withoutEffectsTheFormIsKruskalWallis() {
        long[][] counts = new long[6][5];
        Reference.rows("hazards.csv").forEach(row -> counts[(int) row[0] - 1][(int) row[6] - 1]++);
        CountTable table = CountTable.of(counts);
        double[] shares = Vectors.scaled(Vectors.toDoubles(table.groupTotals()), 1.0 / table.total());
        double[] levels = Vectors.scaled(Vectors.toDoubles(table.levelTotals()), 1.0 / table.total());
        double[] scores = Scores.WILCOXON.ofShares().ofLevels(levels);
        ExpectedScores none = expectation(shares, levels, scores, new double[6], 0);
        double[] residuals = IntStream.range(0, 6)
                .mapToDouble(k ->
                        BruteForce.weighted(counts[k], scores) / table.groupTotals()[k] - scores[0] - none.means[k])
                .toArray();
        Reference.check(
                "hazards/null_form_g1",
                table.total() * Whitening.of(none.covariance()).quadraticForm(residuals));
    }

    @ParameterizedTest
    @ValueSource(strings = {"wilcoxon", "logrank", "normal"})
    void fineLevelsApproachTheContinuousLimit(String name) {
        double[] levels = DoubleStream.generate(() -> 1e-5).limit(100_000).toArray();
        double[] scores = (name.equals("wilcoxon")
                        ? Scores.WILCOXON
                        : name.equals("normal") ? Scores.NORMAL : Scores.SAVAGE)
                .ofShares()
                .ofLevels(levels);
        double lowest = scores[0] + (name.equals("logrank") ? 1 : 0);
        assertThat(Arrays.stream(
                                expectation(new double[] {0.2, 0.3, 0.5}, levels, scores, new double[] {0, 1, 2.5}, 0.5)
                                        .means)
                        .map(mean -> mean + lowest)
                        .toArray())
                .containsExactly(Reference.value("tau_continuous/" + name), within(2e-6));
    }

    private static ExpectedScores expectation(
            double[] shares, double[] levels, double[] scores, double[] covariate, double beta) {
        double mean = Vectors.dot(shares, covariate);
        return new ExpectedScores(
                shares,
                Arrays.stream(Vectors.cumulativeSums(levels), 0, levels.length - 1)
                        .map(below -> 1 - below)
                        .toArray(),
                IntStream.range(1, scores.length)
                        .mapToDouble(l -> scores[l] - scores[l - 1])
                        .toArray(),
                Arrays.stream(covariate).mapToObj(c -> new double[] {c - mean}).toArray(double[][]::new),
                new double[] {beta});
    }

    @Test
    void binaryResponsesAgreeWithRsCloglogModel() {
        ResponseTable.Builder table = ResponseTable.builder("a", "b");
        Map<String, double[]> covariates = new HashMap<>();
        for (int group : new int[] {1, 4}) {
            Reference.rows("hazards.csv").stream()
                    .filter(row -> row[0] == group)
                    .limit(68)
                    .forEach(row -> {
                        table.add("g" + group, row[6] > 2 ? 1 : 0, row[7] > 2 ? 1 : 0);
                        covariates.put("g" + group, new double[] {row[1]});
                    });
        }
        HazardsFit fit = HazardsFit.of(table.build(), List.of("c1"), covariates);
        Reference.check("hazards/binary/beta", fit.estimate("a", "c1"), fit.estimate("b", "c1"));
        Reference.check(
                "hazards/binary/cov",
                Arrays.stream(fit.covariance()).flatMapToDouble(Arrays::stream).toArray());
        assertThat(fit.wald(new double[][] {{1, 0}}).statistic())
                .isCloseTo(Math.pow(fit.estimate("a", "c1") / fit.standardError("a", "c1"), 2), within(1e-10));
        assertThatThrownBy(fit::goodnessOfFit).isInstanceOf(UndefinedTestException.class);
    }

    @Test
    void factorsBecomeDummiesAndGroupsTheirCombinations() {
        Run factors = Run.of("hazards --json --value g1,g2 --factor c1,c2,c3", DATA);
        Reference.check("hazards/grouped/logrank/beta", each(factors, "coefficients", "estimate"));
        assertThat(factors.text("terms")).isEqualTo("['c1=1','c2=1','c3=1']");
        assertThat(factors.text("groups.1.name")).isEqualTo("c1=0, c2=0, c3=1");
        Run crossed = Run.of("run jobs/arteries-hazards.conf --json --interactions --hypothesis months:diet");
        assertThat(crossed.text("terms")).endsWith("'months:diet=fat','months:diet=fish oil']");
        assertThat(crossed.number("tests.0.df")).isEqualTo(4);
        assertThat(Run.of(
                                "hazards --json --value left --group diet --factor diet --groups fat,control jobs/data/arteries.csv")
                        .text("terms"))
                .isEqualTo("['diet=control']");
    }

    @Test
    void aContrastFileNamesTermsOrCoefficients() throws IOException {
        Reference.check(
                "hazards/grouped/logrank/wald_c2",
                Reference.of(
                        hazards(DATA, "--value g1,g2 --contrast", file("m.csv", "C2,|1,")),
                        "contrast",
                        "",
                        CHI_SQUARE));
        Reference.check(
                "hazards/grouped/logrank/wald_c2",
                Reference.of(
                        hazards(DATA, "--value g1,g2 --contrast", file("m.txt", "0 1 0")), "contrast", "", CHI_SQUARE));
        double[] beta = Reference.value("hazards/grouped/logrank/beta");
        double[] cov = Reference.value("hazards/grouped/logrank/cov");
        assertThat(
                        Reference.of(
                                hazards(DATA, "--value g1,g2 --contrast", file("g.csv", "\ufeffg1:c1;g2:c1|0,5;-0,5")),
                                "contrast",
                                "",
                                "statistic")[0])
                .isCloseTo(Math.pow(beta[0] - beta[3], 2) / (cov[0] + cov[21] - 2 * cov[3]), within(1e-6));
        hazards(DATA, "--value g1 --contrast", file("bad.csv", "c9|1")).refused("c9", "c1, c2, c3");
        hazards(DATA, "--value g1 --contrast", file("short.csv", "c1,c2|1")).refused("2 numbers");
    }

    @Test
    void whatCannotBeEstimatedGetsAMessageAndNoNumber() throws IOException {
        Run.of("hazards --value u1 --design c1,c2,c3 --factor group", DATA).refused("rank-deficient", "'group=");
        Run.of("hazards --value u1 --group group --design g2", DATA).refused("'g2' varies within the group");
        Run.of("hazards --value left --design diet jobs/data/arteries.csv").refused("--factor");
        hazards(DATA, "--value u1 --hypothesis c7").refused("no term 'c7'");
        Run apart = Run.of(
                "hazards --json --value v --group g",
                file(
                        "a.csv",
                        "g,v"
                                + IntStream.range(0, 40)
                                        .mapToObj(i -> "|" + i / 20 + "," + i)
                                        .collect(Collectors.joining())));
        assertThat(apart.text("reason")).contains("separated");
        assertThat(apart.text("coefficients") + apart.text("tests")).isEqualTo("[][]");
    }

    @Test
    void thinFollowUpStaysNearCoxAndSaysWhatWasUsed() throws IOException {
        List<ThinDataStudyTest.Subject> subjects = IntStream.range(0, 60)
                .mapToObj(i -> new ThinDataStudyTest.Subject(
                        i % 2, (i * 37 % 61 + 1) / (i % 2 == 1 ? 1.7 : 1.01), i % 3 == 0 || i % 5 == 0))
                .toList();
        // R's survival::coxph.
        assertThat(ThinDataStudyTest.cox(subjects)).isCloseTo(0.76069767605754, within(1e-7));
        Path records = file(
                "c.csv",
                subjects.stream()
                        .map(one -> "|" + one.x() + "," + one.time() + "," + one.event())
                        .collect(Collectors.joining("", "x,t,e", "")));
        Run run = Run.of("hazards --value t --event e --design x --json", records);
        assertThat(run.number("coefficients.0.estimate"))
                .isCloseTo(0.7607, within(0.5 * run.number("coefficients.0.se")));
        assertThat(run.number("coefficients.0.p_value")).isCloseTo(run.number("tests.0.p_value"), within(1e-12));
        assertThat(run.number("responses.0.follow_up.events")).isEqualTo(28);
        assertThat(Run.of("hazards --value t --event e --design x", records).out())
                .contains("Follow-up of t is used up to", "28 events");
        // At the level of its own p-value, an interval just reaches 0.
        assertThat(Run.of(
                                "hazards --value t --event e --design x --json --alpha "
                                        + run.number("tests.0.p_value"),
                                records)
                        .number("coefficients.0.interval.0"))
                .isCloseTo(0, within(1e-9));
    }

    @Test
    void aGroupWhoseLastSubjectIsItsOnlyEventIsUncertain() throws IOException {
        String rows = IntStream.range(1, 301)
                        .mapToObj(i -> "|0," + i + "," + (i % 4 == 0))
                        .collect(Collectors.joining("", "x,t,e", ""))
                + IntStream.range(1, 16)
                        .mapToObj(i -> "|1," + (3 * i + 0.5) + "," + (i == 15))
                        .collect(Collectors.joining());
        // One event cannot fix a log hazard ratio to better than about 1, as in the Poisson model.
        assertThat(Run.of("hazards --value t --event e --design x --json", file("c.csv", rows))
                        .number("coefficients.0.se"))
                .isGreaterThan(0.8);
    }

    @Test
    void aSmallGroupThatIsAllTiedIsNotToBeTrusted() throws IOException {
        assertThat(Run.of("hazards --group g --value v --count n", file("t.csv", "g,v,n|a,1,300|a,2,300|a,3,300|b,2,4"))
                        .err())
                .contains("Do not trust", "model_se");
    }

    @Test
    void oneLimitForAllIsATopLevel() throws IOException {
        String flags = "hazards --json --group g --value v --count n --scores wilcoxon";
        Path table = file("l.csv", "g,v,e,n|a,1,1,9|a,2,1,4|a,3,0,20|b,1,1,3|b,2,1,5|b,3,0,30");
        assertThat(Run.of(flags, "--event e", table).text("coefficients"))
                .isEqualTo(Run.of(flags, table).text("coefficients"));
    }

    @Test
    void eventsThatTieWithCensoredTimesOnTheCutsNeedThemClosedOnTheRight() throws IOException {
        // Both groups lose a tenth of those at risk at each time, so the coefficient is 0. Only b is censored early.
        Path times = file(
                "t.csv",
                "g,v,e,n|a,1,1,1000|a,2,1,900|a,3,1,810|a,4,1,729|a,4,0,6561|"
                        + "b,1,1,1000|b,1,0,5000|b,2,1,400|b,2,0,1600|b,3,1,200|b,3,0,800|b,4,1,100|b,4,0,900");
        String flags = "hazards --json --group g --value v --count n --event e";
        Run.of(flags, times, "--cuts 1,2,3,4").refused("--closed right");
        assertThat(Run.of(flags, times, "--cuts 1,2,3,4 --closed left").text("warnings"))
                .contains("the same cuts as censored times");
        Run right = Run.of(flags, times, "--cuts 1,2,3,4 --closed right");
        assertThat(right.number("coefficients.0.estimate")).isCloseTo(0, within(1e-9));
        assertThat(right.err()).isEmpty();
        assertThat(Run.of(flags.replace("--json ", ""), times, "--cuts 1,2,3,4 --closed right")
                        .out())
                .contains("5,139 of the 5,139 events; 14,861 of 20,000");
    }

    @Test
    void cutsAndLabelsGiveTheSameFitAndCensoringMustLieOnACut() throws IOException {
        String flags = "hazards --json --group g --value v --count n";
        Run labels = Run.of(
                flags,
                "--event e",
                file("l.csv", "g,v,e,n|a,<5,1,30|a,<5,0,10|a,5-9,1,20|a,10+,1,20|b,<5,1,15|b,5-9,1,25|b,10+,1,30"));
        Path numbers = file("n.csv", "g,v,e,n|a,2,1,30|a,5,0,10|a,5,1,20|a,12,0,20|b,4,1,15|b,7,1,25|b,10,1,30");
        assertThat(Run.of(flags, "--event e --cuts 5,10 --closed left", numbers).number("coefficients.0.estimate"))
                .isCloseTo(labels.number("coefficients.0.estimate"), within(1e-12));
        Run.of(flags, "--event e --cuts 4,10", numbers).refused("censored between two cuts");
        Run.of(flags, file("o.csv", "g,v,n|a,<5,5|a,3,5|b,7,5|b,<5,5")).refused("overlap");
        Run.of(flags, "--event e", file("e.csv", "g,v,n,e|a,1,1,2")).refused("1 (observed)");
    }
}
