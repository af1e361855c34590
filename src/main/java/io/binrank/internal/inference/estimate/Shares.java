package io.binrank.internal.inference.estimate;

import io.binrank.Internal;
import io.binrank.inference.ShareInterval;
import io.binrank.internal.Message;
import io.binrank.internal.math.Tails;
import io.binrank.internal.math.Vectors;
import io.binrank.internal.table.Interval;
import io.binrank.internal.table.LevelMeanings;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Each group's share of records whose values meet a condition, and the ratios of those shares. A band or a limit may leave it open whether a
 * record meets it. The share is then only bounded, and its interval covers both bounds.
 */
@Internal
public final class Shares {
    /** Why a share has only bounds. */
    public static final Message OPEN = Message.of("A band or a limit leaves it open whether some records count.");

    private static final Message NONE_EXPECTED =
            Message.of("No record counts in the group's strata, so none is expected.");
    private static final Message NO_NUMERATOR =
            Message.of("No record of the first group counts, in any stratum that holds both groups.");
    private static final Message NO_DENOMINATOR =
            Message.of("No record of the second group counts, in any stratum that holds both groups.");

    private final Sample sample;
    private final Sample.LevelFunction surely;
    private final Sample.LevelFunction possibly;

    /** By stratum and group: the weight of all records, of those that surely count, and of those that may. */
    private final double[][] sizes;

    private final double[][] least;
    private final double[][] most;

    /** A condition on the values that a level stands for. It can be sent to executors. */
    @FunctionalInterface
    public interface Condition extends Serializable {
        /** A measured value is an interval of no width. */
        boolean holds(Interval level);
    }

    /** Counts the records of the levels in which all values meet a condition, and of those in which any may. The levels must be values. */
    public Shares(Sample sample, Condition ofAll, Condition ofAny) {
        this.sample = sample;
        surely = level -> ofAll.holds(level) ? 1 : 0;
        possibly = level -> ofAny.holds(level) ? 1 : 0;
        sizes = sample.sizes();
        double[][][] totals = sample.totals(surely, possibly);
        least = totals[0];
        most = totals[1];
    }

    /** A row for each group, with the strata pooled. By default the interval is that of Wilson (1927), or under a survey design the logit interval. */
    public List<Estimator.Draft> ofGroups(Measure measure, double at, @Nullable ShareInterval asked) {
        boolean exact = sample.isIndependent();
        double[][][] records = exact
                ? new double[][][] {least, most}
                : new RecordSample(sample.records(), sample.alpha()).totals(surely, possibly);
        long[] n = sample.records().groupTotals();
        List<Statistic> lower = exact ? List.of() : sample.means(surely, least);
        List<Statistic> upper = exact ? List.of() : sample.means(possibly, most);
        return IntStream.range(0, n.length)
                .mapToObj(k -> {
                    double fewest = pooled(records[0], k);
                    double all = pooled(records[1], k);
                    BiFunction<Share, Share, EstimateRow> row =
                            (low, high) -> between(measure, k, at, low.estimate(asked), high.estimate(asked))
                                    .of(fewest == all ? (Long) (long) all : null, n[k])
                                    .flaggedIf(fewest == all && low.isUnreliable(), ShareIntervals.UNRELIABLE);
                    return exact
                            ? Estimator.Draft.of(row.apply(
                                    new Share(fewest / (double) n[k], null, n[k], sample.alpha()),
                                    new Share(all / (double) n[k], null, n[k], sample.alpha())))
                            : new Estimator.Draft(
                                    List.of(lower.get(k), upper.get(k)),
                                    method -> row.apply(
                                            new Share(
                                                    lower.get(k).value(),
                                                    method.of(lower.get(k)),
                                                    n[k],
                                                    sample.alpha()),
                                            new Share(
                                                    upper.get(k).value(),
                                                    method.of(upper.get(k)),
                                                    n[k],
                                                    sample.alpha())));
                })
                .toList();
    }

