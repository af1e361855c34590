package io.binrank.internal.inference.pvalue;

import io.binrank.Internal;
import io.binrank.inference.Alternative;
import io.binrank.internal.inference.procedure.ScoreMoments;

/**
 * The accuracy of the normal approximation to a contrast of the groups' sums of scores, judged by the Edgeworth expansion for a sum of
 * independent records. See docs/method.md, "When a limit is in doubt".
 *
 * @param skewness the standardised third cumulant
 * @param lyapunov the sum of the records' fourth moments over the squared variance. For a small group and a rare level it is one over
 *     the group's expected count there, so a limit on it extends Cochran's rule to any scores
 * @param latticeStep the distance between its possible values in standard deviations, if the scores have about two values; else 0
 * @param shortfall the share by which the variance is expected to be too small, if it is estimated
 */
@Internal
public record NormalApproximationCheck(double skewness, double lyapunov, double latticeStep, double shortfall) {
    /** A cautious form of Cochran's rule of five. docs/validation.md has the sizes of tests on both sides of it. */
    private static final double MIN_EXPECTED_COUNT = 10;

    /** The widest lattice step that is tolerated. A test's size swings by the step times the normal density at 1.96, here 1.5 points. */
    private static final double MAX_LATTICE_STEP = 0.25;

    /** The approximation is judged up to this z, or p = 6e-7. Further out it always errs, and no decision turns on it. */
    private static final double MAX_Z = 5;

    /** A p-value that is expected to be off by this factor is doubtful. */
    private static final double NOTABLE_FACTOR = 1.5;

    /** The tolerated underestimate of the variance. It raises a test's size from 5% to 6%. */
    private static final double MAX_SHORTFALL = 0.08;

    /** The check of a contrast whose variance is known, not estimated. */
    public NormalApproximationCheck(double skewness, double lyapunov, double latticeStep) {
        this(skewness, lyapunov, latticeStep, 0);
    }

    public NormalApproximationCheck withShortfall(double share) {
        return new NormalApproximationCheck(skewness, lyapunov, latticeStep, share);
    }

    /** The z with about the same tail as a chi-square value, by the cube root of Wilson and Hilferty (1931). */
    public static double equivalentZ(double chiSquare, double df) {
        double spread = 2 / (9 * df);
        return df == 1
                ? Math.sqrt(chiSquare)
                : Math.max(0, (Math.cbrt(chiSquare / df) - 1 + spread) / Math.sqrt(spread));
    }

    /** Whether the chi-square p-value of this value may be far off. */
    public boolean isChiSquareDoubtful(double chiSquare, double df) {
        return isDoubtful(equivalentZ(chiSquare, df), Alternative.TWO_SIDED);
    }

    /** The approximation to one cell's count, whose group and level hold these shares of this many records. */
    public static NormalApproximationCheck ofCell(double group, double level, double total) {
        double variance = total * group * (1 - group) * level * (1 - level);
        return new NormalApproximationCheck(
                (1 - 2 * group) * (1 - 2 * level) / Math.sqrt(variance),
                (1 - 3 * group * (1 - group)) * (1 - 3 * level * (1 - level)) / variance,
                1 / Math.sqrt(variance));
    }

    /** Whether the normal p-value of this z may be far off. In a two-sided test the errors from skewness partly cancel. */
    public boolean isDoubtful(double z, Alternative side) {
        double judgedZ = Math.min(Math.abs(z), MAX_Z);
        double skewTerm = Math.abs(skewness) * Math.pow(judgedZ, 3) / 6;
        double error = (side == Alternative.TWO_SIDED ? Math.log(Math.cosh(skewTerm)) : skewTerm)
                + lyapunov * Math.pow(judgedZ, 4) / 24
                + shortfall * judgedZ * judgedZ / 2;
        return shortfall > MAX_SHORTFALL
                || lyapunov > 1 / MIN_EXPECTED_COUNT
                || latticeStep > MAX_LATTICE_STEP
                || error > Math.log(NOTABLE_FACTOR);
    }

    /** Accumulates a contrast's cumulants over strata. In each, groups with the same coefficient may be added as one. */
    public static final class Accumulator {
        /** Kurtosis less squared skewness is 1 for two values, and 1.5 for three that are equally common. */
        private static final double TWO_VALUED = 1.25;

        private double second;
        private double third;
        private double fourth;
        private double highest;
        private double lowest;
        private boolean smooth;

        /** Adds this many records of a stratum, whose coefficient is this far from the stratum's mean one. */
        public void add(double records, double coefficient, ScoreMoments.StratumMoments moments) {
            if (records == 0 || moments.variance() == 0) {
                return;
            }
            // Two values with this variance and skewness lie this far apart.
            double jump = Math.sqrt(moments.variance() * (4 + moments.skewness() * moments.skewness()));
            highest = Math.max(highest, coefficient * jump);
            lowest = Math.min(lowest, coefficient * jump);
            smooth |= moments.kurtosis() - moments.skewness() * moments.skewness() > TWO_VALUED;
            double square = coefficient * coefficient;
            second += records * square * moments.variance();
            third += records * square * coefficient * moments.skewness() * Math.pow(moments.variance(), 1.5);
            fourth += records * square * square * moments.kurtosis() * moments.variance() * moments.variance();
        }

        public NormalApproximationCheck finish() {
            return second > 0
                    ? new NormalApproximationCheck(
                            third / Math.pow(second, 1.5),
                            fourth / (second * second),
                            smooth ? 0 : (highest - lowest) / Math.sqrt(second))
                    : new NormalApproximationCheck(0, 0, 0);
        }
    }
}
