package io.binrank.internal.inference.power;

import io.binrank.inference.Alternative;
import io.binrank.inference.Density;
import io.binrank.internal.Message;
import io.binrank.internal.inference.TestSettings;
import io.binrank.internal.inference.procedure.Spacings;
import io.binrank.internal.math.Tails;
import io.binrank.internal.math.Vectors;
import java.util.Map;
import java.util.Optional;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * The power of Jha's test of spread, for two groups of one shape whose scales differ (docs/method.md, "The other
 * procedures"). With equal sizes these are the paper's formulas.
 *
 * @param ratio the first group's scale over the second's
 */
record SpreadPowerModel(Density density, Spacings spacings, double ratio, TestSettings settings) implements PowerModel {
    @Override
    public int groups() {
        return 2;
    }

    @Override
    public double power(double[] sizes) {
        double first = variance(sizes[0]);
        double second = variance(sizes[1]);
        double drift = (1 - 1 / ratio) * Vectors.sum(sparsities()) / Math.sqrt(first + second);
        double deviation = Math.sqrt((first + second / (ratio * ratio)) / (first + second));
        Alternative side = settings.alternative();
        double up = StrictMath.exp(Tails.logNormalTail((critical() - drift) / deviation));
        double down = StrictMath.exp(Tails.logNormalTail((critical() + drift) / deviation));
        return side == Alternative.TWO_SIDED ? up + down : side == Alternative.LESS ? down : up;
    }

    @Override
    public Map<String, Double> figures(double[] sizes) {
        double efficacy = Math.pow(Vectors.sum(sparsities()), 2) / (variance(sizes[0]) + variance(sizes[1]));
        double againstF = efficacy * (density.kurtosis() - 1) * (1 / sizes[0] + 1 / sizes[1]) / 4;
        return Map.of("efficacy", efficacy, "efficiency_against_f", againstF);
    }

    @Override
    public Optional<Message> sizeError(long[] sizes) {
        return spacings.windowError(sizes[0]).or(() -> spacings.windowError(sizes[1]));
    }

    @Override
    public double simulationSteps(long[] sizes) {
        return 150.0 * (sizes[0] + sizes[1]);
    }

    @Override
    public boolean simulateRejection(long[] sizes, UniformRandomProvider random) {
        double[] u = draw(sizes[0], ratio, random);
        double[] v = draw(sizes[1], 1, random);
        double z = Spacings.z(u, spacings.halfWidths(sizes[0]), v, spacings.halfWidths(sizes[1]));
        Alternative side = settings.alternative();
        return (side == Alternative.TWO_SIDED ? Math.abs(z) : side.sign() * z) >= critical();
    }

    private double[] draw(long size, double scale, UniformRandomProvider random) {
        double[] sorted = random.doubles(size).sorted().toArray();
        long[] ends = spacings.windowEnds(size);
        double[] values = Vectors.of(ends.length, i -> scale * density.quantile(sorted[(int) ends[i] - 1]));
        return Spacings.sparsities(size, spacings.halfWidths(size), values);
    }

    private double critical() {
        return Tails.normalCritical(settings.alpha() / (settings.alternative() == Alternative.TWO_SIDED ? 2 : 1));
    }

    private double[] sparsities() {
        double[] quantiles = spacings.quantiles();
        return Vectors.of(quantiles.length, i -> 1 / density.density(density.quantile(quantiles[i])));
    }

    /** The variance of the sum of one sample's sparsities, at scale 1. */
    private double variance(double size) {
        long[] halfWidths = spacings.halfWidths(Math.round(size));
        double[] sparsities = sparsities();
        return Vectors.sum(halfWidths.length, i -> sparsities[i] * sparsities[i] / (2.0 * halfWidths[i]));
    }
}
