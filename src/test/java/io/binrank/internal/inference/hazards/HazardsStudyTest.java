package io.binrank.internal.inference.hazards;

import static io.binrank.internal.inference.Simulation.if1;
import static io.binrank.internal.inference.Simulation.least;
import static io.binrank.internal.inference.Simulation.most;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.binrank.inference.hazards.HazardsFit;
import io.binrank.internal.inference.Simulation;
import io.binrank.table.ResponseTable;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Bias, coverage and size with 600 subjects in three dose groups, and two dependent responses of which dose affects one. */
@Tag("study")
class HazardsStudyTest {
    private static final int STUDIES = 6_000;
    private static final double EFFECT = 0.5;
    private static final double[] CUTS = {0.15, 0.4, 0.8, 1.5};
    private static final Map<String, double[]> DOSES =
            Map.of("0", new double[] {0}, "1", new double[] {1}, "2", new double[] {2});

    @ParameterizedTest
    @ValueSource(strings = {"continuous", "grouped", "censored"})
    void estimatesAreUnbiasedAndTestsHoldTheirSize(String kind) {
        double[] means = Simulation.means(STUDIES, random -> {
            HazardsFit fit = HazardsFit.of(study(kind, random), List.of("dose"), DOSES);
            double error = fit.estimate("affected", "dose") - EFFECT;
            return new double[] {
                error / EFFECT,
                if1(Math.abs(error) <= 1.959964 * fit.standardError("affected", "dose")),
                if1(fit.wald(new double[][] {{0, 1}}).pValue() <= 0.05),
                if1(fit.goodnessOfFit().pValue() <= 0.05)
            };
        });
        Simulation.print("hazards, " + kind + ": relative bias, coverage, size of wald, size of fit", means);
        assertThat(means[0]).isCloseTo(0, within(0.02));
        assertThat(means[1]).isBetween(least(0.93, STUDIES), most(0.968, STUDIES));
        assertThat(means[2]).isBetween(least(0.032, STUDIES), most(0.07, STUDIES));
        assertThat(means[3]).isBetween(least(0.032, STUDIES), most(0.07, STUDIES));
    }

    /** The times are exponential. Each is the least of its own and a shared one, which makes them dependent. */
    private static ResponseTable study(String kind, Random random) {
        ResponseTable.Builder table = ResponseTable.builder("affected", "unaffected");
        for (int i = 0; i < 600; i++) {
            double shared = random.nextExponential();
            double end = kind.equals("censored") ? 2 * random.nextExponential() : Double.POSITIVE_INFINITY;
            double[] times = new double[2];
            boolean[] exceeded = new boolean[2];
            for (int j = 0; j < 2; j++) {
                double time = 2 * Math.min(shared, random.nextExponential()) / Math.exp(j == 0 ? EFFECT * (i % 3) : 0);
                exceeded[j] = time > end;
                times[j] = kind.equals("grouped")
                        ? Arrays.stream(CUTS).filter(cut -> cut <= time).count()
                        : Math.min(time, end);
            }
            table.addMany(Integer.toString(i % 3), 1, times, exceeded);
        }
        return table.build();
    }
}
