package io.binrank.internal.report.compare;

import static java.util.Objects.requireNonNull;

import io.binrank.inference.TestResult;
import io.binrank.internal.aggregate.spec.SurveyDesign;
import io.binrank.internal.inference.ComparisonDetails;
import io.binrank.internal.inference.pvalue.Significance;
import io.binrank.internal.inference.survey.DesignSummary;
import io.binrank.internal.report.Block;
import io.binrank.internal.report.DesignWords;
import io.binrank.internal.report.Json;
import io.binrank.internal.report.JsonSizeLimit;
import io.binrank.internal.report.Medium;
import io.binrank.internal.report.Numbers;
import io.binrank.internal.report.Phrases;
import io.binrank.internal.report.ResultTables;
import io.binrank.internal.report.TidyTable;
import io.binrank.internal.report.published.PublishedAnalysis;
import io.binrank.internal.report.published.PublishedRun;
import io.binrank.table.CountTable;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What is shown of a survey design, and of the weighted estimates of an analysis. */
record SurveyBlocks(SurveyDesign design, double alpha) {

    /** Adds the design to an analysis, and its weighted figures to each group. */
    void addJson(Json json, List<Json> groups, @Nullable DesignSummary survey, JsonSizeLimit limit) {
        if (!design.isDeclared()) {
            return;
        }
        Json own = DesignWords.json(design);
        boolean clustered = !design.replicates().isDeclared();
        json.put("design", own);
        if (survey == null) {
            return;
        }
        own.put("weighted_total", survey.weight())
                .put("clusters", clustered ? survey.clusters() : null)
                .put("survey_strata", clustered ? survey.strata() : null)
                .put("df", survey.df());
        int levels = survey.groups().get(0).shares().size();
        boolean withShares = levels > 0 && limit.admits("shares", (long) levels * groups.size());
        for (int k = 0; k < groups.size(); k++) {
            DesignSummary.Group group = survey.groups().get(k);
            groups.get(k)
                    .put("mean_rank_interval", group.meanRank().interval())
                    .put("weighted_total", group.weight())
                    .put("clusters", clustered ? group.clusters() : null)
                    .put("design_effect", group.designEffect())
                    .putIfPresent(
                            "shares",
                            withShares
                                    ? group.shares().stream()
                                            .map(share -> new Json()
                                                    .put("share", share.value())
                                                    .put("interval", share.interval()))
                                            .toList()
                                    : null);
        }
    }

    /** A row for each group and level that has a weighted share. */
    static TidyTable<?> shareTable(PublishedRun<ComparisonDetails> run) {
        return ResultTables.of(
                run,
                SurveyBlocks::shareRows,
                ResultTables.texts("group", "level"),
                new ResultTables.Columns(TidyTable.Type.INTEGER, "count"),
                ResultTables.numbers("weighted_total", "share", "interval_low", "interval_high"));
    }

    private static Stream<Json> shareRows(PublishedAnalysis<ComparisonDetails> analysis) {
        DesignSummary survey = analysis.details().survey();
        CountTable table =
                analysis.counts().flatMap(counts -> counts.table().table()).orElse(null);
        return survey == null || table == null
                ? Stream.empty()
                : IntStream.range(0, survey.groups().size()).boxed().flatMap(k -> {
                    DesignSummary.Group group = survey.groups().get(k);
                    return IntStream.range(0, group.shares().size())
                            .filter(j -> table.count(k, j) > 0)
                            .mapToObj(j -> new Json()
                                    .put("group", table.groups().get(k))
                                    .put("level", table.levels().get(j))
                                    .put("count", table.count(k, j))
                                    .put(
                                            "weighted_total",
                                            group.weight()
                                                    * group.shares().get(j).value())
                                    .put("share", group.shares().get(j).value())
                                    .put("interval", group.shares().get(j).interval()));
                });
    }

