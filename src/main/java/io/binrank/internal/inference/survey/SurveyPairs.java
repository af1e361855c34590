package io.binrank.internal.inference.survey;

import static java.util.Objects.requireNonNull;

import io.binrank.inference.Adjustment;
import io.binrank.inference.PValue;
import io.binrank.inference.PairTest;
import io.binrank.inference.UndefinedTestException;
import io.binrank.internal.Message;
import io.binrank.internal.inference.TestSettings;
import io.binrank.internal.inference.estimate.Estimate;
import io.binrank.internal.inference.estimate.Exceedances;
import io.binrank.internal.inference.estimate.Statistic;
import io.binrank.internal.inference.estimate.Variance;
import io.binrank.internal.inference.estimate.VarianceMethod;
import io.binrank.internal.inference.interval.ExpectedStatistics;
import io.binrank.internal.inference.interval.StrataBias;
import io.binrank.internal.inference.pairwise.DunnCheck;
import io.binrank.internal.inference.pairwise.PairResult;
import io.binrank.internal.inference.pairwise.PairwiseComparisons;
import io.binrank.internal.inference.pairwise.SeparatePairs;
import io.binrank.internal.inference.pvalue.Significance;
import io.binrank.internal.math.Probability;
import io.binrank.internal.table.Groups;
import io.binrank.internal.table.Interval;
import io.binrank.internal.table.LevelMeanings;
import io.binrank.internal.table.StratifiedTable;
import io.binrank.internal.table.survey.DesignMoments;
import io.binrank.internal.table.survey.Influence;
import io.binrank.score.Scores;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The design-based pairs of one analysis. Dunn's are differences of the coefficients of the regression on all groups. For the other tests, and
 * where intervals overlap, each pair has a regression of its own, for the reason that {@link SeparatePairs} gives.
 */
final class SurveyPairs {
    /** With more pairs than this, those of rare values are not bootstrapped. */
    private static final int MOST_BOOTSTRAPS = 50;

    private final List<int[]> positions;
    private final ScoreRegression ofAll;
    private final List<ScoreRegression> separate;
    private final List<Statistic> superiorities;
    private final Linearisation ofSuperiorities;
    private final Adjustment adjustment;
    private final TestSettings settings;
    private final Set<Message> biasWarnings = new LinkedHashSet<>();

    /** A pair's z and its p-value. */
    private record Tested(double z, Significance significance) {}

    SurveyPairs(PairwiseComparisons asked, TestSettings settings, ScoreRegression ofAll) {
        this.ofAll = ofAll;
        WeightedGroups groups = ofAll.scores().groups();
        StratifiedTable records = groups.table().records();
        positions = ofAll.regressors().pairs();
        adjustment = asked.adjustment();
        this.settings = settings.with(asked.side(settings, records.groups()))
                .with(positions.size() > MOST_BOOTSTRAPS ? PValue.asymptotic() : settings.pValue());
        boolean apart = records.overlaps() || asked.test() != PairTest.DUNN;
        SeparatePairs.checkWork(records, apart ? positions.size() : 0);
        Scores scores = asked.test() == PairTest.DUNN ? ofAll.scores().scores() : Scores.WILCOXON;
        separate = positions.stream()
                .limit(apart ? positions.size() : 0)
                .map(pair -> new WeightedGroups(groups.table(), pair))
                .map(two -> new ScoreRegression(
                        new WeightedScores(two, scores),
                        new Regressors(two, null, List.of()),
                        asked.test() == PairTest.BRUNNER_MUNZEL))
                .toList();
        List<LevelMeanings.Lookup> ranks = Collections.nCopies(groups.strata(), Interval::point);
        Exceedances exceedances =
                new Exceedances(records.overlaps() ? List.of() : WeightedSample.samples(groups, ranks), ranks);
        superiorities = positions.stream()
                .map(pair -> exceedances.of(pair[0], pair[1], 0))
                .limit(records.overlaps() ? 0 : positions.size())
                .toList();
        ofSuperiorities = new Linearisation(superiorities, ofAll.regressors(), settings.alpha());
    }

    Stream<Influence> influences() {
        return Stream.concat(
                (separate.isEmpty() ? Stream.of(ofAll) : separate.stream()).map(ScoreRegression::influence),
                Stream.of(ofSuperiorities.influence()));
    }

