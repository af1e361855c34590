package io.binrank.internal.inference;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.inference.Alternative;
import io.binrank.inference.Covariance;
import io.binrank.inference.PValue;
import io.binrank.internal.table.StratifiedTable;
import java.io.Serializable;

/** The choices that all tests share. {@code continuity} asks for asymptotic p-values to be corrected for continuity. */
@Internal
public record TestSettings(
        PValue pValue, Alternative alternative, double alpha, long seed, Covariance covariance, boolean continuity)
        implements Serializable {
    /** An automatic method, two-sided, alpha 0.05 and seed 1. */
    public static final TestSettings DEFAULT = new TestSettings(PValue.auto(), Alternative.TWO_SIDED, 0.05, 1);

    public TestSettings {
        if (!(alpha > 0 && alpha < 1)) {
            throw InputException.of("Alpha is %s. Give a level between 0 and 1, such as 0.05.", alpha);
        }
    }

    /** The settings with the covariance that the table calls for. */
    public TestSettings(PValue pValue, Alternative alternative, double alpha, long seed) {
        this(pValue, alternative, alpha, seed, Covariance.AUTO, false);
    }

    public TestSettings with(Covariance other) {
        return new TestSettings(pValue, alternative, alpha, seed, other, continuity);
    }

    public TestSettings with(Alternative other) {
        return new TestSettings(pValue, other, alpha, seed, covariance, continuity);
    }

    public TestSettings with(PValue other) {
        return new TestSettings(other, alternative, alpha, seed, covariance, continuity);
    }

    public TestSettings withSeed(long other) {
        return new TestSettings(pValue, alternative, alpha, other, covariance, continuity);
    }

    public TestSettings withAlpha(double other) {
        return new TestSettings(pValue, alternative, other, seed, covariance, continuity);
    }

    public TestSettings withContinuity() {
        return new TestSettings(pValue, alternative, alpha, seed, covariance, true);
    }

    /** The covariance that these settings give a table. Only permuted tables have exact and far-tail p-values. */
    public Covariance covarianceOf(StratifiedTable table) {
        boolean permuted = pValue.method() == PValue.Method.EXACT || pValue.method() == PValue.Method.TAIL;
        if (permuted && covariance == Covariance.EXPECTED) {
            throw InputException.of(
                    "{score-covariance=expected} has a bootstrap p-value, and no exact or far-tail one. Use {p=auto}, or {score-covariance=robust}.");
        }
        return permuted && covariance == Covariance.AUTO && table.overlaps() ? Covariance.ROBUST : covariance;
    }

    /** A rough guess of the work of one test, on a table of this many cells. */
    public double steps(double cells) {
        double resamples = switch (pValue.method()) {
            case ASYMPTOTIC, DESIGN -> 50;
            case MONTE_CARLO, BOOTSTRAP -> (double) pValue.resamples();
            case AUTO -> 3e4;
            case EXACT, TAIL -> 1e6;
        };
        return 2e4 + 10 * cells * resamples;
    }
}
