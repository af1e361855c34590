package io.binrank.api;

import static java.util.Objects.requireNonNull;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.inference.Adjustment;
import io.binrank.inference.Link;
import io.binrank.inference.PValue;
import io.binrank.internal.Lists;
import io.binrank.internal.Message;
import io.binrank.internal.aggregate.spec.RowGrouping;
import io.binrank.internal.inference.TestSettings;
import io.binrank.internal.inference.estimate.Thresholds;
import io.binrank.internal.inference.regress.Regression;
import io.binrank.internal.inference.regress.RegressionDetails;
import io.binrank.internal.job.Source;
import io.binrank.internal.job.command.AnalysisJob;
import io.binrank.internal.job.command.RegressCommand;
import io.binrank.internal.job.command.SpecChecks;
import io.binrank.internal.report.ReportOptions;
import io.binrank.internal.source.cell.Header;
import io.binrank.internal.source.cell.Labels;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A regression of each value column on covariates. Instances are immutable.
 *
 * <pre>{@code
 * RegressSpec.withDefaults().withCovariates("age").withFactors("race", "sex").withReference("race", "White").withThresholds(3.5)
 * }</pre>
 *
 * <p>With {@link CountSpec#event} the model is Cox's. A model may have 500 terms, and a factor 2,000 levels.
 */
public final class RegressSpec {
    private static final class Fields extends Parts<Fields> {
        List<String> covariates = List.of();
        List<String> factors = List.of();
        List<String> splines = List.of();
        int knots = 4;
        Map<String, String> references = Map.of();
        boolean interactions;

        @Nullable
        Link link;

        boolean efron = true;
        List<String> hypothesis = List.of();
        double[] thresholds = {};
        TestSettings settings = TestSettings.DEFAULT.with(PValue.asymptotic());
        Adjustment across = Adjustment.BH;
        long suppressBelow = 1;
    }

    private final Fields fields;

    private RegressSpec(Fields fields) {
        this.fields = fields;
    }

    /** Starts with proportional odds and 95% intervals. Any group column of the counts is a factor. */
    public static RegressSpec withDefaults() {
        return new RegressSpec(new Fields());
    }

    /** Names the covariates that are numbers. */
    public RegressSpec withCovariates(String... columns) {
        return changed(next -> next.covariates = List.of(columns));
    }

    /** Names the covariates that are labels. Each level is compared with the first, or with its {@link #withReference reference}. */
    public RegressSpec withFactors(String... columns) {
        return changed(next -> next.factors = List.of(columns));
    }

    /** Gives the level, or its code, that a factor's others are compared with. Each factor needs a call of its own. */
    public RegressSpec withReference(String factor, String level) {
        Map<String, String> all = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        all.putAll(fields.references);
        all.put(factor, Labels.of(level));
        return changed(next -> next.references = all);
    }

    /** Names covariates that are numbers, and whose effects are restricted cubic splines. They need not be among {@link #withCovariates}. */
    public RegressSpec withSplines(String... columns) {
        return changed(next -> next.splines = List.of(columns));
    }

    /**
     * Gives each spline so many knots, at quantiles of its records. The default is 4.
     *
     * @throws InputException unless they are 3 to 7
     */
    public RegressSpec withKnots(int count) {
        if (count < 3 || count > 7) {
            throw InputException.of("{knots} must be from 3 to 7.");
        }
        return changed(next -> next.knots = count);
    }

    /** Adds the products of every two covariates. */
    public RegressSpec withInteractions() {
        return changed(next -> next.interactions = true);
    }

    /** Gives the values this law. The default is {@link Link#LOGIT}. */
    public RegressSpec withLink(Link link) {
        return changed(next -> next.link = requireNonNull(link));
    }

    /** Treats tied times in Cox's model by Breslow's rule, and not by Efron's. */
    public RegressSpec withBreslowTies() {
        return changed(next -> next.efron = false);
    }

    /** Names the terms or covariates that the test {@code wald} holds to have no effect. The default is all. */
    public RegressSpec withHypothesis(String... terms) {
        return changed(next -> next.hypothesis = List.of(terms));
    }

    /**
     * Also estimates the share at or above each of these values if all records had one level of a factor, for each level.
     *
     * @throws InputException unless they are finite, differ, and are at most 100
     */
    public RegressSpec withThresholds(double... values) {
        return changed(next -> next.thresholds = new Thresholds(values.clone(), null, false).at());
    }

    /**
     * Sets the significance level, which is also 1 less the confidence of the intervals.
     *
     * @throws InputException unless it lies between 0 and 1
     */
    public RegressSpec withAlpha(double alpha) {
        return changed(next -> next.settings = fields.settings.withAlpha(alpha));
    }

    /**
     * Adjusts each test's p-values across the analyses of the run. The default is {@link Adjustment#BH}.
     *
     * @throws InputException for {@link Adjustment#MAX_T}, which serves only pairs
     */
    public RegressSpec withAdjustmentAcrossAnalyses(Adjustment adjustment) {
        return changed(next -> next.across = SpecChecks.acrossAnalyses(adjustment));
    }

    /**
     * Withholds the counts, the shares and the checks of any analysis in which few records share their covariates and value. Its effects remain, rounded.
     *
     * @param least the least count that may be published
     * @throws InputException if that is below 1
     */
    public RegressSpec withSuppressionBelow(long least) {
        return changed(next -> next.suppressBelow = SpecChecks.suppressionThreshold(least));
    }

    /**
     * The job that counts a source and fits the model.
     *
     * @hidden
     */
    @Internal
    public AnalysisJob<RegressionDetails> job(Source source, CountSpec counts) {
        Header named = new Header("", fields.covariates);
        Header.requireDistinct(Message.of("{spline}"), fields.splines);
        List<String> numbers = Lists.concat(
                fields.covariates,
                fields.splines.stream().filter(column -> !named.has(column)).toList());
        return new RegressCommand(
                        counts.selection(new RowGrouping.Covariates(fields.factors, numbers)),
                        new Regression(
                                fields.link,
                                fields.efron,
                                fields.interactions,
                                fields.splines,
                                fields.knots,
                                fields.references,
                                fields.hypothesis,
                                fields.thresholds,
                                fields.settings),
                        new ReportOptions(fields.settings, fields.across, fields.suppressBelow))
                .job(source);
    }

    private RegressSpec changed(Consumer<Fields> change) {
        return new RegressSpec(fields.with(change));
    }
}
