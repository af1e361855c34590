package io.binrank.internal.report;

import io.binrank.inference.TestResult;
import io.binrank.internal.inference.ObservedStatistic;
import io.binrank.internal.inference.PermutationCovariance;
import io.binrank.internal.inference.Significance;
import io.binrank.internal.inference.TestOutcome;
import io.binrank.internal.permutation.tail.TailResult;
import io.binrank.permutation.NullDistribution;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** One test as JSON. */
final class TestJson {

    private static final int MOST_OF_A_DISTRIBUTION = 200;

    private TestJson() {}

    /** The test, with as much as there is room for. */
    static Json of(TestOutcome finding, Room room) {
        Json json = new Json().put("name", finding.test().key());
        finding.scope().fields().forEach(json::put);
        TestResult result = finding.result();
        if (result == null) {
            return json.put("status", "undefined").put("reason", room.told(finding.reason()));
        }
        ObservedStatistic observed = result.observed();
        Significance significance = result.significance();
        json.put("status", "ok")
                .put("statistic", observed.statistic())
                .put("df", observed.df())
                .put("z", observed.z())
                .put("alternative", Words.key(observed.side()))
                .putProbability("p_value", "log10_p", significance.p())
                .put("p_method", Words.key(significance.method()))
                .putProbability("p_asymptotic", "log10_p_asymptotic", observed.asymptotic())
                .putProbability("p_adjusted", "log10_p_adjusted", finding.adjustedP());
        Significance.Sampling sampling = significance.sampling();
        if (sampling != null) {
            json.put("p_interval", sampling.interval().stream().map(Json::value).toList())
                    .put(
                            "log10_p_interval",
                            sampling.interval().stream().map(p -> p.log10()).toList())
                    .put(
                            "p_standard_error",
                            significance.p().underflows()
                                    ? null
                                    : significance.p().value() * sampling.relativeError())
                    .put("p_relative_error", sampling.relativeError())
                    .put("resamples", sampling.resamples())
                    .put("exceedances", sampling.exceedances())
                    .put("seed", sampling.seed());
            json.putIfPresent("tail", sampling.tail() == null ? null : tail(sampling.tail()));
        }
        if (significance.exactness() != null) {
            json.putProbability("p_mid", "log10_p_mid", significance.exactness().midP())
                    .put("attained_level", significance.exactness().attainedLevel());
        }
        json.put("critical_value", significance.criticalValue());
        if (room.withheld()) {
            return json;
        }
        json.put("effect_size", observed.effectSize()).put("details", details(observed, room));
        NullDistribution distribution = significance.distribution();
        // An exact distribution can have 200,000 values. The output folder has a table of its own for those.
        if (distribution != null && distribution.size() <= MOST_OF_A_DISTRIBUTION) {
            json.put(
                    "null_distribution",
                    new Json()
                            .put("from", column(distribution, distribution::from))
                            .put("to", column(distribution, distribution::to))
                            .put("probability", column(distribution, distribution::probability)));
        }
        return json;
    }

    private static Json tail(TailResult tail) {
        return new Json()
                .put("method", Words.key(tail.estimate().method()))
                .put("support", Words.key(tail.support()))
                .put(
                        "checks",
                        tail.checks().stream()
                                .map(check -> new Json()
                                        .put("method", Words.key(check.method()))
                                        .put("log10_p", check.p().log10())
                                        .put(
                                                "log10_p_interval",
                                                check.interval().stream()
                                                        .map(p -> p.log10())
                                                        .toList())
                                        .put("doubt", check.doubt()))
                                .toList());
    }

    private static Json details(ObservedStatistic observed, Room room) {
        Json details = new Json();
        observed.details()
                .vectors()
                .forEach((name, vector) -> details.putIfPresent(name, room.holds(name, vector.length) ? vector : null));
        PermutationCovariance covariance = observed.details().covariance();
        if (covariance != null && room.holds("covariance", (long) covariance.size() * covariance.size())) {
            details.put("covariance", covariance.matrix());
        }
        return details;
    }

    private static double[] column(NullDistribution distribution, IntToDoubleFunction column) {
        return IntStream.range(0, distribution.size()).mapToDouble(column).toArray();
    }
}
