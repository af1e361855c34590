package io.binrank.internal.report;

import io.binrank.Internal;
import io.binrank.inference.TestResult;
import io.binrank.internal.Message;
import io.binrank.internal.Vocabulary;
import io.binrank.internal.inference.TestOutcome;
import io.binrank.internal.inference.pvalue.ObservedStatistic;
import io.binrank.internal.inference.pvalue.Significance;
import io.binrank.internal.inference.pvalue.SumCovariance;
import io.binrank.internal.math.Probability;
import io.binrank.internal.permutation.tail.TailResult;
import io.binrank.internal.report.published.PublishedAnalysis;
import io.binrank.permutation.NullDistribution;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Tests as JSON. */
@Internal
public final class TestJson {
    private static final int MAX_DISTRIBUTION_VALUES = 200;

    private TestJson() {}

    /** The tests of an analysis. Those of a suppressed one have no keys for what they lack. */
    static List<Json> all(PublishedAnalysis<?> analysis, JsonSizeLimit limit, Vocabulary vocabulary) {
        List<Json> tests = new ArrayList<>();
        for (TestOutcome outcome : analysis.tests()) {
            Json json = summary(outcome, vocabulary);
            tests.add(
                    outcome.result() == null || analysis.isSuppressed()
                            ? json
                            : withDetails(json, outcome.result(), limit));
        }
        return tests;
    }

    /** The statistic and its p-value, or the reason why there are none. */
    static Json summary(TestOutcome outcome, Vocabulary vocabulary) {
        Json json = new Json().put("name", outcome.test().key());
        outcome.scope().fields().forEach(json::put);
        if (outcome.isAtThreshold()) {
            json.put("at", Double.valueOf(outcome.scope().label()));
        }
        TestResult result = outcome.result();
        if (result == null) {
            return undefined(json, outcome.reason(), vocabulary);
        }
        ObservedStatistic observed = result.observed();
        Significance significance = result.significance();
        json.put("status", "ok")
                .put("statistic", observed.statistic())
                .put("df", observed.df())
                .putAll(designDf(significance))
                .put("z", observed.z())
                .put("alternative", Phrases.key(observed.side()))
                .putProbability("p_value", "log10_p", significance.p())
                .put("p_method", Phrases.method(significance))
                .putProbability("p_asymptotic", "log10_p_asymptotic", observed.asymptoticP())
                .putIfPresent(
                        "continuity_corrected",
                        observed.caveats().contains(ObservedStatistic.Caveat.CONTINUITY_CORRECTED) ? true : null)
                .putProbability("p_adjusted", "log10_p_adjusted", outcome.adjustedP());
        Significance.Sampling sampling = significance.sampling();
        if (sampling != null) {
            Probability p = significance.p();
            json.put("p_interval", sampling.interval().stream().map(Json::value).toList())
                    .put("log10_p_interval", log10(sampling.interval()))
                    .put("p_standard_error", p.underflows() ? null : p.value() * sampling.relativeError())
                    .put("p_relative_error", sampling.relativeError())
                    .put("resamples", sampling.resamples())
                    .put("exceedances", exceedances(sampling))
                    .put("seed", sampling.seed());
            json.putIfPresent("tail", sampling.tail() == null ? null : tail(sampling.tail()));
        }
        if (significance.exactness() != null) {
            json.putProbability("p_mid", "log10_p_mid", significance.exactness().midP())
                    .put("attained_level", significance.exactness().attainedLevel());
        }
        return json.put("critical_value", significance.criticalValue());
    }

    /** The keys of a design-based p-value's variance and degrees of freedom. The latter stays when they are withheld. */
    public static Json designDf(@Nullable Significance significance) {
        Significance.DesignBased design = significance == null ? null : significance.design();
        return design == null
                ? new Json()
                : new Json()
                        .put("df_denominator", design.df())
                        .put("variance_method", Phrases.key(design.variance()))
                        .putIfPresent(
                                "df_corrected",
                                design.variance() == Significance.DesignBased.Variance.CR2 ? design.exactDf() : null);
    }

    /** Beside rounded p-values, only 0 is known. */
    public static @Nullable Long exceedances(Significance.Sampling sampling) {
        return sampling.exceedances() > 0 && sampling.interval().get(1).rounded() ? null : sampling.exceedances();
    }

    static Json undefined(Json json, @Nullable Message reason, Vocabulary vocabulary) {
        return json.put("status", "undefined").put("reason", Phrases.reason(reason, vocabulary));
    }

    private static Json withDetails(Json json, TestResult result, JsonSizeLimit limit) {
        json.put("effect_size", result.observed().effectSize()).put("details", details(result.observed(), limit));
        NullDistribution distribution = result.significance().distribution();
        // An exact distribution can have 200,000 values. The output folder has a table of its own for those.
        if (distribution != null && distribution.size() <= MAX_DISTRIBUTION_VALUES) {
            Json bins = new Json().put("from", column(distribution, distribution::from));
            bins.put("to", column(distribution, distribution::to));
            json.put("null_distribution", bins.put("probability", column(distribution, distribution::probability)));
        }
        return json;
    }

    private static Json tail(TailResult tail) {
        List<Json> checks = tail.checks().stream()
                .map(check -> new Json()
                        .put("method", Phrases.key(check.method()))
                        .put("log10_p", check.p().log10())
                        .put("log10_p_interval", log10(check.interval()))
                        .put("doubt", check.warning()))
                .toList();
        return new Json()
                .put("method", Phrases.key(tail.estimate().method()))
                .put("support", Phrases.key(tail.verification()))
                .put("checks", checks);
    }

    private static List<Double> log10(List<Probability> interval) {
        return interval.stream().map(Probability::log10).toList();
    }

    private static Json details(ObservedStatistic observed, JsonSizeLimit limit) {
        Json details = new Json();
        observed.details()
                .vectors()
                .forEach((name, vector) ->
                        details.putIfPresent(name, limit.admits(name, vector.length) ? vector : null));
        SumCovariance covariance = observed.details().covariance();
        if (covariance != null && limit.admits("covariance", (long) covariance.size() * covariance.size())) {
            details.put("covariance", covariance.matrix());
        }
        return details;
    }

    private static double[] column(NullDistribution distribution, IntToDoubleFunction column) {
        return IntStream.range(0, distribution.size()).mapToDouble(column).toArray();
    }
}