    /** A share of so many records, with its variance if they have a survey design. */
    private record Share(double value, @Nullable Variance variance, long records, double alpha) {
        Estimate estimate(@Nullable ShareInterval asked) {
            return variance != null && asked == null
                    ? variance.aroundShare(value)
                    : intervals(asked).around(value, size());
        }

        boolean isUnreliable() {
            return intervals(null).isUnreliable(value, size());
        }

        private ShareIntervals intervals(@Nullable ShareInterval asked) {
            return ShareIntervals.of(
                    asked, alpha, variance == null ? Double.POSITIVE_INFINITY : variance.df(), records);
        }

        private double size() {
            return variance == null ? (double) records : ShareIntervals.size(value, variance, (double) records);
        }
    }

    private static double pooled(double[][] counts, int group) {
        return Vectors.sum(counts.length, s -> counts[s][group]);
    }

    /** The row of a share with these bounds. A bound of 0 or 1 needs no interval of its own. */
    private EstimateRow between(Measure measure, int group, double at, Estimate low, Estimate high) {
        if (low.value() == high.value()) {
            return measure.row(sample.name(group), at, low).unless(OPEN);
        }
        Estimate covering = new Estimate(
                Double.NaN,
                Double.NaN,
                low.value() == 0 ? 0 : low.low(),
                high.value() == 1 ? 1 : high.high(),
                !low.method().isEmpty() ? low.method() : !high.method().isEmpty() ? high.method() : "logit");
        return measure.row(sample.name(group), at, covering)
                .between(low.value(), high.value())
                .because(OPEN);
    }

    /**
     * A row for each pair, with the ratio of its shares by Mantel and Haenszel (1959). The interval is that of Greenland and Robins (1985), or
     * under a survey design is linearised on the log scale.
     */
    public List<Estimator.Draft> ofPairs(Measure measure, double at, List<int[]> pairs) {
        List<LevelMeanings.Lookup> meanings = sample.isIndependent() || pairs.isEmpty() ? List.of() : sample.meanings();
        return pairs.stream()
                .map(pair -> ratio(measure, at, pair[0], pair[1], meanings))
                .toList();
    }

    /** Each group's count as the pooled shares of its strata predict it, and the ratio of its own count to that. The interval is the exact Poisson one, or under a survey design is linearised on the log scale. */
    public List<Estimator.Draft> againstExpected(Measure ofRatio, Measure ofExpected, double at) {
        double[] totals = Vectors.of(sizes.length, s -> Vectors.sum(sizes[s]));
        double[] pooled = Vectors.of(sizes.length, s -> totals[s] > 0 ? Vectors.sum(least[s]) / totals[s] : 0);
        boolean determined = Arrays.deepEquals(least, most);
        double[][] counted =
                sample.isIndependent() ? least : new RecordSample(sample.records(), sample.alpha()).totals(surely)[0];
        List<LevelMeanings.Lookup> meanings = sample.meanings();
        long[] n = sample.records().groupTotals();
        List<Estimator.Draft> drafts = new ArrayList<>();
        for (int k = 0; k < n.length; k++) {
            int group = k;
            double observed = pooled(least, k);
            double expected = determined ? Vectors.sum(sizes.length, s -> sizes[s][group] * pooled[s]) : Double.NaN;
            Function<Estimate, EstimateRow> row = found -> ofRatio.row(sample.name(group), at, found)
                    .of(determined ? (Long) (long) pooled(counted, group) : null, n[group])
                    .unless(determined ? NONE_EXPECTED : OPEN);
            drafts.add(Estimator.Draft.of(
                    ofExpected.row(sample.name(k), at, Estimate.of(expected)).because(determined ? null : OPEN)));
            if (!(expected > 0) || sample.isIndependent() || observed == 0) {
                drafts.add(Estimator.Draft.of(row.apply(
                        !(expected > 0)
                                ? Estimate.UNKNOWN
                                : sample.isIndependent() ? poisson(observed, expected) : Estimate.of(0))));
                continue;
            }
            double[] own = Vectors.of(sizes.length, s -> totals[s] > 0 ? sizes[s][group] / totals[s] : 0);
            Sample.LevelFunction counts = surely;
            drafts.add(Estimator.Draft.of(
                    new Statistic(Statistic.ALL, k, Math.log(observed / expected), (s, of, level) -> {
                        double one = counts.of(meanings.get(s).of(level));
                        return (of == group ? one / observed - pooled[s] / expected : 0)
                                - own[s] * (one - pooled[s]) / expected;
                    }),
                    variance -> row.apply(variance.aroundRatio(observed / expected, "log"))));
        }
        return drafts;
    }

