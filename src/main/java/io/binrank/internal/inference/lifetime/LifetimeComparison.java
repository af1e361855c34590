package io.binrank.internal.inference.lifetime;

import static java.util.Objects.requireNonNull;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.inference.Adjustment;
import io.binrank.inference.Alternative;
import io.binrank.inference.Covariance;
import io.binrank.inference.PValue;
import io.binrank.inference.PairTest;
import io.binrank.inference.TestResult;
import io.binrank.internal.Limits;
import io.binrank.internal.Lists;
import io.binrank.internal.Message;
import io.binrank.internal.inference.Analyser;
import io.binrank.internal.inference.Analysis;
import io.binrank.internal.inference.AnalysisRunner;
import io.binrank.internal.inference.ComparisonDetails;
import io.binrank.internal.inference.GroupComparison;
import io.binrank.internal.inference.Scope;
import io.binrank.internal.inference.TestOutcome;
import io.binrank.internal.inference.TestSettings;
import io.binrank.internal.inference.estimate.Estimate;
import io.binrank.internal.inference.estimate.EstimateRow;
import io.binrank.internal.inference.estimate.EstimateTable;
import io.binrank.internal.inference.estimate.Measure;
import io.binrank.internal.inference.pairwise.PairResult;
import io.binrank.internal.inference.pairwise.PairwiseComparisons;
import io.binrank.internal.inference.procedure.Procedure;
import io.binrank.internal.inference.procedure.TrendTest;
import io.binrank.internal.inference.pvalue.ObservedStatistic;
import io.binrank.internal.inference.survey.DesignPass;
import io.binrank.internal.math.Vectors;
import io.binrank.internal.table.AnalysisCounts;
import io.binrank.internal.table.Groups;
import io.binrank.internal.table.StratifiedTable;
import io.binrank.internal.table.survey.ClusterSample;
import io.binrank.internal.table.survey.Recoding;
import io.binrank.internal.table.survey.WeightedTable;
import io.binrank.permutation.Workers;
import io.binrank.score.Scores;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What {@code compare} computes of times to an event: log-rank tests of all groups, of a trend, and of each pair on its own records. */
@Internal
public record LifetimeComparison(GroupComparison asked) implements Analyser<StratifiedTable, ComparisonDetails> {
    /** The events that a group would have if all had one hazard within each stratum. */
    public static final Measure EXPECTED = new Measure("expected", "expected events", Measure.Unit.COUNT);

    /** The most pairs of an analysis that get draws, which are those with the smallest asymptotic p-values. */
    private static final int MOST_DRAWN = 200;

    /** The most pairs times event times of an analysis. Under a design each is stored, so the limit is that of the cells. */
    private static final double MOST_STEPS = 1e9;

    /** Refuses tests and options that do not apply to times. */
    public LifetimeComparison {
        TestSettings settings = asked.settings();
        for (Procedure test : asked.procedures()) {
            if (!(test instanceof LogRankTest
                    || (test instanceof TrendTest trend && trend.scores().equals(Scores.WILCOXON)))) {
                throw InputException.of(
                        "With {event}, the tests are logrank, peto and trend, which has the log-rank weights. %s would take censored times as observed.",
                        test instanceof TrendTest ? Message.of("Other {scores}") : test.key());
            }
        }
        PairwiseComparisons pairs = asked.pairs();
        if (settings.covariance() != Covariance.AUTO
                || settings.continuity()
                || settings.pValue().method() == PValue.Method.EXACT
                || settings.pValue().method() == PValue.Method.TAIL
                || (pairs != null && (pairs.test() != PairTest.DUNN || pairs.adjustment() == Adjustment.MAX_T))) {
            throw InputException.of(
                    "Times to an event are never permuted, and each pair has its own log-rank test. So {p=exact}, {p=tail}, {score-covariance}, {continuity}, {pair-test} and {adjust=max-t} do not apply. Drop them.");
        }
        if (asked.thresholds().length > 0) {
            throw InputException.of(
                    "With {event}, the survival at a time takes the place of a share. Give {at} in place of {threshold}.");
        }
    }

    /** The analyses of independent records, or with a sample of its weighted tables. */
    public List<Analysis<ComparisonDetails>> run(
            List<StratifiedTable> tables, @Nullable ClusterSample sample, Adjustment adjustment, Workers workers) {
        tables.forEach(EventTable::requireTimes);
        if (asked.checked(tables) > Limits.SURVEY_GROUPS) {
            throw InputException.of(
                    "Times to an event have a limit of %d groups. Pick some with {groups}.", Limits.SURVEY_GROUPS);
        }
        if (sample == null) {
            return AnalysisRunner.run(tables, this, adjustment, workers);
        }
        if (asked.settings().pValue().resamples() > 0) {
            throw InputException.of(
                    "With a survey design nothing is drawn, so {p=monte-carlo} and {resamples} do not apply. Drop them.");
        }
        DesignPass.Queue queue = new DesignPass.Queue(sample);
        List<Supplier<Analysis<ComparisonDetails>>> waiting = IntStream.range(0, tables.size())
                .mapToObj(t -> ofDesign(t, sample.tables().get(t), queue))
                .toList();
        return AnalysisRunner.adjusted(waiting.stream().map(Supplier::get).toList(), adjustment);
    }

