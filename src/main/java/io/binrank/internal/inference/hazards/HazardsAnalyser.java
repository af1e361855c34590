package io.binrank.internal.inference.hazards;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.inference.TestResult;
import io.binrank.inference.UndefinedTestException;
import io.binrank.internal.Message;
import io.binrank.internal.inference.Analyser;
import io.binrank.internal.inference.Analysis;
import io.binrank.internal.inference.ObservedStatistic;
import io.binrank.internal.inference.Scope;
import io.binrank.internal.inference.StatisticDetails;
import io.binrank.internal.inference.TestOutcome;
import io.binrank.internal.inference.TestSettings;
import io.binrank.internal.math.Vectors;
import io.binrank.internal.table.AnalysisCounts;
import io.binrank.internal.table.PooledLevels;
import io.binrank.internal.table.ResponseCounts;
import io.binrank.permutation.Workers;
import io.binrank.score.Scores;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What {@code hazards} computes for each analysis.
 *
 * @param quantileLevels how many about equally filled levels each response is merged into, or 0
 * @param hypothesis the terms that are tested together; empty for all
 * @param trueValues the values at which power is wanted, if it is
 * @param plannedRecords the size of the study that the power is for, or 0 for this one
 */
@Internal
public record HazardsAnalyser(
        Scores scores,
        int quantileLevels,
        List<String> hypothesis,
        @Nullable Contrast contrast,
        double[] trueValues,
        long plannedRecords,
        TestSettings settings)
        implements Analyser<HazardsAnalyser.Input, HazardsEstimates> {
    /** The counts of one analysis, its groups' covariates, and what the user must know of how those were made. */
    public record Input(ResponseCounts data, DesignMatrix design, List<Message> warnings) implements Serializable {}

    /** The scores, once they are known to be among those that the estimator can use. */
    public static Scores checked(Scores scores) {
        if (!List.of(Scores.SAVAGE, Scores.WILCOXON, Scores.NORMAL).contains(scores)) {
            throw InputException.of(
                    "The %s scores do not serve here. Use the savage, wilcoxon or normal ones.", scores);
        }
        return scores;
    }

    @Override
    public AnalysisCounts counts(Input input) {
        return input.data;
    }

    @Override
    public double estimatedSteps(Input input) {
        return 1e5 + 2e3 * input.data.numbersOnDriver() * input.design.rows().length;
    }

    @Override
    public Analysis<HazardsEstimates> analyse(Input input, Workers workers) {
        ResponseCounts data = input.data;
        DesignMatrix design = input.design;
        HazardsModel model = model(data, design, scores, quantileLevels);
        Estimates all = model.estimates();
        int responses = data.names().size();
        Estimates tested = all.linearFunctions(contrastMatrix(design, responses, hypothesis));
        List<TestOutcome> outcomes = new ArrayList<>(
                List.of(TestOutcome.of(WaldTest.WALD, Scope.WHOLE, () -> tested.waldTest(WaldTest.WALD, settings))));
        outcomes.add(TestOutcome.of(
                WaldTest.FIT, Scope.WHOLE, () -> model.lackOfFit().waldTest(WaldTest.FIT, settings)));
        Estimates contrasted =
                contrast == null ? tested : all.linearFunctions(contrast.matrix(data.names(), design.terms()));
        if (contrast != null) {
            outcomes.add(TestOutcome.of(
                    WaldTest.CONTRAST, Scope.WHOLE, () -> contrasted.waldTest(WaldTest.CONTRAST, settings)));
        }
        design.variables().stream()
                .distinct()
                .forEach(variable -> outcomes.add(TestOutcome.of(
                        WaldTest.WALD_TERM,
                        new Scope(Scope.Kind.TERM, variable),
                        () -> all.linearFunctions(contrastMatrix(design, responses, List.of(variable)))
                                .waldTest(WaldTest.WALD_TERM, settings))));
        int spare = design.rows().length - 1 - design.terms().size();
        List<Message> warnings = new ArrayList<>(input.warnings);
        List<HazardsEstimates.Response> parts = new ArrayList<>();
        for (int j = 0; j < responses; j++) {
            RankEstimator.Fit fit = model.fits().get(j);
            parts.add(HazardsEstimates.response(data, j, model.estimators().get(j), fit));
            warnings.addAll(HazardsWarnings.ofSparseData(
                    model.estimators().get(j).curves(),
                    parts.get(j),
                    data.groups().names()));
            warnings.addAll(HazardsWarnings.ofCollapsedErrors(parts.get(j), all, j));
            if (spare > 0 && !data.censored()) {
                outcomes.add(TestOutcome.of(
                        WaldTest.FIT_RESPONSE,
                        new Scope(Scope.Kind.RESPONSE, data.names().get(j)),
                        () -> TestResult.asymptotic(
                                WaldTest.FIT_RESPONSE,
                                ObservedStatistic.chiSquare(fit.lackOfFit(), spare, new StatisticDetails.None()),
                                settings)));
            }
            PooledLevels columns = model.estimators().get(j).curves().columns();
            if (quantileLevels == 0 && columns.merged()) {
                warnings.add(Message.of(
                        "%s has too many different values for the driver, so they were merged into %,d levels. The estimates stay consistent.",
                        Message.name(data.names().get(j)), columns.size()));
            }
        }
        if (parts.stream()
                .anyMatch(part -> part.followUp() != null && part.followUp().leavesOutMany())) {
            outcomes.replaceAll(outcome -> outcome.with(ObservedStatistic.Caveat.EVENTS_LEFT_OUT));
        }
        Estimates.Power power = trueValues.length == 0
                ? null
                : contrasted.power(
                        trueValues, plannedRecords == 0 ? 1 : (double) plannedRecords / data.total(), settings.alpha());
        return Analysis.of(outcomes, new HazardsEstimates(design, all, parts, power), warnings);
    }

    /** Checks the groups and the design, and fits. A fault of the design is the user's mistake, unless only one of many analyses has it. */
    public static HazardsModel model(ResponseCounts data, DesignMatrix design, Scores scores, int quantileLevels) {

        long[] sizes = data.groupTotals();
        if (sizes.length < 2) {
            throw UndefinedTestException.of(
                    sizes.length == 0 ? "There are no complete records." : "Only one group has records.");
        }
        if (sizes.length > DesignMatrix.MAX_DIMENSION
                || design.terms().size() * data.names().size() > DesignMatrix.MAX_DIMENSION) {
            throw InputException.of(
                    "The model is past the limit of %d groups, or as many coefficients. Give fewer terms, or group the values of {design}.",
                    DesignMatrix.MAX_DIMENSION);
        }
        Optional<Message> fault = IntStream.range(0, sizes.length)
                .filter(r -> sizes[r] < 2)
                .mapToObj(r -> Message.of(
                        "The group '%s' has one record, and each needs two. Merge or drop it, or group the values of {design}.",
                        data.groups().names().get(r)))
                .findFirst()
                .or(design::rankDeficiency);
        if (fault.isPresent()) {
            throw data.by().isEmpty() ? new InputException(fault.get()) : new UndefinedTestException(fault.get());
        }
        return new HazardsModel(data, design, scores, quantileLevels);
    }

    /** G for the hypothesis that these terms, or with no names all, have no effect on any response. */
    public static double[][] contrastMatrix(DesignMatrix design, int responses, List<String> names) {
        int terms = design.terms().size();
        int[] columns = design.columns(names);
        return IntStream.range(0, responses)
                .boxed()
                .flatMap(j -> Arrays.stream(columns).mapToObj(t -> Vectors.axis(responses * terms, j * terms + t)))
                .toArray(double[][]::new);
    }
}
