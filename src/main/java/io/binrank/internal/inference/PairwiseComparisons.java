package io.binrank.internal.inference;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.inference.Adjustment;
import io.binrank.inference.Alternative;
import io.binrank.inference.PValue;
import io.binrank.internal.Message;
import io.binrank.internal.math.Probability;
import io.binrank.internal.permutation.JointTest;
import io.binrank.internal.permutation.MonteCarlo;
import io.binrank.internal.table.Groups;
import io.binrank.internal.table.StratifiedTable;
import io.binrank.permutation.Workers;
import io.binrank.score.Scores;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * Pairwise comparisons by Dunn's contrasts on the pooled scores, adjusted within the analysis (docs/method.md, "Pairs").
 *
 * @param control the group that each other one is compared with; null for all pairs
 */
@Internal
public record PairwiseComparisons(@Nullable String control, Adjustment adjustment) implements Serializable {
    private static final long MAX_PAIRS = 2_000_000;

    record Result(List<PairResult> pairs, List<Message> warnings) {}

    private record Adjusted(
            @Nullable Significance raw, @Nullable Probability adjusted, boolean isUpperBound) {
        static final Adjusted UNDEFINED = new Adjusted(null, null, false);
    }

    /** The same pairs, with a control that is known by another name. */
    public PairwiseComparisons renamed(UnaryOperator<String> name) {
        return control == null ? this : new PairwiseComparisons(name.apply(control), adjustment);
    }

    /** Refuses a control that is no group, and more pairs than the driver can hold. */
    void check(List<StratifiedTable> counts) {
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
    Result of(
            InformativeStrata data,
            Scores scores,
            TestSettings settings,
            Optional<Significance> whole,
            String key,
            Workers workers) {
        Groups groups = data.table().groups();
        List<int[]> positions = positions(groups.names());
        if (data.choice() == CovarianceChoice.ROBUST_FOR_OVERLAP && groups.size() > 2) {
            return refitted(
                    new RefittedPairs(data.table(), scores, settings.with(side(settings, groups)), key, workers),
                    positions);
        }
        ScoreMoments moments = data.moments(scores);
        List<PairContrast> plain = positions.stream()
                .map(pair -> PairContrast.of(moments, pair[0], pair[1]))
                .toList();
        List<PairContrast> contrasts =
                data.choice().isRobust() ? data.robust(scores).standardised(plain) : plain;
        List<PairContrast> defined =
                contrasts.stream().filter(PairContrast::isDefined).toList();
        PairPValues pValues = new PairPValues(data, moments, settings.with(side(settings, groups)), key, workers);
        // When the control is the first group, a one-sided pair has the opposite direction to the test.
        boolean same = data.groupCount() == 2
                && defined.size() == 1
                && whole.isPresent()
                && (settings.alternative() == Alternative.TWO_SIDED
                        || (groups.all().size() == 2 && defined.get(0).a() == 0));
        long resamples = adjustment == Adjustment.MAX_T && !defined.isEmpty() ? pValues.resamples() : 0;
        List<Adjusted> tested = resamples > 0
                ? byMaxT(defined, pValues, settings)
                : byAdjustment(same ? List.of(whole.get().withoutDistribution()) : pValues.of(defined));
        List<Superiority> superiorities = data.table().overlaps()
                ? Collections.nCopies(positions.size(), Superiority.UNKNOWN)
                : Superiority.of(data.table().strata(), positions, settings.alpha());
        return result(
                contrasts,
                tested,
                resamples,
                superiorities,
                pValues.warnings(),
                data.table().overlaps());
    }

    private Result refitted(RefittedPairs pairs, List<int[]> positions) {
        if (adjustment == Adjustment.MAX_T) {
            throw InputException.of(
                    "Where intervals overlap, each pair is fitted on its own, so {adjust=max-t} has no common draws. Use {adjust=holm}.");
        }
        List<PairContrast> contrasts = pairs.contrasts(positions);
        List<Adjusted> tested = byAdjustment(
                pairs.pValues(contrasts.stream().filter(PairContrast::isDefined).toList()));
        return result(
                contrasts,
                tested,
                0,
                Collections.nCopies(positions.size(), Superiority.UNKNOWN),
                pairs.warnings(),
                true);
    }

    /** {@code tested} has an entry for each contrast that is defined. */
    private static Result result(
            List<PairContrast> contrasts,
            List<Adjusted> tested,
            long resamples,
            List<Superiority> superiorities,
            List<Message> ofPValues,
            boolean overlap) {
        Iterator<Adjusted> next = tested.iterator();
        List<PairResult> pairs = new ArrayList<>();
        for (int i = 0; i < contrasts.size(); i++) {
            PairContrast pair = contrasts.get(i);
            Adjusted p = pair.isDefined() ? next.next() : Adjusted.UNDEFINED;
            pairs.add(new PairResult(
                    pair.a(), pair.b(), pair.z(), p.raw, p.adjusted, p.isUpperBound, resamples, superiorities.get(i)));
        }
        List<Message> warnings = new ArrayList<>(ofPValues);
        if (tested.size() < contrasts.size()) {
            warnings.add(Message.of(
                    "pairs: Some pairs have no p-value, since %s.",
                    Message.name(
                            overlap
                                    ? "their intervals leave nothing to compare"
                                    : "no stratum whose scores vary holds both groups")));
        }
        return new Result(pairs, warnings);
    }

    private List<Adjusted> byAdjustment(List<Significance> raw) {
        List<Probability> adjusted =
                adjustment.apply(raw.stream().map(Significance::p).toList());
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