    @Override
    public AnalysisCounts counts(StratifiedTable table) {
        return table;
    }

    @Override
    public double estimatedSteps(StratifiedTable table) {
        return table.table().isEmpty()
                ? Double.POSITIVE_INFINITY
                : asked.settings().steps((double) table.pooled().nonEmptyLevelCount());
    }

    @Override
    public Analysis<ComparisonDetails> analyse(StratifiedTable table, Workers workers) {
        if (table.groups().size() < 2) {
            return Analysis.undefined(tooFew(table));
        }
        Lifetimes records = new Lifetimes(table, null);
        List<String> names = table.groups().names();
        Function<SideBySide, TestOutcome> asymptotic =
                test -> outcome(test, records, asked.settings().with(PValue.asymptotic()), "", workers);
        List<SideBySide> pairs = pairs(table, records, MOST_STEPS);
        List<TestOutcome> ofPairs =
                new ArrayList<>(pairs.stream().map(asymptotic).toList());
        IntStream.range(0, pairs.size())
                .boxed()
                .filter(i -> ofPairs.get(i).has(ObservedStatistic.Caveat.ASYMPTOTICS_DOUBTFUL))
                .sorted(Comparator.comparing(i -> ofPairs.get(i).decisionP()))
                .limit(MOST_DRAWN)
                .toList()
                .forEach(i -> ofPairs.set(
                        i,
                        outcome(
                                pairs.get(i),
                                records,
                                asked.settings(),
                                seedKey(table) + namesOf(pairs.get(i), names),
                                workers)));
        List<TestOutcome> tests = tests(table).stream()
                .map(test -> outcome(test, records, asked.settings(), seedKey(table), workers))
                .toList();
        if (names.size() == 2
                && pairs.size() == 1
                && tests.get(0).test() instanceof LogRankTest
                && asked.settings().alternative() == Alternative.TWO_SIDED
                && tests.get(0).result() != null) {
            // The one pair is the test itself, and so has its draws.
            TestResult own = requireNonNull(ofPairs.get(0).result());
            ofPairs.set(
                    0,
                    TestOutcome.of(
                            tests.get(0).test(),
                            Scope.WHOLE,
                            () -> new TestResult(
                                    own.name(),
                                    own.observed(),
                                    requireNonNull(tests.get(0).result()).significance())));
        }
        double[] expected = SideBySide.ofAll(LogRankTest.LOGRANK, table.groups(), Alternative.TWO_SIDED)
                .sums(records)
                .expected();
        return analysis(
                table,
                records,
                tests,
                pairs,
                ofPairs,
                IntStream.range(0, names.size())
                        .mapToObj(k -> EXPECTED.row(names.get(k), Double.NaN, Estimate.of(expected[k])))
                        .toList(),
                List.of());
    }

    private static TestOutcome outcome(
            SideBySide test, Lifetimes records, TestSettings settings, String key, Workers workers) {
        return TestOutcome.of(
                test.named(), Scope.WHOLE, () -> test.ofRecords(test.sums(records), settings, key, workers));
    }

    private Supplier<Analysis<ComparisonDetails>> ofDesign(int index, WeightedTable weights, DesignPass.Queue queue) {
        StratifiedTable table = weights.records();
        if (table.groups().size() < 2) {
            return () -> Analysis.undefined(tooFew(table));
        }
        Lifetimes records = new Lifetimes(table, weights);
        List<SideBySide> tests = tests(table);
        List<SideBySide> pairs = pairs(table, records, Limits.CELLS / 20.0);
        List<DesignPass<TestOutcome>> passes = Lists.concat(tests, pairs).stream()
                .map(test -> test.ofDesign(records, weights, asked.settings().alpha()))
                .toList();
        return queue.add(
                index,
                Recoding.NONE,
                weights,
                new DesignPass<>(
                        passes.stream()
                                .flatMap(pass -> pass.influences().stream())
                                .toList(),
                        design -> {
                            List<TestOutcome> all = passes.stream()
                                    .map(pass -> pass.result().apply(design))
                                    .toList();
                            return analysis(
                                    table,
                                    records,
                                    all.subList(0, tests.size()),
                                    pairs,
                                    all.subList(tests.size(), all.size()),
                                    List.of(),
                                    SideBySide.ofFewClusters(design));
                        }));
    }

