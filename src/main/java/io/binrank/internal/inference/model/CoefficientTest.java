package io.binrank.internal.inference.model;

import io.binrank.Internal;
import io.binrank.internal.inference.estimate.Estimate;
import io.binrank.internal.inference.estimate.EstimateRow;
import io.binrank.internal.inference.estimate.Measure;
import io.binrank.internal.math.Probability;
import io.binrank.internal.math.Tails;
import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Wald's test that one coefficient is zero.
 *
 * @param p the two-sided p-value, or null without a standard error
 */
@Internal
public record CoefficientTest(
        String response, String term, double z, @Nullable Probability p) implements Serializable {
    /** A model's coefficient. The row's group is its term, or {@code response:term} if there are several responses. */
    public static final Measure COEFFICIENT = new Measure("coefficient", "coefficient", Measure.Unit.VALUE);

    /** The tests of the coefficients of each response in turn, and within it by term. */
    public static List<CoefficientTest> of(Coefficients all, List<String> responses, List<String> terms) {
        return IntStream.range(0, all.values().length)
                .mapToObj(i -> new CoefficientTest(
                        responses.get(i / terms.size()),
                        terms.get(i % terms.size()),
                        all.z(i),
                        all.standardError(i) > 0
                                ? Probability.ofLog(Tails.logChiSquareTail(Math.pow(all.z(i), 2), 1))
                                : null))
                .toList();
    }

    /** The rows of the coefficients that have these tests. */
    public static List<EstimateRow> rows(Coefficients all, List<CoefficientTest> tests, double alpha) {
        boolean several =
                tests.stream().map(CoefficientTest::response).distinct().count() > 1;
        return IntStream.range(0, tests.size())
                .mapToObj(i -> {
                    double[] ends = all.confidenceInterval(i, Tails.normalCritical(alpha / 2));
                    return COEFFICIENT.row(
                            (several ? tests.get(i).response + ":" : "") + tests.get(i).term,
                            Double.NaN,
                            new Estimate(
                                    all.values()[i],
                                    all.standardError(i),
                                    ends[0],
                                    ends[1],
                                    all.thirdMoments().sums().length == 0 ? "wald" : "skew-corrected-wald"));
                })
                .toList();
    }
}
