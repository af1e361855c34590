package io.binrank.internal.permutation.tail;

import io.binrank.internal.math.Vectors;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;

/** The law that directions are drawn from: a mixture of caps. The first is uniform, and keeps every weight bounded. */
record Directions(List<VonMisesFisher> caps, double[] shares) implements Serializable {
    /** A defensive share (Hesterberg 1995): no direction is drawn less than a tenth as often as by chance. */
    private static final double UNIFORM_SHARE = 0.1;

    /** A cap that would get about one of a first round's directions is not worth its density's cost. */
    private static final double SMALLEST_SHARE = 0.002;

    /** A refitted cap is widened by this factor, since too wide costs a little and too narrow costs a lot. */
    private static final double WIDENING = 0.8;

    /** The uniform law and these caps, in proportion to their weights. */
    static Directions of(int dimensions, List<VonMisesFisher> caps, double[] weights) {
        List<VonMisesFisher> all = new ArrayList<>(List.of(new VonMisesFisher(Vectors.axis(dimensions, 0), 0)));
        double[] shares = new double[caps.size() + 1];
        double total = Arrays.stream(weights).sum();
        for (int i = 0; i < caps.size(); i++) {
            if (weights[i] > SMALLEST_SHARE * total) {
                shares[all.size()] = (1 - UNIFORM_SHARE) * weights[i] / total;
                all.add(caps.get(i));
            }
        }
        shares[0] = 1 - Arrays.stream(shares).sum();
        return new Directions(List.copyOf(all), Arrays.copyOf(shares, all.size()));
    }

    double[] draw(UniformRandomProvider random) {
        double u = random.nextDouble();
        int i = shares.length - 1;
        for (; i > 0 && u >= shares[i]; i--) {
            u -= shares[i];
        }
        return caps.get(i).draw(random);
    }

    /** The density, relative to the uniform law. */
    double density(double[] v) {
        double density = 0;
        for (int i = 0; i < shares.length; i++) {
            density += part(i, v);
        }
        return density;
    }

    /**
     * One step of the EM algorithm towards weighted points. Each cap's old shape counts as a few more points, so that
     * a cap that only one point speaks for does not collapse onto it.
     */
    Directions refitted(List<double[]> points, double[] weights) {
        int dimensions = points.get(0).length;
        double[] densities = points.stream().mapToDouble(this::density).toArray();
        List<VonMisesFisher> refitted = new ArrayList<>();
        double[] masses = new double[caps.size()];
        for (int i = 0; i < caps.size(); i++) {
            double[] sum = new double[dimensions];
            double squares = 0;
            for (int p = 0; p < weights.length; p++) {
                double weight = weights[p] * part(i, points.get(p)) / densities[p];
                sum = Vectors.plus(sum, weight, points.get(p));
                masses[i] += weight;
                squares += weight * weight;
            }
            VonMisesFisher old = caps.get(i);
            double prior = squares > 0 ? (2.0 + dimensions) * squares / masses[i] : 1;
            double[] mean =
                    Vectors.plus(sum, prior * resultant(old.concentration() / WIDENING, dimensions), old.centre());
            double length = Math.min(1 - 1e-15, Vectors.norm(mean) / (masses[i] + prior));
            refitted.add(new VonMisesFisher(
                    Vectors.unit(mean), WIDENING * length * (dimensions - 1) / (1 - length * length)));
        }
        return of(dimensions, refitted, masses);
    }

    /** About the mean cosine to a cap's centre. It inverts the estimate of concentration in {@link #refitted}. */
    private static double resultant(double concentration, int dimensions) {
        double half = (dimensions - 1) / 2.0;
        return concentration / (half + Math.hypot(half, concentration));
    }

    private double part(int cap, double[] v) {
        return shares[cap] * Math.exp(caps.get(cap).logDensity(v));
    }
}
