package io.binrank.inference;

import io.binrank.Internal;
import io.binrank.internal.Message;
import io.binrank.internal.inference.TestDefinition;
import io.binrank.internal.inference.TestSettings;
import io.binrank.internal.inference.pvalue.ObservedStatistic;
import io.binrank.internal.inference.pvalue.Significance;
import io.binrank.permutation.NullDistribution;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The result of one test: its statistic, its p-value, and how that was found. Instances are immutable, and arrays are returned as
 * copies. What does not apply to the statistic or to the {@link #method} is empty.
 */
public final class TestResult implements Serializable {
    private static final long serialVersionUID = 1L;

    private final String name;
    private final ObservedStatistic observed;
    private final Significance significance;

    /**
     * Joins a statistic and its p-value.
     *
     * @hidden
     */
    @Internal
    public TestResult(String name, ObservedStatistic observed, Significance significance) {
        this.name = name;
        this.observed = observed;
        this.significance = significance;
    }

    /**
     * The result with the asymptotic p-value, whatever method the settings ask for.
     *
     * @hidden
     */
    @Internal
    public static TestResult asymptotic(TestDefinition test, ObservedStatistic observed, TestSettings settings) {
        return new TestResult(test.key(), observed, Significance.asymptotic(observed, settings.alpha()));
    }

    /** {@return the name of the test, such as {@code wilcoxon}} */
    public String name() {
        return name;
    }

    /** {@return the statistic} It is M_n or another chi-square statistic, z for a one-sided test or a trend, or the test's own. */
    public double statistic() {
        return observed.statistic();
    }

    /** {@return the degrees of freedom of a chi-square or Wald statistic} It is empty for any other. */
    public OptionalInt df() {
        return observed.df() == null ? OptionalInt.empty() : OptionalInt.of(observed.df());
    }

    /**
     * {@return the degrees of freedom of t, or of the denominator of F, behind a design-based p-value} A correction for few clusters makes them
     * fractional, and they are then rounded. It is empty without a survey design, or if suppression withholds it.
     */
    public OptionalLong denominatorDf() {
        Significance.DesignBased design = significance.design();
        return design == null || design.df() == null ? OptionalLong.empty() : OptionalLong.of(design.df());
    }

    /** {@return the standardised statistic of a test with a direction} It is positive towards {@link Alternative#GREATER}. */
    public OptionalDouble z() {
        return optional(observed.z());
    }

    /** {@return the p-value, from 0 to 1} It is 0 only when it is below the range of a double; {@link #log10P} then has it. */
    public double pValue() {
        return significance.p().value();
    }

    /** {@return the logarithm to base 10 of the p-value} It is accurate however small the p-value is. */
    public double log10P() {
        return significance.p().log10();
    }

    /** {@return the method that gave the p-value} It is never {@link PValue.Method#AUTO}, but the method that was chosen. */
    public PValue.Method method() {
        return significance.design() != null ? PValue.Method.DESIGN : significance.method();
    }

    /** {@return the lower and upper 99% confidence bound of a Monte Carlo or far-tail p-value} It is empty for other methods. */
    public Optional<double[]> pInterval() {
        return Optional.ofNullable(significance.sampling())
                .map(Significance.Sampling::interval)
                .map(bounds ->
                        new double[] {bounds.get(0).value(), bounds.get(1).value()});
    }

    /** {@return the number of random tables behind the p-value} It is 0 for an exact or asymptotic one. */
    public long resamples() {
        return significance.sampling() == null ? 0 : significance.sampling().resamples();
    }

    /** {@return the exact p-value with tables that tie with the observed one counted half} It is empty for other methods. */
    public OptionalDouble midP() {
        Significance.Exactness exact = significance.exactness();
        return optional(exact == null ? null : exact.midP().value());
    }

    /**
     * {@return the value of the statistic from which the test rejects at alpha, by the p-value's own method} A z rejects at or below it
     * for {@link Alternative#LESS}, and by its absolute value for {@link Alternative#TWO_SIDED}. It is empty if no value is rare
     * enough, if the large-sample distribution gives none, or if suppression withholds it.
     */
    public OptionalDouble criticalValue() {
        return optional(significance.criticalValue());
    }

    /** {@return the true size of the exact test that rejects from the critical value on} It is empty for other methods, and under suppression. */
    public OptionalDouble attainedLevel() {
        Significance.Exactness exact = significance.exactness();
        return optional(exact == null ? null : exact.attainedLevel());
    }

    /**
     * {@return the exact permutation distribution, or a histogram of the resamples} It is empty for an asymptotic p-value, and for an
     * exact one whose distribution has over 200,000 values or did not have to be built.
     */
    public Optional<NullDistribution> nullDistribution() {
        return Optional.ofNullable(significance.distribution());
    }

    /**
     * {@return a quantity behind the statistic} A number comes as an array of one. It is empty if the test has no such quantity.
     *
     * @param key its name under {@code details} in the JSON result, such as {@code scores}, {@code t} or {@code expected}
     */
    public Optional<double[]> detail(String key) {
        return Optional.ofNullable(observed.details().vectors().get(key)).map(double[]::clone);
    }

    /** {@return the K x K covariance of the groups' sums of scores, of the kind that the test used} It is empty unless the test is a linear rank test. */
    public Optional<double[][]> covariance() {
        return Optional.ofNullable(observed.details().covariance())
                .map(found -> Arrays.stream(found.matrix()).map(double[]::clone).toArray(double[][]::new));
    }

    /** {@return what a reader of the p-value must know, in plain sentences} The list is empty if there is nothing. */
    public List<String> warnings() {
        return messages().stream().map(Message::toString).toList();
    }

    /**
     * The warnings, before they are worded for a caller.
     *
     * @hidden
     */
    @Internal
    public List<Message> messages() {
        return Stream.concat(observed.warnings().stream(), significance.warnings().stream())
                .toList();
    }

    /**
     * The statistic, with its details and large-sample distribution.
     *
     * @hidden
     */
    @Internal
    public ObservedStatistic observed() {
        return observed;
    }

    /**
     * The p-value, with the details of its method.
     *
     * @hidden
     */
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
