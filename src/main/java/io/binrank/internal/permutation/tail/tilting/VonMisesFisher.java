package io.binrank.internal.permutation.tail.tilting;

import io.binrank.internal.math.Vectors;
import java.io.Serializable;
import org.apache.commons.numbers.gamma.LogGamma;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ChengBetaSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/**
 * The von Mises-Fisher distribution of unit vectors, with density proportional to {@code exp(concentration centre . v)}.
 * Densities are relative to the uniform distribution, which has concentration 0. In one dimension the vectors are 1 and -1.
 *
 * @param logPeak the log-density at the centre
 */
record VonMisesFisher(double[] centre, double concentration, double logPeak) implements Serializable {
    VonMisesFisher(double[] centre, double concentration) {
        this(centre, concentration, logPeak(centre.length, concentration));
    }

    double logDensity(double[] v) {
        double squaredDistance = 0;
        for (int i = 0; i < v.length; i++) {
            squaredDistance += (v[i] - centre[i]) * (v[i] - centre[i]);
        }
        return logPeak - concentration * squaredDistance / 2;
    }

    /** Wood's (1994) sampler, written in terms of 1 - cosine so that it keeps its digits at a high concentration. */
    double[] draw(UniformRandomProvider random) {
        if (centre.length == 1) {
            return Vectors.scaled(centre, random.nextDouble() < Math.exp(logPeak) / 2 ? 1 : -1);
        }
        double free = centre.length - 1;
        double b = free / (2 * concentration + Math.hypot(2 * concentration, free));
        double modeGap = 2 * b / (1 + b);
        double gap;
        double logAcceptance;
        do {
            double beta = ChengBetaSampler.of(random, free / 2, free / 2).sample();
            gap = 2 * b * beta / (1 - (1 - b) * beta);
            logAcceptance = concentration * (modeGap - gap)
                    + free * Math.log((modeGap + gap - modeGap * gap) / (modeGap * (2 - modeGap)));
        } while (Math.log(random.nextDouble()) > logAcceptance);
        double[] noise = ZigguratSampler.NormalizedGaussian.of(random)
                .samples(centre.length)
                .toArray();
        double[] across = Vectors.normalised(Vectors.plus(noise, -Vectors.dot(noise, centre), centre));
        return Vectors.plus(Vectors.scaled(centre, 1 - gap), Math.sqrt(Math.max(0, gap * (2 - gap))), across);
    }

    /** {@code x - ln E[exp(x centre . v)]} for uniform v. The expectation is a Bessel function of order m/2 - 1. */
    private static double logPeak(int dimensions, double x) {
        double order = dimensions / 2.0 - 1;
        double sum = 1;
        double term = 1;
        if (x <= Math.max(40, order * order)) {
            for (int i = 1; term > 1e-17 * sum; i++) {
                term *= x * x / (4 * i * (order + i));
                sum += term;
            }
            return x - Math.log(sum);
        }
        // Hankel's expansion.
        for (int i = 1; Math.abs(term) > 1e-17; i++) {
            term *= ((2.0 * i - 1) * (2 * i - 1) - 4 * order * order) / (8 * i * x);
            sum += term;
        }
        return order * Math.log(x / 2) + 0.5 * Math.log(2 * Math.PI * x) - LogGamma.value(order + 1) - Math.log(sum);
    }
}
