package io.binrank.internal.inference.pvalue;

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
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A test's statistic on the data, with its large-sample null distribution. Start from {@link #chiSquare}, {@link #normal} or
 * {@link #of}, and add what else is known with the {@code with} methods.
 *
 * @param details the quantities behind the statistic, for the JSON result
 * @param z the standardised statistic; null if it has no direction
 * @param effectSize the share of the scores' variance that lies between groups; null if the test has no such scores
 */
@Internal
public record ObservedStatistic(
        double statistic,
        Asymptotics asymptotics,
        StatisticDetails details,
        @Nullable Double z,
        @Nullable Double effectSize,
        List<Message> warnings,
        Set<Caveat> caveats)
        implements Serializable {
    private static final Message NOT_CORRECTED = Message.notice(
            "continuity-not-applied",
            "This test has no correction for continuity on these data, so {continuity} does not apply to it.");

    /** The large-sample null distribution of a statistic. */
    public sealed interface Asymptotics extends Serializable {}

    /** Chi-square. With no degrees of freedom the p-value is 1. With one, its root may be moved half a step towards 0. */
    record ChiSquare(int df, double halfStep) implements Asymptotics {}

    /** Standard normal, after any half step towards the null hypothesis; or Student's t, if the degrees of freedom are finite. */
    record Normal(Alternative alternative, double halfStep, double df) implements Asymptotics {}

    /** Any other distribution, for which the test works out the p-value itself, and the critical value and df if there are any. */
    public record OwnPValue(
            Alternative side,
            Probability p,
            @Nullable Double critical,
            @Nullable Integer df) implements Asymptotics {}

    /** No large-sample distribution is known, so only permutation p-values apply. */
    public record Unknown() implements Asymptotics {}

    /** A reason for care in reading a statistic. */
    public enum Caveat {
        /** The data are too few or too lopsided for the large-sample distribution. */
        ASYMPTOTICS_DOUBTFUL,
        /** A test of scale may be seeing a difference in location. */
        MAY_BE_SHIFT,
        /** The statistic is standardised by the robust or the expected covariance, so it is W and not M_n. */
        ROBUST,
        /** The asymptotic p-value is corrected for continuity, and the statistic itself is not. */
        CONTINUITY_CORRECTED,
        /** The groups' own variances do not show the direction of a one-sided test, which a difference in spread may have set off. */
        DIRECTION_IN_DOUBT,
        /** Too many events come after follow-up is cut for any verdict to be given. */
        EVENTS_LEFT_OUT,
        /** Sampling error leaves it open on which side of alpha the p-value lies. It is set for reports, before any rounding. */
        UNDECIDED
    }

    /** A statistic with any large-sample distribution. */
    public static ObservedStatistic of(double statistic, Asymptotics asymptotics, StatisticDetails details) {
        return new ObservedStatistic(statistic, asymptotics, details, null, null, List.of(), Set.of());
    }

    /** A statistic that is chi-square in large samples. */
    public static ObservedStatistic chiSquare(double statistic, int df, StatisticDetails details) {
        return of(statistic, new ChiSquare(df, 0), details);
    }

    /** A chi-square statistic that has no details. */
    public static ObservedStatistic chiSquare(double statistic, int df) {
        return chiSquare(statistic, df, new StatisticDetails.None());
    }

    /** A statistic that is standard normal in large samples, and positive towards {@link Alternative#GREATER}. */
    public static ObservedStatistic normal(double z, Alternative alternative, StatisticDetails details) {
        return of(z, new Normal(alternative, 0, Double.POSITIVE_INFINITY), details)
                .withZ(z);
    }

    /** A pair's statistic that is referred to Student's t. It has no critical value. */
    public static ObservedStatistic student(double t, double df, Alternative alternative) {
        return of(t, new Normal(alternative, 0, df), new StatisticDetails.None())
                .withZ(t);
    }

    public ObservedStatistic withZ(double value) {
        return new ObservedStatistic(statistic, asymptotics, details, value, effectSize, warnings, caveats);
    }

    /** A copy with other details. */
    public ObservedStatistic withDetails(StatisticDetails other) {
        return new ObservedStatistic(statistic, asymptotics, other, z, effectSize, warnings, caveats);
    }

    public ObservedStatistic withEffectSize(double value) {
        return new ObservedStatistic(statistic, asymptotics, details, z, value, warnings, caveats);
    }

    /** A copy with these further warnings. They are shown with a p-value of any method. */
    public ObservedStatistic withWarnings(List<Message> messages) {
        List<Message> all = Stream.concat(warnings.stream(), messages.stream()).toList();
        return new ObservedStatistic(statistic, asymptotics, details, z, effectSize, all, caveats);
    }

    /** A copy whose asymptotic p-value carries a warning, if the condition holds. */
    public ObservedStatistic withAsymptoticsDoubtful(boolean condition) {
        return condition ? with(Caveat.ASYMPTOTICS_DOUBTFUL) : this;
    }

    /** A copy with the warning of a test of scale that the groups' locations differ, if there is one. */
    public ObservedStatistic withShiftWarning(Optional<Message> warning) {
        return warning.isEmpty() ? this : withWarnings(List.of(warning.get())).with(Caveat.MAY_BE_SHIFT);
    }

    /** A copy whose asymptotic p-value is corrected for continuity by this many standard deviations. Given none, it warns instead. */
    public ObservedStatistic corrected(OptionalDouble halfStep) {
        if (halfStep.isEmpty()) {
            return withWarnings(List.of(NOT_CORRECTED));
        }
        Asymptotics moved = asymptotics instanceof Normal normal
                ? new Normal(normal.alternative, halfStep.getAsDouble(), normal.df)
                : new ChiSquare(1, halfStep.getAsDouble());
        return new ObservedStatistic(statistic, moved, details, z, effectSize, warnings, caveats)
                .with(Caveat.CONTINUITY_CORRECTED);
    }

    public ObservedStatistic robust() {
        return with(Caveat.ROBUST);
    }

    public ObservedStatistic with(Caveat caveat) {
        Set<Caveat> more = EnumSet.of(caveat);
        more.addAll(caveats);
        return new ObservedStatistic(statistic, asymptotics, details, z, effectSize, warnings, Set.copyOf(more));
    }

    public boolean asymptoticsDoubtful() {
        return caveats.contains(Caveat.ASYMPTOTICS_DOUBTFUL);
    }

    public boolean mayBeShift() {
        return caveats.contains(Caveat.MAY_BE_SHIFT);
    }

    /** The degrees of freedom, or null if the statistic has none. */
    public @Nullable Integer df() {
        if (asymptotics instanceof ChiSquare chiSquare) {
            return chiSquare.df;
        }
        return asymptotics instanceof OwnPValue given ? given.df : null;
    }

    /** The alternative if the statistic itself is z, and null otherwise. */
    public @Nullable Alternative alternative() {
        return asymptotics instanceof Normal normal ? normal.alternative : null;
    }

    /** The alternative that was tested, which is two-sided for a statistic without a direction. */
    public Alternative side() {
        return asymptotics instanceof OwnPValue given
                ? given.side
                : Objects.requireNonNullElse(alternative(), Alternative.TWO_SIDED);
    }

    /** The asymptotic p-value, or null if the large-sample distribution is unknown. */
    public @Nullable Probability asymptoticP() {
        if (asymptotics instanceof ChiSquare chiSquare) {
            double moved = Math.pow(Math.max(0, Math.sqrt(statistic) - chiSquare.halfStep), 2);
            return Probability.ofLog(Tails.logChiSquareTail(chiSquare.halfStep == 0 ? statistic : moved, chiSquare.df));
        }
        if (asymptotics instanceof Normal normal && Double.isFinite(normal.df)) {
            return normal.alternative.studentP(statistic, normal.df);
        }
        if (asymptotics instanceof Normal normal) {
            return normal.alternative.normalP(
                    normal.alternative == Alternative.TWO_SIDED
                            ? Math.max(0, Math.abs(statistic) - normal.halfStep)
                            : statistic - normal.alternative.sign() * normal.halfStep);
        }
        return asymptotics instanceof OwnPValue given ? given.p : null;
    }

    @Nullable
    Double asymptoticCritical(double alpha) {
        if (asymptotics instanceof ChiSquare chiSquare && chiSquare.df > 0) {
            double plain = Tails.chiSquareCritical(alpha, chiSquare.df);
            return chiSquare.halfStep == 0 ? plain : Math.pow(Math.sqrt(plain) + chiSquare.halfStep, 2);
        }
        if (asymptotics instanceof Normal normal && Double.isInfinite(normal.df)) {
            double plain =
                    side() == Alternative.TWO_SIDED ? Tails.chiSquareCritical(alpha, 1) : Tails.normalCritical(alpha);
            return normal.alternative.sign() * normal.halfStep + toReportedScale(plain);
        }
        return asymptotics instanceof OwnPValue given ? given.critical : null;
    }

    /** A value of the permutation statistic on the scale of {@link #statistic}: for z, it undoes {@link Alternative#orient}. */
    double toReportedScale(double value) {
        Alternative side = alternative();
        return side == Alternative.LESS ? -value : side == Alternative.TWO_SIDED ? Math.sqrt(value) : value;
    }

    NullDistribution toReportedScale(NullDistribution all) {
        Alternative side = alternative();
        return side == Alternative.LESS ? all.negated() : side == Alternative.TWO_SIDED ? all.squareRoot() : all;
    }
}
