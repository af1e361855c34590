package io.binrank.internal.inference.procedure;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.inference.Alternative;
import io.binrank.inference.UndefinedTestException;
import io.binrank.internal.Limits;
import io.binrank.internal.Message;
import io.binrank.internal.inference.GroupSample;
import io.binrank.internal.inference.Hypothesis;
import io.binrank.internal.inference.pvalue.ObservedStatistic;
import io.binrank.internal.math.Vectors;
import io.binrank.internal.table.Decimals;
import io.binrank.internal.table.LevelMeanings;
import io.binrank.internal.table.OrderedCounts;
import io.binrank.internal.table.SortedRun;
import io.binrank.internal.table.StratifiedTable;
import io.binrank.score.Scores;
import io.binrank.score.Ties;
import io.binrank.table.CountTable;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/**
 * The tests of spread that rank each value's distance from the centre of its group, within strata: that of Fligner and Killeen (1976) in
 * the median form of Conover, Johnson and Johnson (1981), and Conover's squared-ranks test. Permutations are of the distances.
 */
@Internal
public record DistanceTest(Centre centre, Ties ties) implements Procedure {

    /** What distances are measured from. */
    public enum Centre {
        /** The group's median, as in the Fligner-Killeen test. */
        MEDIAN(0.75),
        /** The group's mean, as in Conover's test. */
        MEAN(0.3);

        /** The groups' mean skewness up to which the test is sound (docs/validation.md). */
        private final double mostSkewness;

        Centre(double mostSkewness) {
            this.mostSkewness = mostSkewness;
        }
    }

    private Scores scores() {
        return (centre == Centre.MEDIAN ? Scores.HALF_NORMAL : Scores.SQUARED).with(ties);
    }

    @Override
    public String key() {
        return scores().name();
    }

    @Override
    public String citation() {
        return centre == Centre.MEDIAN
                ? "the Fligner-Killeen test, on distances from each group's median (Conover, Johnson and Johnson 1981)"
                : "the squared-ranks test, on distances from each group's mean (Conover and Iman 1978)";
    }

    @Override
    public Hypothesis hypothesis() {
        return Hypothesis.SCALE;
    }

    @Override
    public Procedure with(TestOptions options) {
        return new DistanceTest(centre, options.ties());
    }

    @Override
    public Optional<Scores> levelScores() {
        return Optional.of(scores());
    }

    @Override
    public boolean isDirectional(int groups) {
        return groups == 2;
    }

    @Override
    public InformativeStrata ranked(InformativeStrata data) {
        StratifiedTable table = data.table();
        if (table.pooled().nonEmptyLevelCount() > GroupSample.MOST_LEVELS) {
            throw InputException.of(
                    "The %s test is past its limit of %,d distinct values. Round them.",
                    key(), GroupSample.MOST_LEVELS);
        }
        List<OrderedCounts> strata = new ArrayList<>();
        double skewness = 0;
        double records = 0;
        for (OrderedCounts stratum : data.strata()) {
            List<GroupSample> samples = samples(stratum, table.meanings());
            strata.add(distances(samples));
            for (GroupSample sample : samples) {
                if (sample.values().length > 1 && sample.size() > 2) {
                    skewness += sample.size() * sample.skewness();
                    records += sample.size();
                }
            }
        }
        try {
            return InformativeStrata.derived(
                    new StratifiedTable(
                            table.by(), table.value(), table.groups(), strata, table.stratumLabels(), strata.get(0), 0),
                    skewWarning(skewness, records));
        } catch (UndefinedTestException e) {
            throw UndefinedTestException.of(
                    "All values are equally far from the centres of their groups, so there is nothing to rank.");
        }
    }

    @Override
    public Evaluation evaluate(InformativeStrata distances, Alternative alternative) {
        Evaluation all = new LinearRankTest(scores()).evaluate(distances, alternative);
        LinearRankTest.Details details = (LinearRankTest.Details) all.observed().details();
        ObservedStatistic observed = all.observed()
                .withDetails(
                        new LinearRankTest.Details(null, details.t(), details.expected(), null, details.covariance()));
        return all.with(observed.withWarnings(doubts(distances)));
    }

