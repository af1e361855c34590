package io.binrank.internal.inference.survey;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.internal.Limits;
import io.binrank.internal.Message;
import io.binrank.internal.inference.Analysis;
import io.binrank.internal.inference.AnalysisRunner;
import io.binrank.internal.inference.estimate.EstimateTable;
import io.binrank.internal.inference.estimate.Estimation;
import io.binrank.internal.inference.estimate.Estimator;
import io.binrank.internal.table.survey.ClusterSample;
import io.binrank.internal.table.survey.DesignMoments;
import io.binrank.internal.table.survey.Influence;
import io.binrank.internal.table.survey.WeightedTable;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * One design-based analysis, on the two sides of the pass over the clusters that all analyses of a run share.
 *
 * @param influences the statistics whose variances it needs
 * @param result finishes the analysis with those variances
 */
@Internal
public record DesignPass<R>(List<Influence> influences, Function<DesignMoments, R> result) {
    /** Prepares an analysis of each table, passes over the clusters once, and finishes each. */
    static <R> List<R> run(ClusterSample sample, Function<WeightedTable, DesignPass<R>> prepare) {
        if (sample.tables().stream().anyMatch(table -> table.groupCount() > Limits.SURVEY_GROUPS)) {
            throw InputException.of(
                    "An analysis is past the limit of %,d groups for a survey design. Merge some, or pick some with {groups}.",
                    Limits.SURVEY_GROUPS);
        }
        List<DesignPass<R>> prepared = sample.tables().stream()
                .map(table -> {
                    try {
                        return prepare.apply(table);
                    } catch (InputException e) {
                        throw AnalysisRunner.located(e, table.records());
                    }
                })
                .toList();
        List<DesignMoments> moments =
                sample.moments(prepared.stream().map(DesignPass::influences).toList());
        return IntStream.range(0, moments.size())
                .mapToObj(i -> prepared.get(i).result.apply(moments.get(i)))
                .toList();
    }

    /** For each table of a survey, the rows that some estimators give for its groups, with the warnings on its design. */
    public static List<Analysis<Void>> estimate(ClusterSample sample, List<Estimator> estimators, double alpha) {
        return run(sample, table -> {
            DesignPass<EstimateTable> rows = ofGroups(table, estimators, alpha);
            return new DesignPass<>(
                    rows.influences,
                    design -> table.groupCount() == 0
                            ? Analysis.undefined(Message.of("There are no records."))
                            : Analysis.untested(
                                    null,
                                    rows.result.apply(design),
                                    SurveyWarnings.of(new WeightedGroups(table), List.of(), design, List.of(), false)));
        });
    }

    static DesignPass<EstimateTable> ofGroups(WeightedTable table, List<Estimator> estimators, double alpha) {
        if (table.groupCount() == 0) {
            return new DesignPass<>(List.of(), design -> EstimateTable.EMPTY);
        }
        WeightedGroups groups = new WeightedGroups(table);
        return of(new WeightedSample(groups, alpha), estimators, new Regressors(groups, null, List.of()));
    }

    /** The rows for the groups of a sample, and for the pairs of these regressors. */
    static DesignPass<EstimateTable> of(WeightedSample sample, List<Estimator> estimators, Regressors regressors) {
        Estimation estimation = new Estimation(estimators, sample, regressors.pairs());
        Linearisation variances = new Linearisation(estimation.statistics(), regressors, sample.alpha());
        return new DesignPass<>(List.of(variances.influence()), design -> estimation.finish(variances.given(design)));
    }
}
