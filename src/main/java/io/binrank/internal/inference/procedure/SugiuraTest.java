package io.binrank.internal.inference.procedure;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.inference.Alternative;
import io.binrank.internal.Message;
import io.binrank.internal.inference.Hypothesis;
import io.binrank.internal.inference.pvalue.ObservedStatistic;
import io.binrank.internal.inference.pvalue.StatisticDetails;
import io.binrank.internal.math.Vectors;
import io.binrank.internal.permutation.statistic.CellStatistic;
import io.binrank.internal.permutation.statistic.QuadraticForm;
import io.binrank.internal.table.OrderedCounts;
import io.binrank.score.Scores;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * The two tests of Sugiura (1964) for data with many zeros, which correct for the tie at zero alone, and the V of Bhapkar (1961)
 * corrected for every tie. See docs/method.md, "The other procedures".
 */
@Internal
public enum SugiuraTest implements Procedure {
    /** Bhapkar's statistic, corrected for the tie at zero. */
    V("sugiura-v", "Sugiura's (1964) V test for data with zeros"),
    /** The Kruskal-Wallis statistic, corrected for the tie at zero. */
    H("sugiura-h", "Sugiura's (1964) H test for data with zeros"),
    /** Bhapkar's statistic, corrected for every tie. */
    BHAPKAR("bhapkar", "Bhapkar's (1961) V test, corrected for ties");

    /**
     * The location of each group.
     *
     * @param u the chance that the group holds the largest of one value drawn from each
     * @param zeroShare NaN if there are negative values
     */
    public record Details(double[] u, double[] zeroShare, double[] meanRank) implements StatisticDetails {}

    private static final Pattern ZERO = Pattern.compile("(<=|\u2264)? ?0+([.,]0*)?( ?[%\\p{L}/]+)?");
    private static final Pattern NEGATIVE =
            Pattern.compile("[<>=\u2264\u2265\\[( ]*[-\u2212]\\d.*|< ?0+([.,]0*)?( .*)?");
    /** The test warns once ties away from zero remove this fraction of the variance that Sugiura's statistic assumes. */
    private static final double NOTABLE_LOSS = 0.03;

    private static final int MIN_FOR_EACH_GROUP = 10;

    private final String key;
    private final String citation;

    SugiuraTest(String key, String citation) {
        this.key = key;
        this.citation = citation;
    }

    @Override
    public String key() {
        return key;
    }

    @Override
    public String citation() {
        return citation;
    }

    @Override
    public Hypothesis hypothesis() {
        return this == H ? Hypothesis.LOCATION : Hypothesis.ANY_DIFFERENCE;
    }

    @Override
    public Evaluation evaluate(InformativeStrata data, Alternative alternative) {
        OrderedCounts counts = data.requireOneStratum(key);
        double[] sizes = Vectors.toDoubles(counts.groupTotals());
        int groups = sizes.length;
        double total = Vectors.sum(sizes);
        double[] zeros = zeros(counts, groups);
        double logZeroShare = StrictMath.log1p((Vectors.sum(zeros) - total) / total);
        ScoreMoments ranks = data.moments(Scores.WILCOXON);
        BhapkarU largest = new BhapkarU(sizes);
        double[] u = largest.of(counts);
        Details details = new Details(
                u,
                Vectors.of(groups, k -> zeros[k] / sizes[k]),
                Vectors.of(groups, k -> (total + 1) / 2 + total * ranks.deviations()[k] / sizes[k]));
        int power = this == H ? 2 : groups;
        double allTies = Math.pow((power - 1.0) / power, 2) / variance(counts, power, total);
        double factor = this == BHAPKAR ? allTies : (2 * power - 1) / -StrictMath.expm1((2 * power - 1) * logZeroShare);
        List<Message> warnings = factor >= (1 - NOTABLE_LOSS) * allTies
                ? List.of()
                : List.of(Message.notice(
                        "ties-ignored",
                        "There are ties other than at zero, which this statistic ignores, so its asymptotic p-value is too large. Use a permutation p-value, or {test=%s}.",
                        Message.name(this == H ? Scores.WILCOXON.name() : BHAPKAR.key)));
        QuadraticForm form = new QuadraticForm.Diagonal(Vectors.map(sizes, size -> 4 * factor / size));
        double statistic = this == H ? form.of(ranks.deviations()) : factor * largest.sumOfSquares(u);
        // V weighs the top of the values by u^(K - 1), so only about one record in K of a group counts.
        boolean few = this != H && Arrays.stream(sizes).anyMatch(size -> size < MIN_FOR_EACH_GROUP * groups);
        CellStatistic permuted =
                new CellStatistic.Costed(cells -> factor * largest.sumOfSquares(largest.of(cells)), 8 + 2.0 * groups);
        return Evaluation.permuting(
                ObservedStatistic.chiSquare(statistic, groups - 1, details)
                        .withAsymptoticsDoubtful(few || ranks.isChiSquareDoubtful(statistic, groups - 1))
                        .withWarnings(warnings),
                tables -> this == H ? ranks.statistic(tables, form) : permuted);
    }

    /** The zeros of each group. Only the lowest level can hold them, unless there are negative values. */
    private double[] zeros(OrderedCounts counts, int groups) {
        double[] lowest = counts.sum(groups + 1, (level, sums) -> {
            if (level.below() == 0) {
                IntStream.range(0, groups).forEach(k -> sums.add(k, (double) level.count(k)));
                sums.add(groups, level.value());
            }
        });
        String label = counts.label(lowest[groups]);
        if (ZERO.matcher(label).matches()) {
            return Arrays.copyOf(lowest, groups);
        }
        if (NEGATIVE.matcher(label).matches()) {
            if (this != BHAPKAR) {
                throw InputException.of(
                        "%s is for values of zero or more, but there are negative ones (%s). Use {test=bhapkar}, which needs no zero.",
                        key, label);
            }
            // Among negative and positive values, zeros are no special level, and have no share to report.
            return Vectors.of(groups, k -> Double.NaN);
        }
        return new double[groups];
    }

    /** C for phi(u) = u^(power - 1), whose mean is 1 / power. */
    private static double variance(OrderedCounts counts, int power, double total) {
        return counts.sum(1, (level, sums) -> {
            double size = (double) level.count();
            double upTo = level.below() + size;
            double score = StrictMath.pow(upTo / total, power)
                    * -StrictMath.expm1(power * StrictMath.log1p(-size / upTo))
                    * total
                    / (power * size);
            sums.add(0, size / total * Math.pow(score - 1.0 / power, 2));
        })[0];
    }
}
