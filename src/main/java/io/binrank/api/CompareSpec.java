package io.binrank.api;

import static java.util.Objects.requireNonNull;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.inference.Adjustment;
import io.binrank.inference.PairTest;
import io.binrank.inference.RankTest;
import io.binrank.inference.ShareInterval;
import io.binrank.internal.Lists;
import io.binrank.internal.aggregate.AggregationResult;
import io.binrank.internal.aggregate.Codebook;
import io.binrank.internal.aggregate.level.LevelReader;
import io.binrank.internal.aggregate.row.RowAccount;
import io.binrank.internal.aggregate.spec.Binning;
import io.binrank.internal.aggregate.spec.Selection;
import io.binrank.internal.inference.ComparisonDetails;
import io.binrank.internal.inference.GroupComparison;
import io.binrank.internal.inference.TestSettings;
import io.binrank.internal.inference.describe.Description;
import io.binrank.internal.inference.estimate.Estimator;
import io.binrank.internal.inference.estimate.Thresholds;
import io.binrank.internal.inference.pairwise.PairwiseComparisons;
import io.binrank.internal.inference.procedure.Procedure;
import io.binrank.internal.inference.procedure.SpreadTest;
import io.binrank.internal.inference.survey.SurveyComparison;
import io.binrank.internal.job.Source;
import io.binrank.internal.job.command.AnalysisJob;
import io.binrank.internal.job.command.CompareCommand;
import io.binrank.internal.job.command.SpecChecks;
import io.binrank.internal.report.ReportOptions;
import io.binrank.internal.source.cell.Labels;
import io.binrank.internal.table.StratifiedTable;
import io.binrank.permutation.Workers;
import io.binrank.table.CountTable;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What to compute of each count table: tests, and comparisons of pairs. Instances are immutable.
 *
 * <pre>{@code
 * CompareSpec.of(RankTest.of(Scores.WILCOXON), RankTest.trend()).withControl("placebo")
 * }</pre>
 */
public final class CompareSpec {
    private static final class Fields extends Parts<Fields> {
        List<Procedure> tests = List.of();
        TestSettings settings = TestSettings.DEFAULT;

        @Nullable
        PairwiseComparisons pairs;

        PairTest pairTest = PairTest.DUNN;
        List<Estimator> estimators = List.of();
        Adjustment across = Adjustment.BH;
        long suppressBelow = 1;
        boolean byCell;
        boolean testsNamed = true;
        double[] times = {};
        Thresholds thresholds = new Thresholds(new double[0], null, false);
    }

    private final Fields fields;

    private CompareSpec(Fields fields) {
        this.fields = fields;
    }

    /**
     * Starts with these tests. The pairs take their p-value method, alternative, alpha and seed, and the scores of the first
     * that has any. A one-sided alternative applies only to tests that have a direction; the others warn.
     *
     * @throws InputException if two tests have one name, or differ in those settings
     */
    public static CompareSpec of(RankTest test, RankTest... more) {
        List<RankTest> tests = SpecChecks.listOf(test, more);
        return of(tests.stream().map(RankTest::procedure).toList(), SpecChecks.shared(tests, RankTest::settings));
    }

    /**
     * Starts with tests that were picked by name.
     *
     * @hidden
     */
    @Internal
    public static CompareSpec of(List<Procedure> tests, TestSettings settings) {
        if (tests.isEmpty() || tests.stream().map(Procedure::key).distinct().count() < tests.size()) {
            throw InputException.of("{test} must name one or more tests, each once.");
        }
        return new CompareSpec(new Fields()).changed(next -> {
            next.tests = List.copyOf(tests);
            next.settings = settings;
        });
    }

    /** Also compares all pairs of groups, adjusted by Holm's method. A run may have 2 million pairs. */
    public CompareSpec withAllPairs() {
        return withAllPairs(Adjustment.HOLM);
    }

    /** Like {@link #withAllPairs()}, with this adjustment within each analysis. */
    public CompareSpec withAllPairs(Adjustment adjustment) {
        return changed(next -> next.pairs = new PairwiseComparisons(null, requireNonNull(adjustment), PairTest.DUNN));
    }

    /** Also compares each other group with this one, adjusted by Holm's method. Unless a group has that name, {@code "rest"} sets each group against all others together. A run fails for any other name that is no group. */
    public CompareSpec withControl(String group) {
        return withControl(group, Adjustment.HOLM);
    }

    /** Like {@link #withControl(String)}, with this adjustment within each analysis. */
    public CompareSpec withControl(String group, Adjustment adjustment) {
        return changed(next ->
                next.pairs = new PairwiseComparisons(Labels.of(group), requireNonNull(adjustment), PairTest.DUNN));
    }

    /** Tests the pairs in this way. The default is {@link PairTest#DUNN}. A run fails if it has another test and no pairs. */
    public CompareSpec withPairTest(PairTest test) {
        return changed(next -> next.pairTest = requireNonNull(test));
    }

    /**
     * Also estimates each group's share at or above these values, and each pair's ratio of shares. The levels must be numbers or intervals.
     *
     * @throws InputException unless they are finite, differ, and are at most 100
     */
    public CompareSpec withThresholds(double... values) {
        return changed(next -> next.thresholds = new Thresholds(values.clone(), fields.thresholds.interval(), false));
    }

