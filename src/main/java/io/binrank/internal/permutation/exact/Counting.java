package io.binrank.internal.permutation.exact;

import io.binrank.internal.math.Generators;
import io.binrank.internal.permutation.Margins;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.numbers.gamma.LogBeta;
import org.apache.commons.rng.UniformRandomProvider;

/** Estimates of how many tables and partial tables there are. They decide what is attempted, never what is reported. */
final class Counting {
    private static final int PROBES = 64;
    private static final double HOPELESS = 60;
    private static final int LARGEST_COUNTED_SUM = 5_000;

    private Counting() {}

    /**
     * The natural logarithm of the number of tables. Good's (1976) formula is close unless both margins are very
     * uneven, when it falls far short, and that is where random probes do well.
     */
    static double logTables(Margins margins) {
        int groups = margins.groups().length;
        int levels = margins.levels().length;
        double good = -logCompositions(margins.total(), (double) groups * levels);
        for (double group : margins.groups()) {
            good += logCompositions(group, levels);
        }
        for (double level : margins.levels()) {
            good += logCompositions(level, groups);
        }
        if (good > HOPELESS) {
            return good;
        }
        TableWalk walk = new TableWalk(List.of(new Margins(sorted(margins.groups()), sorted(margins.levels()), 0)));
        UniformRandomProvider random = Generators.forBlock(0, 0);
        double mean = 0;
        for (int probe = 0; probe < PROBES; probe++) {
            mean += walk.probe(random::nextDouble) / PROBES;
        }
        return Math.max(good, StrictMath.log(mean));
    }

    /** A bound on the number of ways to split a total among bins of these sizes. */
    static double splits(double total, double[] sizes) {
        double smaller = Math.min(total, Arrays.stream(sizes).sum() - total);
        double product = 1;
        double widest = 1;
        for (double size : sizes) {
            double choices = Math.min(size, smaller) + 1;
            product *= Math.min(choices, widest);
            widest = Math.max(widest, choices);
        }
        return Math.min(product, StrictMath.exp(logCompositions(smaller, sizes.length)));
    }

    /** A bound on the number of ways to take at most {@code most} records from bins of these sizes. */
    static double selections(double most, double[] sizes) {
        double product =
                Arrays.stream(sizes).map(size -> Math.min(size, most) + 1).reduce(1, (a, b) -> a * b);
        if (most > LARGEST_COUNTED_SUM || sizes.length * most > 1e5) {
            return product;
        }
        double[] ways = new double[(int) most + 1];
        ways[0] = 1;
        for (double size : sizes) {
            for (int n = 1; n < ways.length; n++) {
                ways[n] += ways[n - 1];
            }
            for (int n = ways.length - 1; n > size; n--) {
                ways[n] -= ways[n - (int) size - 1];
            }
        }
        double counted = Arrays.stream(ways).sum();
        return counted >= 1 ? Math.min(counted, product) : product;
    }

    /** The logarithm of the number of ways to write a total as a sum of so many whole numbers. */
    private static double logCompositions(double total, double terms) {
        return total == 0 || terms <= 1 ? 0 : -StrictMath.log(total) - LogBeta.value(total, terms);
    }

    private static double[] sorted(double[] values) {
        return Arrays.stream(values).sorted().toArray();
    }
}
