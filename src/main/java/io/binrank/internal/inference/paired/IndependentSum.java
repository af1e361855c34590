package io.binrank.internal.inference.paired;

import io.binrank.internal.inference.pvalue.PermutationNull;
import io.binrank.internal.permutation.ResampleBlocks;
import io.binrank.internal.permutation.ResamplingProblem;
import io.binrank.internal.permutation.exact.Convolution;
import io.binrank.internal.permutation.exact.ExactResult;
import io.binrank.internal.permutation.work.WorkEstimate;
import io.binrank.permutation.Workers;
import java.util.function.DoubleConsumer;
import org.apache.commons.rng.UniformRandomProvider;

/** The permutation methods for a function of a sum of independent terms: Monte Carlo draws each term, and exact convolves them. */
interface IndependentSum extends PermutationNull, ResamplingProblem {
    /** Adds every term to the convolution. Returns false if that would exceed the budget of steps. */
    boolean convolve(Convolution sum, double budget);

    /** One draw of the statistic. */
    double draw(UniformRandomProvider random);

    /** The statistic, from the sum. */
    default double statisticOf(double sum) {
        return sum;
    }

    @Override
    default ResamplingProblem problem() {
        return this;
    }

    @Override
    default double tolerance(double value) {
        return 1e-10 * Math.max(1, Math.abs(value));
    }

    @Override
    default void draw(long seed, WorkEstimate.Range blocks, long end, DoubleConsumer each) {
        ResampleBlocks.forEach(seed, blocks, end, (random, resamples) -> {
            for (int i = 0; i < resamples; i++) {
                each.accept(draw(random));
            }
        });
    }

    @Override
    default ExactResult exact(double budget, double alpha, Workers workers) throws InfeasibleException {
        Convolution sum = new Convolution(TIE_TOLERANCE, budget);
        if (!convolve(sum, budget)) {
            throw new InfeasibleException(
                    "The exact distribution has too many values for a budget of %.0e steps. Use {p=monte-carlo}.",
                    budget);
        }
        return sum.exactResult(this, this::statisticOf, alpha)
                .orElseThrow(() -> new InfeasibleException(
                        "The exact p-value is below 1e-280. Use {p=asymptotic}, or {p=monte-carlo} for a bound."));
    }
}
