package io.binrank.internal.inference;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.inference.Adjustment;
import io.binrank.inference.Alternative;
import io.binrank.inference.PairTest;
import io.binrank.inference.TestResult;
import io.binrank.inference.UndefinedTestException;
import io.binrank.internal.Message;
import io.binrank.internal.inference.estimate.EstimateTable;
import io.binrank.internal.inference.estimate.Estimation;
import io.binrank.internal.inference.estimate.Estimator;
import io.binrank.internal.inference.estimate.Quartiles;
import io.binrank.internal.inference.estimate.RecordSample;
import io.binrank.internal.inference.estimate.Shifts;
import io.binrank.internal.inference.estimate.Thresholds;
import io.binrank.internal.inference.interval.EstimatedDistribution;
import io.binrank.internal.inference.interval.Turnbull;
import io.binrank.internal.inference.pairwise.PairwiseComparisons;
import io.binrank.internal.inference.procedure.InformativeStrata;
import io.binrank.internal.inference.procedure.LinearRankTest;
import io.binrank.internal.inference.procedure.Procedure;
import io.binrank.internal.inference.pvalue.ObservedStatistic;
import io.binrank.internal.inference.pvalue.Significance;
import io.binrank.internal.math.Tails;
import io.binrank.internal.table.AnalysisCounts;
import io.binrank.internal.table.StratifiedTable;
import io.binrank.permutation.Workers;
import io.binrank.score.Scores;
import io.binrank.table.CountTable;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What {@code compare} and {@code spread} compute for each analysis: the tests, the groups' summaries and the pairs.
 *
 * @param pairs null if none are wanted
 * @param asked the estimators that the user asked for
 * @param rest the adjustment of the tests of each group against all others; null if none are wanted
 */
