package io.binrank.internal.inference.describe;

import io.binrank.internal.Message;
import io.binrank.internal.inference.estimate.Estimate;
import io.binrank.internal.inference.estimate.EstimateRow;
import io.binrank.internal.inference.estimate.Quartiles;
import io.binrank.internal.inference.estimate.Sample;
import io.binrank.internal.inference.estimate.Variance;
import io.binrank.internal.math.Tails;
import io.binrank.internal.table.Interval;
import io.binrank.internal.table.SortedRun;
import java.math.BigDecimal;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * A percentile of a domain's Turnbull fit, by definition 2 of Hyndman and Fan (1996). Its interval holds the values at which the distribution
 * function is not shown to differ from the percentile's share (docs/describe.md, "Percentiles").
 *
 * @param at from 0 to 100
 */
record PercentileEstimator(double at, double alpha) {
    /** Fitted or weighted shares that differ by no more than this are equal. Counts are compared exactly. */
    private static final double TOLERANCE = 1e-11;

    /** A fit that is worth fewer records than this at a percentile is marked. */
    private static final int FEW_RECORDS = 10;

    private static final Message NO_INTERVAL = Message.of("The records are too few to bound it at this level.");

    /** The ranks of the order statistics that are the percentile of so many records, and of those that end its interval. */
    double[] ranks(double records) {
        double place = place(records);
        return new double[] {
            Math.max(1, Math.ceil(place)),
            Math.min(records, Math.floor(place) + 1),
            at == 0 || at == 100 ? 0 : Tails.binomialQuantile(alpha / 2, records, at / 100),
            at == 0 || at == 100 ? records + 1 : Tails.binomialQuantile(1 - alpha / 2, records, at / 100) + 1
        };
    }

    private double place(double total) {
        return BigDecimal.valueOf(at)
                .multiply(new BigDecimal(total))
                .movePointLeft(2)
                .doubleValue();
    }

    Draft of(Domain domain, @Nullable String group, boolean weighted) {
        Distribution all = domain.pooled();
        Distribution fit = all.fitted();
        double place = place(fit.total());
        double slack = weighted || all.overlaps() ? TOLERANCE * fit.total() : 0;
        Interval below = holding(fit, place - slack);
        Interval above = holding(fit, Math.nextUp(place + slack));
        double boundary = nearestBoundary(fit, above);
        Sample.LevelFunction influence = weighted ? all.influence(boundary) : level -> 0;
        double plain = weighted ? all.varianceOf(influence) : 0;
        return Draft.pooled(
                Variance.normal(0, alpha),
                influence,
                other -> other.pooled().tail(boundary).least(),
                variance -> {
                    double size = (double) all.records * (plain > 0 ? plain / Math.pow(variance.se(), 2) : 1);
                    boolean known = below.isPoint() && above.isPoint();
                    double low = Quartiles.midpoint(below.low(), above.low());
                    double[] ends = at > 0 && at < 100 && size > 0 && variance.df() >= 1
                            ? interval(all, size, weighted ? own -> woodruff(own, variance) : this::binomial)
                            : new double[] {Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY};
                    boolean bounded = Double.isFinite(ends[0]) || Double.isFinite(ends[1]);
                    EstimateRow row = Quartiles.PERCENTILE
                            .row(
                                    group,
                                    at,
                                    new Estimate(
                                            known ? low : Double.NaN,
                                            Double.NaN,
                                            bounded ? ends[0] : Double.NaN,
                                            bounded ? ends[1] : Double.NaN,
                                            weighted ? "woodruff" : "order-statistics"))
                            .of(null, all.records);
                    double informative = Math.min(
                            all.tail(Cell.first(below)).informative(),
                            all.tail(Math.nextUp(Cell.last(above))).informative());
                    EstimateRow marked = row.flaggedIf(informative < 1, Description.TURNBULL)
                            .flaggedIf(
                                    informative < 1 && informative * (double) all.records < FEW_RECORDS,
                                    Description.FEW_MEASURED);
                    return known
                            ? marked.because(bounded ? null : NO_INTERVAL)
                            : marked.within(new Interval(
                                            low,
                                            below.lowClosed(),
                                            Quartiles.midpoint(below.high(), above.high()),
                                            above.highClosed()))
                                    .because(Quartiles.IN_A_BAND);
                });
    }

    /** The first level at which the cumulative weight reaches a number, or else the last. */
    private static Interval holding(Distribution fit, double weight) {
        return fit.levels.get(
                Math.max(0, Math.min(fit.levels.size(), SortedRun.firstAtLeast(fit.beforeFirsts, weight)) - 1));
    }

    /** The end of the percentile's level whose share is nearer its own on the logit scale. That share gives the design effect. */
    private double nearestBoundary(Distribution fit, Interval level) {
        DoubleUnaryOperator distance =
                end -> Math.abs(Math.log(fit.surely(end) / (1 - fit.surely(end)) * at / (100 - at)));
        double after = Math.nextUp(Cell.last(level));
        return distance.applyAsDouble(Cell.first(level)) < distance.applyAsDouble(after) ? Cell.first(level) : after;
    }

    /** The cumulative shares between which that of the true percentile lies in a sample of this size, by the binomial law. */
    private double[] binomial(double size) {
        double records = Math.floor(size + 1e-9);
        double[] ranks = records < 1 ? new double[] {0, 0, 0, 2} : ranks(records);
        return new double[] {(ranks[2] - 0.5) / Math.max(1, records), (ranks[3] - 0.5) / Math.max(1, records)};
    }

    /** The same for a design, after Woodruff (1952). */
    private double[] woodruff(double size, Variance variance) {
        double reach = Tails.studentCritical(alpha / 2, variance.df()) * Math.sqrt(at * (100 - at) / size) / 100;
        return new double[] {at / 100 - reach, at / 100 + reach};
    }

    /** The ends at which either the records' own bounds, or the fit on the size that it is worth, rule the percentile out. */
    private static double[] interval(Distribution all, double size, DoubleFunction<double[]> reach) {
        double[] full = reach.apply(size);
        int starts = firstWhere(all.firsts.length, j -> {
            Distribution.Tail tail = all.tail(all.firsts[j]);
            return 1 - tail.surely() >= full[0]
                    && (tail.informative() == 1 || 1 - tail.least() >= reach.apply(tail.informative() * size)[0]);
        });
        int end = firstWhere(all.lasts.length, j -> {
            Distribution.Tail tail = all.tail(Math.nextUp(all.lasts[j]));
            return 1 - tail.possibly() >= full[1]
                    || (tail.informative() < 1 && 1 - tail.most() >= reach.apply(tail.informative() * size)[1]);
        });
        return new double[] {
            starts == 0 ? Double.NEGATIVE_INFINITY : all.levels.get(starts - 1).low(),
            end == all.lasts.length
                    ? Double.POSITIVE_INFINITY
                    : all.levels.stream()
                            .filter(level -> Cell.last(level) == all.lasts[end])
                            .findFirst()
                            .orElseThrow()
                            .high()
        };
    }

    private static int firstWhere(int size, IntPredicate holds) {
        int from = 0;
        for (int to = size; from < to; ) {
            int middle = (from + to) >>> 1;
            if (holds.test(middle)) {
                to = middle;
            } else {
                from = middle + 1;
            }
        }
        return from;
    }
}
