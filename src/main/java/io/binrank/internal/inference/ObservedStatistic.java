package io.binrank.internal.inference;

import io.binrank.Internal;
import io.binrank.inference.Alternative;
import io.binrank.internal.Message;
import io.binrank.internal.math.Probability;
import io.binrank.internal.math.Tails;
import io.binrank.permutation.NullDistribution;
import java.io.Serializable;
import java.util.EnumSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A test's statistic on the data, with its large-sample law.
 *
 * @param df the degrees of freedom of a chi-square statistic; null for any other
 * @param z the standardised statistic, where it has a direction
 * @param alternative how the p-value reads z, when z is the statistic; null otherwise
 * @param effectSize the share of the scores' variance that lies between groups, where that applies
 * @param limit the large-sample answer, where it follows from neither {@code df} nor {@code z}
 */
@Internal
public record ObservedStatistic(
        double statistic,
        @Nullable Integer df,
        @Nullable Double z,
        @Nullable Alternative alternative,
        @Nullable Double effectSize,
        StatisticDetails details,
        List<Message> warnings,
        @Nullable Limit limit,
        Set<Caveat> caveats)
        implements Serializable {

    /** What is known to limit the reading of a statistic. */
    public enum Caveat {
        /** The data are too few or too lopsided for the large-sample law. */
        ASYMPTOTICS_DOUBTFUL,
        /** A test of scale may be seeing a difference in location. */
        MAY_BE_SHIFT
    }

    /** The large-sample answer for a statistic that is neither normal nor plainly chi-square, and the side that it looks to. */
    public record Limit(
            Alternative side, Probability p, @Nullable Double critical) implements Serializable {}

    /** A statistic with a large-sample law of its own. */
    public static ObservedStatistic withLimit(
            double statistic, @Nullable Integer df, Limit limit, StatisticDetails details) {
        return new ObservedStatistic(statistic, df, null, null, null, details, List.of(), limit, Set.of());
    }

    /** A statistic that has no known large-sample law. */
    static ObservedStatistic withoutLimit(double statistic) {
        return new ObservedStatistic(
                statistic, null, null, null, null, new StatisticDetails.None(), List.of(), null, Set.of());
    }

    /** The side that the test looks to. */
    public Alternative side() {
        return limit != null ? limit.side : alternative != null ? alternative : Alternative.TWO_SIDED;
    }

    /** A chi-square statistic. With no degrees of freedom its p-value is 1. */
    public static ObservedStatistic chiSquare(double statistic, int df, StatisticDetails details) {
        return new ObservedStatistic(statistic, df, null, null, null, details, List.of(), null, Set.of());
    }

    /** A standard normal statistic. */
    public static ObservedStatistic normal(double z, Alternative alternative, StatisticDetails details) {
        return new ObservedStatistic(z, null, z, alternative, null, details, List.of(), null, Set.of());
    }

    ObservedStatistic withZ(double value) {
        return new ObservedStatistic(statistic, df, value, alternative, effectSize, details, warnings, limit, caveats);
    }

    ObservedStatistic withEffectSize(double value) {
        return new ObservedStatistic(statistic, df, z, alternative, value, details, warnings, limit, caveats);
    }

    /** The same, with these warnings. */
    public ObservedStatistic withWarnings(List<Message> texts) {
        return new ObservedStatistic(statistic, df, z, alternative, effectSize, details, texts, limit, caveats);
    }

    /** The same, with its large-sample law in doubt or not. */
    public ObservedStatistic withAsymptoticsDoubtful(boolean doubt) {
        return doubt ? with(Caveat.ASYMPTOTICS_DOUBTFUL) : this;
    }

    /** Whether the data are too few or too lopsided for the large-sample law. */
    public boolean asymptoticsDoubtful() {
        return caveats.contains(Caveat.ASYMPTOTICS_DOUBTFUL);
    }

    /** The same, with the warning of a test of scale that the groups' locations differ, if it has one. */
    ObservedStatistic withShiftWarning(Optional<Message> warning) {
        return warning.map(text -> withWarnings(List.of(text)).with(Caveat.MAY_BE_SHIFT))
                .orElse(this);
    }

    /** Whether a test of scale may be seeing a difference in location. */
    public boolean mayBeShift() {
        return caveats.contains(Caveat.MAY_BE_SHIFT);
    }

    private ObservedStatistic with(Caveat caveat) {
        Set<Caveat> more = EnumSet.of(caveat);
        more.addAll(caveats);
        return new ObservedStatistic(
                statistic, df, z, alternative, effectSize, details, warnings, limit, Set.copyOf(more));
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
