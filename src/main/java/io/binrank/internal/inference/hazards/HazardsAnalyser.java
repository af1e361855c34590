package io.binrank.internal.inference.hazards;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.inference.TestResult;
import io.binrank.internal.Message;
import io.binrank.internal.inference.Analyser;
import io.binrank.internal.inference.Analysis;
import io.binrank.internal.inference.Scope;
import io.binrank.internal.inference.TestDefinition;
import io.binrank.internal.inference.TestOutcome;
import io.binrank.internal.inference.TestSettings;
import io.binrank.internal.inference.model.Coefficients;
import io.binrank.internal.inference.model.Contrast;
import io.binrank.internal.inference.model.DesignMatrix;
import io.binrank.internal.inference.model.ModelData;
import io.binrank.internal.inference.model.WaldTest;
import io.binrank.internal.inference.pvalue.ObservedStatistic;
import io.binrank.internal.table.AnalysisCounts;
import io.binrank.internal.table.PooledLevels;
import io.binrank.internal.table.ResponseCounts;
import io.binrank.permutation.Workers;
import io.binrank.score.Scores;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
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
        implements Analyser<ModelData, HazardsResults> {

    /** The scores, once they are known to be among those that the estimator can use. */
    public static Scores checked(Scores scores) {
        if (!List.of(Scores.SAVAGE, Scores.WILCOXON, Scores.NORMAL).contains(scores)) {
            throw InputException.of(
                    "The %s scores do not serve here. Use the savage, wilcoxon or normal ones.", scores);
        }
        return scores;
    }

    @Override
    public AnalysisCounts counts(ModelData input) {
        return input.data();
    }

    @Override
    public double estimatedSteps(ModelData input) {
        return 1e5 + 2e3 * input.data().numbersOnDriver() * input.design().rows().length;
    }

    @Override
    public Analysis<HazardsResults> analyse(ModelData input, Workers workers) {
        ResponseCounts data = input.data();
        DesignMatrix design = input.design();
        HazardsModel model = HazardsModel.fit(data, design, scores, quantileLevels);
        Coefficients all = model.estimates();
        int responses = data.names().size();
        Coefficients tested = all.linearFunctions(design.hypothesisMatrix(responses, hypothesis));
        List<TestOutcome> outcomes = new ArrayList<>();
        outcomes.add(outcome(WaldTest.WALD, () -> tested));
        outcomes.add(outcome(WaldTest.FIT, model::lackOfFit));
        Coefficients contrasted =
                contrast == null ? tested : all.linearFunctions(contrast.matrix(data.names(), design.terms()));
        if (contrast != null) {
            outcomes.add(outcome(WaldTest.CONTRAST, () -> contrasted));
        }
        outcomes.addAll(all.testEachVariable(design, WaldTest.WALD_TERM.of(HazardsModel.ESTIMATES), settings));
        int spare = design.rows().length - 1 - design.terms().size();
        List<Message> warnings = new ArrayList<>(input.warnings());
        List<HazardsResults.Response> parts = new ArrayList<>();
        for (int j = 0; j < responses; j++) {
            RankEstimator.Fit fit = model.fits().get(j);
            KaplanMeierCurves curves = fit.estimator().curves;
            parts.add(HazardsResults.response(data, j, fit));
            warnings.addAll(HazardsWarnings.ofSparseData(
                    curves, parts.get(j), data.groups().names()));
            warnings.addAll(HazardsWarnings.ofCollapsedErrors(parts.get(j), all, j));
            if (spare > 0 && !data.censored()) {
                TestDefinition test = WaldTest.FIT_RESPONSE.of(HazardsModel.ESTIMATES);
                ObservedStatistic observed = ObservedStatistic.chiSquare(fit.lackOfFit(), spare);
                Scope scope = new Scope(Scope.Kind.RESPONSE, data.names().get(j));
                outcomes.add(TestOutcome.of(test, scope, () -> TestResult.asymptotic(test, observed, settings)));
            }
            PooledLevels columns = curves.riskSets.times();
            if (quantileLevels == 0 && columns.merged()) {
                warnings.add(Message.notice(
                        "values-merged",
                        "%s has too many different values for the driver, so they were merged into %,d levels. The estimates stay consistent.",
                        Message.name(data.names().get(j)),
                        columns.size()));
            }
        }
        if (parts.stream()
                .anyMatch(part -> part.followUp() != null && part.followUp().leavesOutMany())) {
            outcomes.replaceAll(outcome -> outcome.with(ObservedStatistic.Caveat.EVENTS_LEFT_OUT));
        }
        Coefficients.Power power = trueValues.length == 0
                ? null
                : contrasted.power(
                        trueValues, plannedRecords == 0 ? 1 : (double) plannedRecords / data.total(), settings.alpha());
        return Analysis.of(outcomes, new HazardsResults(design, all, parts, power), warnings);
    }

    private TestOutcome outcome(WaldTest kind, Supplier<Coefficients> tested) {
        TestDefinition test = kind.of(HazardsModel.ESTIMATES);
        return TestOutcome.of(test, Scope.WHOLE, () -> tested.get().waldTest(test, settings));
    }
}
