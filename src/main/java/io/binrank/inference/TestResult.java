package io.binrank.inference;

import io.binrank.Internal;
import io.binrank.internal.Message;
import io.binrank.internal.inference.Inference;
import io.binrank.internal.inference.ObservedStatistic;
import io.binrank.internal.inference.PermutationCovariance;
import io.binrank.internal.inference.Significance;
import io.binrank.internal.inference.TestDefinition;
import io.binrank.internal.inference.TestSettings;
import io.binrank.internal.math.Probability;
import io.binrank.permutation.NullDistribution;
import io.binrank.permutation.Workers;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The outcome of one test. What does not apply to its statistic or its method is empty. */
public final class TestResult implements Serializable {
    private static final long serialVersionUID = 1L;

    private final String name;
    private final ObservedStatistic observed;
    private final Significance significance;

    /** A result from its two sides. */
    @Internal
    public TestResult(String name, ObservedStatistic observed, Significance significance) {
        this.name = name;
        this.observed = observed;
        this.significance = significance;
    }

    /** The result that a statistic's large-sample law gives. */
    @Internal
    public static TestResult asymptotic(TestDefinition test, ObservedStatistic observed, TestSettings settings) {
        return new TestResult(
                test.key(),
                observed,
                new Inference(observed, settings, test.key(), Workers.callingThread()).asymptotic());
    }

    /** The name of the test, such as {@code wilcoxon}. */
    public String name() {
        return name;
    }

    /** The statistic: M_n or another chi-square, or z for a one-sided test or a trend. */
    public double statistic() {
        return observed.statistic();
    }

    /** The degrees of freedom of a chi-square statistic. */
    public OptionalInt df() {
        return observed.df() == null ? OptionalInt.empty() : OptionalInt.of(observed.df());
    }

    /** The standardised statistic of a test with a direction. It is positive towards {@link Alternative#GREATER}. */
    public OptionalDouble z() {
        return optional(observed.z());
    }

    /** The p-value. It is 0 only when it is below the range of a double; {@link #log10P} then has it. */
    public double pValue() {
        return significance.p().value();
    }

    /** The logarithm to base 10 of the p-value, accurate however small that is. */
    public double log10P() {
        return significance.p().log10();
    }

    /** The method that gave the p-value. */
    public PValue.Method method() {
        return significance.method();
    }

    /** The 99% interval of a sampled p-value, as lower and upper bound. */
    public Optional<double[]> pInterval() {
        return Optional.ofNullable(significance.sampling())
                .map(sampling -> sampling.interval().stream()
                        .mapToDouble(Probability::value)
                        .toArray());
    }

    /** The number of tables drawn, which is 0 for an exact or asymptotic p-value. */
    public long resamples() {
        return significance.sampling() == null ? 0 : significance.sampling().resamples();
    }

    /** The exact p-value with tied tables counted half. */
    public OptionalDouble midP() {
        return optional(
                significance.exactness() == null
                        ? null
                        : significance.exactness().midP().value());
    }

    /** The value from which the test rejects at alpha, by the p-value's own method. Empty if it never can. */
    public OptionalDouble criticalValue() {
        return optional(significance.criticalValue());
    }

    /** The exact chance, under the null hypothesis, of reaching the critical value. */
    public OptionalDouble attainedLevel() {
        return optional(
                significance.exactness() == null
                        ? null
                        : significance.exactness().attainedLevel());
    }

    /** The permutation distribution: exact if it has at most 200,000 values, or a histogram of the draws. */
    public Optional<NullDistribution> nullDistribution() {
        return Optional.ofNullable(significance.distribution());
    }

    /** A vector behind the statistic, by its name in the JSON result: {@code scores}, {@code t}, {@code expected}. */
    public Optional<double[]> detail(String key) {
        return Optional.ofNullable(observed.details().vectors().get(key)).map(double[]::clone);
    }

    /** Sigma, the permutation covariance of T. */
    public Optional<double[][]> covariance() {
        return Optional.ofNullable(observed.details().covariance()).map(PermutationCovariance::matrix);
    }

    /** What a reader of the p-value must know, in plain sentences. */
    public List<String> warnings() {
        return messages().stream().map(Message::toString).toList();
    }

    /** The warnings, before they are worded for a caller. */
    @Internal
    public List<Message> messages() {
        return Stream.concat(observed.warnings().stream(), significance.warnings().stream())
                .toList();
    }

    /** The statistic's side of the result. */
    @Internal
    public ObservedStatistic observed() {
        return observed;
    }

    /** The p-value's side of the result. */
    @Internal
    public Significance significance() {
        return significance;
    }

    @Override
    public String toString() {
        String p = significance.p().underflows() ? "10^" + log10P() : Double.toString(pValue());
        return name + ": statistic " + statistic() + ", p " + p + " (" + method() + ")";
    }

    private static OptionalDouble optional(@Nullable Double value) {
        return value == null ? OptionalDouble.empty() : OptionalDouble.of(value);
    }
}
