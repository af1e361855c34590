package io.binrank.internal.inference.paired;

import io.binrank.inference.Alternative;
import io.binrank.internal.math.Binomials;
import io.binrank.internal.permutation.exact.Convolution;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * A standardised sum of signed scores, when each sign is a fair coin.
 *
 * @param sizes the scores, ascending and scaled to unit variance in all
 * @param coins how many differences have each
 */
record SignChanges(double[] sizes, long[] coins, double z, Alternative alternative) implements IndependentTerms {
    /** Past this many equal scores, even one term has too many values. */
    private static final long MOST_COINS = 5_000_000_000L;

    @Override
    public double observed() {
        return extremity(z);
    }

    @Override
    public double extremity(double sum) {
        return alternative.orient(sum);
    }

    @Override
    public double steps() {
        return 5 + Arrays.stream(coins).mapToDouble(Binomials::steps).sum();
    }

    @Override
    public double draw(UniformRandomProvider random) {
        double sum = 0;
        for (int i = 0; i < sizes.length; i++) {
            sum += sizes[i] * (2.0 * Binomials.heads(random, coins[i]) - coins[i]);
        }
        return extremity(sum);
    }

    @Override
    public boolean convolve(Convolution sum, double budget) {
        return IntStream.range(0, sizes.length)
                .allMatch(i -> coins[i] <= MOST_COINS
                        && sum.add(Convolution.Law.ofCoins(sizes[i], coins[i]), sizes.length - 1 - i));
    }
}
