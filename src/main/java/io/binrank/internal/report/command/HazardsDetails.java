package io.binrank.internal.report.command;

import io.binrank.Internal;
import io.binrank.internal.inference.estimate.Estimate;
import io.binrank.internal.inference.estimate.EstimateRow;
import io.binrank.internal.inference.hazards.HazardsResults;
import io.binrank.internal.inference.model.CoefficientTest;
import io.binrank.internal.inference.model.Coefficients;
import io.binrank.internal.inference.model.DesignMatrix;
import io.binrank.internal.report.published.PublishedAnalysis;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What {@code hazards} shows of an analysis beside its tests, its rows of estimates and its counts. What is withheld or undefined is empty or null.
 *
 * @param tests one for each coefficient, in the order of their rows
 */
@Internal
public record HazardsDetails(
        DesignMatrix design,
        List<CoefficientTest> tests,
        double[][] covariance,
        Coefficients.@Nullable Power power,
        List<HazardsResults.Response> responses) {
    /** A log hazard ratio with its test. */
    public record Coefficient(CoefficientTest test, Estimate estimate) {}

    /** The coefficients of an analysis, from its rows. */
    public static List<Coefficient> coefficients(PublishedAnalysis<HazardsDetails> analysis) {
        List<EstimateRow> rows = analysis.estimates().of(CoefficientTest.COEFFICIENT);
        return IntStream.range(0, rows.size())
                .mapToObj(i -> new Coefficient(
                        analysis.details().tests.get(i), rows.get(i).estimate()))
                .toList();
    }
}
