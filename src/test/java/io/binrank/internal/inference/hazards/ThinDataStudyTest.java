package io.binrank.internal.inference.hazards;

import static io.binrank.internal.inference.Simulation.if1;
import static io.binrank.internal.inference.Simulation.least;
import static io.binrank.internal.inference.Simulation.most;
import static org.assertj.core.api.Assertions.assertThat;

import io.binrank.inference.UndefinedTestException;
import io.binrank.internal.inference.Analysis;
import io.binrank.internal.inference.Simulation;
import io.binrank.internal.inference.TestSettings;
import io.binrank.internal.inference.model.Coefficients;
import io.binrank.internal.inference.model.DesignMatrix;
import io.binrank.internal.inference.model.ModelData;
import io.binrank.internal.table.ResponseCounts;
import io.binrank.permutation.Workers;
import io.binrank.score.Scores;
import io.binrank.table.ResponseTable;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Wald's test of two groups under heavy censoring, and with tiny, lopsided and heavily tied groups. */
@Tag("study")
class ThinDataStudyTest {
    private static final int STUDIES = 6_000;
    private static final DesignMatrix DESIGN = new DesignMatrix(List.of("x"), List.of("x"), new double[][] {{1}, {0}});

    record Subject(int x, double time, boolean event) {}

    private static Analysis<HazardsResults> analyse(List<Subject> subjects) {
        ResponseTable.Builder table = ResponseTable.builder("t");
        subjects.forEach(one -> table.addMany("x" + one.x, 1, new double[] {one.time}, new boolean[] {!one.event}));
        ResponseCounts data = table.build().responses();
        return new HazardsAnalyser(
                        data.censored() ? Scores.WILCOXON : Scores.SAVAGE,
                        0,
                        List.of(),
                        null,
                        new double[0],
                        0,
                        TestSettings.DEFAULT)
                .analyse(new ModelData(data, DESIGN, List.of()), Workers.callingThread());
    }

    /** Cox's estimate for untied times, by bisection on the partial likelihood's score. HazardsTest holds it to R's coxph. */
    static double cox(List<Subject> subjects) {
        List<Subject> latestFirst = subjects.stream()
                .sorted(Comparator.comparingDouble(one -> -one.time))
                .toList();
        double low = -20;
        double high = 20;
        while (high - low > 1e-9) {
            double ratio = Math.exp((low + high) / 2);
            double[] atRisk = new double[2];
            double score = 0;
            for (Subject one : latestFirst) {
                atRisk[one.x]++;
                score += one.event ? one.x - ratio * atRisk[1] / (atRisk[0] + ratio * atRisk[1]) : 0;
            }
            low = score > 0 ? (low + high) / 2 : low;
            high = score > 0 ? high : Math.log(ratio);
        }
        return low;
    }

    /** The observed information of Cox's partial likelihood. */
    private static double information(List<Subject> subjects, double estimate) {
        double[] atRisk = new double[2];
        double information = 0;
        for (Subject one : subjects.stream()
                .sorted(Comparator.comparingDouble(subject -> -subject.time))
                .toList()) {
            atRisk[one.x] += Math.exp(estimate * one.x);
            information += one.event ? atRisk[0] * atRisk[1] / Math.pow(atRisk[0] + atRisk[1], 2) : 0;
        }
        return information;
    }

