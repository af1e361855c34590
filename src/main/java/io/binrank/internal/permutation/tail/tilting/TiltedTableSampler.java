package io.binrank.internal.permutation.tail.tilting;

import io.binrank.internal.math.DiscreteDistributions;
import io.binrank.internal.math.Vectors;
import io.binrank.internal.permutation.statistic.Margins;
import java.util.Arrays;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/**
 * Draws a stratum's table near a fitted one, by sequential importance sampling. Each cell comes from Fisher's noncentral
 * hypergeometric distribution, at the odds ratio of the fit collapsed to (this group, later groups) by (this level, later
 * levels). A wide one is replaced by its normal approximation, which the weight accounts for exactly.
 */
final class TiltedTableSampler {
    /** From this variance on a cell is near normal. Under it, the terms that matter fit in {@link #terms}. */
    private static final double MIN_NORMAL_VARIANCE = 30;

    /** A term this small beside the mode's cannot be drawn with a 53-bit uniform number. */
    private static final double NEGLIGIBLE = 1e-17;

    /** The limit on an odds ratio, which is the square of the most records. Greater odds change no draw, and might overflow. */
    private static final double MAX_ODDS = 1e30;

    private final Margins margins;
    private final int[] levels;
    private final double[] odds;
    private int[] groups = {};
    private final double[] terms = new double[512];

    /** The importance weight of the table so far, null over proposal probability, is {@code exp(logWeight) * factor}. */
    private double logWeight;

    private double factor;

    TiltedTableSampler(Margins margins, double[] scores) {
        this.margins = margins;
        levels = Vectors.sortedIndices(scores);
        odds = new double[margins.cellCount()];
    }

    /** Takes the odds ratios from a fit. Groups are drawn in the order of their slopes, so like is collapsed with like. */
    void setOddsRatios(double[] fitted, double[] slopes) {
        groups = Arrays.stream(Vectors.sortedIndices(slopes))
                .filter(k -> margins.groupTotals()[k] > 0)
                .toArray();
        double[] laterLevels = new double[groups.length];
        for (int j = levels.length - 1; j >= 0; j--) {
            double laterGroups = 0;
            double laterBoth = 0;
            for (int k = groups.length - 1; k >= 0; k--) {
                double fit = fitted[margins.cellIndex(groups[k], levels[j])];
                double ratio = fit / laterGroups * (laterBoth / laterLevels[k]);
                odds[j * groups.length + k] =
                        Double.isNaN(ratio) ? 1 : Math.max(1 / MAX_ODDS, Math.min(MAX_ODDS, ratio));
                laterGroups += fit;
                laterBoth += laterLevels[k];
                laterLevels[k] += fit;
            }
        }
    }

    /** Draws the stratum's cells, and returns the logarithm of their weight. If that is minus infinity, they are void. */
    double draw(UniformRandomProvider random, double[] cells) {
        double[] left = margins.groupTotals().clone();
        double undrawn = margins.total();
        logWeight = 0;
        factor = 1;
        for (int j = 0; j < levels.length; j++) {
            double pool = undrawn;
            double level = margins.levelTotals()[levels[j]];
            undrawn -= level;
            for (int k = 0; k < groups.length; k++) {
                double remaining = left[groups[k]];
                double x = drawCell(random, pool, remaining, level, odds[j * groups.length + k]);
                if (logWeight == Double.NEGATIVE_INFINITY) {
                    return logWeight;
                }
                cells[margins.cellIndex(groups[k], levels[j])] = x;
                left[groups[k]] -= x;
                pool -= remaining;
                level -= x;
            }
        }
        return logWeight + Math.log(factor);
    }

    private double drawCell(UniformRandomProvider random, double total, double marked, double sample, double ratio) {
        double least = marked + sample > total ? marked + sample - total : 0;
        double most = marked < sample ? marked : sample;
        if (least == most) {
            return least;
        }
        if (sample == 1) {
            double all = ratio * marked + (total - marked);
            boolean taken = random.nextDouble() * all < ratio * marked;
            multiplyWeight(all / (taken ? ratio * total : total));
            return taken ? 1 : 0;
        }
        // The 2 x 2 table with this odds ratio, after 1/2 is added to each cell, gives the centre and the variance.
        double t = total + 2;
        double a = (marked + 1) * (sample + 1) / t;
        double b = (marked + 1) * (t - sample - 1) / t;
        double c = (t - marked - 1) * (sample + 1) / t;
        double d = (t - marked - 1) * (t - sample - 1) / t;
        double root = Math.sqrt(
                (a - d) * (a - d) + ratio * ratio * (b - c) * (b - c) + 2 * ratio * ((a + d) * (b + c) + 4 * a * d));
        double shift = 2 * a * d * (ratio - 1) / (a + d + ratio * (b + c) + root);
        double smallest = Math.min(Math.min(a, d) + shift, Math.min(b, c) - shift);
        double variance = smallest < MIN_NORMAL_VARIANCE
                ? 0
                : 1 / (1 / (a + shift) + 1 / (b - shift) + 1 / (c - shift) + 1 / (d + shift));
        if (variance < MIN_NORMAL_VARIANCE) {
            return drawByInversion(
                    random, total, marked, sample, ratio, Math.max(least, Math.min(most, Math.floor(a + shift))));
        }
        // The null probability is spread evenly over each unit interval, so the weight is a ratio of densities.
        double z = ZigguratSampler.NormalizedGaussian.of(random).sample();
        double x = Math.floor(a + shift + Math.sqrt(variance) * z);
        logWeight += DiscreteDistributions.logHypergeometric(x, total, marked, sample) + z * z / 2;
        multiplyWeight(Math.sqrt(2 * Math.PI * variance));
        return x;
    }

    private double drawByInversion(
            UniformRandomProvider random, double total, double marked, double sample, double ratio, double mode) {
        int middle = terms.length / 2;
        int low = middle;
        int high = middle;
        terms[middle] = 1;
        double sum = 1;
        for (double x = mode - 1; x >= 0 && x >= marked + sample - total && terms[low] > NEGLIGIBLE && low > 0; x--) {
            terms[low - 1] =
                    terms[low] * (1 / (ratio * DiscreteDistributions.hypergeometricRatio(x, total, marked, sample)));
            sum += terms[--low];
        }
        for (double x = mode; x < marked && x < sample && terms[high] > NEGLIGIBLE && high < terms.length - 1; x++) {
            terms[high + 1] =
                    terms[high] * (ratio * DiscreteDistributions.hypergeometricRatio(x, total, marked, sample));
            sum += terms[++high];
        }
        int at = low;
        for (double u = random.nextDouble() * sum; at < high && u >= terms[at]; at++) {
            u -= terms[at];
        }
        double x = mode + (at - middle);
        logWeight += DiscreteDistributions.logHypergeometric(x, total, marked, sample);
        multiplyWeight(sum / terms[at]);
        return x;
    }

    private void multiplyWeight(double by) {
        factor *= by;
        if (factor > 1e100 || factor < 1e-100) {
            logWeight += Math.log(factor);
            factor = 1;
        }
    }
}
