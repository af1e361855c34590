package io.binrank.inference;

import io.binrank.Internal;
import io.binrank.math.Probability;
import io.binrank.permutation.NullDistribution;
import java.io.Serializable;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A p-value with what its method knows of it.
 *
 * @param critical on the scale of the reported statistic; null if no value is rare enough
 * @param sampling null unless the p-value is estimated from draws
 * @param exactness null unless the p-value is exact
 */
@Internal
public record Significance(
        PValue.Method method,
        Probability p,
        @Nullable Double critical,
        @Nullable Sampling sampling,
        @Nullable Exactness exactness,
        @Nullable NullDistribution distribution,
        List<String> warnings)
        implements Serializable {

    /**
     * The draws behind an estimate.
     *
     * @param interval the 99% interval, as lower and upper bound
     * @param relativeError the standard error over the p-value
     */
    public record Sampling(
            long seed, long resamples, long exceedances, List<Probability> interval, double relativeError)
            implements Serializable {}

    /** The mid-p value, and the true size of the test that rejects from the critical value on. */
    public record Exactness(Probability midP, @Nullable Double attainedLevel) implements Serializable {}

    /** Whether p is only an upper bound, because no draw reached the observed value. */
    public boolean isBound() {
        return method == PValue.Method.MONTE_CARLO && sampling != null && sampling.exceedances == 0;
    }

    Significance withWarning(String text) {
        List<String> more = Stream.concat(warnings.stream(), Stream.of(text)).toList();
        return new Significance(method, p, critical, sampling, exactness, distribution, more);
    }

    Significance withoutDistribution() {
        return new Significance(method, p, critical, sampling, exactness, null, warnings);
    }
}
