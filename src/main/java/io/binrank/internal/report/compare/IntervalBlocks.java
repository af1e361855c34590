package io.binrank.internal.report.compare;

import io.binrank.inference.Covariance;
import io.binrank.internal.inference.ComparisonDetails;
import io.binrank.internal.inference.interval.EstimatedDistribution;
import io.binrank.internal.inference.procedure.CovarianceChoice;
import io.binrank.internal.report.Block;
import io.binrank.internal.report.Json;
import io.binrank.internal.report.JsonSizeLimit;
import io.binrank.internal.report.Medium;
import io.binrank.internal.report.Numbers;
import io.binrank.internal.report.Phrases;
import io.binrank.internal.report.published.PublishedAnalysis;
import io.binrank.table.CountTable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/** What is shown of an analysis whose intervals overlap, or whose covariance is not the usual one. */
final class IntervalBlocks {
    private static final int MOST_ON_A_PAGE = 8;
    private static final int MOST_ON_A_TERMINAL = 5;

    private IntervalBlocks() {}

    /** Adds the covariance to an analysis, and to each group its share of exact values and its estimated distribution. */
    static void addJson(
            Json json, List<Json> groups, PublishedAnalysis<ComparisonDetails> analysis, JsonSizeLimit limit) {
        CovarianceChoice choice = analysis.details().choice();
        json.putIfPresent(
                "covariance_method",
                choice == CovarianceChoice.ORDINARY
                        ? null
                        : choice.isDesignBased() ? "design" : Phrases.key(choice.covariance()));
        CountTable table = analysis.counts()
                .flatMap(counts -> counts.table().table())
                .filter(CountTable::overlaps)
                .orElse(null);
        if (table == null) {
            return;
        }
        json.put("overlap", true);
        List<EstimatedDistribution> distributions = analysis.details().distributions();
        boolean whole = limit.admits(
                "intervals, distribution", (long) groups.size() * table.levels().size());
        long[][] counts = table.counts();
        for (int k = 0; k < groups.size(); k++) {
            long[] own = counts[k];
            double total = (double) Arrays.stream(own).sum();
            groups.get(k).put("exact_share", exact(table, own) / total);
            if (whole) {
                groups.get(k)
                        .put(
                                "intervals",
                                inexact(table, own)
                                        .mapToObj(j -> share(table.levels().get(j), own[j] / total))
                                        .toList());
            }
            if (whole && !distributions.isEmpty()) {
                EstimatedDistribution fitted = distributions.get(k);
                groups.get(k)
                        .put(
                                "distribution",
                                IntStream.range(0, fitted.masses().length)
                                        .mapToObj(s ->
                                                share(fitted.intervals().get(s).toString(), fitted.masses()[s]))
                                        .toList());
            }
        }
    }

    private static Json share(String level, double share) {
        return new Json().put("level", level).put("share", share);
    }

    /** Each group's limits and bands, with the share of its records that each took. Of many, the commonest are named. */
    static List<Block> limitsAndBands(CountTable table, Medium medium) {
        Block.Table shown = new Block.Table().left("").right("exact values").left("limits and bands");
        long[][] counts = table.counts();
        for (int k = 0; k < Math.min(counts.length, medium.maxRows()); k++) {
            long[] own = counts[k];
            double total = (double) Arrays.stream(own).sum();
            List<Integer> commonest = inexact(table, own)
                    .boxed()
                    .sorted(Comparator.comparingLong(j -> -own[j]))
                    .toList();
            int named = Math.min(commonest.size(), medium == Medium.PAGE ? MOST_ON_A_PAGE : MOST_ON_A_TERMINAL);
            List<String> parts = new ArrayList<>();
            commonest.stream()
                    .limit(named)
                    .sorted()
                    .forEach(j -> parts.add(medium.label(table.levels().get(j)) + ": " + percent(own[j] / total)));
            if (named < commonest.size()) {
                parts.add(Numbers.count(commonest.size() - named, "other", "others") + ": "
                        + percent(commonest.stream()
                                        .skip(named)
                                        .mapToLong(j -> own[j])
                                        .sum()
                                / total));
            }
            shown.row(
                    medium.label(table.groups().get(k)),
                    percent(exact(table, own) / total),
                    parts.isEmpty() ? "none" : String.join("; ", parts));
        }
        return shown.outOf(counts.length, "more groups");
    }

    private static String percent(double share) {
        return (share > 0 && share < 0.001 ? Numbers.significant(100 * share, 1) : Numbers.fixed(100 * share, 1)) + "%";
    }

    private static IntStream inexact(CountTable table, long[] counts) {
        return IntStream.range(0, counts.length)
                .filter(j -> counts[j] > 0 && !table.intervals().get(j).isPoint());
    }

    private static double exact(CountTable table, long[] counts) {
        return (double) (Arrays.stream(counts).sum()
                - inexact(table, counts).mapToLong(j -> counts[j]).sum());
    }

    /** Which statistic the tests used and why, unless it is the usual one. */
    static List<Block> whichStatistic(CovarianceChoice choice) {
        String scored =
                "Some intervals overlap, so each record is scored by where it may lie in the distribution of all records. ";
        return switch (choice) {
            case ORDINARY, DESIGN -> List.of();
            case DESIGN_WITH_OVERLAP ->
                List.of(new Block.Paragraph(scored
                        + "The design-based covariance allows for limits and bands that differ between groups."));
            case ROBUST_ON_REQUEST ->
                List.of(
                        new Block.Paragraph(
                                "The tests use the robust covariance, as was asked. It allows for groups that differ in spread."));
            case EXPECTED_ON_REQUEST ->
                List.of(new Block.Paragraph("The tests use the expected covariance, as was asked."));
            case EXPECTED_FOR_OVERLAP ->
                List.of(
                        new Block.Paragraph(
                                scored
                                        + "The tests use the expected covariance, which allows for limits and bands that differ between groups."));
            case ROBUST_DESPITE_OVERLAP, PERMUTATION_DESPITE_OVERLAP ->
                List.of(
                        new Block.Paragraph(
                                scored + "The tests use the " + Phrases.key(choice.covariance())
                                        + " covariance. A p-value from permutations is exact only if all groups have the same mix of limits and bands."));
        };
    }

    /** The sentences of the methods paragraph, for a run whose analyses made these choices. */
    static String methods(Set<CovarianceChoice> choices) {
        String where = choices.contains(CovarianceChoice.ORDINARY) ? " There, sums" : " Sums";
        return (choices.stream().anyMatch(CovarianceChoice::overlaps)
                        ? " Where intervals overlapped, their scores came from the pooled estimate of Turnbull (1976), as in Peto and Peto (1972) and Fay (1996). "
                                + "A record's limit or band was taken to say nothing more of its value."
                        : "")
                + (choices.stream().anyMatch(choice -> choice.covariance() == Covariance.EXPECTED)
                        ? where
                                + " of scores were standardised by the covariance expected if all groups had the pooled distribution, each with its own "
                                + "way of reporting values (Gill, van der Laan and Robins 1997)."
                        : "")
                + (choices.stream().anyMatch(CovarianceChoice::isRobust)
                        ? where
                                + " of scores were standardised by a robust covariance, from each record's influence, which was recomputed for any permuted "
                                + "table (Chung and Romano 2013)."
                        : "");
    }
}
