package io.binrank.internal.inference.survey;

import io.binrank.inference.Alternative;
import io.binrank.inference.UndefinedTestException;
import io.binrank.internal.Message;
import io.binrank.internal.inference.Analysis;
import io.binrank.internal.inference.CovarianceChoice;
import io.binrank.internal.inference.GroupComparison;
import io.binrank.internal.inference.GroupEffects;
import io.binrank.internal.inference.GroupSummary;
import io.binrank.internal.inference.InformativeStrata;
import io.binrank.internal.inference.PairResult;
import io.binrank.internal.inference.estimate.ValueEstimates;
import io.binrank.internal.inference.interval.EstimatedDistribution;
import io.binrank.internal.inference.interval.Turnbull;
import io.binrank.internal.math.Tails;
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
import java.util.Set;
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
    private final MeanPercentiles percentiles;
    private final WeightedShares shares;
    private final WeightedEstimates values;
    private final WeightedScores leading;
    private final List<EstimatedDistribution> distributions;

    /** Estimates all that needs no clusters. It throws {@link UndefinedTestException} if the table has nothing to compare. */
    SurveyAnalysis(GroupComparison asked, int groupsOfRun, WeightedGroups all) {
        this.asked = asked;
        this.groupsOfRun = groupsOfRun;
        table = all.table();
        InformativeStrata informative = new InformativeStrata(table.records());

        groups = all;
        Function<Scores, ScoreRegression> regression = scores -> regressions.computeIfAbsent(scores, unused -> {
            informative.requireLevelsFor(scores);
            return new ScoreRegression(new WeightedScores(all, scores), null);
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
        percentiles = MeanPercentiles.of(regression.apply(Scores.WILCOXON).scores());
        shares = WeightedShares.of(table);
        values = new WeightedEstimates(
                all,
                asked.thresholds(),
                asked.pairs() == null
                        ? List.of()
                        : asked.pairs().positions(table.records().groups().names()),
                asked.settings().alpha());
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
                        Stream.<Influence>of(percentiles, shares),
                        values.influences())
                .flatMap(some -> some)
                .filter(seen::add)
                .toList();
    }

    Analysis<GroupEffects> result(DesignMoments design) {
        StratifiedTable records = table.records();
        CovarianceChoice choice = records.overlaps() ? CovarianceChoice.DESIGN_WITH_OVERLAP : CovarianceChoice.DESIGN;
        List<Message> warnings = new ArrayList<>(GroupComparison.overlapWarning(records, choice));
        warnings.addAll(asked.undirectedWarnings(groupsOfRun));
        warnings.addAll(asked.orderNote(records, groupsOfRun));
        warnings.addAll(SurveyWarnings.of(
                groups, tests.stream().map(SurveyTest::scores).distinct().toList(), design));
        List<PairResult> compared = pairs == null ? List.of() : pairs.results(design, values);
        if (compared.stream().anyMatch(pair -> pair.p() == null)) {
            warnings.add(
                    Message.of(
                            "pairs: Some pairs have no p-value, since no strata link their groups, or the clusters show no variance between them."));
        }
        List<GroupSummary> summaries = new ArrayList<>();
        List<SurveyEstimates.Group> weighted = new ArrayList<>();
        double[] expected = leading.expected();
        for (int k = 0; k < groups.size(); k++) {
            double critical = values.critical(design, k);
            double error = design.df(k) < 1 ? Double.NaN : percentiles.standardError(k, design);
            double rank = 0.5 + percentiles.means()[k];
            double z = percentiles.means()[k] / error;
            summaries.add(new GroupSummary(
                    distributions.isEmpty()
                            ? values.medianLevel(k)
                            : distributions.get(k).median().toString(),
                    (expected[k] + leading.deviations()[k]) / groups.weight(k),
                    rank,
                    z,
                    asNormal(z, design.df(k))));
            weighted.add(new SurveyEstimates.Group(
                    groups.weight(k),
                    design.clustersOfGroups()[k],
                    percentiles.designEffect(k, design),
                    DesignReference.logitInterval(rank, error * error, critical),
                    shares.estimates(k, design, critical)));
        }
        ValueEstimates ofGroups = values.groups(design);
        warnings.addAll(ofGroups.warnings());
        return Analysis.of(
                tests.stream().map(test -> test.outcome(design)).toList(),
                new GroupEffects(
                        summaries,
                        compared,
                        choice,
                        distributions,
                        new SurveyEstimates(design.clusters(), design.strata(), weighted, values.inUnits()),
                        ofGroups,
                        values.pairs(design)),
                warnings);
    }

    /** The standard normal value that is as far out as a value of t. */
    private static double asNormal(double z, long df) {
        return Double.isNaN(z)
                ? z
                : Math.copySign(
                        Tails.normalCritical(
                                DesignReference.p(z, df, Alternative.TWO_SIDED).value() / 2),
                        z);
    }
}
