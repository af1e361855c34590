package io.binrank.internal.inference.describe;

import io.binrank.inference.ShareInterval;
import io.binrank.internal.Message;
import io.binrank.internal.inference.estimate.Estimate;
import io.binrank.internal.inference.estimate.EstimateRow;
import io.binrank.internal.inference.estimate.Sample;
import io.binrank.internal.inference.estimate.ShareIntervals;
import io.binrank.internal.inference.estimate.Shares;
import io.binrank.internal.inference.estimate.Thresholds;
import io.binrank.internal.inference.estimate.Variance;
import io.binrank.internal.math.Vectors;
import io.binrank.internal.table.Groups;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The share of a domain at or above a threshold, as it is or directly standardised (docs/describe.md, "Shares"). */
record ShareEstimator(double threshold, @Nullable ShareInterval method, double alpha) {
    /** One stratum of a standard, with its share of the standard population. */
    record Part(int stratum, String name, double share) {}

    /** A share of 10^15 records has a greater variance than this, unless it has none. */
    private static final double NO_VARIANCE = 1e-32;

    private static final List<Part> CRUDE = List.of(new Part(Domain.POOLED, "", 1));

    Draft crude(Domain domain, @Nullable String group) {
        long surely = 0;
        long possibly = 0;
        for (Cell cell : domain.cells()) {
            surely += Cell.first(cell.level()) >= threshold ? cell.records() : 0;
            possibly += Cell.last(cell.level()) >= threshold ? cell.records() : 0;
        }
        Long count = surely == possibly ? (Long) surely : null;
        return draft(
                domain,
                CRUDE,
                found -> Thresholds.SHARE.row(group, threshold, found).of(count, domain.pooled().records));
    }

    Draft standardised(Domain domain, @Nullable String group, List<Part> standard) {
        Function<Estimate, EstimateRow> row =
                found -> Description.STANDARDISED.row(group, threshold, found).of(null, domain.pooled().records);
        List<String> lacking = standard.stream()
                .filter(part -> domain.of(part.stratum).records == 0)
                .map(Part::name)
                .toList();
        return lacking.isEmpty()
                ? draft(domain, standard, row)
                : Draft.of(row.apply(Estimate.UNKNOWN)
                        .because(Message.of(
                                "It has no records in some strata of the standard: %s.", Groups.listed(lacking))));
    }

    private Draft draft(Domain domain, List<Part> parts, Function<Estimate, EstimateRow> row) {
        Distribution.Tail tail = tail(domain, parts);
        Map<Integer, Sample.LevelFunction> influences = new HashMap<>();
        double plain = 0;
        double inverseSize = 0;
        double heaviestUnseen = 0;
        for (Part part : parts) {
            Distribution own = domain.of(part.stratum);
            Sample.LevelFunction influence = own.influence(threshold);
            double share = part.share;
            influences.put(part.stratum, level -> share * influence.of(level));
            double variance = own.varianceOf(influence);
            plain += share * share * variance;
            heaviestUnseen = Math.max(heaviestUnseen, variance > NO_VARIANCE ? 0 : share / (double) own.records);
            inverseSize += share * share / (double) own.records;
        }
        double ofRecords = plain > NO_VARIANCE ? plain : 0;
        // A stratum whose records are all on one side shows no variance. As in Fay and Feuer (1997), one more record is
        // allowed for in the heaviest.
        double unseen = heaviestUnseen;
        long records = domain.pooled().records;
        double fullSize = parts.size() == 1 ? (double) domain.of(parts.get(0).stratum).records : 1 / inverseSize;
        Sample.LevelFunction pooled = influences.get(Domain.POOLED);
        return new Draft(
                Variance.normal(ofRecords, alpha),
                (stratum, level) -> (pooled != null ? pooled : influences.getOrDefault(stratum, unused -> 0)).of(level),
                other -> tail(other, parts).least(),
                variance -> {
                    ShareIntervals intervals = ShareIntervals.of(method, alpha, variance.df(), records);
                    double size = ofRecords == 0
                            ? fullSize
                            : tail.surely() != tail.possibly()
                                    ? fullSize * ofRecords / Math.pow(variance.se(), 2)
                                    : parts.size() == 1 && Double.isInfinite(variance.df())
                                            ? fullSize
                                            : tail.least()
                                                    * (1 - tail.least())
                                                    / (Math.pow(variance.se(), 2) + unseen * unseen);
                    Estimate found = interval(tail, intervals, size);
                    if (tail.least() != tail.most()) {
                        return row.apply(
                                        new Estimate(Double.NaN, Double.NaN, found.low(), found.high(), found.method()))
                                .between(tail.least(), tail.most())
                                .because(Shares.OPEN);
                    }
                    return row.apply(new Estimate(
                                    tail.least(),
                                    ofRecords == 0 ? found.se() : variance.se(),
                                    found.low(),
                                    found.high(),
                                    found.method()))
                            .unless(Shares.OPEN)
                            .flaggedIf(tail.surely() != tail.possibly(), Description.TURNBULL)
                            .flaggedIf(
                                    intervals.isUnreliable(
                                            tail.least(), size, (by, capped) -> interval(tail, by, capped)),
                                    ShareIntervals.UNRELIABLE);
                });
    }

    /** The strata's tails, averaged. The sum of the standard's shares is divided out, so that a share of 1 is exact. */
    private Distribution.Tail tail(Domain domain, List<Part> parts) {
        double[] sums = new double[5];
        double informative = 1;
        for (Part part : parts) {
            Distribution.Tail own = domain.of(part.stratum).tail(threshold);
            sums = Vectors.plus(
                    sums, part.share, new double[] {own.surely(), own.possibly(), own.least(), own.most(), 1});
            informative = Math.min(informative, own.informative());
        }
        return new Distribution.Tail(
                sums[0] / sums[4], sums[1] / sums[4], sums[2] / sums[4], sums[3] / sums[4], informative);
    }

    /** The interval of the fitted share on the size that it is worth, as far as it lies within that of the records' own bounds. */
    private static Estimate interval(Distribution.Tail tail, ShareIntervals intervals, double size) {
        Estimate surely = intervals.around(tail.surely(), size);
        if (tail.surely() == tail.possibly() || surely.interval() == null) {
            return surely;
        }
        double low = surely.low();
        double high = intervals.around(tail.possibly(), size).high();
        if (tail.informative() * size >= 1) {
            low = Math.max(
                    low,
                    intervals.around(tail.least(), tail.informative() * size).low());
            high = Math.min(
                    high,
                    intervals.around(tail.most(), tail.informative() * size).high());
        }
        return new Estimate(tail.least(), Double.NaN, low, high, surely.method());
    }
}