    /** Studies in which an estimate is infinite, as when a group has no event, are left out of both methods' figures. */
    @ParameterizedTest
    @CsvSource({
        "50, 50, 0.75, 0",
        "50, 50, 0.89, 0",
        "200, 200, 0.75, 0",
        "200, 200, 0.89, 0",
        "15, 300, 0.75, 0",
        "15, 300, 0.89, 0",
        "200, 200, 0.8, 0.7"
    })
    void heavyCensoring(int first, int second, double censored, double effect) {
        double[] means = Simulation.means(STUDIES, random -> {
            List<Subject> subjects = IntStream.range(0, first + second)
                    .mapToObj(i -> {
                        double time = random.nextExponential() / Math.exp(i < first ? effect : 0);
                        double end = random.nextExponential() * (1 - censored) / censored;
                        return new Subject(i < first ? 1 : 0, Math.min(time, end), time <= end);
                    })
                    .toList();
            try {
                Coefficients found = analyse(subjects).details().coefficients();
                double own = found.values()[0] - effect;
                double cox = cox(subjects) - effect;
                return Math.abs(cox) > 10
                        ? new double[9]
                        : new double[] {
                            1,
                            if1(isOutside(effect, found.confidenceInterval(0, 1.959964))),
                            own,
                            own * own,
                            cox,
                            cox * cox,
                            if1(isOutside(effect, found.confidenceInterval(0, 3.290527))),
                            if1(isOutside(effect, found.confidenceInterval(0, 4.891638))),
                            if1(Math.abs(cox) * Math.sqrt(information(subjects, cox + effect)) > 4.891638)
                        };
            } catch (UndefinedTestException e) {
                return new double[9];
            }
        });
        double spread =
                Math.sqrt((means[3] * means[0] - means[2] * means[2]) / (means[5] * means[0] - means[4] * means[4]));
        System.out.printf(
                Locale.ROOT,
                "FIGURE hazards, %d + %d, %.0f%% censored, effect %.1f: estimable %.1f%% | size %.1f%% | spread over Cox's %.2f | under 0.001 %.2f%% | under 1e-6 %.0f, by Cox's Wald test %.0f%n",
                first,
                second,
                100 * censored,
                effect,
                100 * means[0],
                100 * means[1] / means[0],
                spread,
                100 * means[6] / means[0],
                Simulation.studiesRun(STUDIES) * means[7],
                Simulation.studiesRun(STUDIES) * means[8]);
        // A collapsed standard error hardly moves the size at 5%, and shows only further out.
        assertThat(means[6] / means[0]).isLessThanOrEqualTo(most(0.005, STUDIES));
        assertThat(means[7]).isLessThanOrEqualTo(means[8]);
        assertThat(means[1] / means[0]).isBetween(least(0.03, STUDIES), most(0.065, STUDIES));
        assertThat(spread).isLessThanOrEqualTo(1.25);
    }

    /** The values are exponential, but so large a share of them lies in one lowest level. */
    @ParameterizedTest
    @CsvSource({
        "5, 5, 0",
        "15, 15, 0",
        "10, 300, 0",
        "50, 50, 0",
        "30, 600, 0",
        "60, 600, 0",
        "30, 30, 0.9",
        "40, 400, 0.9",
        "400, 400, 0.9"
    })
    void smallGroupsHoldTheLevelOrWarn(int first, int second, double tied) {
        double[] means = Simulation.means(STUDIES, random -> {
            try {
                Analysis<HazardsResults> found = analyse(IntStream.range(0, first + second)
                        .mapToObj(i -> new Subject(i < first ? 1 : 0, value(random, tied), true))
                        .toList());
                return new double[] {
                    1,
                    if1(found.tests().get(0).result().pValue() <= 0.05),
                    if1(!found.warnings().isEmpty())
                };
            } catch (UndefinedTestException e) {
                return new double[3];
            }
        });
        double size = means[1] / means[0];
        Simulation.print(
                "hazards, " + first + " + " + second + ", tied " + tied + ": size, warns", size, means[2] / means[0]);
        assertThat((size >= least(0.03, STUDIES) && size <= most(0.065, STUDIES))
                        || means[2] / means[0] >= least(0.9, STUDIES))
                .isTrue();
    }

    private static boolean isOutside(double value, double[] interval) {
        return value < interval[0] || value > interval[1];
    }

    private static double value(Random random, double tied) {
        return random.nextDouble() < tied ? 0 : random.nextExponential();
    }
}
