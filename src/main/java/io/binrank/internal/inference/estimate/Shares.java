package io.binrank.internal.inference.estimate;

import io.binrank.Internal;
import io.binrank.internal.Message;
import io.binrank.internal.math.Tails;
import io.binrank.internal.math.Vectors;
import io.binrank.internal.table.Interval;
import io.binrank.internal.table.LevelMeanings;
import java.io.Serializable;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * Each group's share of records whose values meet a condition, and the ratios of those shares. A band or a limit may leave it open whether a
 * record meets it. The share is then only bounded, and its interval covers both bounds.
 */
@Internal
public final class Shares {
    private static final Message OPEN = Message.of("A band or a limit leaves it open whether some records count.");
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

    /** A row for each group, with the strata pooled. The interval is that of Wilson (1927), or under a survey design the logit interval. */
    public List<Estimator.Draft> ofGroups(Measure measure, double at) {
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
                    BiFunction<Estimate, Estimate, EstimateRow> row = (low, high) ->
                            between(measure, k, at, low, high).of(fewest == all ? (Long) (long) all : null, n[k]);
                    return exact
                            ? Estimator.Draft.of(row.apply(wilson(fewest, (double) n[k]), wilson(all, (double) n[k])))
                            : new Estimator.Draft(
                                    List.of(lower.get(k), upper.get(k)),
                                    method -> row.apply(
                                            method.of(lower.get(k))
                                                    .aroundShare(lower.get(k).value()),
                                            method.of(upper.get(k))
                                                    .aroundShare(upper.get(k).value())));
                })
                .toList();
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
                sample.isIndependent() ? "wilson" : "logit");
        return measure.row(sample.name(group), at, covering)
                .between(low.value(), high.value())
                .because(OPEN);
    }

    /** Wilson's interval, with each end written so that nothing cancels. */
    private Estimate wilson(double count, double size) {
        double z = Tails.normalCritical(sample.alpha() / 2);
        double reach = z * z / 2 + z * Math.sqrt(count * (size - count) / size + z * z / 4);
        return new Estimate(
                count / size,
                Math.sqrt(count * (size - count) / size) / size,
                count * count / size / (count + reach),
                count == size ? 1 : (count + reach) / (size + z * z),
                "wilson");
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
            Variance variance =
                    new Variance(spread(a, b) / (sums[0] * sums[1]), 1, Tails.normalCritical(sample.alpha() / 2));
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
