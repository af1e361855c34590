package io.binrank.inference.hazards;

import io.binrank.InputException;
import io.binrank.inference.TestResult;
import io.binrank.inference.UndefinedTestException;
import io.binrank.internal.inference.TestSettings;
import io.binrank.internal.inference.hazards.HazardsAnalyser;
import io.binrank.internal.inference.hazards.HazardsModel;
import io.binrank.internal.inference.model.Coefficients;
import io.binrank.internal.inference.model.DesignMatrix;
import io.binrank.internal.inference.model.WaldTest;
import io.binrank.internal.table.ResponseCounts;
import io.binrank.score.Scores;
import io.binrank.table.ResponseTable;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/**
 * Proportional-hazards effects of covariates that are constant within groups, on each response of a table. The rank estimator is
 * consistent for tied and grouped values. A positive coefficient means a higher hazard, and so <em>smaller</em> values.
 *
 * <pre>{@code
 * HazardsFit fit = HazardsFit.of(table, List.of("dose"), Map.of("low", new double[] {1}, "high", new double[] {2}));
 * double hazardRatio = Math.exp(fit.estimate("left", "dose"));
 * }</pre>
 *
 * <p>Vectors and matrices run over the terms of the first response, then those of the second, and so on. The method is Sen's (1983), as
 * corrected in docs/method.md, "The other procedures".
 */
public final class HazardsFit {
    private final ResponseCounts data;
    private final DesignMatrix design;
    private final HazardsModel model;
    private final Coefficients estimates;

    private HazardsFit(ResponseCounts data, DesignMatrix design, Scores scores) {
        this.data = data;
        this.design = design;
        model = HazardsModel.fit(data, design, scores, 0);
        estimates = model.estimates();
    }

    /** Fits as {@link #of(ResponseTable, List, Map, Scores)} does, with log-rank scores, or Wilcoxon scores under censoring. */
    public static HazardsFit of(ResponseTable table, List<String> terms, Map<String, double[]> covariates) {
        return of(table, terms, covariates, table.responses().censored() ? Scores.WILCOXON : Scores.SAVAGE);
    }

    /**
     * Fits the model.
     *
     * @param table the counts of 2 to 500 groups, each with two records or more
     * @param terms the names of the covariates; at most 500 coefficients over all responses
     * @param covariates for each group's label, a finite number for each term; there is no intercept
     * @param scores {@link Scores#SAVAGE} (the log-rank scores), {@link Scores#WILCOXON} or {@link Scores#NORMAL}
     * @throws InputException if an argument is outside those limits, the design is rank-deficient, or a censored response
     *     has too many distinct values for memory
     * @throws UndefinedTestException if the effects are not estimable, as with a single group or separated groups
     */
    public static HazardsFit of(
            ResponseTable table, List<String> terms, Map<String, double[]> covariates, Scores scores) {
        HazardsAnalyser.checked(scores);
        double[][] rows = table.groups().stream()
                .map(group -> {
                    double[] row = covariates.get(group);
                    if (row == null
                            || row.length != terms.size()
                            || !Arrays.stream(row).allMatch(Double::isFinite)) {
                        throw InputException.of(
                                "The group '%s' has no covariates. Give it a finite number for each of %s.",
                                group, terms);
                    }
                    return row.clone();
                })
                .toArray(double[][]::new);
        return new HazardsFit(
                table.responses(), new DesignMatrix(List.copyOf(terms), List.copyOf(terms), rows), scores);
    }

    /**
     * The log hazard ratio of a response, for one unit of a term.
     *
     * @throws InputException if the model has no such response or term
     */
    public double estimate(String response, String term) {
        return estimates.values()[index(response, term)];
    }

    /**
     * The standard error of {@link #estimate}, from the empirical covariance.
     *
     * @throws InputException if the model has no such response or term
     */
    public double standardError(String response, String term) {
        return estimates.standardError(index(response, term));
    }

    /** A copy of the empirical covariance matrix of all the estimates. */
    public double[][] covariance() {
        return Arrays.stream(estimates.covariance()).map(double[]::clone).toArray(double[][]::new);
    }

    /**
     * Wald's chi-square test that some terms have no effect on any response.
     *
     * @param terms their names, or none for all terms
     * @throws InputException if the model has no such term
     */
    public TestResult wald(String... terms) {
        return wald(design.hypothesisMatrix(data.names().size(), List.of(terms)));
    }

    /**
     * Wald's chi-square test that linear functions of the coefficients are all zero. Under censoring it is corrected for
     * the skewness of the estimates.
     *
     * @param contrast a row for each function and a column for each coefficient; rows may depend on each other
     * @throws InputException if there is no row, or one has the wrong length
     */
    public TestResult wald(double[][] contrast) {
        return estimates
                .linearFunctions(contrast)
                .waldTest(WaldTest.WALD.of(HazardsModel.ESTIMATES), TestSettings.DEFAULT);
    }

    /**
     * The large-sample power of {@link #wald(double[][])}.
     *
     * @param contrast the functions that are tested
     * @param truth the true value of each function
     * @param records the positive size of the planned study, whose groups have the same shares as this one's
     * @param alpha the level of the test, between 0 and 1
     * @throws InputException if the contrast or the true values have the wrong shape
     */
    public double power(double[][] contrast, double[] truth, long records, double alpha) {
        return estimates
                .linearFunctions(contrast)
                .power(truth, (double) records / data.total(), alpha)
                .power();
    }

    /**
     * Tests that the design explains all differences between groups. It does not test proportionality.
     *
     * @throws UndefinedTestException if the design has a term for every group, or the saturated model is too large (over
     *     100 groups, or 500 coefficients) or not estimable
     */
    public TestResult goodnessOfFit() {
        return model.lackOfFit().waldTest(WaldTest.FIT.of(HazardsModel.ESTIMATES), TestSettings.DEFAULT);
    }

    private int index(String response, String term) {
        if (!data.names().contains(response) || !design.terms().contains(term)) {
            throw InputException.of(
                    "There is no coefficient of '%s' on '%s'. The terms are %s, and the responses %s.",
                    term, response, design.terms(), data.names());
        }
        return data.names().indexOf(response) * design.terms().size()
                + design.terms().indexOf(term);
    }
}
