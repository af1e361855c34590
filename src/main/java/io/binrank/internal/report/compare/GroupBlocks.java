package io.binrank.internal.report.compare;

import io.binrank.inference.TestResult;
import io.binrank.internal.inference.ComparisonDetails;
import io.binrank.internal.inference.FeaturedPair;
import io.binrank.internal.inference.GroupSummary;
import io.binrank.internal.inference.Hypothesis;
import io.binrank.internal.inference.RankEffect;
import io.binrank.internal.inference.TestOutcome;
import io.binrank.internal.inference.estimate.EstimateRow;
import io.binrank.internal.inference.estimate.Quartiles;
import io.binrank.internal.inference.estimate.Thresholds;
import io.binrank.internal.inference.procedure.SpreadTest;
import io.binrank.internal.inference.procedure.SugiuraTest;
import io.binrank.internal.inference.pvalue.StatisticDetails;
import io.binrank.internal.report.Block;
import io.binrank.internal.report.CommandRenderer;
import io.binrank.internal.report.EstimateBlocks;
import io.binrank.internal.report.Medium;
import io.binrank.internal.report.Numbers;
import io.binrank.internal.report.Phrases;
import io.binrank.internal.report.TestBlocks;
import io.binrank.internal.report.published.PublishedAnalysis;
import io.binrank.internal.report.published.PublishedRun;
import io.binrank.internal.table.Interval;
import io.binrank.internal.table.StratifiedTable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The table of the groups of a comparison, and what some tests add for each group. */
final class GroupBlocks {
    private GroupBlocks() {}

    /** All groups in order, or of many, those furthest from the average. They are marked high or low only if the primary test and every test of location are significant. */
    static List<Block> summaries(
            PublishedAnalysis<ComparisonDetails> analysis, StratifiedTable counts, double alpha, Medium medium) {
        List<GroupSummary> groups = analysis.details().groups();
        if (groups.isEmpty()) {
            return List.of();
        }
        boolean numbers = Quartiles.anyIn(analysis.estimates());
        TestOutcome primary = analysis.primaryTest().orElse(null);
        boolean marked = primary != null
                && analysis.tests().stream()
                        .filter(one -> one.equals(primary) || one.test().hypothesis() == Hypothesis.LOCATION)
                        .allMatch(one -> one.result() == null || TestBlocks.isSignificant(one, alpha))
                && analysis.details().hasDirection();
        boolean stratified = counts.strata().size() > 1;
        long[] totals = counts.groupTotals();
        Block.Table table = new Block.Table().left("").right("records");
        String median = stratified ? "pooled median" : "median";
        table.right(numbers ? new String[] {"lower quartile", median, "upper quartile"} : new String[] {median});
        table.right((stratified ? "adjusted " : "") + "mean percentile (" + Phrases.percent(1 - alpha) + " interval)")
                .left(marked ? "runs" : "");
        IntStream.range(0, groups.size())
                .boxed()
                .sorted(Comparator.comparingDouble(
                        k -> -Math.abs(groups.get(k).effect().z())))
                .limit(medium.maxRows())
                .sorted()
                .forEach(k -> {
                    String name = analysis.groups().names().get(k);
                    List<String> row = new ArrayList<>(
                            List.of(medium.label(name), Numbers.count(totals[k]), medium.label(median(analysis, k))));
                    if (numbers) {
                        row.add(2, quartile(analysis, name, 25));
                        row.add(quartile(analysis, name, 75));
                    }
                    RankEffect effect = groups.get(k).effect();
                    row.add(Phrases.percentWithInterval(
                            analysis.estimates().first(ComparisonDetails.EFFECT, name, null)));
                    row.add(!marked || effect.direction() == 0 ? "" : effect.direction() > 0 ? "high" : "low");
                    table.row(row.toArray(String[]::new));
                });
        List<Block> blocks = new ArrayList<>(table.outOf(groups.size(), "groups nearer the average"));
        if (stratified) {
            blocks.add(new Block.Paragraph((medium == Medium.PAGE
                            ? "The counts, medians and charts"
                            : "The counts and medians")
                    + " pool the strata; the percentiles and tests compare within them. "
                    + "The two can point opposite ways when the groups lie in different strata."
                    + (analysis.details().isLinked()
                            ? ""
                            : " No strata link some of the groups, so each percentile is among the groups that are linked to it.")
                    + (groups.stream()
                                    .anyMatch(group ->
                                            Math.abs(group.effect().estimate().value() - 0.5) > 0.5)
                            ? " The strata link the groups in a chain, along which their differences add up, so some percentiles pass 0 or 100."
                            : "")));
        }
        if (!analysis.details().ordered()) {
            blocks.add(
                    new Block.Paragraph(
                            "The groups' limits or bands differ, so their percentiles do not put them in order: the less a group's intervals say, the nearer it stays to 50. Compare groups by their pairs."));
        }
        return blocks;
    }

    /** A group's median as a number, or else the name of its level. */
    static String median(PublishedAnalysis<ComparisonDetails> analysis, int group) {
        double median = analysis.estimates()
                .at(Quartiles.PERCENTILE, analysis.groups().names().get(group), 50)
                .map(EstimateRow::value)
                .orElse(Double.NaN);
        return Double.isNaN(median) ? analysis.details().groups().get(group).median() : Numbers.value(median);
    }

