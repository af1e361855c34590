package io.binrank.internal.inference.estimate;

import io.binrank.internal.inference.GroupSample;
import io.binrank.internal.table.CompensatedSums;
import io.binrank.internal.table.Decimals;
import java.util.List;

/**
 * The differences a - b between two groups' numbers within strata, which are never formed: how many lie up to a bound takes one pass
 * over the two sorted samples (Monahan 1984). Each stratum's differences have a weight of their own.
 */
final class PairDifferences {
    /** A count within this share of all differences of a target is the target, but for rounding. */
    private static final double ROUNDING = 1e-14;

    /** The two samples of one stratum, neither of which is empty. */
    record Stratum(GroupSample a, GroupSample b, double weight) {}

    /** A difference, with two numbers that give it. */
    private record Difference(double value, double a, double b) {
        Difference(double a, double b) {
            this(a - b, a, b);
        }

        double asWritten() {
            return Decimals.difference(a, b);
        }
    }

    /** The weight of the differences up to a bound less half of all, with the nearest differences on its two sides. */
    private record Split(double excess, Difference atMost, Difference above) {}

    private final List<Stratum> strata;
    private final double[] sizesOfB;
    private final double total;

    /** Takes the differences of these strata, of which there is at least one. */
    PairDifferences(List<Stratum> strata) {
        this.strata = strata;
        sizesOfB = strata.stream().mapToDouble(own -> own.b.size()).toArray();
        total = strata.stream()
                .mapToDouble(own -> own.weight * own.a.size() * own.b.size())
                .sum();
    }

    /** The weight of all differences. */
    double total() {
        return total;
    }

    /** The median of the differences. */
    double median() {
        return Decimals.midpoint(firstPast(-ROUNDING * total), firstPast(ROUNDING * total));
    }

    /** The median, with the interval outside which the weight of the differences on one side is at least so much more than half. */
    Estimate interval(double reach, String method) {
        boolean bounded = reach <= total / 2 * (1 + ROUNDING);
        return new Estimate(
                median(),
                Double.NaN,
                bounded ? firstPast(-reach + ROUNDING * total) : Double.NaN,
                bounded ? firstPast(reach - ROUNDING * total) : Double.NaN,
                method);
    }

    /** The least difference up to which the weight exceeds half of all by more than so much. It bisects and interpolates in turn. */
    private double firstPast(double excess) {
        Difference low = split(Double.NEGATIVE_INFINITY).above;
        Difference high = split(Double.POSITIVE_INFINITY).atMost;
        double belowLow = -total / 2;
        double atHigh = total / 2;
        for (int step = 0; low.value < high.value; step++) {
            double share = step % 2 == 0 ? 0.5 : (excess - belowLow) / (atHigh - belowLow);
            double bound = low.value * (1 - share) + high.value * share;
            Split found = split(bound >= low.value && bound < high.value ? bound : low.value);
            if (found.excess > excess) {
                high = found.atMost;
                atHigh = found.excess;
            } else {
                low = found.above;
                belowLow = found.excess;
            }
        }
        return high.asWritten();
    }

    private Split split(double bound) {
        CompensatedSums excess = new CompensatedSums(1);
        Difference atMost = new Difference(Double.NEGATIVE_INFINITY, 0);
        Difference above = new Difference(Double.POSITIVE_INFINITY, 0);
        for (int s = 0; s < strata.size(); s++) {
            Stratum own = strata.get(s);
            double[] a = own.a.values();
            double[] b = own.b.values();
            double reaching = sizesOfB[s] / 2;
            for (int i = 0, j = 0; i < a.length; i++) {
                for (; j < b.length && a[i] - b[j] > bound; j++) {
                    reaching -= own.b.weights()[j];
                }
                excess.add(0, own.weight * own.a.weights()[i] * reaching);
                atMost = j < b.length && a[i] - b[j] > atMost.value ? new Difference(a[i], b[j]) : atMost;
                above = j > 0 && a[i] - b[j - 1] < above.value ? new Difference(a[i], b[j - 1]) : above;
            }
        }
        return new Split(excess.values()[0], atMost, above);
    }
}
