package io.binrank.internal.report;

import static org.assertj.core.api.Assertions.assertThat;

import io.binrank.inference.Alternative;
import io.binrank.inference.TestResult;
import io.binrank.internal.Message;
import io.binrank.internal.aggregate.spec.Binning;
import io.binrank.internal.aggregate.spec.Selection;
import io.binrank.internal.inference.GroupComparison;
import io.binrank.internal.inference.Hypothesis;
import io.binrank.internal.inference.Scope;
import io.binrank.internal.inference.TestOutcome;
import io.binrank.internal.inference.TestSettings;
import io.binrank.internal.inference.procedure.InformativeStrata;
import io.binrank.internal.inference.procedure.Procedure;
import io.binrank.internal.inference.pvalue.ObservedStatistic;
import io.binrank.internal.inference.pvalue.StatisticDetails;
import io.binrank.internal.report.compare.CompareRenderer;
import io.binrank.internal.report.published.PublishedRun;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;

/** A test that the report has never heard of is described by its definition alone. */
class NewTestDescriptionTest {
    private record Novel() implements Procedure {
        @Override
        public String key() {
            return "novel";
        }

        @Override
        public String citation() {
            return "Doe's (2030) test";
        }

        @Override
        public Hypothesis hypothesis() {
            return Hypothesis.SCALE;
        }

        @Override
        public Evaluation evaluate(InformativeStrata strata, Alternative alternative) {
            throw new UnsupportedOperationException();
        }
    }

    @Test
    void itsCitationAndHypothesisWordTheReport() {
        Procedure test = new Novel();
        ObservedStatistic observed = ObservedStatistic.chiSquare(20, 2, new StatisticDetails.None());
        TestResult result = TestResult.asymptotic(test, observed, TestSettings.DEFAULT);
        TestOutcome outcome = TestOutcome.of(test, Scope.WHOLE, () -> result);
        CompareRenderer renderer = new CompareRenderer(
                new PublishedRun<>(
                        Selection.of("g", "v", null, new Binning.Distinct()),
                        Map.of(),
                        Optional.empty(),
                        List.of(),
                        List.of(),
                        Message.of("")),
                new GroupComparison(List.of(test), null, TestSettings.DEFAULT, List.of()),
                false,
                analysis -> Optional.empty());
        assertThat(renderer.methods()).isEqualTo("The groups were compared by Doe's (2030) test.");
        assertThat(renderer.conclusion(outcome, true)).isEqualTo("The groups differ in spread");
        // Closed form: with 2 degrees of freedom, p = exp(-20 / 2).
        assertThat(Phrases.statisticAndP(outcome, result)).isEqualTo("chi-square = 20.000, 2 df, p = 4.5e-5");
    }
}