@Internal
public record GroupComparison(
        List<Procedure> procedures,
        @Nullable PairwiseComparisons pairs,
        TestSettings settings,
        List<Estimator> asked,
        @Nullable Adjustment rest)
        implements Serializable {
    /** The control that stands for all other groups, unless a group has that name. */
    public static final String REST = "rest";

    /** A comparison that sets no group against the rest. */
    public GroupComparison(
            List<Procedure> procedures,
            @Nullable PairwiseComparisons pairs,
            TestSettings settings,
            List<Estimator> asked) {
        this(procedures, pairs, settings, asked, null);
    }

    /** This comparison in a run that has these groups, which settle what {@link #REST} means. */
    public GroupComparison among(List<String> groups) {
        if (pairs == null || !REST.equals(pairs.control()) || groups.contains(REST)) {
            return this;
        }
        if (pairs.adjustment() == Adjustment.MAX_T || pairs.test() != PairTest.DUNN) {
            throw InputException.of(
                    "Each group is set against the rest by the run's own test, on a table of its own, so {pair-test} and {adjust=max-t} do not apply. Drop them.");
        }
        return new GroupComparison(
                procedures,
                null,
                settings,
                asked.stream()
                        .map(one ->
                                one instanceof Thresholds own ? new Thresholds(own.at(), own.interval(), true) : one)
                        .toList(),
                pairs.adjustment());
    }

    /** A copy whose control is known by another name. */
    public GroupComparison withControl(UnaryOperator<String> name) {
        return new GroupComparison(procedures, pairs == null ? null : pairs.renamed(name), settings, asked, rest);
    }

    /** All estimators: those of every comparison, and then those that were asked for. */
    public List<Estimator> estimators() {
        return Stream.concat(Stream.of(Quartiles.ESTIMATOR, new Shifts()), asked.stream())
                .toList();
    }

    /** The thresholds that were asked for. */
    public double[] thresholds() {
        return asked.stream()
                .flatMapToDouble(one -> one instanceof Thresholds own ? Arrays.stream(own.at()) : DoubleStream.empty())
                .toArray();
    }

    /** The analyses, in the order of their counts, with each test's p-values adjusted across them. */
    public List<Analysis<ComparisonDetails>> run(List<StratifiedTable> counts, Adjustment adjustment, Workers workers) {
        return AnalysisRunner.run(counts, new ForRun(this, checked(counts)), adjustment, workers);
    }

    /** The number of groups that have records anywhere in a run, once the tests and the pairs are known to suit them. */
    public int checked(List<StratifiedTable> counts) {
        int groups = InformativeStrata.groupsOfRun(counts);
        procedures.forEach(procedure -> procedure.checkGroups(groups));
        if (settings.alternative() != Alternative.TWO_SIDED
                && rest == null
                && (pairs == null || pairs.control() == null)
                && procedures.stream().noneMatch(procedure -> procedure.isDirectional(groups))) {
            throw Procedure.noDirection(procedures, groups);
        }
        if (pairs != null) {
            pairs.check(counts);
        }
        return groups;
    }

    /** One analysis, on the calling thread. With fewer than two groups it is undefined, where {@link #run} would throw. */
    public Analysis<ComparisonDetails> analyseAlone(StratifiedTable table) {
        ForRun alone = new ForRun(this, table.groups().size());
        return AnalysisRunner.run(List.of(table), alone, Adjustment.NONE, Workers.callingThread())
                .get(0);
    }

    /** Whether a test has a direction depends on the number of groups in the whole run, so that all analyses test one alternative. */
    private record ForRun(GroupComparison analyser, int groups)
            implements Analyser<StratifiedTable, ComparisonDetails> {
        @Override
        public AnalysisCounts counts(StratifiedTable table) {
            return table;
        }

        @Override
        public double estimatedSteps(StratifiedTable table) {
            return (analyser.procedures.size() + (analyser.rest == null ? 0 : 2))
                    * analyser.settings.steps(InformativeStrata.cellCount(table));
        }

        @Override
        public Analysis<ComparisonDetails> analyse(StratifiedTable table, Workers workers) {
            Analysis<ComparisonDetails> main = analyser.analyse(table, groups, seedKey(table), workers);
            return new MergedTests(analyser, table, groups, test -> {
                        TestOutcome outcome = test.ofRecords(seedKey(table), workers);
                        return () -> outcome;
                    })
                    .addedTo(main);
        }
    }

    private Analysis<ComparisonDetails> analyse(StratifiedTable table, int groupsOfRun, String key, Workers workers) {
        RecordSample sample = new RecordSample(table, settings.alpha());
        InformativeStrata data;
        try {
            data = new InformativeStrata(table, settings.covarianceOf(table));
            data.biasWarning();
        } catch (UndefinedTestException e) {
            return Analysis.untested(e.reason(), Estimation.ofRecords(estimators(), sample, List.of()), List.of());
        }
        EstimateTable values = Estimation.ofRecords(
                estimators(),
                sample,
                pairs == null ? List.of() : pairs.positions(table.groups().names()));
        List<Message> warnings = new ArrayList<>(undirectedWarnings(groupsOfRun));
        List<TestOutcome> outcomes = procedures.stream()
                .map(procedure -> TestOutcome.of(
                        procedure,
                        Scope.WHOLE,
                        () -> procedure.test(data, settingsOf(procedure, groupsOfRun), key, workers)))
                .toList();
        LinearRankTest scoring = scoringTest();
        Optional<Significance> whole = outcomes.stream()
                .filter(outcome -> outcome.test().equals(scoring))
                .flatMap(outcome -> Stream.ofNullable(outcome.result()))
                .map(TestResult::significance)
                .findFirst();
        PairwiseComparisons.Result compared = pairs == null
                ? PairwiseComparisons.Result.NONE
                : pairs.of(data, scoring.scores(), settings, whole, key, workers);
        warnings.addAll(compared.warnings());
        warnings.addAll(orderNote(table, groupsOfRun));
        warnings.addAll(values.warnings());
        List<EstimatedDistribution> distributions = table.table().filter(CountTable::overlaps).stream()
                .flatMap(pooled -> Arrays.stream(pooled.counts())
                        .map(own -> Turnbull.fit(pooled, own).distribution()))
                .toList();
        List<GroupSummary> summaries =
                GroupSummary.of(data, scoring.scores(), sample.quartiles(), distributions, settings.alpha());
        ComparisonDetails comparison = new ComparisonDetails(
                summaries,
                data.effectsAreOrdered(),
                table.strata().size() > 1,
                compared.pairs(),
                data.choice(),
                distributions,
                null);
        return Analysis.of(
                outcomes.stream()
                        .map(outcome ->
                                withDirectionChecked(outcome, summaries.get(0).effect()))
                        .toList(),
                values.plus(comparison.rankEstimates(table, compared.superiorities())),
                comparison,
                warnings);
    }

    /** Marks a one-sided test of a shift in ranks if the first group's effect shows no such shift. */
    private TestOutcome withDirectionChecked(TestOutcome outcome, RankEffect first) {
        Alternative side = outcome.result() == null
                ? Alternative.TWO_SIDED
                : outcome.result().observed().side();
        return side != Alternative.TWO_SIDED
                        && outcome.test() instanceof LinearRankTest test
                        && Stream.of(Scores.WILCOXON, Scores.NORMAL)
                                .anyMatch(scores -> scores.name().equals(test.key()))
                        && first.direction() != side.sign()
                        && side.sign() * first.z() < Tails.normalCritical(settings.alpha())
                ? outcome.with(ObservedStatistic.Caveat.DIRECTION_IN_DOUBT)
                : outcome;
    }

    /** The settings of one test, which are two-sided if it has no direction. */
    public TestSettings settingsOf(Procedure procedure, int groupsOfRun) {
        return procedure.isDirectional(groupsOfRun) ? settings : settings.with(Alternative.TWO_SIDED);
    }

    /** The warnings for tests to which a one-sided alternative does not apply. */
    public List<Message> undirectedWarnings(int groupsOfRun) {
        return procedures.stream()
                .filter(procedure -> !settingsOf(procedure, groupsOfRun).equals(settings))
                .map(procedure -> Message.notice(
                        "no-direction",
                        "%s: This test has no direction here, so {alternative} does not apply to it.",
                        Message.name(procedure.key())))
                .toList();
    }

    /** The warning on which of two groups is the first, where that decides the result and may surprise. */
    public List<Message> orderNote(StratifiedTable table, int groupsOfRun) {
        return groupsOfRun == 2 && settings.alternative() != Alternative.TWO_SIDED
                ? table.groups().orderNote()
                : List.of();
    }

    /** The test whose scores the groups' means and the pairs use: the first linear rank test, else those of a test for trend, and else Wilcoxon's. */
    public LinearRankTest scoringTest() {
        return procedures.stream()
                .filter(LinearRankTest.class::isInstance)
                .map(LinearRankTest.class::cast)
                .findFirst()
                .orElseGet(() -> new LinearRankTest(procedures.stream()
                        .filter(Procedure::isLinear)
                        .flatMap(test -> test.levelScores().stream())
                        .findFirst()
                        .orElse(Scores.WILCOXON)));
    }
}
