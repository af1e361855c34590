package io.binrank.internal.inference.estimate;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.inference.ShareInterval;
import io.binrank.internal.Message;
import io.binrank.internal.table.Interval;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Each group's share at or above some thresholds, and each pair's ratio of those shares (docs/estimates.md).
 *
 * @param interval null for the usual one
 * @param againstRest whether each group's count is also set against what all groups together predict
 */
@Internal
public record Thresholds(double[] at, @Nullable ShareInterval interval, boolean againstRest) implements Estimator {
    /** A group's share at or above a threshold. */
    public static final Measure SHARE = new Measure("share", "% at or above %s", Measure.Unit.SHARE);

    /** The share of a pair's first group over that of its second. */
    public static final Measure RATIO = new Measure("share_ratio", "ratio at %s", Measure.Unit.RATIO);

    /** A group's count at or above a threshold, over its {@link #EXPECTED} count. */
    public static final Measure OBSERVED_EXPECTED =
            new Measure("observed_expected", "observed / expected at %s", Measure.Unit.RATIO);
    /** The count, or the weight, that a group would have at or above a threshold if it had the pooled share of each stratum. */
    public static final Measure EXPECTED = new Measure("expected", "expected at %s", Measure.Unit.COUNT);

    /** Checks the thresholds. */
    public Thresholds {
        if (at.length > 100
                || Arrays.stream(at).filter(Double::isFinite).distinct().count() < at.length) {
            throw InputException.of("{threshold} takes up to 100 finite numbers, each once.");
        }
    }

    @Override
    public List<Draft> estimate(Sample sample, List<int[]> pairs) {
        List<Draft> drafts = new ArrayList<>();
        for (double threshold : at) {
            sample.requireValues("{threshold}", "Drop it.");
            Shares shares = new Shares(
                    sample, level -> level.low() >= threshold, level -> !level.isBelow(Interval.point(threshold)));
            drafts.addAll(shares.ofGroups(SHARE, threshold, interval));
            drafts.addAll(againstRest ? shares.againstExpected(OBSERVED_EXPECTED, EXPECTED, threshold) : List.of());
            drafts.addAll(shares.ofPairs(RATIO, threshold, pairs));
        }
        return drafts;
    }

    /** Each group's share at the first threshold, in the order of the groups; none unless all are determined. */
    public static List<EstimateRow> leadingShares(EstimateTable estimates) {
        List<EstimateRow> all = estimates.of(SHARE).stream()
                .filter(row -> row.key().group() != null)
                .toList();
        List<EstimateRow> first = all.stream()
                .filter(row -> row.key().at() == all.get(0).key().at())
                .toList();
        return first.stream().anyMatch(row -> Double.isNaN(row.value())) ? List.of() : first;
    }

    @Override
    public List<Message> warnings(EstimateTable estimates) {
        return estimates.of(SHARE).stream()
                .filter(row -> row.bounds() != null)
                .map(row -> row.key().at())
                .distinct()
                .sorted()
                .map(threshold -> Message.notice(
                        "threshold-in-band",
                        "The threshold %s lies inside a band or a limit, so some shares are only bounded, and have no ratio. If {cuts} made that band, cut at the threshold too, closed on the left.",
                        Message.name(Interval.number(threshold))))
                .toList();
    }

    @Override
    public String methods(boolean surveyDesign) {
        return at.length == 0
                ? ""
                : "Ratios of shares are those of Mantel and Haenszel (1959)"
                        + (surveyDesign
                                ? ", weighted, with linearised intervals."
                                : ", with the intervals of Greenland and Robins (1985).")
                        + " " + ShareIntervals.methods(interval, surveyDesign)
                        + (againstRest
                                ? " Expected counts are by indirect standardisation to all groups together"
                                        + (surveyDesign ? "." : ", and their ratios have exact Poisson intervals.")
                                : "");
    }
}
