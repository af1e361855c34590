package io.binrank.internal.inference.pairwise;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.inference.Adjustment;
import io.binrank.inference.Alternative;
import io.binrank.inference.PValue;
import io.binrank.inference.PairTest;
import io.binrank.internal.Message;
import io.binrank.internal.inference.TestSettings;
import io.binrank.internal.inference.estimate.Estimate;
import io.binrank.internal.inference.procedure.InformativeStrata;
import io.binrank.internal.inference.pvalue.ObservedStatistic;
import io.binrank.internal.inference.pvalue.Significance;
import io.binrank.internal.math.Probability;
import io.binrank.internal.math.Tails;
import io.binrank.internal.permutation.JointTest;
import io.binrank.internal.permutation.MonteCarlo;
import io.binrank.internal.table.Groups;
import io.binrank.internal.table.StratifiedTable;
import io.binrank.permutation.Workers;
import io.binrank.score.Scores;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * Pairwise comparisons, adjusted within the analysis (docs/method.md, "Pairs").
 *
 * @param control the group that each other one is compared with; null for all pairs
 */
@Internal
public record PairwiseComparisons(@Nullable String control, Adjustment adjustment, PairTest test)
        implements Serializable {
    private static final long MAX_PAIRS = 2_000_000;

    private static final long CHECKING_RESAMPLES = 10_000;

    /** The tested pairs of an analysis. They have no superiorities if its intervals overlap. */
    public record Result(List<PairResult> pairs, List<Estimate> superiorities, List<Message> warnings) {
        /** The result of an analysis that was asked for no pairs. */
        public static final Result NONE = new Result(List.of(), List.of(), List.of());
    }

    private record Adjusted(
            @Nullable Significance raw, @Nullable Probability adjusted, boolean isUpperBound) {
        static final Adjusted UNDEFINED = new Adjusted(null, null, false);
    }

    /** A copy whose control is known by another name. */
    public PairwiseComparisons renamed(UnaryOperator<String> name) {
        return control == null ? this : new PairwiseComparisons(name.apply(control), adjustment, test);
    }

    /** Refuses a control that is no group, and more pairs than the driver can hold. */
    public void check(List<StratifiedTable> counts) {
        if (control != null
                && counts.stream().noneMatch(table -> table.groups().names().contains(control))) {
            throw InputException.of(
                    "{pairs} is '%s', which is no group with records. Give {all-pairs}, or one of %s.",
                    control,
                    counts.stream()
                            .flatMap(table -> table.groups().names().stream())
                            .distinct()
                            .limit(30)
                            .toList());
        }
        LongStream groups = counts.stream().mapToLong(table -> table.groups().size());
        if (groups.map(k -> control != null ? k - 1 : k * (k - 1) / 2).sum() > MAX_PAIRS) {
            throw InputException.of(
                    "The run is past the limit of %,d pairs. Compare with a control, or pick fewer {groups}.",
                    MAX_PAIRS);
        }
    }

    /** The alternative of the pairs. All pairs of three or more groups are two-sided, since their order is arbitrary. */
    public Alternative side(TestSettings settings, Groups groups) {
        return control != null || groups.all().size() == 2 ? settings.alternative() : Alternative.TWO_SIDED;
    }

    /** Compares the pairs. {@code whole} is the p-value of the test with these scores, which with two groups is the pair's too. */
    public Result of(
            InformativeStrata data,
            Scores scores,
            TestSettings settings,
            Optional<Significance> whole,
            String key,
            Workers workers) {
        Groups groups = data.table().groups();
        List<int[]> positions = positions(groups.names());
        TestSettings ofPairs = settings.with(side(settings, groups));
        if (test == PairTest.BRUNNER_MUNZEL) {
            data.requireCommonOrder("brunner-munzel");
        }
        List<Placements> placements =
                data.table().overlaps() ? List.of() : Placements.of(data.table().strata(), positions);
        PairPValues pValues = new PairPValues(data, data.moments(scores), ofPairs, key, workers);
        // When the control is the first group, a one-sided pair has the opposite direction to the test.
        Optional<Significance> same = whole.filter(unused -> data.groupCount() == 2
                        && positions.size() == 1
                        && (test == PairTest.DUNN || (test == PairTest.WILCOXON && scores.equals(Scores.WILCOXON)))
                        && (settings.alternative() == Alternative.TWO_SIDED
                                || (groups.all().size() == 2 && positions.get(0)[0] == 0)))
                .map(Significance::withoutDistribution);
        boolean pooled = test == PairTest.DUNN
                && (!data.choice().refitsPairs() || (data.choice().isRobust() && groups.size() == 2));
        Tested tested = pooled
                ? onPooledScores(data, scores, positions, pValues, same, settings)
                : separately(new SeparatePairs(data, test, scores, ofPairs, pValues), positions, placements, same);
        List<Message> warnings = new ArrayList<>(pValues.warnings());
        if (pooled
                && !placements.isEmpty()
                && groups.size() > 2
                && scores.sensitivity() == Scores.Sensitivity.LOCATION) {
            warnings.addAll(swayed(data, scores, positions, placements, tested, ofPairs, key, workers));
        }
        if (tested.p.size() < positions.size()) {
            warnings.add(Message.notice(
                    "pairs-undefined",
                    "pairs: Some pairs have no p-value, since %s.",
                    Message.name(
                            data.table().overlaps()
                                    ? "their intervals leave nothing to compare"
                                    : "no stratum whose scores vary holds both groups")));
        }
        Iterator<Adjusted> next = tested.p.iterator();
        List<PairResult> pairs = new ArrayList<>();
        for (int i = 0; i < positions.size(); i++) {
            Adjusted p = Double.isNaN(tested.z[i]) ? Adjusted.UNDEFINED : next.next();
            pairs.add(new PairResult(
                    groups.names().get(positions.get(i)[0]),
                    groups.names().get(positions.get(i)[1]),
                    tested.z[i],
                    p.raw,
                    p.adjusted,
                    p.isUpperBound,
                    tested.maxTResamples));
        }
        return new Result(
                pairs,
                placements.stream()
                        .map(own -> own.superiority(settings.alpha()))
                        .toList(),
                warnings);
    }

    /** The warning of {@link DunnCheck}. Where Dunn's p-value was resampled and may matter, that of the pair alone is too. */
    private List<Message> swayed(
            InformativeStrata data,
            Scores scores,
            List<int[]> positions,
            List<Placements> placements,
            Tested tested,
            TestSettings settings,
            String key,
            Workers workers) {
        boolean ofRanks = scores.equals(Scores.WILCOXON);
        double[] dunn = ofRanks ? tested.z.clone() : z(contrasts(data, Scores.WILCOXON, positions));
        double[] own = placements.stream().mapToDouble(Placements::wilcoxonZ).toArray();
        TestSettings sampled = settings.with(PValue.monteCarlo(CHECKING_RESAMPLES));
        SeparatePairs alone = new SeparatePairs(
                data,
                PairTest.WILCOXON,
                scores,
                sampled,
                new PairPValues(data, data.moments(scores), sampled, key, workers));
        double critical = Tails.normalCritical(settings.alpha());
        Iterator<Adjusted> next = tested.p.iterator();
        for (int i = 0, retested = 0; ofRanks && i < dunn.length; i++) {
            Significance found = Double.isNaN(dunn[i]) ? null : next.next().raw;
            if (found != null
                    && found.method() != PValue.Method.ASYMPTOTIC
                    && Math.max(Math.abs(dunn[i]), Math.abs(own[i])) > critical
                    && retested++ < PairPValues.MAX_SEPARATE_TESTS) {
                dunn[i] = DunnCheck.equivalentZ(dunn[i], found, settings.alternative());
                List<int[]> pair = positions.subList(i, i + 1);
                List<ObservedStatistic> observed = alone.statistics(pair, placements.subList(i, i + 1)).get(0).stream()
                        .toList();
                own[i] = observed.isEmpty()
                        ? Double.NaN
                        : DunnCheck.equivalentZ(
                                own[i], alone.pValues(pair, observed).get(0), settings.alternative());
            }
        }
        return DunnCheck.warnings(data.table().groups().names(), positions, dunn, own, adjustment, settings);
    }

    /** Each pair's z or NaN, and the p-values of those that have one. */
    private record Tested(double[] z, List<Adjusted> p, long maxTResamples) {}

    private static List<PairContrast> contrasts(InformativeStrata data, Scores scores, List<int[]> positions) {
        List<PairContrast> plain = positions.stream()
                .map(pair -> PairContrast.of(data.moments(scores), pair[0], pair[1]))
                .toList();
        return data.choice().isRobust() ? data.robust(scores).standardised(plain) : plain;
    }

    private static double[] z(List<PairContrast> contrasts) {
        return contrasts.stream().mapToDouble(PairContrast::z).toArray();
    }

    private Tested onPooledScores(
            InformativeStrata data,
            Scores scores,
            List<int[]> positions,
            PairPValues pValues,
            Optional<Significance> same,
            TestSettings settings) {
        List<PairContrast> contrasts = contrasts(data, scores, positions);
        List<PairContrast> defined =
                contrasts.stream().filter(PairContrast::isDefined).toList();
        if (adjustment == Adjustment.MAX_T && !defined.isEmpty()) {
            return new Tested(z(contrasts), byMaxT(defined, pValues, settings), pValues.resamples());
        }
        return new Tested(z(contrasts), byAdjustment(same.map(List::of).orElseGet(() -> pValues.of(defined))), 0);
    }

    private Tested separately(
            SeparatePairs pairs, List<int[]> positions, List<Placements> placements, Optional<Significance> same) {
        if (adjustment == Adjustment.MAX_T && positions.size() > 1) {
            throw InputException.of(
                    "Each pair is tested on its own two groups here, so {adjust=max-t} has no common draws. Use {adjust=holm}.");
        }
        List<Optional<ObservedStatistic>> statistics = pairs.statistics(positions, placements);
        List<int[]> defined = IntStream.range(0, positions.size())
                .filter(i -> statistics.get(i).isPresent())
                .mapToObj(positions::get)
                .toList();
        return new Tested(
                statistics.stream()
                        .mapToDouble(
                                one -> one.map(ObservedStatistic::statistic).orElse(Double.NaN))
                        .toArray(),
                byAdjustment(same.map(List::of)
                        .orElseGet(() -> pairs.pValues(
                                defined,
                                statistics.stream().flatMap(Optional::stream).toList()))),
                0);
    }

    private List<Adjusted> byAdjustment(List<Significance> raw) {
        List<Probability> adjusted = (raw.size() > 1 ? adjustment : Adjustment.NONE)
                .apply(raw.stream().map(Significance::p).toList());
        return IntStream.range(0, raw.size())
                .mapToObj(i ->
                        new Adjusted(raw.get(i), adjusted.get(i), raw.get(i).isUpperBound()))
                .toList();
    }

    private static List<Adjusted> byMaxT(List<PairContrast> contrasts, PairPValues pValues, TestSettings settings) {
        JointTest.Exceedances found = pValues.maxT(contrasts);
        List<Significance> raw = settings.pValue().method() == PValue.Method.ASYMPTOTIC
                ? pValues.of(contrasts)
                : Significance.monteCarlo(settings.seed(), pValues.resamples(), found.raw());
        long[] counts = found.adjusted();
        return IntStream.range(0, counts.length)
                .mapToObj(i -> new Adjusted(raw.get(i), MonteCarlo.p(counts[i], pValues.resamples()), counts[i] == 0))
                .toList();
    }

    /** The positions of the two groups of each pair. */
    public List<int[]> positions(List<String> names) {
        int second = control == null ? -1 : names.indexOf(control);
        List<int[]> positions = new ArrayList<>();
        for (int a = 0; a < names.size(); a++) {
            for (int b = 0; b < names.size(); b++) {
                if (control == null ? a < b : b == second && a != b) {
                    positions.add(new int[] {a, b});
                }
            }
        }
        return positions;
    }
}
