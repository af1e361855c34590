package io.binrank.internal.inference.pairwise;

import static java.util.Objects.requireNonNull;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.inference.Alternative;
import io.binrank.inference.PValue;
import io.binrank.inference.PairTest;
import io.binrank.inference.UndefinedTestException;
import io.binrank.internal.Message;
import io.binrank.internal.inference.TestSettings;
import io.binrank.internal.inference.procedure.CovarianceChoice;
import io.binrank.internal.inference.procedure.InformativeStrata;
import io.binrank.internal.inference.procedure.LinearRankTest;
import io.binrank.internal.inference.procedure.Procedure;
import io.binrank.internal.inference.pvalue.ObservedStatistic;
import io.binrank.internal.inference.pvalue.Significance;
import io.binrank.internal.inference.pvalue.StatisticDetails;
import io.binrank.internal.permutation.statistic.Margins;
import io.binrank.internal.table.OrderedCounts;
import io.binrank.internal.table.StratifiedTable;
import io.binrank.score.Scores;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The pairs of an analysis, each tested on its own two groups. Where intervals overlap that is always so: scores from the fit of all groups
 * would place a pair's non-detects by a third group's values, and so tell apart two equal groups whose limits differ.
 */
@Internal
public final class SeparatePairs {
    /** The most levels that the tables of one analysis's pairs may have in all. */
    private static final double MOST_LEVELS = 5e7;

    /** With fewer records of a group in some stratum, the Brunner-Munzel statistic is permuted (Neubert and Brunner 2007). */
    private static final int FEW_RECORDS = 15;

    private final InformativeStrata data;
    private final PairTest test;
    private final Scores scores;
    private final TestSettings settings;
    private final PairPValues pValues;

    /** Dunn's test has these scores, and the others Wilcoxon's. The alternative of the settings is that of the pairs. */
    SeparatePairs(InformativeStrata data, PairTest test, Scores scores, TestSettings settings, PairPValues pValues) {
        this.data = data;
        this.test = test;
        this.scores = test == PairTest.DUNN ? scores : Scores.WILCOXON;
        this.settings = settings;
        this.pValues = pValues;
    }

    /** Refuses more pairs of a table than can be fitted. */
    public static void checkWork(StratifiedTable table, int pairs) {
        if (!isAffordable(table, pairs)) {
            throw InputException.of(
                    "Each pair needs a fit of its own here, and these are too many. Compare with a control, pick fewer {groups}, or round the values.");
        }
    }

    /** Whether one group has the higher mean rank when a pair is fitted and scored on its own. */
    public static boolean isAbove(StratifiedTable table, int a, int b) {
        try {
            return new InformativeStrata(table.select(a, b))
                            .moments(Scores.WILCOXON)
                            .deviations()[0]
                    > 0;
        } catch (UndefinedTestException e) {
            return false;
        }
    }

    private static boolean isAffordable(StratifiedTable table, int pairs) {
        return (double) pairs
                        * table.strata().stream()
                                .mapToLong(OrderedCounts::nonEmptyLevelCount)
                                .sum()
                <= MOST_LEVELS;
    }

    /** Each pair's z, unless it has nothing to compare. The placements, which there are without overlap, serve tables too large to take apart. */
    List<Optional<ObservedStatistic>> statistics(List<int[]> pairs, List<Placements> placements) {
        if (data.choice() == CovarianceChoice.ORDINARY
                && (data.table().table().isEmpty() || !isAffordable(data.table(), pairs.size()))) {
            return IntStream.range(0, pairs.size())
                    .mapToObj(i -> ofPlacements(pairs.get(i), placements.get(i)))
                    .toList();
        }
        checkWork(data.table(), pairs.size());
        return pairs.stream().map(this::statistic).toList();
    }

    private Optional<ObservedStatistic> statistic(int[] pair) {
        try {
            InformativeStrata two = alone(pair);
            if (data.groupCount() > 2 && isBiased(two)) {
                return Optional.empty();
            }
            return Optional.of(evaluate(two).observed().withDetails(new StatisticDetails.None()));
        } catch (UndefinedTestException e) {
            return Optional.empty();
        }
    }

    private boolean isBiased(InformativeStrata two) {
        try {
            pValues.note(two.biasWarning());
            return false;
        } catch (UndefinedTestException e) {
            pValues.note(List.of(Message.notice("small-strata-bias", "%s", e.reason())));
            return true;
        }
    }

