package io.binrank.inference;

import io.binrank.Internal;
import io.binrank.internal.math.Probability;
import io.binrank.internal.math.Tails;

/**
 * The alternative hypothesis. A one-sided one needs a test with a direction: a trend, a linear rank test or the spread test of two
 * groups, or a paired test of differences. Other tests refuse it with an {@link io.binrank.InputException}.
 */
public enum Alternative {
    /** A difference in either direction. It is the default, and applies to every test. */
    TWO_SIDED,
    /**
     * The first of two groups (or paired responses) is higher, or more spread out in a test of scale; or values rise along the groups.
     */
    GREATER,
    /** The opposite of {@link #GREATER}. */
    LESS;

    /**
     * The p-value of a standard normal statistic.
     *
     * @hidden
     */
    @Internal
    public Probability normalP(double z) {
        return Probability.ofLog(
                switch (this) {
                    case GREATER -> Tails.logNormalTail(z);
                    case LESS -> Tails.logNormalTail(-z);
                    case TWO_SIDED -> Tails.logChiSquareTail(z * z, 1);
                });
    }

    /**
     * -1 for {@link #LESS}, and 1 otherwise.
     *
     * @hidden
     */
    @Internal
    public int sign() {
        return this == LESS ? -1 : 1;
    }

    /**
     * z, -z or z^2: the form of z whose large values support this alternative, as permutation methods need.
     *
     * @hidden
     */
    @Internal
    public double orient(double z) {
        return this == TWO_SIDED ? z * z : sign() * z;
    }

    /**
     * The p-value of a statistic that has Student's t distribution.
     *
     * @hidden
     */
    @Internal
    public Probability studentP(double t, double df) {
        return Probability.ofLog(
                this == TWO_SIDED ? Tails.logFTail(t * t, 1, df) : Tails.logStudentTail(sign() * t, df));
    }
}
