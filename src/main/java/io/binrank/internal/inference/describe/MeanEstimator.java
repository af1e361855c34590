package io.binrank.internal.inference.describe;

import io.binrank.internal.Message;
import io.binrank.internal.inference.estimate.Estimate;
import io.binrank.internal.inference.estimate.EstimateRow;
import io.binrank.internal.inference.estimate.Measure;
import io.binrank.internal.inference.estimate.Variance;
import io.binrank.internal.table.Interval;
import java.util.Arrays;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The total, the mean and the geometric mean of a domain (docs/describe.md, "Means"). */
record MeanEstimator(Domain domain, @Nullable String group, boolean weighted, double alpha) {
    /** The least degrees of freedom that the US National Center for Health Statistics publishes without review. */
    private static final int FEW_DF = 8;
    /** A lognormal law fits badly if it misplaces more than this share of the records, beyond what chance explains. */
    private static final double POOR_FIT = 0.05;
    /** About the 0.1% point of the Lilliefors distance, times the root of the sample size. */
    private static final double BY_CHANCE = 1.2;

    private static final Message BANDS =
            Message.of("A mean needs measured values, and some records have only a band or a limit.");
    private static final Message NOT_POSITIVE =
            Message.of("A geometric mean needs values above zero. Write a non-detect as a limit, such as <1.");
    private static final Message NO_FIT = Message.of("The bands and limits are too few to fit a lognormal law.");
    private static final Message TOO_LARGE = Message.of("The values are too large to add up.");

    Draft total() {
        double total = domain.pooled().total();
        return Draft.pooled(
                Variance.normal(0, alpha), level -> 1, other -> other.pooled().total(), variance -> {
                    Estimate found = variance.uncorrected() > 0 ? variance.around(total) : Estimate.of(total);
                    return row(
                                    Description.RECORDS,
                                    new Estimate(
                                            total, found.se(), Math.max(0, found.low()), found.high(), found.method()))
                            .flaggedIf(variance.df() < FEW_DF, Description.FEW_CLUSTERS);
                });
    }

    Draft mean() {
        return domain.pooled().bands.length > 0
                ? Draft.of(row(Description.MEAN, Estimate.UNKNOWN).because(BANDS))
                : ofValues(Description.MEAN, false);
    }

    Draft geometricMean() {
        Distribution all = domain.pooled();
        Moments logs = domain.moments(true);
        if (!(all.lasts[0] > 0) || Double.isNaN(logs.mean())) {
            return Draft.of(row(Description.GEOMETRIC_MEAN, Estimate.UNKNOWN).because(NOT_POSITIVE));
        }
        if (all.bands.length == 0) {
            return ofValues(Description.GEOMETRIC_MEAN, true);
        }
        Lognormal fit = Lognormal.fit(all, logs).orElse(null);
        if (fit == null) {
            return Draft.of(row(Description.GEOMETRIC_MEAN, Estimate.UNKNOWN).because(NO_FIT));
        }
        double belowLimit = Arrays.stream(all.bands)
                .filter(j -> !(all.levels.get(j).low() > 0))
                .mapToDouble(j -> all.weights[j])
                .sum();
        double distance = fit.distanceFrom(all);
        // The spread, and so the mean, rests on the records that are not beyond a limit. They give the degrees of
        // freedom.
        double placed = (double)
                Math.min(recordsWhere(level -> level.low() > 0), recordsWhere(level -> Double.isFinite(level.high())));
        double plain = weighted ? all.varianceOf(fit) : 0;
        return Draft.pooled(
                student(fit.variance()),
                fit,
                other -> Lognormal.fit(other.pooled(), other.moments(true))
                        .map(Lognormal::mean)
                        .orElse(Double.NaN),
                variance -> row(
                                Description.GEOMETRIC_MEAN,
                                Variance.of(
                                                variance.uncorrected(),
                                                variance.kept(),
                                                Math.min(variance.df(), Math.max(1, placed - 1)),
                                                alpha)
                                        .around(fit.mean())
                                        .exp())
                        .unless(NO_FIT)
                        .flaggedIf(true, Description.LOGNORMAL)
                        .flaggedIf(2 * belowLimit > all.total(), Description.MOSTLY_BELOW_LIMIT)
                        .flaggedIf(
                                distance
                                        > Math.max(
                                                POOR_FIT,
                                                BY_CHANCE
                                                        * Math.sqrt((plain > 0
                                                                        ? Math.max(1, variance.uncorrected() / plain)
                                                                        : 1)
                                                                / (double) all.records)),
                                Description.POOR_FIT));
    }

    private long recordsWhere(Predicate<Interval> condition) {
        return domain.cells().stream()
                .filter(cell -> condition.test(cell.level()))
                .mapToLong(Cell::records)
                .sum();
    }

    private Draft ofValues(Measure measure, boolean ofLogs) {
        Moments moments = domain.moments(ofLogs);
        double mean = moments.mean();
        double weight = moments.weight();
        if (!Double.isFinite(mean + moments.squares())) {
            return Draft.of(row(measure, Estimate.UNKNOWN).because(TOO_LARGE));
        }
        return Draft.pooled(
                student(moments.squares() / weight / weight),
                level -> ((ofLogs ? Moments.log(level.low()) : level.low()) - mean) / weight,
                other -> other.pooled().total() > 0 ? other.moments(ofLogs).mean() : Double.NaN,
                variance -> row(measure, ofLogs ? variance.around(mean).exp() : variance.around(mean))
                        .unless(TOO_LARGE));
    }

    /** The variance of a mean of independent records, with Bessel's correction and Student's t. */
    private Variance student(double uncorrected) {
        double n = (double) domain.pooled().records;
        return Variance.of(uncorrected, (n - 1) / n, n - 1, alpha);
    }

    private EstimateRow row(Measure measure, Estimate estimate) {
        return measure.row(group, Double.NaN, estimate).of(null, domain.pooled().records);
    }
}
