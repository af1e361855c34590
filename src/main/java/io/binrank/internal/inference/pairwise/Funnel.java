package io.binrank.internal.inference.pairwise;

import static java.util.Objects.requireNonNull;

import io.binrank.Internal;
import io.binrank.internal.inference.ComparisonDetails;
import io.binrank.internal.inference.describe.Description;
import io.binrank.internal.inference.estimate.Estimate;
import io.binrank.internal.inference.estimate.EstimateRow;
import io.binrank.internal.inference.estimate.EstimateTable;
import io.binrank.internal.inference.estimate.Thresholds;
import io.binrank.internal.math.Tails;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.numbers.gamma.RegularizedGamma;

/**
 * The points and the control limits of a funnel plot (Spiegelhalter 2005).
 *
 * @param ofRatios whether the heights are observed over expected counts; otherwise they are mean percentiles
 */
@Internal
public record Funnel(List<Point> points, boolean ofRatios) {
    /** A group with its test against the rest. Its size is the expected count, or the number of independent records that is as precise. */
    public record Point(PairResult pair, double size, double height) {}

    /** The funnel of the counts at a threshold, from the rows that have figures. Under a design, a size is the expected count of a Poisson law with the same variance. */
    public static Funnel ofCounts(
            List<PairResult> pairs, EstimateTable estimates, double threshold, boolean surveyDesign) {
        return of(
                pairs.stream().map(pair -> {
                    Estimate ratio = estimates
                            .at(Thresholds.OBSERVED_EXPECTED, pair.a(), threshold)
                            .map(EstimateRow::estimate)
                            .orElse(Estimate.UNKNOWN);
                    double expected = estimates
                            .at(Thresholds.EXPECTED, pair.a(), threshold)
                            .map(EstimateRow::value)
                            .orElse(Double.NaN);
                    // A ratio without a variance, such as 0, is drawn at the count that its records would be expected
                    // to give.
                    double ofRecords = estimates
                            .at(Description.RECORDS, pair.a(), Double.NaN)
                            .filter(row -> row.records() != null)
                            .map(row -> expected
                                    / row.value()
                                    * (double) requireNonNull(row.records()).n())
                            .orElse(Double.NaN);
                    return new Point(
                            pair,
                            !surveyDesign
                                    ? expected
                                    : ratio.se() > 0 ? ratio.value() / ratio.se() / ratio.se() : ofRecords,
                            ratio.value());
                }),
                true);
    }

    /** The funnel of the mean percentiles, on which each group lies as far from 1/2 as its z says. */
    public static Funnel ofRanks(List<PairResult> pairs, EstimateTable estimates) {
        return of(
                pairs.stream().map(pair -> {
                    double effect = estimates
                            .first(ComparisonDetails.EFFECT, pair.a(), null)
                            .value();
                    return new Point(pair, Math.pow(pair.z() / (effect - 0.5), 2) / 12, effect);
                }),
                false);
    }

    private static Funnel of(Stream<Point> points, boolean ofRatios) {
        return new Funnel(
                points.filter(point -> point.size > 0 && Double.isFinite(point.size + point.height))
                        .toList(),
                ofRatios);
    }

    /** The height at which a group is like the rest. */
    public double centre() {
        return ofRatios ? 1 : 0.5;
    }

    /** The height that a group of this size stays below with this probability, by chance alone. A count beyond it has an exact Poisson interval that excludes 1. */
    public double limit(double size, double probability) {
        double z = -Tails.normalCritical(probability);
        if (!ofRatios || size > 1e6) {
            return centre() + z / Math.sqrt(ofRatios ? size : 12 * size);
        }
        double low = 0;
        double high = size + 10 * Math.sqrt(size) + 20;
        while (high - low > 1e-6 * high + 1e-9) {
            double count = (low + high) / 2;
            if (RegularizedGamma.Q.value(z > 0 ? count : count + 1, size) < probability) {
                low = count;
            } else {
                high = count;
            }
        }
        return low / size;
    }
}
