package io.binrank.internal.inference;

import static java.util.Objects.requireNonNull;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.inference.Alternative;
import io.binrank.inference.PValue;
import io.binrank.inference.TestResult;
import io.binrank.inference.UndefinedTestException;
import io.binrank.internal.Limits;
import io.binrank.internal.Message;
import io.binrank.internal.inference.estimate.RecordSample;
import io.binrank.internal.inference.pairwise.PairResult;
import io.binrank.internal.inference.procedure.InformativeStrata;
import io.binrank.internal.inference.procedure.JonckheereTest;
import io.binrank.internal.inference.procedure.LinearRankTest;
import io.binrank.internal.inference.procedure.PearsonTest;
import io.binrank.internal.inference.procedure.Procedure;
import io.binrank.internal.inference.procedure.TrendTest;
import io.binrank.internal.math.Tails;
import io.binrank.internal.table.Groups;
import io.binrank.internal.table.Interval;
import io.binrank.internal.table.OrderedCounts;
import io.binrank.internal.table.StratifiedTable;
import io.binrank.permutation.Workers;
import io.binrank.score.Scores;
import io.binrank.table.CountTable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The tests of one analysis on tables that merge its levels or its groups: that of the shares at each threshold, and those of each group against
 * the rest (docs/estimates.md). They are prepared at once, and may finish later, as a survey design needs.
 */
@Internal
public final class MergedTests {
    /** Groups vary far more than chance allows if their squared z average this much, with a tenth at each end drawn in (Spiegelhalter 2005). */
    private static final double OVERDISPERSED = 2;

    private static final int FEWEST_FOR_DISPERSION = 6;
    private static final Message ACROSS =
            Message.of("The threshold lies inside a band or a limit, so some records belong to neither side.");

    /**
     * One test of a merged table.
     *
     * @param group the position of the group that is set against the rest; -1 if the groups are kept
     * @param threshold at which the levels are merged into two; NaN if they are kept
     */
    public record Test(
            StratifiedTable table,
            int group,
            double threshold,
            Procedure procedure,
            TestSettings settings,
            int groupsOfRun) {
        /** The test of independent records. Like any pair, a group against the rest is resampled only if its large-sample law is in doubt, or on request. */
        TestOutcome ofRecords(String analysis, Workers workers) {
            InformativeStrata data = new InformativeStrata(table, settings.covarianceOf(table));
            String key = analysis + "\0" + threshold
                    + (group < 0 ? "" : "\0" + table.groups().names().get(0));
            TestResult quick = group >= 0 && settings.pValue().method() == PValue.Method.AUTO
                    ? procedure.test(data, settings.with(PValue.asymptotic()), key, workers)
                    : null;
            return TestOutcome.of(
                            procedure,
                            Scope.WHOLE,
                            () -> quick != null && !quick.observed().asymptoticsDoubtful()
                                    ? quick
                                    : procedure.test(data, settings, key, workers))
                    .withoutDistribution();
        }
    }

    private final GroupComparison asked;
    private final StratifiedTable table;
    private final Function<Test, Supplier<TestOutcome>> prepare;
    private final Map<Double, Supplier<TestOutcome>> atThresholds = new LinkedHashMap<>();
    /** By threshold, and under NaN for all levels, the test of each group against the rest. */
    private final Map<Double, List<Supplier<TestOutcome>>> againstRest = new LinkedHashMap<>();

