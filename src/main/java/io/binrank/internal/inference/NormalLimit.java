package io.binrank.internal.inference;

import io.binrank.inference.Alternative;

/**
 * How far a contrast of the groups' sums of scores is from its normal limit, by the terms of Edgeworth's series for a sum of
 * independent records.
 *
 * @param skewness the standardised third cumulant
 * @param lyapunov the sum of the records' fourth moments over the squared variance. For a small group and a rare level it is one
 *     over the group's expected count there, so a limit on it extends Cochran's rule to any scores
 * @param step the distance between its possible values in standard deviations, if the scores have about two values; else 0
 */
record NormalLimit(double skewness, double lyapunov, double step) {
    /** A cautious form of Cochran's rule of five. docs/validation.md has the sizes of tests on both sides of it. */
    private static final double FEWEST_RECORDS = 10;

    /** On a lattice the size swings by the normal density at 1.96 times the step, which is 1.5 points for this one. */
    private static final double LONGEST_STEP = 0.25;

    /** The limit is judged up to this z, or p = 6e-7. Further out it always errs, and no decision turns on it. */
    private static final double FURTHEST = 5;

    /** A p-value that is expected to be off by this factor is in doubt. */
    private static final double NOTABLE_FACTOR = 1.5;

    /** The z that lies about as far out as a chi-square value, by Wilson and Hilferty's cube root. */
    static double deviate(double chiSquare, double df) {
        double spread = 2 / (9 * df);
        return df == 1
                ? Math.sqrt(chiSquare)
                : Math.max(0, (Math.cbrt(chiSquare / df) - 1 + spread) / Math.sqrt(spread));
    }

    /** The limit of one cell's count, whose group and level hold these shares of so many records. */
    static NormalLimit ofCell(double group, double level, double total) {
        double variance = total * group * (1 - group) * level * (1 - level);
        return new NormalLimit(
                (1 - 2 * group) * (1 - 2 * level) / Math.sqrt(variance),
                (1 - 3 * group * (1 - group)) * (1 - 3 * level * (1 - level)) / variance,
                1 / Math.sqrt(variance));
    }

    /** Whether the normal law's p-value for this z is in doubt. The two sides' errors from skewness partly cancel. */
    boolean isDoubtful(double z, Alternative side) {
        double reach = Math.min(Math.abs(z), FURTHEST);
        double lean = Math.abs(skewness) * Math.pow(reach, 3) / 6;
        double error =
                (side == Alternative.TWO_SIDED ? Math.log(Math.cosh(lean)) : lean) + lyapunov * Math.pow(reach, 4) / 24;
        return lyapunov > 1 / FEWEST_RECORDS || step > LONGEST_STEP || error > Math.log(NOTABLE_FACTOR);
    }

    /**
     * A z that allows for a long tail on its own side: the signed root of the deviance of a Poisson count with the same skewness,
     * corrected for continuity. It is never further from 0 than z.
     */
    double tempered(double z) {
        double lean = skewness * z;
        if (!(lean > 1e-4)) {
            return z;
        }
        double mean = 1 / (skewness * skewness);
        double excess = Math.max(0, lean - 0.5 / mean);
        return Math.copySign(Math.sqrt(2 * mean * Math.max(0, (1 + excess) * Math.log1p(excess) - excess)), z);
    }

    /** Adds up strata. In each, groups with the same coefficient may be entered as one. */
    static final class Sum {
        /** Kurtosis less squared skewness is 1 for two values, and 1.5 for three that are equally common. */
        private static final double TWO_VALUED = 1.25;

        private double second;
        private double third;
        private double fourth;
        private double highest;
        private double lowest;
        private boolean smooth;

        /** Adds so many records, whose coefficient is this far from the stratum's mean one, and whose scores have this shape. */
        void add(double records, double coefficient, ScoreMoments.Shape shape) {
            if (records == 0 || shape.variance() == 0) {
                return;
            }
            // Two values with this variance and skewness lie so far apart.
            double jump = Math.sqrt(shape.variance() * (4 + shape.third() * shape.third()));
            highest = Math.max(highest, coefficient * jump);
            lowest = Math.min(lowest, coefficient * jump);
            smooth |= shape.fourth() - shape.third() * shape.third() > TWO_VALUED;
            double square = coefficient * coefficient;
            second += records * square * shape.variance();
            third += records * square * coefficient * shape.third() * Math.pow(shape.variance(), 1.5);
            fourth += records * square * square * shape.fourth() * shape.variance() * shape.variance();
        }

        NormalLimit finish() {
            return second > 0
                    ? new NormalLimit(
                            third / Math.pow(second, 1.5),
                            fourth / (second * second),
                            smooth ? 0 : (highest - lowest) / Math.sqrt(second))
                    : new NormalLimit(0, 0, 0);
        }
    }
}
