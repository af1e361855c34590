package io.binrank.internal.inference;

import io.binrank.Internal;
import io.binrank.inference.PValue;
import io.binrank.internal.Message;
import io.binrank.internal.math.Probability;
import io.binrank.internal.permutation.MonteCarlo;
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
 * A p-value with what its method knows of it.
 *
 * @param criticalValue on the scale of the reported statistic; null if no value is rare enough
 * @param sampling null unless the p-value is estimated from draws
 * @param exactness null unless the p-value is exact
 */
@Internal
public record Significance(
        PValue.Method method,
        Probability p,
        @Nullable Double criticalValue,
        @Nullable Sampling sampling,
        @Nullable Exactness exactness,
        @Nullable NullDistribution distribution,
        List<Message> warnings)
        implements Serializable {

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
            implements Serializable {
        /** That of plain draws. */
        static Sampling plain(long seed, long resamples, long exceedances) {
            double p = MonteCarlo.p(exceedances, resamples).value();
            double error = Math.sqrt((1 - p) / (p * (double) resamples));
            return new Sampling(seed, resamples, exceedances, MonteCarlo.interval(exceedances, resamples), error, null);
        }
    }

    /** The mid-p value, and the true size of the test that rejects from the critical value on. */
    public record Exactness(Probability midP, @Nullable Double attainedLevel) implements Serializable {}

    /** The Monte Carlo p-values of statistics that were computed on the same draws. */
    static List<Significance> ofDraws(long[] exceedances, long resamples, long seed) {
        Map<Long, Significance> known = new HashMap<>();
        return Arrays.stream(exceedances)
                .mapToObj(count -> known.computeIfAbsent(
                        count,
                        reached -> new Significance(
                                PValue.Method.MONTE_CARLO,
                                MonteCarlo.p(reached, resamples),
                                null,
                                Sampling.plain(seed, resamples, reached),
                                null,
                                null,
                                List.of())))
                .toList();
    }

    /** Whether p is only an upper bound, because no draw reached the observed value. */
    public boolean isBound() {
        return method == PValue.Method.MONTE_CARLO && sampling != null && sampling.exceedances == 0;
    }

    Significance withWarning(Message text) {
        List<Message> more = Stream.concat(warnings.stream(), Stream.of(text)).toList();
        return new Significance(method, p, criticalValue, sampling, exactness, distribution, more);
    }

    public Significance withoutDistribution() {
        return new Significance(method, p, criticalValue, sampling, exactness, null, warnings);
    }
}
