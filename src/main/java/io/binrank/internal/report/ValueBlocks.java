package io.binrank.internal.report;

import io.binrank.internal.Message;
import io.binrank.internal.inference.Estimate;
import io.binrank.internal.inference.estimate.ThresholdShare;
import io.binrank.internal.inference.estimate.ValueEstimates;
import io.binrank.internal.report.published.PublishedAnalysis;
import io.binrank.internal.report.published.PublishedEstimates;
import io.binrank.internal.report.published.PublishedRun;
import io.binrank.internal.table.Interval;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The estimates in the unit of the values, as JSON, as tidy tables and for people. */
record ValueBlocks(double alpha) {

    /** Adds its quartiles and its shares to each group. */
    static void addJson(List<Json> groups, ValueEstimates values) {
        for (int k = 0; k < values.groups().size(); k++) {
            ValueEstimates.Group own = values.groups().get(k);
            groups.get(k)
                    .putIfPresent("quartiles", own.quartiles().length == 0 ? null : own.quartiles())
                    .putIfPresent(
                            "thresholds",
                            own.thresholds().isEmpty()
                                    ? null
                                    : own.thresholds().stream()
                                            .map(ValueBlocks::json)
                                            .toList());
        }
    }

    private static Json json(ThresholdShare share) {
        return new Json()
                .put("at", share.at())
                .put("share", share.share().value())
                .put("interval", share.share().interval())
                .putIfPresent("bounds", share.isDetermined() ? null : List.of(share.least(), share.most()));
    }

    /** Adds its shift and its ratios to a pair. */
    static Json addJson(Json pair, ValueEstimates.Pair values) {
        return pair.put("shift", values.shift().value())
                .put("shift_interval", values.shift().interval())
                .putIfPresent("shift_reason", values.shiftReason())
                .putIfPresent(
                        "thresholds",
                        values.ratios().isEmpty()
                                ? null
                                : values.ratios().stream()
                                        .map(ValueBlocks::json)
                                        .toList());
    }

    private static Json json(ValueEstimates.Ratio ratio) {
        return new Json()
                .put("at", ratio.at())
                .put("ratio", ratio.ratio().value())
                .put("interval", ratio.ratio().interval());
    }

    /** A row for each group and threshold. */
    static TidyTable<?> thresholdTable(PublishedRun<PublishedEstimates.Compare> run) {
        return ResultTables.of(
                run,
                analysis -> IntStream.range(
                                0, analysis.estimates().values().groups().size())
                        .boxed()
                        .flatMap(k -> analysis.estimates().values().groups().get(k).thresholds().stream()
                                .map(share -> json(share)
                                        .put("group", analysis.groups().names().get(k)))),
                ResultTables.texts("group"),
                ResultTables.numbers("at", "share", "interval_low", "interval_high", "bounds_low", "bounds_high"));
    }

    /** A row for each pair and threshold. */
    static TidyTable<?> ratioTable(PublishedRun<PublishedEstimates.Compare> run) {
        return ResultTables.of(
                run,
                analysis -> analysis.estimates().pairs().stream()
                        .flatMap(pair -> Stream.ofNullable(pair.values())
                                .flatMap(values -> values.ratios().stream())
                                .map(ratio -> json(ratio).put("a", pair.a()).put("b", pair.b()))),
                ResultTables.texts("a", "b"),
                ResultTables.numbers("at", "ratio", "interval_low", "interval_high"));
    }

    private String interval() {
        return Phrases.percent(1 - alpha) + " interval";
    }

