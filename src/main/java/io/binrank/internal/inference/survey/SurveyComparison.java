package io.binrank.internal.inference.survey;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.inference.Adjustment;
import io.binrank.inference.Covariance;
import io.binrank.inference.PValue;
import io.binrank.inference.UndefinedTestException;
import io.binrank.internal.inference.Analysis;
import io.binrank.internal.inference.AnalysisRunner;
import io.binrank.internal.inference.ComparisonDetails;
import io.binrank.internal.inference.GroupComparison;
import io.binrank.internal.inference.Hypothesis;
import io.binrank.internal.inference.estimate.EstimateTable;
import io.binrank.internal.inference.procedure.Procedure;
import io.binrank.internal.table.survey.ClusterSample;
import io.binrank.internal.table.survey.WeightedTable;
import java.util.List;

/** The design-based form of a comparison. All its analyses share one pass over the clusters. */
@Internal
public record SurveyComparison(GroupComparison asked) {

    /** Refuses the tests and methods that have no design-based form. */
    public void checkMethods() {
        for (Procedure procedure : asked.procedures()) {
            if (!procedure.isLinear()) {
                throw InputException.of(
                        "The %s test has no design-based form, so it cannot allow for survey weights, clusters or survey strata. Use a test of scores, such as {compare-test=%s}.",
                        procedure.key(),
                        procedure.hypothesis() == Hypothesis.SCALE
                                ? "mood"
                                : procedure.hypothesis() == Hypothesis.TREND ? "trend" : "wilcoxon");
            }
        }
        PValue.Method method = asked.settings().pValue().method();
        String reason = "Records with survey weights, clusters or survey strata cannot be permuted, ";
        if (method != PValue.Method.AUTO && method != PValue.Method.ASYMPTOTIC) {
            throw InputException.of(
                    reason
                            + "so there is no permutation p-value. Use {p=auto}, without {resamples}, for the design-based one.");
        }
        if (asked.settings().continuity()) {
            throw InputException.of("A design-based test has no correction for continuity. Drop {continuity}.");
        }
        if (asked.settings().covariance() == Covariance.PERMUTATION) {
            throw InputException.of(reason + "so there is no permutation covariance. Drop {score-covariance}.");
        }
        if (asked.settings().covariance() == Covariance.EXPECTED) {
            throw InputException.of("A survey design has a covariance of its own. Drop {score-covariance}.");
        }
        if (asked.pairs() != null && asked.pairs().adjustment() == Adjustment.MAX_T) {
            throw InputException.of(reason + "as {adjust=max-t} needs. Use {adjust=holm}.");
        }
    }

    /** The analyses, in the order of their tables, with each test's p-values adjusted across them. */
    public List<Analysis<ComparisonDetails>> run(ClusterSample sample, Adjustment adjustment) {
        checkMethods();
        int groups = asked.checked(
                sample.tables().stream().map(WeightedTable::records).toList());
        return AnalysisRunner.adjusted(DesignPass.run(sample, table -> prepare(table, groups)), adjustment);
    }

    private DesignPass<Analysis<ComparisonDetails>> prepare(WeightedTable table, int groupsOfRun) {
        try {
            if (table.groupCount() == 0) {
                throw UndefinedTestException.of("There are no records.");
            }
            SurveyAnalysis analysis = new SurveyAnalysis(asked, groupsOfRun, new WeightedGroups(table));
            return new DesignPass<>(analysis.influences(), analysis::result);
        } catch (UndefinedTestException e) {
            DesignPass<EstimateTable> values = DesignPass.ofGroups(
                    table, asked.estimators(), asked.settings().alpha());
            return new DesignPass<>(
                    values.influences(),
                    values.result().andThen(found -> Analysis.untested(e.reason(), found, List.of())));
        }
    }
}
