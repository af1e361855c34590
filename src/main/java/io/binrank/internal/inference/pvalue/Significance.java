package io.binrank.internal.inference.pvalue;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.inference.PValue;
import io.binrank.internal.Message;
import io.binrank.internal.math.Probability;
import io.binrank.internal.permutation.MonteCarlo;
import io.binrank.internal.permutation.exact.ExactResult;
import io.binrank.internal.permutation.tail.TailEstimate;
import io.binrank.internal.permutation.tail.TailResult;
import io.binrank.permutation.NullDistribution;
import java.io.Serializable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A p-value, with the details of the method that gave it. Each method has a factory.
 *
 * @param criticalValue on the scale of the reported statistic; null if no value is rare enough
 * @param sampling null unless the p-value is estimated from draws
 * @param exactness null unless the p-value is exact
 * @param distribution the null distribution, if it was computed and kept
 * @param design null unless the p-value allows for a survey design
 */
@Internal
public record Significance(
        PValue.Method method,
        Probability p,
        @Nullable Double criticalValue,
        @Nullable Sampling sampling,
        @Nullable Exactness exactness,
        @Nullable NullDistribution distribution,
        List<Message> warnings,
        @Nullable DesignBased design)
        implements Serializable {
    private static final Message DOUBTFUL_ASYMPTOTICS = Message.notice(
            "asymptotic-p-doubtful",
            "The asymptotic p-value may be far off: the data are too few, too tied or "
                    + "too lopsided for this test's large-sample law. Use {p=auto}, which gives an exact or sampled one where it can.");

    /**
     * The draws behind an estimate.
     *
     * @param interval the 99% interval, as lower and upper bound
     * @param relativeError the standard error over the p-value
     * @param tail how a far-tail p-value was found and checked; null for plain draws
     */
    public record Sampling(
            long seed,
            long resamples,
            long exceedances,
            List<Probability> interval,
            double relativeError,
            @Nullable TailResult tail)
            implements Serializable {}

    /** The mid-p value, and the true size of the test that rejects from the critical value on. */
    public record Exactness(Probability midP, @Nullable Double attainedLevel) implements Serializable {}

    /**
     * The reference distribution of a design-based p-value.
     *
     * @param exactDf the degrees of freedom of t, or of the denominator of F, which a correction makes fractional; null if they are withheld
     */
    public record DesignBased(@Nullable Double exactDf, Variance variance) implements Serializable {
        /** Where the variance came from. */
        public enum Variance {
            /** The sandwich estimator, from the clusters' totals. */
            SANDWICH,
            /** The sandwich estimator, corrected for few clusters or small strata. */
            CR2,
            /** Replicate weights. */
            REPLICATE,
            /** The table that the null hypothesis expects, since few records differ from the rest. */
            EXPECTED
        }

        /** The degrees of freedom as a whole number. */
        public @Nullable Long df() {
            return exactDf == null ? null : Math.round(exactDf);
        }
    }

    /** A design-based p-value. */
    public static Significance designBased(Probability p, @Nullable Double critical, DesignBased design) {
        return new Significance(PValue.Method.ASYMPTOTIC, p, critical, null, null, null, List.of(), design);
    }

    /** A copy that is marked as design-based, with this reference distribution. */
    public Significance asDesignBased(DesignBased reference) {
        return new Significance(method, p, criticalValue, sampling, exactness, distribution, warnings, reference);
    }

    /** An asymptotic p-value, which warns if the large-sample distribution is doubtful for these data. */
    public static Significance asymptotic(Probability p, boolean doubtful) {
        List<Message> warnings = doubtful ? List.of(DOUBTFUL_ASYMPTOTICS) : List.of();
        return new Significance(PValue.Method.ASYMPTOTIC, p, null, null, null, null, warnings, null);
    }

    /** The asymptotic p-value and critical value. It throws if the large-sample distribution is unknown. */
    public static Significance asymptotic(ObservedStatistic observed, double alpha) {
        Probability p = observed.asymptoticP();
        if (p == null) {
            throw InputException.of("This statistic has no known large-sample law. Use a permutation p-value.");
        }
        return asymptotic(p, observed.asymptoticsDoubtful()).withNull(observed.asymptoticCritical(alpha), null);
    }

    static Significance exact(ObservedStatistic observed, ExactResult result) {
        ExactResult.Critical critical = result.critical();
        Double value = critical == null ? null : observed.toReportedScale(critical.value());
        Exactness exactness = new Exactness(result.midP(), critical == null ? null : critical.level());
        NullDistribution all = result.distribution() == null ? null : observed.toReportedScale(result.distribution());
        return new Significance(PValue.Method.EXACT, result.p(), value, null, exactness, all, List.of(), null);
    }

    static Significance sampled(PValue.Method method, long seed, long resamples, long exceedances) {
        Probability p = MonteCarlo.p(exceedances, resamples);
        double error = Math.sqrt((1 - p.value()) / (p.value() * (double) resamples));
        Sampling sampling =
                new Sampling(seed, resamples, exceedances, MonteCarlo.interval(exceedances, resamples), error, null);
        return new Significance(method, p, null, sampling, null, null, List.of(), null);
    }

    /** The p-values of statistics that were computed on the same draws. Equal counts share one costly interval. */
    public static List<Significance> monteCarlo(long seed, long resamples, long[] exceedances) {
        Map<Long, Significance> known = new HashMap<>();
        return Arrays.stream(exceedances)
                .mapToObj(count -> known.computeIfAbsent(
                        count, unused -> sampled(PValue.Method.MONTE_CARLO, seed, resamples, count)))
                .toList();
    }

    static Significance farTail(long seed, TailResult tail, List<Probability> interval, List<Message> warnings) {
        TailEstimate estimate = tail.estimate();
        Sampling sampling = new Sampling(
                seed, estimate.resamples(), estimate.exceedances(), interval, estimate.relativeError(), tail);
        return new Significance(PValue.Method.TAIL, estimate.p(), null, sampling, null, null, warnings, null);
    }

    /** Whether p is only an upper bound, because no draw reached the observed value. */
    public boolean isUpperBound() {
        return method != PValue.Method.TAIL && sampling != null && sampling.exceedances == 0;
    }

    /** A copy with what is known of the null distribution. */
    Significance withNull(@Nullable Double critical, @Nullable NullDistribution values) {
        return new Significance(method, p, critical, sampling, exactness, values, warnings, design);
    }

    /** A copy without the null distribution, which is most of its size. */
    public Significance withoutDistribution() {
        return withNull(criticalValue, null);
    }

    Significance withWarning(Message warning) {
        List<Message> more =
                Stream.concat(warnings.stream(), Stream.of(warning)).toList();
        return new Significance(method, p, criticalValue, sampling, exactness, distribution, more, design);
    }
}