    private Optional<ObservedStatistic> ofPlacements(int[] pair, Placements own) {
        if (Double.isNaN(own.wilcoxonZ())) {
            return Optional.empty();
        }
        ObservedStatistic observed = test == PairTest.WILCOXON
                ? ObservedStatistic.normal(own.wilcoxonZ(), settings.alternative(), new StatisticDetails.None())
                : brunnerMunzel(own);
        return Optional.of(observed.withAsymptoticsDoubtful(PairContrast.of(data.moments(scores), pair[0], pair[1])
                .approximation()
                .isDoubtful(observed.statistic(), settings.alternative())));
    }

    /**
     * The p-values of pairs that have these statistics. A method that is asked for by name serves all of a few pairs. Otherwise only
     * the most extreme of those whose large-sample distribution is in doubt are resampled.
     */
    List<Significance> pValues(List<int[]> pairs, List<ObservedStatistic> statistics) {
        boolean all =
                settings.pValue().method() != PValue.Method.AUTO && pairs.size() <= PairPValues.MAX_SEPARATE_TESTS;
        Set<Integer> resampled = IntStream.range(0, pairs.size())
                .filter(i -> data.table().table().isPresent()
                        && (all || statistics.get(i).asymptoticsDoubtful()))
                .boxed()
                .sorted(Comparator.comparingDouble(
                        i -> -settings.alternative().orient(statistics.get(i).statistic())))
                .limit(PairPValues.MAX_SEPARATE_TESTS)
                .collect(Collectors.toSet());
        return IntStream.range(0, pairs.size())
                .mapToObj(i -> {
                    ObservedStatistic observed = statistics.get(i);
                    return pValues.noted(
                            resampled.contains(i)
                                    ? pValues.separateTest(pairs.get(i)[0], pairs.get(i)[1], observed, () -> {
                                        InformativeStrata two = alone(pairs.get(i));
                                        return two.flatTables()
                                                .map(evaluate(two).resampling());
                                    })
                                    : Significance.asymptotic(
                                            requireNonNull(observed.asymptoticP()), observed.asymptoticsDoubtful()));
                })
                .toList();
    }

    private InformativeStrata alone(int[] pair) {
        return new InformativeStrata(data.table().select(pair), data.choice().covariance());
    }

    private Procedure.Evaluation evaluate(InformativeStrata two) {
        Alternative side = settings.alternative();
        Procedure.Evaluation ranked = LinearRankTest.contrast(two, scores, new double[] {1, 0}, side, null);
        if (test != PairTest.BRUNNER_MUNZEL) {
            OptionalDouble halfStep =
                    settings.continuity() ? new LinearRankTest(scores).halfStep(two) : OptionalDouble.empty();
            return halfStep.isEmpty() ? ranked : ranked.with(ranked.observed().corrected(halfStep));
        }
        // A stratum whose records all tie counts in the superiority, although no permutation changes it.
        Placements all = Placements.of(two.table().strata(), List.<int[]>of(new int[] {0, 1}))
                .get(0);
        ObservedStatistic observed = brunnerMunzel(all);
        boolean doubtful = two.strata().stream()
                        .flatMapToLong(stratum -> Arrays.stream(stratum.groupTotals()))
                        .anyMatch(records -> records < FEW_RECORDS)
                || PairContrast.of(two.moments(scores), 0, 1).approximation().isDoubtful(observed.statistic(), side);
        Placements tied = Placements.of(
                        two.table().strata().stream()
                                .filter(stratum -> stratum.nonEmptyLevelCount() == 1)
                                .toList(),
                        List.<int[]>of(new int[] {0, 1}))
                .get(0);
        return Procedure.Evaluation.permuting(observed.withAsymptoticsDoubtful(doubtful), tables -> {
            List<Margins> strata = tables.strata();
            return cells -> side.orient(tied.plusCells(strata, cells).studentisedZ());
        });
    }

    private ObservedStatistic brunnerMunzel(Placements placements) {
        if (placements.hidesSpread()) {
            pValues.note(
                    List.of(
                            Message.notice(
                                    "small-group-spread",
                                    "A group has under 10 records against a larger one, in all or in its main strata. If it is also the more "
                                            + "spread out, the Brunner-Munzel test rejects too often. Go by the interval of the superiority.")));
        }
        return ObservedStatistic.student(placements.studentisedZ(), placements.df(), settings.alternative());
    }
}
