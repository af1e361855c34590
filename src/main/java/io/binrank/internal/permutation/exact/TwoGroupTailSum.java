package io.binrank.internal.permutation.exact;

/**
 * The meet-in-the-middle sum over all ways to fill the last two groups of a table. Once the other groups are fixed, the statistic
 * depends only on t, the first one's sum of scores, so each threshold is a bound on t. For each partial sum over the smaller half of
 * the levels, a search in the larger half finds the weight beyond that bound.
 */
final class TwoGroupTailSum {
    /** The statistic as a function of t: {@code base + coefficient * (t - centre)^2}, or unsquared. The coefficient is positive. */
    record StatisticOfSum(double base, double coefficient, double centre, boolean squared) {
        /** The function of the rest of t, once this much of it is known. */
        StatisticOfSum afterKnown(double known) {
            return new StatisticOfSum(base, coefficient, centre - known, squared);
        }

        double at(double offset) {
            return base + coefficient * (squared ? offset * offset : offset);
        }

        /** The least {@code t - centre} at which the statistic attains a threshold. If squared, its negative does too. */
        double offsetFor(double threshold) {
            double scaled = (threshold - base) / coefficient;
            return squared ? Math.sqrt(Math.max(0, scaled)) : scaled;
        }
    }

    private final TailSums.Query query;
    private final TailSums tails;
    private final double[] mass;

    TwoGroupTailSum(TailSums.Query query) {
        this.query = query;
        tails = TailSums.empty(query);
        mass = new double[query.thresholds().length];
    }

    /** Adds the tables whose first group takes {@code size} records from the halves. Weights times the factor are probabilities. */
    void add(
            PartialSumDistribution small,
            PartialSumDistribution large,
            long size,
            StatisticOfSum curve,
            double factor) {
        long fewest = Math.max(small.minCount(), size - large.maxCount());
        long most = Math.min(small.maxCount(), size - large.minCount());
        for (int at = 0; at < mass.length; at++) {
            double offset = curve.offsetFor(query.thresholds()[at]);
            // No search is needed if the other groups alone attain the threshold, and cannot set its least value.
            boolean settled = curve.squared && offset == 0 && curve.base >= tails.least()[at];
            double weight = 0;
            for (long count = fewest; count <= most; count++) {
                weight += settled
                        ? totalWeight(small.sums(count), large.sums(size - count), at)
                        : tailWeight(small.sums(count), large.indexed(size - count), curve, offset, at);
            }
            mass[at] += factor * weight;
        }
        double inner = curve.offsetFor(query.from());
        double outer = curve.offsetFor(query.to());
        for (long count = fewest; inner < outer && count <= most; count++) {
            WeightedSums partial = small.sums(count);
            IndexedSums rest = large.indexed(size - count);
            for (int i = 0; i < partial.sums().length; i++) {
                double centre = curve.centre - partial.sums()[i];
                collect(rest, centre, inner, outer, curve, factor * partial.weights()[i]);
                if (curve.squared) {
                    collect(rest, centre, -outer, -inner, curve, factor * partial.weights()[i]);
                }
            }
        }
    }

    TailSums finish() {
        for (int at = 0; at < mass.length; at++) {
            tails.logMass()[at] = Math.log(mass[at]);
        }
        return tails;
    }

    private double totalWeight(WeightedSums small, WeightedSums large, int at) {
        tails.valueCounts()[at] += (double) small.sums().length * large.sums().length;
        return small.total() * large.total();
    }

    private double tailWeight(WeightedSums small, IndexedSums large, StatisticOfSum curve, double offset, int at) {
        double[] sums = large.sums;
        double weight = 0;
        long values = 0;
        double nearest = Double.POSITIVE_INFINITY;
        for (int i = 0; i < small.sums().length; i++) {
            double centre = curve.centre - small.sums()[i];
            int high = large.countBelow(centre + offset);
            int low = curve.squared ? large.countBelow(centre - offset) : 0;
            weight += small.weights()[i] * (large.weightBelow[low] + large.weightFrom[high]);
            values += low + large.size - high;
            if (sums[high] - centre < nearest) {
                nearest = sums[high] - centre;
            }
            if (low > 0 && centre - sums[low - 1] < nearest) {
                nearest = centre - sums[low - 1];
            }
        }
        tails.valueCounts()[at] += (double) values;
        tails.least()[at] = Math.min(tails.least()[at], curve.at(nearest));
        return weight;
    }

    private void collect(
            IndexedSums large, double centre, double from, double to, StatisticOfSum curve, double factor) {
        for (int i = large.countBelow(centre + from); large.sums[i] < centre + to && query.isBelowLimit(tails); i++) {
            tails.collected().add(curve.at(large.sums[i] - centre), factor * large.weights[i]);
        }
    }
}
