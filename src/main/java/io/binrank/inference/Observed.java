package io.binrank.inference;

import io.binrank.Internal;
import io.binrank.math.Probability;
import io.binrank.math.Tails;
import io.binrank.permutation.NullDistribution;
import java.io.Serializable;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A test's statistic on the data, with its large-sample law.
 *
 * @param df the degrees of freedom of a chi-square statistic; null for any other
 * @param z the standardised statistic, where it has a direction
 * @param alternative how the p-value reads z, when z is the statistic; null otherwise
 * @param effect the share of the scores' variance that lies between groups, where that applies
 * @param limitInDoubt whether these data are too few or too lopsided for the large-sample law
 */
@Internal
public record Observed(
        double statistic,
        @Nullable Integer df,
        @Nullable Double z,
        @Nullable Alternative alternative,
        @Nullable Double effect,
        Details details,
        List<String> warnings,
        @Nullable Limit limit,
        boolean limitInDoubt)
        implements Serializable {
    /** How the warning of a test of spread about a shift begins. */
    static final String MEDIANS = "The medians";

    /** The large-sample answer for a statistic that is neither normal nor plainly chi-square, and the side that it looks to. */
    public record Limit(
            Alternative side, Probability p, @Nullable Double critical) implements Serializable {}

    /** A statistic with a large-sample law of its own. */
    public static Observed withLimit(double statistic, @Nullable Integer df, Limit limit, Details details) {
        return new Observed(statistic, df, null, null, null, details, List.of(), limit, false);
    }

    /** The side that the test looks to. */
    public Alternative side() {
        return limit != null ? limit.side : alternative != null ? alternative : Alternative.TWO_SIDED;
    }

    /** A chi-square statistic. With no degrees of freedom its p-value is 1. */
    public static Observed chiSquare(double statistic, int df, Details details) {
        return new Observed(statistic, df, null, null, null, details, List.of(), null, false);
    }

    /** A standard normal statistic. */
    public static Observed normal(double z, Alternative alternative, Details details) {
        return new Observed(z, null, z, alternative, null, details, List.of(), null, false);
    }

    Observed withZ(double value) {
        return new Observed(statistic, df, value, alternative, effect, details, warnings, limit, limitInDoubt);
    }

    Observed withEffect(double value) {
        return new Observed(statistic, df, z, alternative, value, details, warnings, limit, limitInDoubt);
    }

    /** The same, with these warnings. */
    public Observed withWarnings(List<String> texts) {
        return new Observed(statistic, df, z, alternative, effect, details, texts, limit, limitInDoubt);
    }

    /** The same, with its large-sample law in doubt or not. */
    public Observed withLimitInDoubt(boolean doubt) {
        return new Observed(statistic, df, z, alternative, effect, details, warnings, limit, doubt);
    }

    /** Whether a test of spread has warned that it may be seeing a shift. */
    public boolean mayBeShift() {
        return warnings.stream().anyMatch(warning -> warning.startsWith(MEDIANS));
    }

    /** The large-sample p-value, or null if the statistic has no known limit. */
    public @Nullable Probability asymptotic() {
        if (limit != null) {
            return limit.p;
        }
        if (alternative == null) {
            return df == null ? null : Probability.ofLog(Tails.logChiSquare(statistic, df));
        }
        return alternative.normalP(statistic);
    }

    @Nullable
    Double asymptoticCritical(double alpha) {
        if (limit != null || Objects.equals(df, 0)) {
            return limit == null ? null : limit.critical;
        }
        if (alternative == null || alternative == Alternative.TWO_SIDED) {
            return reported(Tails.chiSquareCritical(alpha, df == null ? 1 : df));
        }
        return reported(Tails.normalCritical(alpha));
    }

    /** Permutation methods work on z, -z or z^2, so that larger is always more extreme. This goes the other way. */
    double reported(double value) {
        return alternative == Alternative.LESS
                ? -value
                : alternative == Alternative.TWO_SIDED ? Math.sqrt(value) : value;
    }

    NullDistribution reported(NullDistribution distribution) {
        return alternative == Alternative.LESS
                ? distribution.negated()
                : alternative == Alternative.TWO_SIDED ? distribution.root() : distribution;
    }

    /** The value that permutation methods work on. */
    public static double extremity(double z, Alternative alternative) {
        return alternative == Alternative.LESS ? -z : alternative == Alternative.TWO_SIDED ? z * z : z;
    }
}