    /**
     * Also estimates each group's survival at these times, which needs {@link CountSpec#event}.
     *
     * @throws InputException unless they are from 0 up, differ, and are at most 100
     */
    public CompareSpec withTimes(double... times) {
        return changed(next -> next.times = Description.checkedTimes(times));
    }

    /**
     * Says that the test is only the default, which gives way to the log-rank test for times to an event.
     *
     * @hidden
     */
    @Internal
    public CompareSpec byDefault() {
        return changed(next -> next.testsNamed = false);
    }

    /** Gives the groups' shares this interval. A run fails if it has no thresholds. */
    public CompareSpec withShareInterval(ShareInterval method) {
        return changed(next -> next.thresholds = new Thresholds(fields.thresholds.at(), requireNonNull(method), false));
    }

    /**
     * Also runs this estimator, in place of any other of its class.
     *
     * @hidden
     */
    @Internal
    public CompareSpec withEstimator(Estimator estimator) {
        return changed(next -> next.estimators = Stream.concat(
                        fields.estimators.stream().filter(other -> other.getClass() != estimator.getClass()),
                        Stream.of(estimator))
                .toList());
    }

    /**
     * Adjusts each test's p-values across the analyses of the run. The default is {@link Adjustment#BH}.
     *
     * @throws InputException for {@link Adjustment#MAX_T}, which serves only pairs
     */
    public CompareSpec withAdjustmentAcrossAnalyses(Adjustment adjustment) {
        return changed(next -> next.across = SpecChecks.acrossAnalyses(adjustment));
    }

    /**
     * Withholds the counts, and whatever would reveal them, of any analysis that has a small cell. Its p-values remain.
     *
     * @param least the least count that may be published
     * @throws InputException if that is below 1
     */
    public CompareSpec withSuppressionBelow(long least) {
        return changed(next -> {
            next.suppressBelow = SpecChecks.suppressionThreshold(least);
            next.byCell = false;
        });
    }

    /** Like {@link #withSuppressionBelow}, but keeps the sizes and shares of the groups that give no small count away. A test of all groups is withheld if one of them is. */
    public CompareSpec withCellSuppressionBelow(long least) {
        return withSuppressionBelow(least).changed(next -> next.byCell = true);
    }

    /**
     * Compares the groups of one table, on the calling thread and without Spark.
     *
     * @throws InputException if it lacks two groups with records, or a method or an alternative does not apply
     */
    public ComparisonResult.Analysis test(CountTable table) {
        return test(List.of(table));
    }

    /** Like {@link #test(CountTable)}, within strata that all have the same groups and levels. */
    public ComparisonResult.Analysis test(List<CountTable> strata) {
        List<StratifiedTable> tables = List.of(new LevelReader(List.of()).read(StratifiedTable.of(strata)));
        AggregationResult<StratifiedTable> input = new AggregationResult<>(
                Selection.of("group", "value", null, new Binning.Distinct()),
                new RowAccount(tables.get(0).total(), new TreeMap<>()),
                tables,
                List.of(),
                Map.of(),
                List.of(),
                Codebook.EMPTY);
        CompareCommand command = command(input.selection());
        return new ComparisonResult.Analysis(command.options()
                .suppression()
                .publish(command.analyse(input, Workers.callingThread()), command)
                .analyses()
                .get(0));
    }

    /**
     * The job that counts a source and compares its groups.
     *
     * @hidden
     */
    @Internal
    public AnalysisJob<ComparisonDetails> job(Source source, CountSpec counts) {
        Selection selection = counts.selection();
        boolean binned =
                selection.binning() instanceof Binning.AtCuts || selection.binning() instanceof Binning.Quantiles;
        if (fields.tests.stream().anyMatch(SpreadTest.class::isInstance)
                && (binned || !selection.strata().isEmpty())) {
            throw InputException.of(
                    "spread needs the raw values of two whole samples, so {cuts} and {strata} do not apply. Drop them, or use {compare-test=mood}.");
        }
        if (selection.design().isDeclared() && !selection.hasEvents()) {
            new SurveyComparison(analyser()).checkMethods();
        }
        return command(selection).job(source);
    }

    private CompareCommand command(Selection selection) {
        return new CompareCommand(
                selection,
                analyser(),
                fields.testsNamed,
                fields.times,
                new ReportOptions(fields.settings, fields.across, fields.suppressBelow, fields.byCell));
    }

    /**
     * What is computed of each table.
     *
     * @hidden
     */
    @Internal
    public GroupComparison analyser() {
        PairwiseComparisons pairs = fields.pairs;
        if (pairs == null && fields.pairTest != PairTest.DUNN) {
            throw InputException.of("{pair-test} applies to pairs. Add {all-pairs}, or drop it.");
        }
        if (fields.thresholds.interval() != null && fields.thresholds.at().length == 0) {
            throw InputException.of("{share-interval} applies to shares. Add {threshold}, or drop it.");
        }
        return new GroupComparison(
                fields.tests,
                pairs == null ? null : new PairwiseComparisons(pairs.control(), pairs.adjustment(), fields.pairTest),
                fields.settings,
                Lists.concat(List.of(fields.thresholds), fields.estimators));
    }

    private CompareSpec changed(Consumer<Fields> change) {
        return new CompareSpec(fields.with(change));
    }
}