    /** Prepares the tests with a function that may throw what a test does. */
    public MergedTests(
            GroupComparison asked,
            StratifiedTable table,
            int groupsOfRun,
            Function<Test, Supplier<TestOutcome>> prepare) {
        this.asked = asked;
        this.table = table;
        this.prepare = prepare;
        if (asked.rest() != null && table.table().isEmpty()) {
            throw InputException.of(
                    "Groups are set against the rest on up to %,d distinct values. Round the values, or use {cuts}.",
                    Limits.LEVELS);
        }
        Procedure first = asked.procedures().get(0);
        // On two levels all scores give one test, unless they happen to be equal.
        Procedure ofShares = first instanceof TrendTest trend
                ? new TrendTest(Scores.WILCOXON, trend.groupScores())
                : first instanceof PearsonTest || first instanceof JonckheereTest
                        ? first
                        : new LinearRankTest(Scores.WILCOXON);
        TestSettings settings = first.hypothesis() == Hypothesis.SCALE || !first.isDirectional(groupsOfRun)
                ? asked.settings().with(Alternative.TWO_SIDED)
                : asked.settingsOf(ofShares, groupsOfRun);
        prepareRest(Optional.of(table), Double.NaN, asked.scoringTest());
        for (double threshold : table.total() > 0 ? asked.thresholds() : new double[0]) {
            Optional<StratifiedTable> two = collapsed(threshold);
            atThresholds.put(
                    threshold,
                    prepared(
                            ofShares,
                            () -> new Test(
                                    two.orElseThrow(() -> new UndefinedTestException(ACROSS)),
                                    -1,
                                    threshold,
                                    ofShares,
                                    settings,
                                    groupsOfRun)));
            prepareRest(two, threshold, new LinearRankTest(Scores.WILCOXON));
        }
    }

    private void prepareRest(Optional<StratifiedTable> levels, double threshold, Procedure procedure) {
        if (asked.rest() != null && table.groups().size() > 1) {
            IdentityHashMap<OrderedCounts, long[]> known = new IdentityHashMap<>();
            againstRest.put(
                    threshold,
                    IntStream.range(0, table.groups().size())
                            .mapToObj(k -> prepared(
                                    procedure,
                                    () -> new Test(
                                            against(
                                                    levels.orElseThrow(() -> new UndefinedTestException(ACROSS)),
                                                    k,
                                                    known),
                                            k,
                                            threshold,
                                            procedure,
                                            asked.settings(),
                                            2)))
                            .toList());
        }
    }

    /** A test that cannot be made is undefined, and does not stop the analysis. */
    private Supplier<TestOutcome> prepared(Procedure procedure, Supplier<Test> test) {
        Message reason;
        try {
            return prepare.apply(test.get());
        } catch (UndefinedTestException e) {
            reason = e.reason();
        } catch (InputException e) {
            reason = e.unworded();
        }
        TestOutcome undefined = TestOutcome.undefined(procedure, Scope.WHOLE, reason);
        return () -> undefined;
    }

    /** The table of the records below a threshold and at or above it, unless a band or a limit lies across it. */
    private Optional<StratifiedTable> collapsed(double threshold) {
        RecordSample sample = new RecordSample(table, asked.settings().alpha());
        double[][][] above = sample.totals(
                level -> level.low() >= threshold ? 1 : 0, level -> level.isBelow(Interval.point(threshold)) ? 0 : 1);
        double[][] sizes = sample.sizes();
        List<CountTable> strata = IntStream.range(0, sizes.length)
                .mapToObj(s -> CountTable.of(
                        table.groups().names(),
                        List.of("below", "at or above"),
                        IntStream.range(0, sizes[s].length)
                                .mapToObj(
                                        k -> new long[] {(long) (sizes[s][k] - above[0][s][k]), (long) above[0][s][k]})
                                .toArray(long[][]::new)))
                .toList();
        return Optional.of(table.merged(
                        table.groups(), strata.stream().reduce(CountTable::plus).orElseThrow(), strata::get))
                .filter(unused -> Arrays.deepEquals(above[0], above[1]));
    }

    /** The table of one group and of all others together. The map keeps the level totals of the tables. */
    private static StratifiedTable against(
            StratifiedTable all, int group, IdentityHashMap<OrderedCounts, long[]> known) {
        List<String> names = List.of(all.groups().names().get(group), GroupComparison.REST);
        Function<OrderedCounts, CountTable> two = counts -> {
            CountTable whole = (CountTable) counts;
            long[] totals = known.computeIfAbsent(whole, unused -> whole.levelTotals());
            long[][] rows = new long[2][totals.length];
            Arrays.setAll(rows[0], j -> whole.count(group, j));
            Arrays.setAll(rows[1], j -> totals[j] - rows[0][j]);
            return CountTable.of(names, whole.levels(), rows).withIntervals(whole.intervals());
        };
        return all.merged(
                Groups.of(names),
                two.apply(all.pooled()),
                s -> two.apply(all.strata().get(s)));
    }