    /** Tests the pairs. {@code guards} gives the guard for rare values of some groups, if their values are rare. */
    PairwiseComparisons.Result results(
            DesignMoments design, BiFunction<WeightedGroups, TestSettings, Optional<RareValues>> guards) {
        IdentityHashMap<ScoreRegression, Optional<Guard>> known = new IdentityHashMap<>();
        Function<ScoreRegression, Optional<Guard>> guardOf = regression -> known.computeIfAbsent(
                regression,
                unused -> guards.apply(regression.scores().groups(), settings)
                        .map(guard -> new Guard(guard, guard.statistics(regression.scores()))));
        List<Optional<Tested>> tested = IntStream.range(0, positions.size())
                .mapToObj(i -> test(i, design, guardOf))
                .toList();
        Iterator<Probability> adjusted = adjustment
                .apply(tested.stream()
                        .flatMap(Optional::stream)
                        .map(one -> one.significance.p())
                        .toList())
                .iterator();
        Groups groups = ofAll.scores().groups().table().records().groups();
        List<PairResult> results = new ArrayList<>();
        for (int i = 0; i < tested.size(); i++) {
            Optional<Tested> own = tested.get(i);
            results.add(new PairResult(
                    groups.names().get(positions.get(i)[0]),
                    groups.names().get(positions.get(i)[1]),
                    own.map(Tested::z).orElse(Double.NaN),
                    own.map(Tested::significance).orElse(null),
                    own.isPresent() ? adjusted.next() : null,
                    own.filter(one -> one.significance.isUpperBound()).isPresent(),
                    0));
        }
        VarianceMethod variances = ofSuperiorities.given(design);
        List<Estimate> chances = superiorities.stream()
                .map(chance -> variances.of(chance).withoutRoundingError().aroundShare(Math.min(1, chance.value())))
                .toList();
        return new PairwiseComparisons.Result(results, chances, warnings(results, groups, variances));
    }

    private record Guard(RareValues rare, ExpectedStatistics expected) {}

    private Optional<Tested> test(int i, DesignMoments design, Function<ScoreRegression, Optional<Guard>> guardOf) {
        int[] pair = positions.get(i);
        int[] components = ofAll.regressors().components();
        if (design.df() < 1 || design.df(pair) < 1 || components[pair[0]] != components[pair[1]]) {
            return Optional.empty();
        }
        ScoreRegression regression = separate.isEmpty() ? ofAll : separate.get(i);
        SmallSamples references = new SmallSamples(regression.regressors(), design);
        SmallSamples.Reference reference = separate.isEmpty() ? references.ofPairTest(i) : references.ofTest();
        double[] contrast =
                separate.isEmpty() ? ofAll.contrastOfPair(pair[0], pair[1]) : regression.contrastOfPair(0, 1);
        double z = regression.zOfSums(contrast, design, reference);
        if (Double.isNaN(z) || isBiased(pair)) {
            return Optional.empty();
        }
        Significance sandwich = DesignReference.ofZ(z, reference, settings.alternative(), null);
        return guardOf.apply(regression)
                .flatMap(guard ->
                        guard.rare.ofContrast(guard.expected, contrast, "pairs" + Arrays.toString(pair), sandwich))
                .map(found -> new Tested(
                        found.observed().statistic(), found.significance().withoutDistribution()))
                .or(() -> Optional.of(new Tested(z, sandwich)));
    }

    /** Whether a pair's strata are too small for its intervals. The warning of a lesser bias is kept. */
    private boolean isBiased(int[] pair) {
        StratifiedTable records = ofAll.scores().groups().table().records();
        try {
            biasWarnings.addAll(
                    records.overlaps() && records.groups().size() > 2
                            ? StrataBias.check(records.select(pair))
                            : List.of());
            return false;
        } catch (UndefinedTestException e) {
            biasWarnings.add(e.reason());
            return true;
        }
    }

    /** The warnings on these results. A pair's superiority over its standard error is the test that checks Dunn's. */
    private List<Message> warnings(List<PairResult> results, Groups groups, VarianceMethod variances) {
        List<Message> warnings = new ArrayList<>();
        biasWarnings.stream()
                .limit(1)
                .forEach(text -> warnings.add(Message.notice("small-strata-bias", "pairs: %s", text)));
        if (results.stream().anyMatch(pair -> pair.p() == null)) {
            warnings.add(
                    Message.notice(
                            "pairs-undefined",
                            "pairs: Some pairs have no p-value, since no strata link their groups, or the clusters show no variance between them."));
        }
        if (separate.isEmpty()
                && ofAll.scores().scores().equals(Scores.WILCOXON)
                && ofAll.scores().groups().size() > 2) {

            warnings.addAll(DunnCheck.warnings(
                    groups.names(),
                    positions,
                    results.stream()
                            .mapToDouble(pair -> isGuarded(pair) ? Double.NaN : pair.z())
                            .toArray(),
                    superiorities.stream()
                            .mapToDouble(chance -> {
                                Variance variance = variances.of(chance).withoutRoundingError();
                                return (Math.min(1, chance.value()) - 0.5)
                                        / Math.sqrt(variance.uncorrected() / variance.kept());
                            })
                            .toArray(),
                    adjustment,
                    settings));
        }
        return warnings;
    }

    private static boolean isGuarded(PairResult pair) {
        return pair.significance() != null
                && requireNonNull(pair.significance().design()).variance()
                        == Significance.DesignBased.Variance.EXPECTED;
    }
}
