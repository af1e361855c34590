package io.binrank.internal.score;

import io.binrank.Internal;
import io.binrank.internal.Limits;
import io.binrank.internal.table.CompensatedSums;
import java.io.Serializable;

/**
 * A score function over shares of a population, where there are no whole ranks.
 *
 * @param given custom scores, by level; empty for any others
 */
@Internal
public record ShareScores(Mean mean, double[] given) {
    /** The mean of phi over {@code count} records, with {@code below} of the {@code total} under them. */
    @FunctionalInterface
    public interface Mean extends Serializable {
        double over(long below, long count, long total);
    }

    /**
     * The mean of phi between two shares of a population. Not for custom or median scores.
     */
    public double meanOver(double from, double to) {
        long total = Limits.RECORDS;
        long below = Math.min(total - 1, Math.round(from * total));
        return mean.over(below, Math.max(1, Math.round(to * total) - below), total);
    }

    /**
     * The value of phi inside (0, 1), as its mean over a narrow window. At a jump it lies halfway.
     */
    public double at(double u) {
        long total = Limits.RECORDS;
        long middle = Math.max(1, Math.min(total - 1, Math.round(u * total)));
        long reach = Math.max(1, Math.min(middle, total - middle) >> 40);
        return mean.over(middle - reach, 2 * reach, total);
    }

    /**
     * The scores of levels that hold these shares of a population. A level of less than 10^-15 scores 0.
     */
    public double[] ofLevels(double[] shares) {
        long total = Limits.RECORDS;
        double[] values = new double[shares.length];
        long below = 0;
        CompensatedSums upTo = new CompensatedSums(1);
        for (int j = 0; j < shares.length; j++) {
            upTo.add(0, shares[j]);
            double share = upTo.values()[0];
            // Rounding must not decide on which side of the median a cut at the median lies.
            long reached = j == shares.length - 1
                    ? total
                    : Math.abs(share - 0.5) < 1e-13 ? total / 2 : Math.min(total, Math.round(share * total));
            values[j] = given.length > 0 ? given[j] : reached > below ? mean.over(below, reached - below, total) : 0;
            below = Math.max(below, reached);
        }
        return values;
    }
}