    /** An analysis with these tests, and with the warning on strata that compare nothing. */
    public Analysis<ComparisonDetails> addedTo(Analysis<ComparisonDetails> main) {
        ComparisonDetails details = main.details();
        if (details == null) {
            return main;
        }
        Set<Message> warnings = new LinkedHashSet<>(main.warnings());
        if (2 * table.comparableRecords() < table.total()) {
            warnings.add(Message.notice(
                    "strata-not-comparable",
                    "Only %,d of the %,d records lie in strata that hold two groups or more, so the tests and the adjusted estimates rest on those alone. Use wider {strata}.",
                    table.comparableRecords(),
                    table.total()));
        }
        List<TestOutcome> tests = new ArrayList<>(main.tests());
        atThresholds.forEach((threshold, waiting) -> {
            TestOutcome found = waiting.get();
            tests.add(new TestOutcome(
                    found.test(),
                    new Scope(Scope.Kind.THRESHOLD, Interval.number(threshold)),
                    found.result(),
                    found.reason(),
                    null));
            note(found, "the test at " + Interval.number(threshold), main, warnings);
        });
        Map<Double, List<PairResult>> pairs = new LinkedHashMap<>();
        againstRest.forEach((threshold, waiting) -> {
            List<TestOutcome> found = waiting.stream().map(Supplier::get).toList();
            found.forEach(one -> note(one, "pairs", main, warnings));
            found.stream()
                    .flatMap(one -> Stream.ofNullable(one.reason()))
                    .filter(reason -> !reason.equals(ACROSS))
                    .limit(1)
                    .forEach(reason -> warnings.add(Message.notice(
                            "pairs-undefined", "pairs: Some groups have no p-value against the rest. %s", reason)));
            pairs.put(
                    threshold,
                    PairResult.adjusted(
                            IntStream.range(0, found.size())
                                    .mapToObj(k -> pair(k, found.get(k).result()))
                                    .toList(),
                            requireNonNull(asked.rest())));
        });
        List<PairResult> ofLevels = pairs.remove(Double.NaN);
        if (ofLevels != null
                && isOverdispersed(pairs.values().stream().findFirst().orElse(ofLevels))) {
            warnings.add(
                    Message.notice(
                            "groups-overdispersed",
                            "The groups vary far more than chance allows, so many differ from the rest without being unusual. Go by the size of a difference, or add {strata} that explain the spread."));
        }
        return new Analysis<>(
                main.reason(),
                tests,
                main.estimates(),
                ofLevels == null ? details : details.with(ofLevels, pairs),
                List.copyOf(warnings));
    }

    /** Adds a test's warnings, but for those that the analysis's own tests gave. */
    private static void note(TestOutcome outcome, String subject, Analysis<?> main, Set<Message> warnings) {
        Stream.ofNullable(outcome.result())
                .flatMap(result -> result.messages().stream())
                .filter(warning -> main.warnings().stream()
                        .noneMatch(known -> known.arguments().contains(warning)))
                .forEach(warning -> warnings.add(Message.of("%s: %s", Message.name(subject), warning)));
    }

    private PairResult pair(int group, @Nullable TestResult result) {
        return new PairResult(
                table.groups().names().get(group),
                GroupComparison.REST,
                result == null ? Double.NaN : result.z().orElse(Double.NaN),
                result == null ? null : result.significance(),
                null,
                false,
                0);
    }

    private static boolean isOverdispersed(List<PairResult> pairs) {
        double[] z = pairs.stream()
                .mapToDouble(PairResult::z)
                .filter(Double::isFinite)
                .sorted()
                .toArray();
        int drawnIn = Math.max(1, z.length / 10);
        double squares = z.length < FEWEST_FOR_DISPERSION
                ? 0
                : Arrays.stream(z)
                        .map(own -> Math.pow(Math.max(z[drawnIn], Math.min(z[z.length - 1 - drawnIn], own)), 2))
                        .sum();
        return squares > OVERDISPERSED * z.length && squares > Tails.chiSquareCritical(0.001, z.length - 1.0);
    }
}
