package io.binrank.internal.inference.survey;

import io.binrank.inference.PairTest;
import io.binrank.inference.UndefinedTestException;
import io.binrank.internal.Message;
import io.binrank.internal.inference.Analysis;
import io.binrank.internal.inference.ComparisonDetails;
import io.binrank.internal.inference.GroupComparison;
import io.binrank.internal.inference.GroupSummary;
import io.binrank.internal.inference.RankEffect;
import io.binrank.internal.inference.TestOutcome;
import io.binrank.internal.inference.TestSettings;
import io.binrank.internal.inference.estimate.EstimateTable;
import io.binrank.internal.inference.estimate.Quartiles;
import io.binrank.internal.inference.interval.EstimatedDistribution;
import io.binrank.internal.inference.interval.Turnbull;
import io.binrank.internal.inference.pairwise.PairwiseComparisons;
import io.binrank.internal.inference.procedure.CovarianceChoice;
import io.binrank.internal.inference.procedure.InformativeStrata;
import io.binrank.internal.table.StratifiedTable;
import io.binrank.internal.table.survey.DesignMoments;
import io.binrank.internal.table.survey.Influence;
import io.binrank.internal.table.survey.WeightedTable;
import io.binrank.score.Scores;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One design-based analysis: first its estimates and their influences, and once the clusters have given their variances, its results. */
final class SurveyAnalysis {
    private final GroupComparison asked;
    private final int groupsOfRun;
    private final WeightedTable table;
    private final WeightedGroups groups;
    private final Map<Scores, ScoreRegression> regressions = new HashMap<>();
    private final List<SurveyTest> tests;
    private final @Nullable SurveyPairs pairs;
    private final WeightedEffects effects;
    private final WeightedShares shares;
    private final Quartiles quartiles;
    private final DesignPass<EstimateTable> values;
    private final WeightedScores leading;
    private final List<Message> bias;
    private final boolean ordered;
    private final List<EstimatedDistribution> distributions;

    /** Estimates all that needs no clusters. It throws {@link UndefinedTestException} if the table has nothing to compare. */
    SurveyAnalysis(GroupComparison asked, int groupsOfRun, WeightedGroups all) {
        this.asked = asked;
        this.groupsOfRun = groupsOfRun;
        table = all.table();
        InformativeStrata informative = new InformativeStrata(table.records());

        bias = informative.biasWarning();
        ordered = informative.effectsAreOrdered();
        groups = all;
        Regressors regressors = new Regressors(
                all,
                null,
                asked.pairs() == null
                        ? List.of()
                        : asked.pairs().positions(table.records().groups().names()));
        if (asked.pairs() != null && asked.pairs().test() == PairTest.BRUNNER_MUNZEL) {
            informative.requireCommonOrder("brunner-munzel");
        }
        Function<Scores, ScoreRegression> regression = scores -> regressions.computeIfAbsent(scores, unused -> {
            informative.requireLevelsFor(scores);
            return new ScoreRegression(new WeightedScores(all, scores), regressors);
        });
        tests = asked.procedures().stream()
                .map(procedure -> new SurveyTest(
                        procedure,
                        asked.settingsOf(procedure, groupsOfRun),
                        table.records().groups(),
                        regression))
                .toList();
        ScoreRegression ofPairs = regression.apply(asked.scoringTest().scores());
        leading = ofPairs.scores();
        pairs = asked.pairs() == null ? null : new SurveyPairs(asked.pairs(), asked.settings(), ofPairs);
        effects = new WeightedEffects(regression.apply(Scores.WILCOXON).scores(), regressors);
        shares = WeightedShares.of(table);
        WeightedSample sample = new WeightedSample(all, asked.settings().alpha());
        quartiles = sample.quartiles();
        values = DesignPass.of(sample, asked.estimators(), regressors);
        distributions = IntStream.range(0, table.records().overlaps() ? all.size() : 0)
                .mapToObj(k -> distribution(table, k))
                .toList();
    }

    private static EstimatedDistribution distribution(WeightedTable table, int group) {
        double[] weights = table.pooled(group);
        int[] filled =
                IntStream.range(0, weights.length).filter(j -> weights[j] > 0).toArray();
        return Turnbull.fit(
                        Arrays.stream(filled).mapToObj(table.intervals()::get).toList(),
                        Arrays.stream(filled).mapToDouble(j -> weights[j]).toArray())
                .distribution();
    }

    /** All statistics whose variances it needs, each once. */
    List<Influence> influences() {
        Set<Influence> seen = Collections.newSetFromMap(new IdentityHashMap<>());
        return Stream.of(
                        tests.stream().flatMap(SurveyTest::influences),
                        Stream.ofNullable(pairs).flatMap(SurveyPairs::influences),
                        effects.influences(),
                        Stream.<Influence>of(shares),
                        values.influences().stream())
                .flatMap(some -> some)
                .filter(seen::add)
                .toList();
    }

