package io.binrank.internal.inference;

import io.binrank.Internal;
import io.binrank.internal.inference.estimate.Estimate;
import io.binrank.internal.math.Matrices;
import io.binrank.internal.math.Vectors;
import java.io.Serializable;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;

/**
 * A group's mean percentile adjusted for the strata, from 0 to 1 (docs/method.md, "Which group is higher"). All directions come from it.
 *
 * @param estimate NaN if no stratum sets the group beside another
 * @param direction 1 or -1 if its interval, with Bonferroni's correction for the number of groups, lies above or below 1/2; else 0
 * @param z its distance from 1/2 in the groups' own standard errors, without the safeguards of the interval
 * @param component a number that two groups share if strata link them, so that their effects can be compared
 */
@Internal
public record RankEffect(Estimate estimate, int direction, double z, int component) implements Serializable {
    /** The effect of a group that is compared with no other. */
    public static final RankEffect UNKNOWN = new RankEffect(Estimate.UNKNOWN, 0, Double.NaN, -1);

    /** The effect of one of so many groups, from a function that gives its interval at any alpha. */
    public static RankEffect of(DoubleFunction<Estimate> atAlpha, double alpha, int groups, double z, int component) {
        Estimate plain = atAlpha.apply(alpha);
        Estimate strict = groups == 2 || direction(plain) == 0 ? plain : atAlpha.apply(alpha / groups);
        return new RankEffect(plain, direction(strict), z, component);
    }

    private static int direction(Estimate estimate) {
        return estimate.low() > 0.5 ? 1 : estimate.high() < 0.5 ? -1 : 0;
    }

    /** The share of each group in the size of its component. */
    public static double[] sharesOfComponents(double[] sizes, int[] components) {
        double[] totals = new double[sizes.length];
        IntStream.range(0, sizes.length).forEach(k -> totals[components[k]] += sizes[k]);
        return Vectors.of(sizes.length, k -> sizes[k] / totals[components[k]]);
    }

    /** Coefficients of the groups, each less the mean of its component under those shares. */
    public static double[] centred(double[] coefficients, double[] shares, int[] components) {
        double[] means = new double[shares.length];
        for (int k = 0; k < shares.length; k++) {
            means[components[k]] += shares[k] * coefficients[k];
        }
        return Vectors.of(shares.length, k -> coefficients[k] - means[components[k]]);
    }

    /** For each group, the contrast of the sums of scores that gives its effect, from a generalised inverse of the regression's information. */
    public static double[][] contrasts(double[][] inverse, double[] shares, int[] components) {
        double[][] byColumn = Matrices.ofRows(shares.length, l -> centred(inverse[l], shares, components));
        return Matrices.ofRows(shares.length, k -> Vectors.of(shares.length, l -> byColumn[l][k]));
    }
}
