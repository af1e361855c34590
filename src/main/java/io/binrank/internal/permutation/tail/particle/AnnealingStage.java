package io.binrank.internal.permutation.tail.particle;

import io.binrank.internal.math.Vectors;
import io.binrank.internal.permutation.PermutationProblem;
import java.io.Serializable;

/**
 * One target distribution of {@link PopulationAnnealing}. The shortfall is measured on a scale where the statistic is about a
 * distance: standardised, and under a root. With a penalty on a squared statistic itself there would be no equilibrium.
 *
 * @param mean the statistic's null mean, and {@code scale} its null standard deviation
 * @param threshold the least value in the tail, and {@code edge} its distance
 */
record AnnealingStage(
        double mean, double scale, double threshold, double edge, double penalty, double inverseTemperature)
        implements TargetDistribution, Serializable {
    /** The null distribution, with the scale that these null values of the statistic give. */
    static AnnealingStage initial(PermutationProblem problem, double[] values) {
        double mean = Vectors.mean(values);
        double deviation = Math.sqrt(Vectors.mean(Vectors.map(Vectors.centred(values), x -> x * x)));
        double known = Math.max(deviation, problem.statistic().typicalValue());
        double unit = known > problem.tolerance(mean)
                ? known
                : Math.max(Double.MIN_NORMAL, Math.abs(problem.observed() - mean));
        return new AnnealingStage(mean, unit, problem.threshold(), distance((problem.threshold() - mean) / unit), 0, 1);
    }

    private static double distance(double standardised) {
        return standardised > 0 ? Math.sqrt(1 + standardised) : 1 + standardised / 2;
    }

    AnnealingStage with(double newPenalty, double newInverseTemperature) {
        return new AnnealingStage(mean, scale, threshold, edge, newPenalty, newInverseTemperature);
    }

    double shortfall(double value) {
        return value >= threshold ? 0 : edge - distance((value - mean) / scale);
    }

    /** The logarithm of the weight that takes a particle from an earlier stage to this one. */
    double logWeightFrom(AnnealingStage earlier, Particle particle) {
        return (inverseTemperature - earlier.inverseTemperature) * particle.logProbability
                - (penalty - earlier.penalty) * shortfall(particle.value);
    }

    @Override
    public double logWeight(double value) {
        return -penalty * shortfall(value);
    }

    @Override
    public boolean isTruncated() {
        return false;
    }
}