    /** The interval of Garwood (1936). */
    private Estimate poisson(double observed, double expected) {
        return new Estimate(
                observed / expected,
                Math.sqrt(observed) / expected,
                observed == 0 ? 0 : Tails.chiSquareCritical(1 - sample.alpha() / 2, 2 * observed) / 2 / expected,
                Tails.chiSquareCritical(sample.alpha() / 2, 2 * observed + 2) / 2 / expected,
                "poisson");
    }

    private Estimator.Draft ratio(Measure measure, double at, int a, int b, List<LevelMeanings.Lookup> meanings) {
        double[] sums = {weighted(a, b), weighted(b, a)};
        double ratio = sums[1] > 0 ? sums[0] / sums[1] : Double.NaN;
        Function<Estimate, EstimateRow> row = found -> measure.row(sample.name(a), sample.name(b), at, found)
                .unless(Double.isNaN(sums[0] + sums[1]) ? OPEN : NO_DENOMINATOR);
        if (!(ratio > 0)) {
            return Estimator.Draft.of(
                    ratio == 0 ? row.apply(Estimate.of(0)).because(NO_NUMERATOR) : row.apply(Estimate.UNKNOWN));
        }
        if (sample.isIndependent()) {
            Variance variance = Variance.normal(spread(a, b) / (sums[0] * sums[1]), sample.alpha());
            return Estimator.Draft.of(row.apply(variance.aroundRatio(ratio, "greenland-robins")));
        }
        return Estimator.Draft.of(
                new Statistic(a, b, Math.log(ratio), new OnLogRatio(a, b, sums, sizes, least, surely, meanings)),
                variance -> row.apply(variance.aroundRatio(ratio, "log")));
    }

    /** Mantel and Haenszel's sum for the share of one group beside another; NaN if a stratum that holds both does not determine the count. */
    private double weighted(int group, int other) {
        return Vectors.sum(
                sizes.length,
                s -> sizes[s][group] == 0 || sizes[s][other] == 0
                        ? 0
                        : least[s][group] == most[s][group]
                                ? least[s][group] * sizes[s][other] / (sizes[s][group] + sizes[s][other])
                                : Double.NaN);
    }

    /** The numerator of Greenland and Robins's variance. */
    private double spread(int a, int b) {
        return Vectors.sum(sizes.length, s -> {
            double total = sizes[s][a] + sizes[s][b];
            return total == 0
                    ? 0
                    : (least[s][a] * sizes[s][a] * (sizes[s][b] - least[s][b])
                                    + least[s][b] * sizes[s][b] * (sizes[s][a] - least[s][a]))
                            / (total * total);
        });
    }

    /** The influence on the logarithm of the ratio of Mantel and Haenszel's two sums. */
    private record OnLogRatio(
            int a,
            int b,
            double[] sums,
            double[][] sizes,
            double[][] counted,
            Sample.LevelFunction counts,
            List<LevelMeanings.Lookup> meanings)
            implements Statistic.RecordInfluence {
        @Override
        public double of(int stratum, int group, double level) {
            int side = group == a ? 0 : 1;
            int other = group == a ? b : a;
            double both = sizes[stratum][group] + sizes[stratum][other];
            double share = sizes[stratum][other] / both;
            double onOwn =
                    share * (counts.of(meanings.get(stratum).of(level)) - counted[stratum][group] / both) / sums[side];
            double onOther = share * counted[stratum][other] / both / sums[1 - side];
            return side == 0 ? onOwn - onOther : onOther - onOwn;
        }
    }
}
