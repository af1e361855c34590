package io.binrank.internal.permutation.exact;

/**
 * Adds up all the ways to fill the last two groups without visiting them. Once the other groups are fixed, the
 * statistic depends only on t, the first one's sum of scores, so each cut is a bound on t. For each sum in the smaller
 * half of the levels, a search in the larger half finds the weight beyond that bound.
 */
final class Closure {
    /** The statistic as {@code base + gain (t - centre)^2}, or unsquared. The gain is positive. */
    record Shape(double base, double gain, double centre, boolean squared) {
        /** The shape in what is left of t, once so much of it is known. */
        Shape after(double known) {
            return new Shape(base, gain, centre - known, squared);
        }

        double at(double offset) {
            return base + gain * (squared ? offset * offset : offset);
        }

        /** The least {@code t - centre} that reaches a cut. If squared, so does the negative of it. */
        double reach(double cut) {
            return squared ? Math.sqrt(Math.max(0, (cut - base) / gain)) : (cut - base) / gain;
        }
    }

    private final Pass.Query query;
    private final Pass pass;
    private final double[] mass;

    Closure(Pass.Query query) {
        this.query = query;
        pass = Pass.empty(query);
        mass = new double[query.cuts().length];
    }

    /**
     * Adds the tables in which the first group takes so many records from the two halves. Times the factor, the halves'
     * weights are probabilities.
     */
    void add(PartialSumDistribution small, PartialSumDistribution large, long size, Shape shape, double factor) {
        long fewest = Math.max(small.fewest(), size - large.most());
        long most = Math.min(small.most(), size - large.fewest());
        for (int cut = 0; cut < mass.length; cut++) {
            double reach = shape.reach(query.cuts()[cut]);
            // Where the other groups alone reach the cut, and cannot set its least value, nothing needs searching.
            boolean settled = shape.squared && reach == 0 && shape.base >= pass.least()[cut];
            double weight = 0;
            for (long count = fewest; count <= most; count++) {
                weight += settled
                        ? whole(small.law(count), large.law(size - count), cut)
                        : beyond(small.law(count), large.indexed(size - count), shape, reach, cut);
            }
            mass[cut] += factor * weight;
        }
        double inner = shape.reach(query.from());
        double outer = shape.reach(query.to());
        for (long count = fewest; inner < outer && count <= most; count++) {
            SumLaw law = small.law(count);
            for (int i = 0; i < law.sums.length; i++) {
                double centre = shape.centre - law.sums[i];
                collect(large.indexed(size - count), centre, inner, outer, shape, factor * law.weights[i]);
                if (shape.squared) {
                    collect(large.indexed(size - count), centre, -outer, -inner, shape, factor * law.weights[i]);
                }
            }
        }
    }

    Pass finish() {
        for (int cut = 0; cut < mass.length; cut++) {
            pass.logMass()[cut] = Math.log(mass[cut]);
        }
        return pass;
    }

    private double whole(SumLaw small, SumLaw large, int cut) {
        pass.items()[cut] += (double) small.sums.length * large.sums.length;
        return small.total * large.total;
    }

    private double beyond(SumLaw small, IndexedLaw large, Shape shape, double reach, int cut) {
        double[] sums = large.sums;
        double weight = 0;
        long items = 0;
        double nearest = Double.POSITIVE_INFINITY;
        for (int i = 0; i < small.sums.length; i++) {
            double centre = shape.centre - small.sums[i];
            int high = large.below(centre + reach);
            int low = shape.squared ? large.below(centre - reach) : 0;
            weight += small.weights[i] * (large.weightBelow[low] + large.weightFrom[high]);
            items += low + large.size - high;
            if (sums[high] - centre < nearest) {
                nearest = sums[high] - centre;
            }
            if (low > 0 && centre - sums[low - 1] < nearest) {
                nearest = centre - sums[low - 1];
            }
        }
        pass.items()[cut] += (double) items;
        pass.least()[cut] = Math.min(pass.least()[cut], shape.at(nearest));
        return weight;
    }

    private void collect(IndexedLaw large, double centre, double from, double to, Shape shape, double factor) {
        for (int i = large.below(centre + from); large.sums[i] < centre + to && query.wants(pass); i++) {
            pass.collected().add(shape.at(large.sums[i] - centre), factor * large.weights[i]);
        }
    }
}
