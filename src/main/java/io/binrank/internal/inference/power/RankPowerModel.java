package io.binrank.internal.inference.power;

import static java.util.Objects.requireNonNull;

import io.binrank.InputException;
import io.binrank.inference.Alternative;
import io.binrank.inference.Density;
import io.binrank.inference.RankTest;
import io.binrank.inference.UndefinedTestException;
import io.binrank.internal.inference.TestSettings;
import io.binrank.internal.math.Binomials;
import io.binrank.internal.math.Matrices;
import io.binrank.internal.math.Tails;
import io.binrank.internal.math.Vectors;
import io.binrank.score.Scores;
import io.binrank.table.CountTable;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.jspecify.annotations.Nullable;

/**
 * The power of a linear rank test (Park and Kim 2009, section 5; docs/method.md, "The other procedures"). The groups are
 * local shifts of a grouped density, or have the level probabilities of a table.
 *
 * @param grouping null if the probabilities come from a table
 * @param shifts in units of the density's scale
 * @param probabilities each group's own, which simulation draws from; empty for ungrouped values
 */
record RankPowerModel(
        Scores scores,
        TestSettings settings,
        @Nullable GroupedDensity grouping,
        double[] shifts,
        double[][] probabilities,
        double critical)
        implements PowerModel {

    static RankPowerModel of(
            Scores scores,
            TestSettings settings,
            @Nullable GroupedDensity grouping,
            double[] shifts,
            double[][] probabilities) {
        int groups = Math.max(shifts.length, probabilities.length);
        boolean oneSided = settings.alternative() != Alternative.TWO_SIDED;
        if (oneSided && groups != 2) {
            throw InputException.of("A one-sided alternative needs two groups. Drop {alternative}.");
        }
        double alpha = settings.alpha();
        double critical =
                oneSided ? Tails.normalCritical(alpha) : Tails.chiSquareCritical(alpha, Math.max(1, groups - 1));
        return new RankPowerModel(scores, settings, grouping, shifts, probabilities, critical);
    }

    @Override
    public int groups() {
        return Math.max(shifts.length, probabilities.length);
    }

    @Override
    public double power(double[] sizes) {
        double[] means = means(scores, sizes);
        if (settings.alternative() == Alternative.TWO_SIDED) {
            return Tails.noncentralChiSquareTail(critical, groups() - 1, betweenSumOfSquares(means, sizes));
        }
        double drift = Math.signum(means[0] - means[1]) * Math.sqrt(betweenSumOfSquares(means, sizes));
        return StrictMath.exp(
                Tails.logNormalTail(critical - settings.alternative().sign() * drift));
    }

    @Override
    public Map<String, Double> figures(double[] sizes) {
        double noncentrality = betweenSumOfSquares(means(scores, sizes), sizes);
        if (grouping == null || probabilities.length == 0) {
            return Map.of("noncentrality", noncentrality);
        }
        PowerModel shifted = new RankPowerModel(scores, settings, null, new double[0], probabilities, critical);
        return Map.of("noncentrality", noncentrality, PowerPlan.FROM_LEVELS, shifted.power(sizes));
    }

    @Override
    public Map<String, Double> efficacies(double[] sizes) {
        Map<String, Double> efficacies = new LinkedHashMap<>();
        Stream.concat(Scores.builtIn().stream(), Stream.of(scores))
                .forEach(other -> efficacies.put(
                        other.name(),
                        grouping != null
                                ? Math.pow(meanScoreSlope(other, grouping), 2)
                                : betweenSumOfSquares(means(other, sizes), sizes)));
        return efficacies;
    }

    /** Each group's mean score, in standard deviations of the scores. */
    private double[] means(Scores chosen, double[] sizes) {
        if (grouping != null) {
            return Vectors.scaled(shifts, meanScoreSlope(chosen, grouping));
        }
        double total = Arrays.stream(sizes).sum();
        double[] pooled = Matrices.transposeTimes(probabilities, Vectors.of(sizes.length, k -> sizes[k] / total));
        return Vectors.times(probabilities, standardised(chosen, pooled));
    }

    /** The derivative of the standardised mean score with respect to a shift. */
    private static double meanScoreSlope(Scores scores, GroupedDensity grouping) {
        return Vectors.dot(standardised(scores, grouping.probabilities(0)), grouping.shiftDerivatives());
    }

    private static double betweenSumOfSquares(double[] means, double[] sizes) {
        double mean = Vectors.dot(means, sizes) / Arrays.stream(sizes).sum();
        return Vectors.sum(means.length, k -> sizes[k] * Math.pow(means[k] - mean, 2));
    }

    /** The levels' scores with mean 0 and variance 1, rising with the values. They are all 0 if they do not vary. */
    private static double[] standardised(Scores scores, double[] shares) {
        if (scores.customLevelCount().orElse(shares.length) != shares.length) {
            throw InputException.of(
                    "%d level scores are given, but there are %,d levels. Give one for each level, lowest first.",
                    scores.customLevelCount().orElse(0), shares.length);
        }
        double[] values = scores.ofShares().ofLevels(shares);
        double mean = Vectors.dot(values, shares);
        double deviation = Math.sqrt(Vectors.sum(values.length, j -> shares[j] * Math.pow(values[j] - mean, 2)));
        boolean varies = deviation > 1e-12 * Math.abs(mean);
        return Vectors.of(values.length, j -> varies ? scores.sign() * (values[j] - mean) / deviation : 0);
    }

    @Override
    public double simulationSteps(long[] sizes) {
        long records = Arrays.stream(sizes).sum();
        return 5e3 + (probabilities.length > 0 ? 800.0 * probabilities[0].length * sizes.length : 400.0 * records);
    }

    @Override
    public boolean simulateRejection(long[] sizes, UniformRandomProvider random) {
        long[][] counts = new long[sizes.length][];
        if (probabilities.length > 0) {
            Arrays.setAll(counts, k -> Binomials.drawMultinomial(random, sizes[k], probabilities[k]));
        } else {
            Density density = requireNonNull(grouping).density();
            double[][] values = Matrices.ofRows(
                    sizes.length,
                    k -> random.doubles(sizes[k])
                            .map(u -> shifts[k] + density.quantile(u))
                            .toArray());
            double[] pooled = Arrays.stream(values)
                    .flatMapToDouble(Arrays::stream)
                    .sorted()
                    .toArray();
            for (int k = 0; k < sizes.length; k++) {
                counts[k] = new long[pooled.length];
                for (double value : values[k]) {
                    counts[k][Arrays.binarySearch(pooled, value)]++;
                }
            }
        }
        try {
            double statistic = RankTest.of(scores).with(settings.alternative()).statistic(CountTable.of(counts));
            return settings.alternative().sign() * statistic >= critical;
        } catch (UndefinedTestException e) {
            return false;
        }
    }
}
