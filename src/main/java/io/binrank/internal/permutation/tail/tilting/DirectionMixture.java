package io.binrank.internal.permutation.tail.tilting;

import io.binrank.internal.math.Vectors;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;

/** A mixture of von Mises-Fisher distributions of directions. The first is uniform, which bounds every importance weight. */
record DirectionMixture(List<VonMisesFisher> components, double[] shares) implements Serializable {
    /** A defensive share (Hesterberg 1995): no direction is drawn less than a tenth as often as by chance. */
    private static final double UNIFORM_SHARE = 0.1;

    /** A component that would get about one of a first round's directions is not worth its density's cost. */
    private static final double MIN_SHARE = 0.002;

    /** A refitted component is widened by this factor, since too wide costs a little and too narrow costs a lot. */
    private static final double WIDENING = 0.8;

    /** The uniform distribution and these components, in proportion to their weights. */
    static DirectionMixture of(int dimensions, List<VonMisesFisher> components, double[] weights) {
        List<VonMisesFisher> all = new ArrayList<>(List.of(new VonMisesFisher(Vectors.axis(dimensions, 0), 0)));
        double[] shares = new double[components.size() + 1];
        double total = Vectors.sum(weights);
        for (int i = 0; i < components.size(); i++) {
            if (weights[i] > MIN_SHARE * total) {
                shares[all.size()] = (1 - UNIFORM_SHARE) * weights[i] / total;
                all.add(components.get(i));
            }
        }
        shares[0] = 1 - Vectors.sum(shares);
        return new DirectionMixture(List.copyOf(all), Arrays.copyOf(shares, all.size()));
    }

    double[] draw(UniformRandomProvider random) {
        double u = random.nextDouble();
        int i = shares.length - 1;
        for (; i > 0 && u >= shares[i]; i--) {
            u -= shares[i];
        }
        return components.get(i).draw(random);
    }

    /** The density, relative to the uniform distribution. */
    double density(double[] v) {
        double density = 0;
        for (int i = 0; i < shares.length; i++) {
            density += weightedDensity(i, v);
        }
        return density;
    }

    /**
     * One step of the EM algorithm on weighted points. Each component's old parameters act as a prior worth a few points,
     * so that a component with a single point does not collapse onto it.
     */
    DirectionMixture refitted(List<double[]> points, double[] weights) {
        int dimensions = points.get(0).length;
        double[] densities = points.stream().mapToDouble(this::density).toArray();
        List<VonMisesFisher> refitted = new ArrayList<>();
        double[] masses = new double[components.size()];
        for (int i = 0; i < components.size(); i++) {
            double[] sum = new double[dimensions];
            double squares = 0;
            for (int p = 0; p < weights.length; p++) {
                double weight = weights[p] * weightedDensity(i, points.get(p)) / densities[p];
                sum = Vectors.plus(sum, weight, points.get(p));
                masses[i] += weight;
                squares += weight * weight;
            }
            VonMisesFisher old = components.get(i);
            double prior = squares > 0 ? (2.0 + dimensions) * squares / masses[i] : 1;
            double[] mean = Vectors.plus(
                    sum, prior * meanResultantLength(old.concentration() / WIDENING, dimensions), old.centre());
            double length = Math.min(1 - 1e-15, Vectors.norm(mean) / (masses[i] + prior));
            refitted.add(new VonMisesFisher(
                    Vectors.normalised(mean), WIDENING * length * (dimensions - 1) / (1 - length * length)));
        }
        return of(dimensions, refitted, masses);
    }

    /** The approximate mean resultant length. It inverts the estimate of concentration in {@link #refitted}. */
    private static double meanResultantLength(double concentration, int dimensions) {
        double half = (dimensions - 1) / 2.0;
        return concentration / (half + Math.hypot(half, concentration));
    }

    private double weightedDensity(int component, double[] v) {
        return shares[component] * Math.exp(components.get(component).logDensity(v));
    }
}