    private static Message tooFew(StratifiedTable table) {
        return Message.of(table.groups().size() == 0 ? "There are no records." : "Only one group has records.");
    }

    private List<SideBySide> tests(StratifiedTable table) {
        return asked.procedures().stream()
                .map(test ->
                        SideBySide.ofAll(test, table.groups(), asked.settings().alternative()))
                .toList();
    }

    /** The weights of the pairs: those of the first test that is no trend, or else the log-rank test's. */
    public LogRankTest ofPairs() {
        return asked.procedures().stream()
                .filter(LogRankTest.class::isInstance)
                .map(LogRankTest.class::cast)
                .findFirst()
                .orElse(LogRankTest.LOGRANK);
    }

    private List<SideBySide> pairs(StratifiedTable table, Lifetimes records, double mostSteps) {
        int groups = table.groups().size();
        PairwiseComparisons pairs = asked.pairs();
        List<int[]> positions = pairs != null
                ? pairs.positions(table.groups().names())
                : IntStream.range(0, asked.rest() == null ? 0 : groups)
                        .mapToObj(k -> new int[] {k, -1})
                        .toList();
        if ((double) positions.size() * (double) (records.times() + groups) > mostSteps) {
            throw InputException.of(
                    "The pairs times the event times are past the limit of %,.0f. Compare with a control, round the times, or pick fewer {groups}.",
                    mostSteps);
        }
        Alternative side =
                pairs == null ? asked.settings().alternative() : pairs.side(asked.settings(), table.groups());
        return positions.stream()
                .map(pair -> new SideBySide(
                        ofPairs(),
                        ofPairs(),
                        IntStream.range(0, groups)
                                .map(k -> k == pair[0] ? 0 : k == pair[1] || pair[1] < 0 ? 1 : -1)
                                .toArray(),
                        2,
                        SideBySide.FIRST_IS_LONGER,
                        side))
                .toList();
    }

    private List<String> namesOf(SideBySide pair, List<String> names) {
        IntFunction<String> name =
                side -> names.get(Vectors.indicesWhere(names.size(), k -> pair.sides()[k] == side)[0]);
        return List.of(name.apply(0), asked.rest() != null ? GroupComparison.REST : name.apply(1));
    }

    private Analysis<ComparisonDetails> analysis(
            StratifiedTable table,
            Lifetimes records,
            List<TestOutcome> tests,
            List<SideBySide> pairs,
            List<TestOutcome> ofPairs,
            List<EstimateRow> rows,
            List<Message> ofDesign) {
        Groups groups = table.groups();
        List<PairResult> results = IntStream.range(0, pairs.size())
                .mapToObj(i -> {
                    List<String> names = namesOf(pairs.get(i), groups.names());
                    TestResult own = ofPairs.get(i).result();
                    return new PairResult(
                            names.get(0),
                            names.get(1),
                            own == null ? Double.NaN : own.statistic(),
                            own == null ? null : own.significance().withoutDistribution(),
                            null,
                            false,
                            0);
                })
                .toList();
        List<Message> warnings =
                new ArrayList<>(asked.undirectedWarnings(groups.all().size()));
        EventTable.ofCensoringInBands(
                        records.sharesInsideBands(groups.size()),
                        Arrays.stream(table.groupTotals()).asDoubleStream().toArray())
                .ifPresent(warnings::add);
        warnings.addAll(ofDesign);
        warnings.addAll(asked.orderNote(table, groups.all().size()));
        asked.procedures()
                .forEach(test -> warnings.addAll(
                        test instanceof TrendTest trend
                                ? groups.trendOrderWarning(trend.groupScores().length > 0)
                                : List.of()));
        ofPairs.stream()
                .flatMap(pair -> Stream.ofNullable(pair.result()))
                .flatMap(pair -> pair.messages().stream())
                .distinct()
                .forEach(warning -> warnings.add(Message.of("pairs: %s", warning)));
        if (ofPairs.stream().anyMatch(pair -> pair.result() == null)) {
            warnings.add(
                    Message.notice(
                            "pairs-undefined",
                            "pairs: Some pairs have no p-value, since no event happens while both are at risk, or their clusters are too few."));
        }
        Adjustment adjustment = asked.pairs() != null
                ? asked.pairs().adjustment()
                : Objects.requireNonNullElse(asked.rest(), Adjustment.NONE);
        return Analysis.of(
                List.copyOf(tests),
                new EstimateTable(rows, List.of()),
                ComparisonDetails.ofTimes(PairResult.adjusted(results, adjustment), asked.rest() != null, List.of()),
                warnings);
    }
}
