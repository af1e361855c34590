package io.binrank.internal.permutation.tail;

import io.binrank.internal.math.Vectors;

import io.binrank.internal.permutation.PermutationProblem;
import java.io.Serializable;

/**
 * One target of {@link Annealing}. Its shortfall is on a scale where the statistic is about a distance: in null standard
 * deviations from the null mean, and under a root. A pull on a squared statistic itself would have no equilibrium.
 *
 * @param threshold the least value in the tail, and {@code goal} its distance
 */
record AnnealingStage(double mean, double unit, double threshold, double goal, double pull, double coldness)
        implements Target, Serializable {
    /** The null law, with the scale that these null values of the statistic give. */
    static AnnealingStage first(PermutationProblem problem, double[] values) {
        double mean = Vectors.mean(values);
        double deviation = Math.sqrt(Vectors.mean(Vectors.of(values.length, i -> (values[i] - mean) * (values[i] - mean))));
double known = Math.max(deviation, problem.statistic().scale());
        double unit = known > problem.tolerance(mean)
                ? known
                : Math.max(Double.MIN_NORMAL, Math.abs(problem.observed() - mean));
        return new AnnealingStage(mean, unit, problem.threshold(), distance((problem.threshold() - mean) / unit), 0, 1);
    }

    private static double distance(double standardised) {
        return standardised > 0 ? Math.sqrt(1 + standardised) : 1 + standardised / 2;
    }

    AnnealingStage at(double otherPull, double otherColdness) {
        return new AnnealingStage(mean, unit, threshold, goal, otherPull, otherColdness);
    }

    double shortfall(double value) {
        return value >= threshold ? 0 : goal - distance((value - mean) / unit);
    }

    /** The logarithm of the weight that takes a particle from an earlier stage to this one. */
    double logGainOver(AnnealingStage earlier, Particle particle) {
        return (coldness - earlier.coldness) * particle.logProbability
                - (pull - earlier.pull) * shortfall(particle.value);
    }

    @Override
    public double logWeight(double value) {
        return -pull * shortfall(value);
    }

    @Override
    public boolean hard() {
        return false;
    }
}