    /** Each group's shares, and on a page a chart of those at the first threshold. */
    List<Block> thresholds(PublishedAnalysis<PublishedEstimates.Compare> analysis, Medium medium) {
        List<ValueEstimates.Group> groups = analysis.estimates().values().groups();
        if (!analysis.estimates().values().hasThresholds()) {
            return List.of();
        }
        Block.Table table = new Block.Table().left("");
        groups.get(0)
                .thresholds()
                .forEach(share -> table.right("% at or above " + Interval.number(share.at()), interval()));
        List<Charts.Row> drawn = new ArrayList<>();
        for (int k = 0; k < Math.min(groups.size(), medium.maxRows()); k++) {
            List<String> row = new ArrayList<>(
                    List.of(medium.label(analysis.groups().names().get(k))));
            for (ThresholdShare share : groups.get(k).thresholds()) {
                row.add(
                        share.isDetermined()
                                ? Phrases.perCent(share.least())
                                : "between " + Phrases.perCent(share.least()) + " and "
                                        + Phrases.perCent(share.most()));
                row.add(Phrases.ends(share.share(), Phrases::perCent));
            }
            table.row(row.toArray(String[]::new));
            Estimate first = groups.get(k).thresholds().get(0).share();
            drawn.add(new Charts.Row(row.get(0), first.value(), first.low(), first.high()));
        }
        List<Block> blocks = new ArrayList<>(table.outOf(groups.size(), "more groups"));
        if (analysis.estimates().stratified()) {
            blocks.add(new Block.Paragraph("These shares pool the strata."));
        }
        if (medium == Medium.PAGE) {
            String title = "Share at or above "
                    + Interval.number(groups.get(0).thresholds().get(0).at());
            blocks.add(Charts.shares(
                    "Each group's share with its " + interval() + "."
                            + (drawn.stream().anyMatch(row -> Double.isNaN(row.value()))
                                    ? " A share that is only bounded has no dot."
                                    : ""),
                    title,
                    drawn));
        }
        return List.of(new Block.Section("Thresholds", blocks));
    }

    /** The shifts and ratios of some pairs, as far as there are any. Levels that are all bands or words leave no doubt why there is no shift. */
    List<Block> ofPairs(List<PublishedEstimates.Pair> pairs, boolean numbers, Medium medium) {
        List<ValueEstimates.Pair> values =
                pairs.stream().flatMap(pair -> Stream.ofNullable(pair.values())).toList();
        if (values.isEmpty()) {
            return List.of();
        }
        boolean shifts =
                values.stream().anyMatch(own -> !Double.isNaN(own.shift().value()));
        List<ValueEstimates.Ratio> ratios = values.get(0).ratios();
        Block.Table table =
                new Block.Table().left("a", "b").right(shifts ? new String[] {"shift", interval()} : new String[0]);
        ratios.forEach(ratio -> table.right("ratio at " + Interval.number(ratio.at()), interval()));
        for (int i = 0; i < values.size(); i++) {
            List<String> row = new ArrayList<>(List.of(
                    medium.label(pairs.get(i).a()), medium.label(pairs.get(i).b())));
            Estimate shift = values.get(i).shift();
            row.addAll(shifts ? List.of(Numbers.value(shift.value()), Phrases.ends(shift, Numbers::value)) : List.of());
            values.get(i)
                    .ratios()
                    .forEach(ratio -> row.addAll(
                            List.of(ratio(ratio.ratio().value()), Phrases.ends(ratio.ratio(), ValueBlocks::ratio))));
            table.row(row.toArray(String[]::new));
        }
        String notes = Stream.concat(
                        Stream.of(
                                shifts
                                        ? "The shift is the median of all differences a - b, within any strata. Its interval assumes that the groups differ in nothing else."
                                        : "",
                                ratios.isEmpty()
                                        ? ""
                                        : "The ratio is the share of a over that of b, adjusted for any strata. There is none if b has no record there."),
                        values.stream()
                                .filter(own -> numbers)
                                .flatMap(own -> Stream.ofNullable(own.shiftReason()))
                                .map(Message::toString)
                                .distinct())
                .filter(note -> !note.isEmpty())
                .collect(Collectors.joining(" "));
        return notes.isEmpty()
                ? List.of()
                : shifts || !ratios.isEmpty()
                        ? List.of(table, new Block.Paragraph(notes))
                        : List.of(new Block.Paragraph(notes));
    }

    static String ratio(double ratio) {
        return Numbers.significant(ratio, 3);
    }
}