    /** The first test alone, guarded for rare values under any design. Those are the rule at a threshold, and in a small group against the rest. */
    TestOutcome guardedTest(DesignMoments design) {
        return tests.get(0)
                .outcome(
                        design,
                        settings -> RareValues.of(
                                effects.ranks(),
                                effects.percentiles().correlation(groups, design),
                                design,
                                settings,
                                false));
    }

    Analysis<ComparisonDetails> result(DesignMoments design) {
        StratifiedTable records = table.records();
        double correlation = effects.percentiles().correlation(groups, design);
        Optional<RareValues> rare =
                RareValues.of(effects.ranks(), correlation, design, asked.settings(), design.isAsPublished());
        BiFunction<WeightedGroups, TestSettings, Optional<RareValues>> guards = (some, settings) -> some.equals(groups)
                ? rare.map(guard -> guard.with(settings))
                : RareValues.of(
                        new WeightedScores(some, Scores.WILCOXON),
                        correlation,
                        design,
                        settings,
                        design.isAsPublished());
        SmallSamples references = new SmallSamples(effects.regressors(), design);
        List<SmallSamples.Reference> used = Stream.of(
                        tests.stream().map(test -> test.reference(design)),
                        IntStream.range(0, effects.regressors().pairs().size()).mapToObj(references::ofPairTest))
                .flatMap(some -> some)
                .toList();
        List<Message> warnings = new ArrayList<>(asked.undirectedWarnings(groupsOfRun));
        warnings.addAll(asked.orderNote(records, groupsOfRun));
        warnings.addAll(bias);
        warnings.addAll(SurveyWarnings.of(
                groups, tests.stream().map(SurveyTest::scores).distinct().toList(), design, used, rare.isPresent()));
        PairwiseComparisons.Result compared =
                pairs == null ? PairwiseComparisons.Result.NONE : pairs.results(design, guards);
        EstimateTable estimates = values.result().apply(design);
        warnings.addAll(compared.warnings());
        warnings.addAll(estimates.warnings());
        boolean corrected = used.stream().anyMatch(SmallSamples.Reference::corrected)
                || IntStream.range(0, groups.size())
                        .anyMatch(k -> references.ofEffect(k).corrected()
                                || references.ofMean(k).corrected());
        ComparisonDetails comparison = new ComparisonDetails(
                summaries(design, correlation),
                ordered,
                records.strata().size() > 1,
                compared.pairs(),
                records.overlaps() ? CovarianceChoice.DESIGN_WITH_OVERLAP : CovarianceChoice.DESIGN,
                distributions,
                new DesignSummary(
                        design.clusters(),
                        design.strata(),
                        IntStream.range(0, groups.size())
                                .mapToObj(k -> weighted(k, references))
                                .toList(),
                        quartiles.counts(),
                        corrected));
        return Analysis.of(
                tests.stream()
                        .map(test -> test.outcome(design, settings -> guards.apply(groups, settings)))
                        .toList(),
                estimates.plus(comparison.rankEstimates(records, compared.superiorities())),
                comparison,
                warnings);
    }

    private List<GroupSummary> summaries(DesignMoments design, double correlation) {
        double[] expected = leading.expected();
        List<RankEffect> adjusted = effects.of(
                design,
                RareValues.effectiveSizes(groups, correlation, design),
                asked.settings().alpha());
        MeanPercentiles percentiles = effects.percentiles();
        SmallSamples references = new SmallSamples(effects.regressors(), design);
        return IntStream.range(0, groups.size())
                .mapToObj(k -> new GroupSummary(
                        distributions.isEmpty()
                                ? quartiles.medianLevel(k)
                                : distributions.get(k).median().toString(),
                        (expected[k] + leading.deviations()[k]) / groups.weight(k),
                        0.5 + percentiles.means()[k],
                        percentiles.means()[k]
                                / percentiles.standardError(k, design)
                                * Math.sqrt(references.ofMeanRank(k).kept()),
                        adjusted.get(k)))
                .toList();
    }

    private DesignSummary.Group weighted(int k, SmallSamples references) {
        DesignMoments design = references.design();
        MeanPercentiles percentiles = effects.percentiles();
        double alpha = asked.settings().alpha();
        return new DesignSummary.Group(
                groups.weight(k),
                design.clustersOfGroups()[k],
                percentiles.designEffect(k, design),
                references
                        .ofMeanRank(k)
                        .variance(Math.pow(percentiles.standardError(k, design), 2), alpha)
                        .aroundShare(0.5 + percentiles.means()[k]),
                shares.estimates(k, references, alpha));
    }
}