    /** Warns of skewed values. The error in an estimated centre cancels only under symmetry, however large the groups. */
    private List<Message> skewWarning(double summedSkewness, double records) {
        return Math.abs(summedSkewness) > records * centre.mostSkewness
                ? List.of(Message.notice(
                        "values-skewed",
                        "The values are skewed, so the %s test rejects too often, by any method and at any size. Take their logarithms or roots first.",
                        Message.name(key())))
                : List.of();
    }

    /** Warns of tiny groups or heavy ties, where distances from an estimated centre are far from exchangeable. See docs/validation.md. */
    private static List<Message> doubts(InformativeStrata distances) {
        boolean coarse = distances.strata().stream().anyMatch(stratum -> {
            double total = (double) Arrays.stream(stratum.groupTotals()).sum();
            return stratum.sum(1, (level, sums) -> sums.max(0, (double) level.count()))[0]
                            > Math.max(2, Math.sqrt(total)) + (double) distances.groupCount()
                    || Arrays.stream(stratum.groupTotals()).anyMatch(size -> size > 0 && size < 5);
        });
        return coarse
                ? List.of(
                        Message.notice(
                                "centres-unstable",
                                "The groups are tiny or the values much tied, so where each centre happens to fall moves the statistic. Its p-value may be far off, by any method."))
                : List.of();
    }

    private List<GroupSample> samples(OrderedCounts stratum, LevelMeanings meanings) {
        List<GroupSample> samples = meanings.known() ? GroupSample.of(stratum, meanings.in(stratum)) : List.of();
        if (samples.isEmpty() || samples.stream().anyMatch(GroupSample::hasBands)) {
            throw InputException.of(
                    "The %s test needs numbers, and not bands, limits or words. Drop any {cuts}, or use {compare-test=mood}.",
                    key());
        }
        return samples;
    }

    private OrderedCounts distances(List<GroupSample> samples) {
        SortedRun cells = new SortedRun();
        for (int k = 0; k < samples.size(); k++) {
            GroupSample own = samples.get(k);
            DoubleUnaryOperator distance = own.values().length == 0
                    ? value -> value
                    : centre == Centre.MEDIAN ? fromMedian(own) : fromMean(own);
            for (int j = 0; j < own.values().length; j++) {
                cells.add(distance.applyAsDouble(own.values()[j]), k, (long) own.weights()[j]);
            }
        }
        OrderedCounts sorted = SortedRun.sorted(List.of(cells)).asTable(samples.size());
        if (sorted.nonEmptyLevelCount() > Limits.LEVELS
                || sorted.nonEmptyLevelCount() * samples.size() > Limits.CELLS) {
            return sorted;
        }
        long[][] counts = new long[samples.size()][(int) sorted.nonEmptyLevelCount()];
        sorted.sum(
                0,
                (level, sums) -> IntStream.range(0, counts.length)
                        .forEach(k -> counts[k][(int) level.index()] = level.count(k)));
        return CountTable.of(counts);
    }

    /** Distances are formed in decimal, so that equal ones tie. */
    private static DoubleUnaryOperator fromMedian(GroupSample sample) {
        double[] upTo = Vectors.cumulativeSums(sample.weights());
        double half = upTo[upTo.length - 1] / 2;
        double median = Decimals.midpoint(
                sample.values()[SortedRun.firstAtLeast(upTo, half)],
                sample.values()[SortedRun.firstAtLeast(upTo, Math.nextUp(half))]);
        return value -> Math.abs(Decimals.difference(value, median));
    }

    private static DoubleUnaryOperator fromMean(GroupSample sample) {
        BigDecimal size = BigDecimal.valueOf((long) sample.size());
        BigDecimal sum = IntStream.range(0, sample.values().length)
                .mapToObj(j ->
                        BigDecimal.valueOf(sample.values()[j]).multiply(BigDecimal.valueOf((long) sample.weights()[j])))
                .reduce(BigDecimal.ZERO, BigDecimal::add);
        return value -> BigDecimal.valueOf(value)
                .multiply(size)
                .subtract(sum)
                .abs()
                .divide(size, MathContext.DECIMAL64)
                .doubleValue();
    }
}
