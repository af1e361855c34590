package io.binrank.internal.inference;

import io.binrank.internal.inference.pairwise.Placements;
import io.binrank.internal.math.Tails;
import io.binrank.internal.math.Vectors;
import io.binrank.internal.table.Interval;
import io.binrank.table.CountTable;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * The interval of a group's superiority over the rest, of which its effect is a linear function. Each side has a pseudo-record at the
 * lowest and at the highest level, without which the interval would collapse when a small group is all tied.
 */
record EffectInterval(double superiority, Side own, Side rest) {
    /**
     * The group, or all the others.
     *
     * @param size its effective number of records, and {@code variance} its part in that of the superiority
     * @param least the superiority that it would give if all its records were at one end, and {@code most} at the other
     */
    record Side(double size, double variance, double least, double most) {}

    /** The distance from the estimate down to the lower end, and that up to the upper end. */
    double[] reaches(double alpha) {
        double shift = shift(own) + shift(rest);
        double ofOwn = variance(own, rest);
        double ofRest = variance(rest, own);
        double share = ofOwn / (ofOwn + ofRest);
        double df = 1 / (share * share / (own.size + 1) + (1 - share) * (1 - share) / (rest.size + 1));
        double halfWidth = Tails.studentCriticalAtLeast(alpha / 2, df) * Math.sqrt(ofOwn + ofRest);
        double[] reaches = {halfWidth - shift, halfWidth + shift};
        for (Side side : List.of(own, rest)) {
            double unseen = Placements.unseenShare(side.size, alpha);
            reaches[0] = Math.max(reaches[0], unseen * down(side));
            reaches[1] = Math.max(reaches[1], unseen * up(side));
        }
        // Strata that link groups in a chain can put the estimate outside 0 to 1.
        return superiority < 0 || superiority > 1
                ? new double[] {Math.max(reaches[0], reaches[1]), Math.max(reaches[0], reaches[1])}
                : new double[] {Math.min(reaches[0], superiority), Math.min(reaches[1], 1 - superiority)};
    }

    private double down(Side side) {
        return Math.max(0, Math.min(1, superiority) - side.least);
    }

    private double up(Side side) {
        return Math.max(0, side.most - Math.max(0, superiority));
    }

    private double shift(Side side) {
        return (up(side) - down(side)) / (side.size + 2);
    }

    /** The other side's pseudo-records draw this side's placements together. */
    private double variance(Side side, Side other) {
        double squares = Math.max(0, side.size - 1) * side.size * side.variance
                + Math.pow(down(side), 2)
                + Math.pow(up(side), 2)
                - Math.pow(shift(side), 2) * (side.size + 2);
        return Math.pow(other.size / (other.size + 2), 2) * squares / (side.size + 1) / (side.size + 2);
    }

    /**
     * The least and the greatest superiority that one record of a side could have over the other side. A side that reports an interval
     * with an open end has nothing beyond that interval.
     */
    static double[] range(CountTable table, long[] side, long[] other) {
        int[] filled = IntStream.range(0, side.length)
                .filter(j -> side[j] + other[j] > 0)
                .toArray();
        if (!table.overlaps()) {
            double total = 2.0 * Arrays.stream(other).sum();
            return new double[] {other[filled[0]] / total, 1 - other[filled[filled.length - 1]] / total};
        }
        List<Interval> reported = Arrays.stream(filled)
                .filter(j -> side[j] > 0)
                .mapToObj(table.intervals()::get)
                .toList();
        Interval lowest = reported.get(0);
        Interval highest = Collections.max(
                reported, Comparator.comparingDouble(Interval::high).thenComparing(Interval.ORDER));
        return new double[] {
            Double.isFinite(lowest.low()) ? 0 : shareOf(table, other, level -> !lowest.isBelow(level)) / 2,
            Double.isFinite(highest.high()) ? 1 : 1 - shareOf(table, other, level -> !level.isBelow(highest)) / 2
        };
    }

    private static double shareOf(CountTable table, long[] counts, Predicate<Interval> chosen) {
        return Vectors.sum(counts.length, j -> chosen.test(table.intervals().get(j)) ? (double) counts[j] : 0)
                / (double) Arrays.stream(counts).sum();
    }
}