    private static String quartile(PublishedAnalysis<?> analysis, String group, double at) {
        return analysis.estimates()
                .at(Quartiles.PERCENTILE, group, at)
                .map(row -> row.range() == null
                        ? Numbers.value(row.value())
                        : EstimateBlocks.inWords(row.range(), Numbers::value))
                .orElse("-");
    }

    /** The measures by which an overview names the highest group: its effect, and its share at the first threshold if any analysis has those. */
    static List<CommandRenderer.Leader<ComparisonDetails>> leaders(PublishedRun<ComparisonDetails> run) {
        boolean stratified = !run.selection().strata().isEmpty();
        return Stream.concat(
                        Stream.of(new CommandRenderer.Leader<>(
                                "ranks highest",
                                (stratified ? "Within strata, the" : "The") + " group that is shown to rank highest",
                                GroupBlocks::ranksHighest)),
                        run.analyses().stream()
                                .flatMap(one -> Thresholds.leadingShares(one.estimates()).stream())
                                .limit(1)
                                .map(share -> new CommandRenderer.Leader<ComparisonDetails>(
                                        "highest share",
                                        (stratified ? "With the strata pooled, the" : "The")
                                                + " group with the highest share at or above "
                                                + Interval.number(share.key().at()),
                                        GroupBlocks::highestShare)))
                .toList();
    }

    /** The group with the highest share at the first threshold, unless another's is more clearly high. */
    private static Optional<String> highestShare(PublishedAnalysis<ComparisonDetails> analysis) {
        List<EstimateRow> shares = Thresholds.leadingShares(analysis.estimates());
        return highest(shares)
                .filter(name -> FeaturedPair.clearest(shares, 1)
                        .filter(k -> name.equals(shares.get(k).key().group()))
                        .isPresent());
    }

    /** The group whose effect is above all others', if one's is and its interval shows it to be above the average. */
    private static Optional<String> ranksHighest(PublishedAnalysis<ComparisonDetails> analysis) {
        ComparisonDetails own = analysis.details();
        return highest(own.ordered() && own.isLinked() ? analysis.estimates().of(ComparisonDetails.EFFECT) : List.of())
                .filter(name -> own.groups()
                                .get(analysis.groups().names().indexOf(name))
                                .effect()
                                .direction()
                        > 0);
    }

    /** The group of the row whose value is above all others', if one's is. */
    private static Optional<String> highest(List<EstimateRow> rows) {
        List<EstimateRow> known = rows.stream()
                .filter(row -> !Double.isNaN(row.value()))
                .sorted(Comparator.comparingDouble(row -> -row.value()))
                .toList();
        return known.size() < 2
                        || known.get(0).value() - known.get(1).value()
                                <= 1e-12 * known.get(0).value()
                ? Optional.empty()
                : Optional.ofNullable(known.get(0).key().group());
    }

    /** The details of the first test that has any for people to read. */
    static List<Block> testDetails(PublishedAnalysis<ComparisonDetails> analysis, Medium medium) {
        for (TestOutcome outcome : analysis.tests()) {
            TestResult result = outcome.result();
            StatisticDetails details = result == null ? null : result.observed().details();
            if (details instanceof SpreadTest.Details spread) {
                return spacings(analysis.groups().names(), spread, medium);
            } else if (details instanceof SugiuraTest.Details zeros) {
                return zeroShares(analysis.groups().names(), zeros, medium);
            }
        }
        return List.of();
    }

    private static List<Block> zeroShares(List<String> groups, SugiuraTest.Details details, Medium medium) {
        Block.Table table = new Block.Table().left("").right("zeros, %", "U", "mean rank");
        for (int k = 0; k < Math.min(groups.size(), medium.maxRows()); k++) {
            table.row(
                    medium.label(groups.get(k)),
                    Numbers.fixed(100 * details.zeroShare()[k], 1),
                    Numbers.significant(details.u()[k], 3),
                    Numbers.fixed(details.meanRank()[k], 1));
        }
        List<Block> blocks = new ArrayList<>(table.outOf(groups.size(), "more groups"));
        blocks.add(new Block.Paragraph(
                "U is the chance that the group holds the largest value, when one is drawn from each."));
        return blocks;
    }

    private static List<Block> spacings(List<String> groups, SpreadTest.Details details, Medium medium) {
        double[][] columns = {details.quantiles(), details.u(), details.windowU(), details.v(), details.windowV()};
        Block.Table table = new Block.Table()
                .left("quantile")
                .right("U (" + medium.label(groups.get(0)) + ")", "window")
                .right("V (" + medium.label(groups.get(1)) + ")", "window");
        IntStream.range(0, columns[0].length)
                .forEach(i -> table.row(Arrays.stream(columns)
                        .map(column -> Numbers.significant(column[i], 7))
                        .toArray(String[]::new)));
        return List.of(
                table,
                new Block.Paragraph("U and V grow with the distance between a group's values around the quantile."));
    }
}