    /** The design in a sentence, and what it gives each group. */
    Block section(List<String> names, DesignSummary survey, Medium medium) {
        Block.Table table = new Block.Table().left("").right("weighted total", "clusters", "design effect");
        for (int k = 0; k < Math.min(names.size(), medium.maxRows()); k++) {
            DesignSummary.Group group = survey.groups().get(k);
            table.row(
                    medium.label(names.get(k)),
                    weight(group.weight()),
                    design.replicates().isDeclared() ? "-" : Numbers.count(group.clusters()),
                    Numbers.fixed(group.designEffect(), 2));
        }
        List<Block> blocks = new ArrayList<>(List.of(new Block.Paragraph("The records weigh " + weight(survey.weight())
                + (design.replicates().isDeclared()
                        ? " in all, and variances come from " + DesignWords.replicates(design.replicates())
                        : " in all, and lie in " + Numbers.count(survey.clusters(), "cluster", "clusters")
                                + (design.cluster() == null ? " of one record" : "")
                                + (design.strata() == null
                                        ? ""
                                        : " in " + Numbers.count(survey.strata(), "survey stratum", "survey strata"))
                                + ", which leaves " + Numbers.count(survey.df(), "degree", "degrees")
                                + " of freedom")
                + ". Counts are of records; all estimates and tests follow the design."
                + (survey.corrected()
                        ? " Where clusters are few or strata small, variances and degrees of freedom are corrected for that."
                        : ""))));
        blocks.addAll(table.outOf(names.size(), "more groups"));
        return new Block.Section("Survey design", blocks);
    }

    private static String weight(double total) {
        return total >= 1000 && total < 1e18 ? Numbers.count(Math.round(total)) : Numbers.significant(total, 4);
    }

    /** The weighted shares as percentages with their intervals, unless the levels are too many. */
    List<Block> shares(CountTable counts, DesignSummary survey, Medium medium) {
        int levels = survey.groups().get(0).shares().size();
        if (levels == 0
                || levels > (medium == Medium.PAGE ? 10 : 5)
                || counts.groups().size() > medium.maxRows()) {
            return List.of();
        }
        Block.Table table = new Block.Table().left("");
        counts.levels().forEach(level -> table.right(medium.label(level)));
        for (int k = 0; k < counts.groups().size(); k++) {
            table.row(Stream.concat(
                            Stream.of(medium.label(counts.groups().get(k))),
                            survey.groups().get(k).shares().stream().map(Phrases::percentWithInterval))
                    .toArray(String[]::new));
        }
        return List.of(
                new Block.Paragraph("Weighted percentages, with " + Phrases.percent(1 - alpha) + " intervals:"), table);
    }

    /** The sentences of the methods paragraph. */
    String methods(PublishedRun<ComparisonDetails> run) {
        Set<Significance.DesignBased.Variance> used = run.analyses().stream()
                .flatMap(analysis -> Stream.concat(
                        analysis.tests().stream()
                                .flatMap(test -> Stream.ofNullable(test.result()))
                                .map(TestResult::significance),
                        analysis.details().pairs().stream().flatMap(pair -> Stream.ofNullable(pair.significance()))))
                .map(significance -> requireNonNull(significance.design()).variance())
                .collect(Collectors.toSet());
        boolean corrected = used.contains(Significance.DesignBased.Variance.CR2)
                || run.analyses().stream()
                        .flatMap(
                                analysis -> Stream.ofNullable(analysis.details().survey()))
                        .anyMatch(DesignSummary::corrected);
        return " The tests were design-based (Lumley and Scott 2013): scores came from the "
                + (design.weight() == null
                        ? "pooled distribution, without weights"
                        : "distribution weighted by " + design.weight())
                + ", and were regressed on the groups. " + DesignWords.variances(design)
                + (corrected
                        ? " Where clusters were few or strata small, variances and degrees of freedom were corrected after Bell and McCaffrey (2002) and Pustejovsky and Tipton (2018)."
                        : "")
                + (used.contains(Significance.DesignBased.Variance.EXPECTED)
                        ? " Where few records differed from the rest, the test was repeated on the covariance expected under the null hypothesis, and the larger p-value is given."
                        : "")
                + " Intervals of mean percentiles and of the levels' shares are on the logit scale. A design effect is that of a group's mean percentile, against a simple random sample.";
    }
}
