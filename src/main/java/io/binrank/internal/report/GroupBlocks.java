package io.binrank.internal.report;

import io.binrank.inference.TestResult;
import io.binrank.internal.inference.GroupSummary;
import io.binrank.internal.inference.Hypothesis;
import io.binrank.internal.inference.RankEffect;
import io.binrank.internal.inference.SpreadTest;
import io.binrank.internal.inference.StatisticDetails;
import io.binrank.internal.inference.SugiuraTest;
import io.binrank.internal.inference.TestOutcome;
import io.binrank.internal.inference.estimate.ThresholdShare;
import io.binrank.internal.inference.estimate.ValueEstimates;
import io.binrank.internal.report.published.PublishedAnalysis;
import io.binrank.internal.report.published.PublishedEstimates;
import io.binrank.internal.table.StratifiedTable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The table of the groups of a comparison, and what some tests add for each group. */
final class GroupBlocks {
    private GroupBlocks() {}

    /** All groups in order, or of many, those furthest from the average. They are marked high or low only if the primary test and every test of location are significant. */
    static List<Block> summaries(
            PublishedAnalysis<PublishedEstimates.Compare> analysis,
            StratifiedTable counts,
            double alpha,
            Medium medium) {
        List<GroupSummary> groups = analysis.estimates().groups();
        if (groups.isEmpty()) {
            return List.of();
        }
        ValueEstimates values = analysis.estimates().values();
        TestOutcome primary = analysis.primaryTest().orElse(null);
        boolean marked = primary != null
                && analysis.tests().stream()
                        .filter(one -> one.equals(primary) || one.test().hypothesis() == Hypothesis.LOCATION)
                        .allMatch(one -> one.result() == null || TestBlocks.isSignificant(one, alpha))
                && groups.stream().anyMatch(group -> group.effect().direction() != 0);
        boolean stratified = counts.strata().size() > 1;
        long[] totals = counts.groupTotals();
        Block.Table table = new Block.Table().left("").right("records");
        String median = stratified ? "pooled median" : "median";
        table.right(
                values.hasQuartiles()
                        ? new String[] {"lower quartile", median, "upper quartile"}
                        : new String[] {median});
        table.right((stratified ? "adjusted " : "") + "mean percentile (" + Phrases.percent(1 - alpha) + " interval)")
                .left(marked ? "runs" : "");
        IntStream.range(0, groups.size())
                .boxed()
                .sorted(Comparator.comparingDouble(
                        k -> -Math.abs(groups.get(k).effect().z())))
                .limit(medium.maxRows())
                .sorted()
                .forEach(k -> {
                    List<String> row = new ArrayList<>(List.of(
                            medium.label(analysis.groups().names().get(k)),
                            Numbers.count(totals[k]),
                            medium.label(median(analysis.estimates(), k))));
                    if (values.hasQuartiles()) {
                        row.add(2, quartile(values, k, 0));
                        row.add(quartile(values, k, 2));
                    }
                    RankEffect effect = groups.get(k).effect();
                    row.add(Phrases.percentWithInterval(effect.estimate()));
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
                    + (isLinked(analysis.estimates())
                            ? ""
                            : " No strata link some of the groups, so each percentile is among the groups that are linked to it.")
                    + (groups.stream()
                                    .anyMatch(group ->
                                            Math.abs(group.effect().estimate().value() - 0.5) > 0.5)
                            ? " The strata link the groups in a chain, along which their differences add up, so some percentiles pass 0 or 100."
                            : "")));
        }
        if (!analysis.estimates().ordered()) {
            blocks.add(
                    new Block.Paragraph(
                            "The groups' limits or bands differ, so their percentiles do not put them in order: the less a group's intervals say, the nearer it stays to 50. Compare groups by their pairs."));
        }
        return blocks;
    }

    /** A group's median as a number, or else the name of its level. */
    static String median(PublishedEstimates.Compare estimates, int group) {
        double[] quartiles = estimates.values().groups().get(group).quartiles();
        return quartiles.length == 0 || Double.isNaN(quartiles[1])
                ? estimates.groups().get(group).median()
                : Numbers.value(quartiles[1]);
    }

    private static String quartile(ValueEstimates values, int group, int which) {
        double[] quartiles = values.groups().get(group).quartiles();
        return quartiles.length == 0 || Double.isNaN(quartiles[which]) ? "in a band" : Numbers.value(quartiles[which]);
    }

    /** Whether the effects put all the groups in order. */
    static boolean isOrdered(PublishedEstimates.Compare estimates) {
        return estimates.ordered() && isLinked(estimates);
    }

    /** Whether strata link all the groups that have an effect, so that any two can be compared. */
    private static boolean isLinked(PublishedEstimates.Compare estimates) {
        return estimates.groups().stream()
                        .mapToInt(group -> group.effect().component())
                        .filter(component -> component >= 0)
                        .distinct()
                        .count()
                <= 1;
    }

    /** The group whose effect is above all others', if one's is and its interval shows it to be above the average. */
    static Optional<String> highest(PublishedAnalysis<?> analysis) {
        return analysis.estimates() instanceof PublishedEstimates.Compare own && isOrdered(own)
                ? highest(
                                analysis,
                                all -> all.groups().stream()
                                        .map(group -> group.effect().estimate().value()))
                        .filter(name -> own.groups()
                                        .get(analysis.groups().names().indexOf(name))
                                        .effect()
                                        .direction()
                                > 0)
                : Optional.empty();
    }

    /** The group whose share at the first threshold is above all others', if one's is known to be. */
    static Optional<String> highestShare(PublishedAnalysis<?> analysis) {
        return highest(analysis, own -> own.values().leadingShares().stream().map(ThresholdShare::least));
    }

    private static Optional<String> highest(
            PublishedAnalysis<?> analysis, Function<PublishedEstimates.Compare, Stream<Double>> measure) {
        List<Double> values = analysis.estimates() instanceof PublishedEstimates.Compare own
                ? measure.apply(own).toList()
                : List.of();
        List<Double> known = values.stream()
                .filter(value -> !value.isNaN())
                .sorted(Comparator.reverseOrder())
                .toList();
        return known.size() < 2 || known.get(0) - known.get(1) <= 1e-12 * known.get(0)
                ? Optional.empty()
                : Optional.of(analysis.groups().names().get(values.indexOf(known.get(0))));
    }

    /** The details of the first test that has any for people to read. */
    static List<Block> testDetails(PublishedAnalysis<PublishedEstimates.Compare> analysis, Medium medium) {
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
