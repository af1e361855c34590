package io.binrank.internal.inference.paired;

import io.binrank.inference.Alternative;
import io.binrank.internal.math.Binomials;
import io.binrank.internal.permutation.exact.Convolution;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * The sign-flip null distribution of a standardised sum of signed scores.
 *
 * @param scores the different scores, ascending and scaled so that the sum has unit variance
 * @param counts how many differences have each
 */
record SignFlipSum(double[] scores, long[] counts, double z, Alternative alternative) implements IndependentSum {
    /** Past this many equal scores, even one term has too many values. */
    private static final long MAX_TIED = 5_000_000_000L;

    @Override
    public double observed() {
        return statisticOf(z);
    }

    @Override
    public double statisticOf(double sum) {
        return alternative.orient(sum);
    }

    @Override
    public double stepsPerDraw() {
        return 5 + Arrays.stream(counts).mapToDouble(Binomials::drawFairSteps).sum();
    }

    @Override
    public double draw(UniformRandomProvider random) {
        double sum = 0;
        for (int i = 0; i < scores.length; i++) {
            sum += scores[i] * (2.0 * Binomials.drawFair(random, counts[i]) - counts[i]);
        }
        return statisticOf(sum);
    }

    @Override
    public boolean convolve(Convolution sum, double budget) {
        return IntStream.range(0, scores.length)
                .allMatch(i -> counts[i] <= MAX_TIED
                        && sum.add(Convolution.Pmf.ofRandomSigns(scores[i], counts[i]), scores.length - 1 - i));
    }
}
