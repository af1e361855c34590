package io.binrank.api;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.inference.Adjustment;
import io.binrank.inference.Alternative;
import io.binrank.inference.PValue;
import io.binrank.internal.aggregate.spec.Binning;
import io.binrank.internal.aggregate.spec.Selection;
import io.binrank.internal.aggregate.spec.ValueColumns;
import io.binrank.internal.inference.TestSettings;
import io.binrank.internal.inference.hazards.HazardsAnalyser;
import io.binrank.internal.inference.model.Contrast;
import io.binrank.internal.job.Source;
import io.binrank.internal.job.command.AnalysisJob;
import io.binrank.internal.job.command.HazardsCommand;
import io.binrank.internal.job.command.SpecChecks;
import io.binrank.internal.report.ReportOptions;
import io.binrank.internal.report.command.HazardsDetails;
import io.binrank.score.Scores;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A proportional-hazards model of one or more responses, and its tests. Instances are immutable.
 *
 * <pre>{@code
 * HazardsSpec.withDefaults().withFactors("arm", "sex").withEvents("died").withHypothesis("arm")
 * }</pre>
 *
 * <p>Covariates must be constant within groups; without a group column, each of their combinations is a group. A model may
 * have 500 groups and 500 coefficients. Its p-values are asymptotic.
 */
public final class HazardsSpec {
    private static final class Fields extends Parts<Fields> {
        List<String> covariates = List.of();
        List<String> factors = List.of();
        boolean interactions;
        List<String> events = List.of();

        @Nullable
        Scores scores;

        List<String> hypothesis = List.of();

        @Nullable
        Contrast contrast;

        double[] truth = {};
        long records;
        TestSettings settings = TestSettings.DEFAULT.with(PValue.asymptotic());
        Adjustment across = Adjustment.BH;
        long suppressBelow = 1;
    }

    private final Fields fields;

    private HazardsSpec(Fields fields) {
        this.fields = fields;
    }

    /** The model whose one factor is the group column, without censoring, at alpha 0.05. */
    public static HazardsSpec withDefaults() {
        return new HazardsSpec(new Fields());
    }

    /** Takes these columns of numbers as terms. */
    public HazardsSpec withCovariates(String... columns) {
        return changed(next -> next.covariates = List.of(columns));
    }

    /** Takes these columns of labels as terms named {@code column=level}, each against the column's first level. */
    public HazardsSpec withFactors(String... columns) {
        return changed(next -> next.factors = List.of(columns));
    }

    /** Adds the products of every two covariates or factors, named {@code a:b}. */
    public HazardsSpec withInteractions() {
        return changed(next -> next.interactions = true);
    }

    /** Names, for each response, the column that is 1 if it was observed and 0 if the true value is greater. */
    public HazardsSpec withEvents(String... columns) {
        return changed(next -> next.events = List.of(columns));
    }

    /**
     * Estimates with these scores. The default is the log-rank scores, or with events Wilcoxon's.
     *
     * @param scores {@link Scores#SAVAGE} (the log-rank scores), {@link Scores#WILCOXON} or {@link Scores#NORMAL}
     * @throws InputException for any other
     */
    public HazardsSpec withScores(Scores scores) {
        return changed(next -> next.scores = HazardsAnalyser.checked(scores));
    }

    /** Names the terms or variables that the {@code wald} test holds to be zero. The default is all. */
    public HazardsSpec withHypothesis(String... terms) {
        return changed(next -> next.hypothesis = List.of(terms));
    }

    /**
     * Adds the {@code contrast} test, that these linear functions of the coefficients are all zero.
     *
     * @param columns what each column multiplies: {@code response:term}, or a term of every response in turn. If there are none,
     *     the columns are all the terms, or the terms of each response in turn
     * @throws InputException unless there is a row, and all rows are finite and equally long
     */
    public HazardsSpec withContrast(List<String> columns, double[]... rows) {
        if (rows.length == 0
                || !Arrays.stream(rows)
                        .allMatch(row -> row.length == rows[0].length
                                && Arrays.stream(row).allMatch(Double::isFinite))) {
            throw InputException.of(
                    "A contrast needs one or more rows of finite numbers, all equally long. Give 0 where a term plays no part.");
        }
        return changed(next -> next.contrast = new Contrast(List.copyOf(columns), SpecChecks.copy(rows)));
    }

