package io.binrank.internal.inference.survey;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.inference.Adjustment;
import io.binrank.inference.Covariance;
import io.binrank.inference.PValue;
import io.binrank.inference.UndefinedTestException;
import io.binrank.internal.Limits;
import io.binrank.internal.Message;
import io.binrank.internal.inference.Analysis;
import io.binrank.internal.inference.AnalysisRunner;
import io.binrank.internal.inference.GroupComparison;
import io.binrank.internal.inference.GroupEffects;
import io.binrank.internal.inference.Hypothesis;
import io.binrank.internal.inference.Procedure;
import io.binrank.internal.inference.estimate.ValueEstimates;
import io.binrank.internal.table.survey.ClusterSample;
import io.binrank.internal.table.survey.DesignMoments;
import io.binrank.internal.table.survey.Influence;
import io.binrank.internal.table.survey.WeightedTable;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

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
    public List<Analysis<GroupEffects>> run(ClusterSample sample, Adjustment adjustment) {
        checkMethods();
        List<WeightedTable> tables = sample.tables();
        int groups = asked.checked(tables.stream().map(WeightedTable::records).toList());
        if (tables.stream().anyMatch(table -> table.groupCount() > Limits.SURVEY_GROUPS)) {
            throw InputException.of(
                    "An analysis is past the limit of %,d groups for a survey design. Merge some, or pick some with {groups}.",
                    Limits.SURVEY_GROUPS);
        }
        List<Prepared> prepared =
                tables.stream().map(table -> prepare(table, groups)).toList();
        List<DesignMoments> moments =
                sample.moments(prepared.stream().map(Prepared::influences).toList());
        return AnalysisRunner.adjusted(
                IntStream.range(0, tables.size())
                        .mapToObj(i -> prepared.get(i).result.apply(moments.get(i)))
                        .toList(),
                adjustment);
    }

    private record Prepared(List<Influence> influences, Function<DesignMoments, Analysis<GroupEffects>> result) {}

    private Prepared prepare(WeightedTable table, int groupsOfRun) {
        if (table.groupCount() == 0) {
            return new Prepared(List.of(), design -> Analysis.undefined(Message.of("There are no records.")));
        }
        WeightedGroups groups = new WeightedGroups(table);
        try {
            ValueEstimates.check(table.records(), asked.thresholds());
            SurveyAnalysis analysis = new SurveyAnalysis(asked, groupsOfRun, groups);
            return new Prepared(analysis.influences(), analysis::result);
        } catch (UndefinedTestException e) {
            WeightedEstimates values = new WeightedEstimates(
                    groups,
                    asked.thresholds(),
                    new Regressors(groups, null, List.of()),
                    asked.settings().alpha());
            return new Prepared(
                    values.influences().toList(),
                    design -> GroupComparison.withoutTests(e.reason(), values.groups(design)));
        } catch (InputException e) {
            throw AnalysisRunner.located(e, table.records());
        }
    }
}
