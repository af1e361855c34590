package io.binrank.api;

import static java.util.Objects.requireNonNull;

import io.binrank.InputException;
import io.binrank.Notice;
import io.binrank.inference.TestResult;
import io.binrank.inference.UndefinedTestException;
import io.binrank.internal.JavaVocabulary;
import io.binrank.internal.Message;
import io.binrank.internal.inference.TestOutcome;
import io.binrank.internal.math.Optionals;
import io.binrank.internal.report.Caller;
import io.binrank.internal.report.published.PublishedAnalysis;
import io.binrank.internal.source.cell.Labels;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;

/** One analysis of a run: one value column, or one set of responses, in one combination of the {@code by} columns. */
public sealed class AnalysisResult permits ComparisonResult.Analysis, HazardsResult.Analysis, RegressResult.Analysis {
    private final PublishedAnalysis<?> analysis;

    AnalysisResult(PublishedAnalysis<?> analysis) {
        this.analysis = analysis;
    }

    /** The label in each {@code by} column, in the order of the columns. */
    public Map<String, String> by() {
        return Collections.unmodifiableMap(analysis.by());
    }

    /** The value column, or the responses with commas between them. */
    public String value() {
        return analysis.value();
    }

    /** The groups that have records, in order. */
    public List<String> groups() {
        return List.copyOf(analysis.groups().names());
    }

    /** The records in each of the {@link #groups}. It is empty if, and only if, the analysis is suppressed. */
    public Optional<long[]> groupSizes() {
        return analysis.counts().map(counts -> counts.groupTotals().clone());
    }

    /** Why no test has a value, as when there is one group or one level. It is empty if any test has one. */
    public Optional<String> undefinedReason() {
        return Optional.ofNullable(analysis.reason()).map(Message::toString);
    }

    /** The test of the shares at each threshold, with a title such as {@code wilcoxon, threshold 5}. */
    public List<Test> thresholdTests() {
        return analysis.thresholdTests().stream().map(Test::new).toList();
    }

    /** Each test in each of its scopes, in the order of the JSON result. */
    public List<Test> tests() {
        return analysis.tests().stream().map(Test::new).toList();
    }

    /**
     * The result of one test.
     *
     * @param title as {@link Test#title} gives it
     * @throws InputException if there is no such test
     * @throws UndefinedTestException if the test, or the whole analysis, has no value
     */
    public TestResult test(String title) {
        for (TestOutcome outcome : analysis.tests()) {
            if (outcome.title().equals(title)) {
                if (outcome.result() == null) {
                    throw new UndefinedTestException(requireNonNull(outcome.reason()));
                }
                return outcome.result();
            }
        }
        if (analysis.reason() != null && analysis.tests().isEmpty()) {
            throw new UndefinedTestException(analysis.reason());
        }
        throw InputException.of(
                "There is no test %s. The tests are %s.",
                Labels.quote(title),
                Labels.quoteAll(
                        analysis.tests().stream().map(TestOutcome::title).toList()));
    }

    /** Every estimate of the analysis, in the order of the JSON result. A suppressed analysis keeps its rows, without their figures. */
    public List<NamedEstimate> allEstimates() {
        return analysis.estimates().rows().stream().map(NamedEstimate::new).toList();
    }

    /** The {@link #warnings} with their codes. */
    public List<Notice> notices() {
        return analysis.warnings().stream()
                .map(warning -> Caller.notice(warning, Notice.Level.WARNING, JavaVocabulary.INSTANCE))
                .toList();
    }

    /** What a reader of this analysis must know, in plain sentences. */
    public List<String> warnings() {
        return analysis.warnings().stream().map(Message::toString).toList();
    }

    @Override
    public String toString() {
        return value() + " " + by() + ": " + undefinedReason().orElseGet(() -> tests().toString());
    }

    /** One test of an analysis, or of a part of it. */
    public static final class Test {
        private final TestOutcome outcome;

        private Test(TestOutcome outcome) {
            this.outcome = outcome;
        }

        /** The test's name, and its scope if that is not the whole analysis: {@code wilcoxon}, {@code sign, group 2}, {@code sign, weighted}. */
        public String title() {
            return outcome.title();
        }

        /** The statistic and its p-value, unless the test has no value. */
        public Optional<TestResult> result() {
            return Optional.ofNullable(outcome.result());
        }

        /** Why there is no {@link #result}. */
        public Optional<String> undefinedReason() {
            return Optional.ofNullable(outcome.reason()).map(Message::toString);
        }

        /**
         * The p-value adjusted for the same test in the run's other analyses. It is empty in a run of one analysis, or
         * without an adjustment, and 0 only when it is below the range of a double.
         */
        public OptionalDouble adjustedP() {
            return Optionals.value(outcome.adjustedP());
        }

        /** The logarithm to base 10 of {@link #adjustedP}, accurate however small that is. */
        public OptionalDouble log10AdjustedP() {
            return Optionals.log10(outcome.adjustedP());
        }

        @Override
        public String toString() {
            return title() + " = " + result().map(TestResult::toString).orElse("undefined");
        }
    }
}
