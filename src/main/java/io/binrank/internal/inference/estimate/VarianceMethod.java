package io.binrank.internal.inference.estimate;

import io.binrank.Internal;
import io.binrank.internal.math.Vectors;
import io.binrank.internal.table.StratifiedTable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Gives the variances of the statistics of one analysis, by the way in which its records were sampled. */
@Internal
@FunctionalInterface
public interface VarianceMethod {
    /** The variance of a statistic that one of the analysis's drafts lists. */
    Variance of(Statistic statistic);

    /** The method for independent records: the sum of their squared influences, with Bessel's correction and Student's t. */
    static VarianceMethod independent(StratifiedTable records, List<Statistic> statistics, double alpha) {
        long[] sizes = records.groupTotals();
        Influences influences = new Influences(statistics, sizes.length, null);
        double[] squares = IntStream.range(
                        0, statistics.isEmpty() ? 0 : records.strata().size())
                .mapToObj(s -> influences.squares(records.strata().get(s), s))
                .reduce(new double[statistics.size()], (sum, more) -> Vectors.plus(sum, 1, more));
        return statistic -> {
            long[] own = statistic.group() == Statistic.ALL
                    ? new long[] {records.total()}
                    : IntStream.of(statistic.group(), statistic.versus())
                            .distinct()
                            .mapToLong(k -> sizes[k])
                            .toArray();
            double n = (double) Arrays.stream(own).sum();
            double df = Arrays.stream(own).anyMatch(size -> size < 2) ? 0 : n - own.length;
            return Variance.of(squares[influences.positionOf(statistic)], df / n, df, alpha);
        };
    }
}
