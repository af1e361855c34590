package io.binrank.internal.inference.regress;

import io.binrank.Internal;
import io.binrank.inference.Link;
import io.binrank.inference.UndefinedTestException;
import io.binrank.internal.inference.Analyser;
import io.binrank.internal.inference.Analysis;
import io.binrank.internal.inference.TestSettings;
import io.binrank.internal.inference.estimate.Measure;
import io.binrank.internal.table.AnalysisCounts;
import io.binrank.internal.table.model.LocalPatterns;
import io.binrank.internal.table.model.ModelTable;
import io.binrank.permutation.Workers;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What {@code regress} computes for each analysis.
 *
 * @param link null for Cox's model
 * @param splines the covariates that are restricted cubic splines, each with so many {@code knots}
 * @param references by factor, the level that the others are compared with, if it is not the first
 * @param hypothesis the terms that are tested together; empty for all
 */
@Internal
public record Regression(
        @Nullable Link link,
        boolean efron,
        boolean interactions,
        List<String> splines,
        int knots,
        Map<String, String> references,
        List<String> hypothesis,
        double[] thresholds,
        TestSettings settings)
        implements Analyser<ModelTable, RegressionDetails> {
    /** The share of all records that would be at or above a threshold if they had one level of a factor. */
    public static final Measure ADJUSTED_SHARE =
            new Measure("adjusted_share", "adjusted % at or above %s", Measure.Unit.SHARE);

    /** The flag of a line that the others are compared with. */
    public static final String REFERENCE = "reference";

    private static final Measure HAZARD_RATIO = new Measure("hazard_ratio", "hazard ratio", Measure.Unit.RATIO);
    private static final Measure ODDS_RATIO = new Measure("odds_ratio", "odds ratio", Measure.Unit.RATIO);
    private static final Measure MEAN_RATIO =
            new Measure("geometric_mean_ratio", "ratio of geometric means", Measure.Unit.RATIO);
    private static final Measure SHIFT = new Measure("latent_shift", "shift", Measure.Unit.VALUE);

    /** The measures of an effect, one of which each model has. */
    public static final List<Measure> EFFECTS = List.of(HAZARD_RATIO, ODDS_RATIO, MEAN_RATIO, SHIFT);

    /** How the model's effects are reported: as ratios, or for the probit and cloglog links as they are. */
    public Measure effect() {
        return link == null
                ? HAZARD_RATIO
                : link == Link.LOGIT ? ODDS_RATIO : link == Link.LOGNORMAL ? MEAN_RATIO : SHIFT;
    }

    /** A copy with the model and the references that the input has settled. */
    public Regression with(@Nullable Link other, Map<String, String> levels) {
        return new Regression(other, efron, interactions, splines, knots, levels, hypothesis, thresholds, settings);
    }

    @Override
    public AnalysisCounts counts(ModelTable table) {
        return table;
    }

    @Override
    public double estimatedSteps(ModelTable table) {
        return table.patterns() instanceof LocalPatterns rows
                        && table.outcomes().table().table().isPresent()
                ? (1e6 + 1e4 * (double) rows.size()) * (table.design() == null ? 1 : 10)
                : Double.POSITIVE_INFINITY;
    }

    @Override
    public Analysis<RegressionDetails> analyse(ModelTable table, Workers workers) {
        if (table.total() == 0) {
            throw UndefinedTestException.of("No record has a value and all the covariates.");
        }
        try {
            return new RegressionAnalysis(new Fitting(this, table)).result();
        } finally {
            table.patterns().release();
        }
    }
}
