package io.binrank.internal.report.published;

import io.binrank.Internal;
import io.binrank.inference.TestResult;
import io.binrank.internal.Message;
import io.binrank.internal.inference.TestOutcome;
import io.binrank.internal.inference.estimate.EstimateTable;
import io.binrank.internal.table.Groups;
import io.binrank.internal.table.StratifiedTable;
import io.binrank.table.Cuts;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * What may be published of one analysis.
 *
 * @param by the label in each column that sets it apart, in the order of the columns
 * @param reason why no test has a value, or null if one has
 * @param warnings its own, and those about the input as a whole
 * @param outcomes all its tests; rounded, and without effect sizes, details and null distributions, if it is suppressed
 * @param primaryTest the one of the tests that stands for the analysis; it has a result
 * @param counts empty if it is suppressed
 * @param estimates without their figures if it is suppressed
 * @param details what its command shows besides
 */
@Internal
public record PublishedAnalysis<D>(
        Map<String, String> by,
        String value,
        Groups groups,
        @Nullable Message reason,
        List<Message> warnings,
        List<TestOutcome> outcomes,
        Optional<TestOutcome> primaryTest,
        Optional<Counts> counts,
        EstimateTable estimates,
        D details) {
    /**
     * The sizes and count tables of an analysis.
     *
     * @param tables of compare, its one table; of paired, the records by highest response; of hazards, each response's
     *     observed and censored records. If paired or hazards has no estimates, the group sizes as a table of one level.
     * @param foundCuts the cuts, if they were found from quantiles
     */
    public record Counts(
            long[] groupTotals,
            long rowsWithoutValue,
            List<StratifiedTable> tables,
            @Nullable Cuts foundCuts) {
        /** The number of records. */
        public long total() {
            return Arrays.stream(groupTotals).sum();
        }

        /** The first of the tables, which for compare and paired is the only one. */
        public StratifiedTable table() {
            return tables.get(0);
        }
    }

    /** Its tests, but for those at thresholds. */
    public List<TestOutcome> tests() {
        return outcomes.stream().filter(outcome -> !outcome.isAtThreshold()).toList();
    }

    /** The test of the shares at each threshold. */
    public List<TestOutcome> thresholdTests() {
        return outcomes.stream().filter(TestOutcome::isAtThreshold).toList();
    }

    /** The test at its first threshold, if that has a result. */
    public Optional<TestOutcome> firstThresholdTest() {
        return thresholdTests().stream().findFirst().filter(outcome -> outcome.result() != null);
    }

    /** Whether its counts, and whatever would reveal them, are withheld. */
    public boolean isSuppressed() {
        return counts.isEmpty();
    }

    /** The result of the primary test, which must be present. */
    public TestResult primaryResult() {
        return primaryTest.map(TestOutcome::result).orElseThrow();
    }

    PublishedAnalysis<D> mapTests(UnaryOperator<TestOutcome> change) {
        List<TestOutcome> changed = outcomes.stream().map(change).toList();
        Optional<TestOutcome> primary =
                primaryTest.map(test -> changed.get(outcomes.indexOf(test))).filter(test -> test.result() != null);
        return new PublishedAnalysis<>(
                by, value, groups, reason, warnings, changed, primary, counts, estimates, details);
    }

    PublishedAnalysis<D> with(EstimateTable rows) {
        return new PublishedAnalysis<>(
                by, value, groups, reason, warnings, outcomes, primaryTest, counts, rows, details);
    }

    PublishedAnalysis<D> without(Predicate<Message> warning) {
        return new PublishedAnalysis<>(
                by,
                value,
                groups,
                reason,
                warnings.stream().filter(warning.negate()).toList(),
                outcomes,
                primaryTest,
                counts,
                estimates,
                details);
    }

    PublishedAnalysis<D> with(Counts otherCounts, EstimateTable rows, D otherDetails) {
        return new PublishedAnalysis<>(
                by,
                value,
                groups,
                reason,
                warnings,
                outcomes,
                primaryTest,
                Optional.of(otherCounts),
                rows,
                otherDetails);
    }
}
