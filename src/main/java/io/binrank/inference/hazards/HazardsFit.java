package io.binrank.inference.hazards;

import io.binrank.InputException;
import io.binrank.inference.TestResult;
import io.binrank.inference.UndefinedTestException;
import io.binrank.internal.inference.TestSettings;
import io.binrank.internal.inference.hazards.Design;
import io.binrank.internal.inference.hazards.Estimates;
import io.binrank.internal.inference.hazards.HazardsAnalyser;
import io.binrank.internal.inference.hazards.Model;
import io.binrank.internal.inference.hazards.WaldTest;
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
 * <p>Vectors and matrices run over the terms of the first response, then those of the second, and so on.
 */
public final class HazardsFit {
    private final ResponseCounts data;
    private final Design design;
    private final Model model;
    private final Estimates estimates;

    private HazardsFit(ResponseCounts data, Design design, Scores scores) {
        this.data = data;
        this.design = design;
        model = new HazardsAnalyser(scores, 0, List.of(), null, new double[0], 0, TestSettings.DEFAULT)
                .model(data, design);
        estimates = model.estimates();
    }

    /** Fits with log-rank scores, or if any value is censored with Wilcoxon scores. */
    public static HazardsFit of(ResponseTable table, List<String> terms, Map<String, double[]> covariates) {
        return of(table, terms, covariates, table.responses().censored() ? Scores.WILCOXON : Scores.SAVAGE);
    }

    /**
     * Fits the model.
     *
     * @param covariates for each group, a number for each term; there is no intercept
     * @param scores rising ones: {@link Scores#SAVAGE} (the log-rank scores), {@link Scores#WILCOXON} or {@link Scores#NORMAL}
     * @throws InputException if the design is rank-deficient, or a group has one record
     * @throws UndefinedTestException if the effects are not estimable, as with separated groups
     */
    public static HazardsFit of(
            ResponseTable table, List<String> terms, Map<String, double[]> covariates, Scores scores) {
        if (!List.of(Scores.SAVAGE, Scores.WILCOXON, Scores.NORMAL).contains(scores)) {
            throw InputException.of(
                    "The %s scores do not serve here. Use the savage, wilcoxon or normal ones.", scores);
        }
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
        return new HazardsFit(table.responses(), new Design(List.copyOf(terms), List.copyOf(terms), rows), scores);
    }

    /** The log hazard ratio for one unit of a term. */
    public double estimate(String response, String term) {
        return estimates.values()[index(response, term)];
    }

    /** Its standard error, from the empirical covariance. */
    public double standardError(String response, String term) {
        return estimates.error(index(response, term));
    }

    /** The joint covariance of all the estimates. */
    public double[][] covariance() {
        return Arrays.stream(estimates.covariance()).map(double[]::clone).toArray(double[][]::new);
    }

    /** Wald's test that these terms, or with none named all terms, have no effect on any response. */
    public TestResult wald(String... terms) {
        return wald(HazardsAnalyser.contrastMatrix(design, data.names().size(), List.of(terms)));
    }

    /** Wald's test that these linear functions of the coefficients are all zero. Under censoring it allows for their skewness. */
    public TestResult wald(double[][] contrast) {
        return estimates.of(contrast).wald(WaldTest.WALD, TestSettings.DEFAULT);
    }

    /** The power of that test at level alpha, with so many records in the same shares, if the functions' true values are these. */
    public double power(double[][] contrast, double[] truth, long records, double alpha) {
        return estimates.of(contrast).power(truth, (double) records / data.total(), alpha)[1];
    }

    /**
     * The test that the design explains all differences between the groups. It does not test that the hazards are proportional.
     *
     * @throws UndefinedTestException if the design has a term for every group
     */
    public TestResult goodnessOfFit() {
        return model.departures().wald(WaldTest.FIT, TestSettings.DEFAULT);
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
