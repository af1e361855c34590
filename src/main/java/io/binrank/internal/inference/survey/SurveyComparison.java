package io.binrank.internal.inference.survey;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.inference.Adjustment;
import io.binrank.inference.Covariance;
import io.binrank.inference.PValue;
import io.binrank.inference.UndefinedTestException;
import io.binrank.internal.Limits;
import io.binrank.internal.inference.Analysis;
import io.binrank.internal.inference.AnalysisRunner;
import io.binrank.internal.inference.ComparisonDetails;
import io.binrank.internal.inference.GroupComparison;
import io.binrank.internal.inference.Hypothesis;
import io.binrank.internal.inference.MergedTests;
import io.binrank.internal.inference.TestOutcome;
import io.binrank.internal.inference.estimate.EstimateTable;
import io.binrank.internal.inference.procedure.Procedure;
import io.binrank.internal.table.Interval;
import io.binrank.internal.table.survey.ClusterSample;
import io.binrank.internal.table.survey.Recoding;
import io.binrank.internal.table.survey.WeightedTable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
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
    public List<Analysis<ComparisonDetails>> run(ClusterSample sample, Adjustment adjustment) {
        checkMethods();
        int groups = asked.checked(
                sample.tables().stream().map(WeightedTable::records).toList());
        if (sample.tables().stream().anyMatch(table -> table.groupCount() > Limits.SURVEY_GROUPS)) {
            throw InputException.of(
                    "An analysis is past the limit of %,d groups for a survey design. Merge some, or pick some with {groups}.",
                    Limits.SURVEY_GROUPS);
        }
        DesignPass.Queue queue = new DesignPass.Queue(sample);
        List<Supplier<Analysis<ComparisonDetails>>> waiting = new ArrayList<>();
        for (WeightedTable table : sample.tables()) {
            int index = waiting.size();
            try {
                Supplier<Analysis<ComparisonDetails>> main =
                        queue.add(index, Recoding.NONE, table, prepare(table, groups));
                MergedTests merged =
                        new MergedTests(asked, table.records(), groups, test -> prepare(test, index, table, queue));
                waiting.add(() -> merged.addedTo(main.get()));
            } catch (InputException e) {
                throw AnalysisRunner.located(e, table.records());
            }
        }
        return AnalysisRunner.adjusted(waiting.stream().map(Supplier::get).toList(), adjustment);
    }

    /** Prepares the test of a table whose groups or levels are merged. */
    private static Supplier<TestOutcome> prepare(
            MergedTests.Test test, int index, WeightedTable table, DesignPass.Queue queue) {
        Recoding recoding = new Recoding(
                test.group() < 0
                        ? null
                        : IntStream.range(0, table.groupCount())
                                .map(k -> k == test.group() ? 0 : 1)
                                .toArray(),
                Double.isNaN(test.threshold())
                        ? null
                        : IntStream.range(0, table.strata().size())
                                .mapToObj(s -> {
                                    List<Interval> levels = table.meanings(s);
                                    boolean anyBelow =
                                            levels.stream().anyMatch(level -> level.low() < test.threshold());
                                    return levels.stream()
                                            .mapToInt(level -> anyBelow && level.low() >= test.threshold() ? 1 : 0)
                                            .toArray();
                                })
                                .toArray(int[][]::new));
        WeightedTable merged = table.recoded(test.table(), recoding);
        SurveyAnalysis analysis = new SurveyAnalysis(
                new GroupComparison(List.of(test.procedure()), null, test.settings(), List.of()),
                test.groupsOfRun(),
                new WeightedGroups(merged));
        return queue.add(index, recoding, merged, new DesignPass<>(analysis.influences(), analysis::guardedTest));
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
