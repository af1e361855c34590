package io.binrank.internal.report.compare;

import io.binrank.internal.inference.ComparisonDetails;
import io.binrank.internal.inference.GroupSummary;
import io.binrank.internal.inference.estimate.Estimate;
import io.binrank.internal.report.CountBlocks;
import io.binrank.internal.report.Json;
import io.binrank.internal.report.JsonSizeLimit;
import io.binrank.internal.report.ResultTables;
import io.binrank.internal.report.TidyTable;
import io.binrank.internal.report.published.PublishedAnalysis;
import io.binrank.internal.report.published.PublishedRun;
import java.util.List;

/** The figures of each group of a comparison, as JSON and as a tidy table. */
final class GroupFigures {
    private GroupFigures() {}

    static List<Json> json(PublishedAnalysis<ComparisonDetails> analysis) {
        List<Json> groups = CountBlocks.groupsJson(analysis);
        List<GroupSummary> summaries = analysis.details().groups();
        for (int k = 0; k < summaries.size(); k++) {
            GroupSummary summary = summaries.get(k);
            Estimate effect = analysis.estimates()
                    .first(ComparisonDetails.EFFECT, analysis.groups().names().get(k), null);
            groups.get(k)
                    .put("median_level", summary.median())
                    .put("mean_score", summary.meanScore())
                    .put("mean_rank", summary.meanRank())
                    .put("z", summary.z())
                    .put("effect", effect.value())
                    .put("effect_interval", effect.interval());
        }
        ValueBlocks.addJson(groups, analysis);
        return groups;
    }

    static TidyTable<?> table(PublishedRun<ComparisonDetails> run, SurveyBlocks survey) {
        return ResultTables.of(
                run,
                analysis -> {
                    List<Json> groups = json(analysis);
                    survey.addJson(new Json(), groups, analysis.details().survey(), new JsonSizeLimit(true));
                    return groups.stream()
                            .map(json -> json.get("quartiles") instanceof double[] own
                                    ? json.put("lower_quartile", own[0])
                                            .put("median", own[1])
                                            .put("upper_quartile", own[2])
                                    : json)
                            .map(json -> json.put("group", json.get("name")));
                },
                ResultTables.texts("group", "median_level"),
                new ResultTables.Columns(TidyTable.Type.INTEGER, "n"),
                ResultTables.numbers("lower_quartile", "median", "upper_quartile", "mean_rank", "mean_score", "z"),
                run.selection().design().isDeclared()
                        ? ResultTables.numbers(
                                "mean_rank_interval_low",
                                "mean_rank_interval_high",
                                "weighted_total",
                                "clusters",
                                "design_effect")
                        : ResultTables.numbers(),
                ResultTables.numbers("effect", "effect_interval_low", "effect_interval_high"));
    }
}
