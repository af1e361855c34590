package io.binrank.internal.report.compare;

import io.binrank.internal.Message;
import io.binrank.internal.inference.ComparisonDetails;
import io.binrank.internal.inference.estimate.EstimateRow;
import io.binrank.internal.inference.estimate.EstimateTable;
import io.binrank.internal.inference.estimate.Measure;
import io.binrank.internal.inference.estimate.Quartiles;
import io.binrank.internal.inference.estimate.ShareIntervals;
import io.binrank.internal.inference.estimate.Shifts;
import io.binrank.internal.inference.estimate.Thresholds;
import io.binrank.internal.inference.pairwise.PairResult;
import io.binrank.internal.report.Block;
import io.binrank.internal.report.EstimateBlocks;
import io.binrank.internal.report.Json;
import io.binrank.internal.report.Medium;
import io.binrank.internal.report.Phrases;
import io.binrank.internal.report.ResultTables;
import io.binrank.internal.report.TidyTable;
import io.binrank.internal.report.chart.Charts;
import io.binrank.internal.report.published.PublishedAnalysis;
import io.binrank.internal.report.published.PublishedRun;
import io.binrank.internal.table.Interval;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Views of the rows of quartiles, shares, ratios and shifts: the keys of groups and pairs in JSON, their own tidy tables, and their tables for people. */
record ValueBlocks(double alpha, Medium medium) {
    /** Adds its quartiles and its shares to each group, unless they are withheld. */
    static void addJson(List<Json> groups, PublishedAnalysis<?> analysis) {
        for (int k = 0; k < groups.size() && !analysis.isSuppressed(); k++) {
            String group = analysis.groups().names().get(k);
            double[] quartiles = Quartiles.of(analysis.estimates(), group);
            groups.get(k)
                    .putIfPresent("quartiles", quartiles.length == 0 ? null : quartiles)
                    .putIfPresent("thresholds", json(analysis.estimates().of(Thresholds.SHARE, group, null), "share"));
        }
    }

    /** Adds its shift and its ratios to a pair. */
    static Json addJson(Json json, PairResult pair, EstimateTable estimates) {
        EstimateRow shift = estimates.of(Shifts.SHIFT, pair.a(), pair.b()).get(0);
        return json.put("shift", shift.value())
                .put("shift_interval", shift.estimate().interval())
                .putIfPresent("shift_reason", shift.reason())
                .putIfPresent("thresholds", json(estimates.of(Thresholds.RATIO, pair.a(), pair.b()), "ratio"));
    }

    private static @Nullable List<Json> json(List<EstimateRow> rows, String key) {
        return rows.isEmpty() ? null : rows.stream().map(row -> json(row, key)).toList();
    }

    private static Json json(EstimateRow row, String key) {
        return new Json()
                .put("at", row.key().at())
                .put(key, row.value())
                .put("interval", row.estimate().interval())
                .putIfPresent("bounds", row.bounds());
    }

    /** A row for each group and threshold. */
    static TidyTable<?> thresholdTable(PublishedRun<ComparisonDetails> run) {
        return ResultTables.of(
                run,
                analysis -> analysis.groups().names().stream()
                        .filter(group -> !analysis.isSuppressed())
                        .flatMap(group -> analysis.estimates().of(Thresholds.SHARE, group, null).stream())
                        .map(row -> json(row, "share").put("group", row.key().group())),
                ResultTables.texts("group"),
                ResultTables.numbers("at", "share", "interval_low", "interval_high", "bounds_low", "bounds_high"));
    }

    /** A row for each pair and threshold. */
    static TidyTable<?> ratioTable(PublishedRun<ComparisonDetails> run) {
        return ResultTables.of(
                run,
                analysis -> rows(analysis, analysis.details().pairs(), Thresholds.RATIO).stream()
                        .map(row -> json(row, "ratio")
                                .put("a", row.key().group())
                                .put("b", row.key().versus())),
                ResultTables.texts("a", "b"),
                ResultTables.numbers("at", "ratio", "interval_low", "interval_high"));
    }

    /** The rows of one measure for some pairs, unless they are withheld. */
    private static List<EstimateRow> rows(PublishedAnalysis<?> analysis, List<PairResult> pairs, Measure measure) {
        return pairs.stream()
                .filter(pair -> !analysis.isSuppressed())
                .flatMap(pair -> analysis.estimates().of(measure, pair.a(), pair.b()).stream())
                .toList();
    }

    /** Each group's shares, and on a page a chart of those at the first threshold. */
    List<Block> thresholds(PublishedAnalysis<ComparisonDetails> analysis) {
        List<EstimateRow> shares = analysis.estimates().of(Thresholds.SHARE);
        if (shares.isEmpty() || analysis.isSuppressed()) {
            return List.of();
        }
        List<Block> blocks = new ArrayList<>(new EstimateBlocks(alpha, medium).table(shares));
        if (shares.stream().anyMatch(row -> row.flags().contains(ShareIntervals.UNRELIABLE))) {
            blocks.add(new Block.Paragraph("[u] Unreliable: the sample is too small, or the interval too wide."));
        }
        if (analysis.details().stratified()) {
            blocks.add(new Block.Paragraph("These shares pool the strata."));
        }
        if (medium == Medium.PAGE) {
            List<Charts.Row> drawn = analysis.groups().names().stream()
                    .limit(medium.maxRows())
                    .map(group -> Charts.Row.of(
                            medium.label(group), analysis.estimates().first(Thresholds.SHARE, group, null)))
                    .toList();
            blocks.add(Charts.shares(
                    "Each group's share with its " + Phrases.percent(1 - alpha) + " interval."
                            + (drawn.stream().anyMatch(row -> Double.isNaN(row.value()))
                                    ? " A share that is only bounded has no dot."
                                    : ""),
                    "Share at or above " + Interval.number(shares.get(0).key().at()),
                    drawn));
        }
        return List.of(new Block.Section("Thresholds", blocks));
    }

    /** The shifts and ratios of some pairs, as far as there are any. Levels that are all bands or words leave no doubt why there is no shift. */
    List<Block> ofPairs(PublishedAnalysis<?> analysis, List<PairResult> pairs) {
        List<EstimateRow> shifts = rows(analysis, pairs, Shifts.SHIFT);
        List<EstimateRow> ratios = rows(analysis, pairs, Thresholds.RATIO);
        boolean shifted = shifts.stream().anyMatch(row -> !Double.isNaN(row.value()));
        List<EstimateRow> shown =
                shifted ? Stream.concat(shifts.stream(), ratios.stream()).toList() : ratios;
        String notes = Stream.concat(
                        Stream.of(
                                shifted
                                        ? "The shift is the median of all differences a - b, within any strata. Its interval assumes that the groups differ in nothing else."
                                        : "",
                                ratios.isEmpty()
                                        ? ""
                                        : "The ratio is the share of a over that of b, adjusted for any strata. There is none if b has no record there."),
                        shifts.stream()
                                .limit(Quartiles.anyIn(analysis.estimates()) ? shifts.size() : 0)
                                .flatMap(row -> Stream.ofNullable(row.reason()))
                                .map(Message::toString)
                                .distinct())
                .filter(note -> !note.isEmpty())
                .collect(Collectors.joining(" "));
        List<Block> blocks =
                new ArrayList<>(shown.isEmpty() ? List.of() : new EstimateBlocks(alpha, medium).table(shown));
        blocks.addAll(notes.isEmpty() ? List.of() : List.of(new Block.Paragraph(notes)));
        return blocks;
    }
}