    /**
     * Also gives the power of the contrast, or else of the {@code wald} test, in a study as large as each analysis.
     *
     * @param truth the true value of each function that the test holds to be zero
     * @throws InputException unless there are one or more, all finite
     */
    public HazardsSpec withPowerAt(double... truth) {
        if (truth.length == 0 || !Arrays.stream(truth).allMatch(Double::isFinite)) {
            throw InputException.of("{power-at} needs one or more finite numbers.");
        }
        return changed(next -> {
            next.truth = truth.clone();
            next.records = 0;
        });
    }

    /**
     * Like {@link #withPowerAt(double...)}, for a study of so many records in the same shares.
     *
     * @throws InputException if there are no true values, or the records are fewer than 1
     */
    public HazardsSpec withPowerAt(double[] truth, long records) {
        if (truth.length == 0 || records < 1) {
            throw InputException.of("{power-records} needs a number from 1 up, and {power-at}.");
        }
        return withPowerAt(truth).changed(next -> next.records = records);
    }

    /**
     * Sets the significance level, which is also 1 less the confidence of the intervals.
     *
     * @throws InputException unless it lies between 0 and 1
     */
    public HazardsSpec withAlpha(double alpha) {
        return changed(next -> next.settings =
                new TestSettings(PValue.asymptotic(), Alternative.TWO_SIDED, alpha, TestSettings.DEFAULT.seed()));
    }

    /**
     * Adjusts each test's p-values across the analyses of the run. The default is {@link Adjustment#BH}.
     *
     * @throws InputException for {@link Adjustment#MAX_T}, which serves only pairs
     */
    public HazardsSpec withAdjustmentAcrossAnalyses(Adjustment adjustment) {
        return changed(next -> next.across = SpecChecks.acrossAnalyses(adjustment));
    }

    /**
     * Withholds the counts, and whatever would reveal them, of any analysis that has a small cell. Its p-values remain.
     *
     * @param least the least count that may be published
     * @throws InputException if that is below 1
     */
    public HazardsSpec withSuppressionBelow(long least) {
        return changed(next -> next.suppressBelow = SpecChecks.suppressionThreshold(least));
    }

    /**
     * The job that counts a source and fits the model.
     *
     * @hidden
     */
    @Internal
    public AnalysisJob<HazardsDetails> job(Source source, CountSpec counts) {
        int responses = counts.responses().size();
        Selection selection = counts.selection(
                new ValueColumns.Hazards(counts.responses(), fields.covariates, fields.factors, fields.events));
        if (!counts.hasGroup() && fields.covariates.isEmpty() && fields.factors.isEmpty()) {
            throw InputException.of("hazards needs covariates. Name them with {design} or {factor}, or give {group}.");
        }
        int levels = selection.binning() instanceof Binning.Quantiles asked ? asked.intervals() : 0;
        if (!fields.events.isEmpty() && (fields.events.size() != responses || levels > 0)) {
            throw InputException.of(
                    "{event} needs one column for each {value}, and cuts, if any, that are given and include every limit.");
        }
        Scores scores =
                fields.scores != null ? fields.scores : fields.events.isEmpty() ? Scores.SAVAGE : Scores.WILCOXON;
        return new HazardsCommand(
                        selection,
                        fields.interactions,
                        new HazardsAnalyser(
                                scores,
                                levels,
                                fields.hypothesis,
                                fields.contrast,
                                fields.truth,
                                fields.records,
                                fields.settings),
                        new ReportOptions(fields.settings, fields.across, fields.suppressBelow))
                .job(source);
    }

    private HazardsSpec changed(Consumer<Fields> change) {
        return new HazardsSpec(fields.with(change));
    }
}
