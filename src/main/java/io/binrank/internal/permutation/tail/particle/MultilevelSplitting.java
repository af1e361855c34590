package io.binrank.internal.permutation.tail.particle;

import io.binrank.internal.math.Vectors;
import io.binrank.internal.permutation.PermutationProblem;
import java.util.Arrays;
import org.apache.commons.rng.core.source64.XoShiRo256PlusPlus;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/**
 * Adaptive multilevel splitting (Cérou and Guyader 2007; docs/method.md, "The far tail"). Each stage keeps the half of the
 * tables with the higher statistic, and moves copies of them without letting any fall back. It needs no direction, and
 * copes with any number of modes that are alike. It loses a mode that is rare at the first thresholds, however much that
 * holds of the last.
 */
final class MultilevelSplitting {
    private MultilevelSplitting() {}

    /**
     * The tables above a value of the statistic, and a share of those that tie with it. Ties are broken by a standard
     * exponential variable, which has to pass {@code tieBreak}. The chain has that variable summed out.
     */
    private record Threshold(double value, double tolerance, double tieBreak) implements TargetDistribution {
        boolean ties(double other) {
            return Math.abs(other - value) <= tolerance;
        }

        @Override
        public double logWeight(double other) {
            return ties(other) ? -tieBreak : other > value ? 0 : Double.NEGATIVE_INFINITY;
        }

        @Override
        public double inverseTemperature() {
            return 1;
        }

        @Override
        public boolean isTruncated() {
            return true;
        }
    }

    static ParticleRun run(PermutationProblem problem, XoShiRo256PlusPlus random, int size, double budget) {
        ParticlePopulation population = new ParticlePopulation(problem, random, size, false, budget);
        ZigguratSampler.Exponential exponential = ZigguratSampler.Exponential.of(random);
        Threshold last = new Threshold(Double.NEGATIVE_INFINITY, 0, 0);
        int dropped = size / 2;
        while (!population.mustStop(last)) {
            double[] values = population.valuesOf(particle -> particle.value);
            double median = ParticlePopulation.orderStatistic(values, dropped);
            if (median >= problem.threshold()) {
                return population.finish();
            }
            Threshold level = last.ties(median) ? last : new Threshold(median, problem.tolerance(median), 0);
            double[] keys = Vectors.of(
                    size,
                    i -> level.ties(values[i])
                            ? level.tieBreak + exponential.sample()
                            : Math.copySign(Double.POSITIVE_INFINITY, values[i] - median));
            double cut = ParticlePopulation.orderStatistic(keys, dropped);
            Arrays.setAll(keys, i -> keys[i] > cut ? 0 : Double.NEGATIVE_INFINITY);
            last = new Threshold(level.value, level.tolerance, cut);
            population.resample(keys);
            population.move(last, particle -> particle.value);
        }
        return population.abandon();
    }
}
