package io.binrank.internal.report;

import static java.util.Objects.requireNonNull;

import io.binrank.Internal;
import io.binrank.internal.Vocabulary;
import io.binrank.internal.inference.estimate.Estimate;
import io.binrank.internal.inference.estimate.EstimateRow;
import io.binrank.internal.inference.estimate.Measure;
import io.binrank.internal.inference.estimate.ShareIntervals;
import io.binrank.internal.report.published.PublishedAnalysis;
import io.binrank.internal.report.published.PublishedRun;
import io.binrank.internal.table.Interval;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.DoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Rows of estimates as JSON, as a tidy table and as tables for people. Nothing here knows one measure from another. */
@Internal
public record EstimateBlocks(double alpha, Medium medium) {
    /** A row as the JSON result has it. */
    static Json json(EstimateRow row, Vocabulary vocabulary) {
        Estimate estimate = row.estimate();
        EstimateRow.Records records = row.records();
        return new Json()
                .onOneLine()
                .put("name", row.key().measure().name())
                .put("group", row.key().group())
                .put("versus", row.key().versus())
                .put("at", row.key().at())
                .put("value", estimate.value())
                .put("se", estimate.se())
                .put("interval", estimate.interval())
                .put("bounds", row.bounds())
                .put("count", records == null ? null : records.count())
                .put("n", records == null ? null : records.n())
                .put("method", estimate.interval() == null ? null : estimate.method())
                .put("flags", row.flags())
                .put("reason", Phrases.reason(row.reason(), vocabulary));
    }

    /** The table of all analyses' rows. Since {@code value} is the estimate here, {@code variable} names the value column. */
    static TidyTable<?> tidy(PublishedRun<?> run, Vocabulary vocabulary) {
        return ResultTables.of(
                run,
                "variable",
                analysis -> analysis.estimates().rows().stream()
                        .map(row -> json(row, vocabulary)
                                .put("flags", row.flags().isEmpty() ? null : String.join(" ", row.flags()))),
                ResultTables.texts("name", "group", "versus"),
                ResultTables.numbers("at", "value", "se", "interval_low", "interval_high", "bounds_low", "bounds_high"),
                new ResultTables.Columns(TidyTable.Type.INTEGER, "count", "n"),
                ResultTables.texts("method", "flags", "reason"));
    }

    /** A section with a table for each measure of an analysis, but for those that its renderer shows otherwise. */
    public List<Block> section(PublishedAnalysis<?> analysis, Set<Measure> shown) {
        List<Block> blocks = new ArrayList<>();
        analysis.estimates().rows().stream()
                .filter(row ->
                        !shown.contains(row.key().measure()) && !(analysis.isSuppressed() && Double.isNaN(row.value())))
                .collect(Collectors.groupingBy(
                        row -> List.of(row.key().measure(), row.key().versus() == null),
                        LinkedHashMap::new,
                        Collectors.toList()))
                .values()
                .forEach(rows -> {
                    blocks.addAll(table(rows));
                    rows.stream()
                            .flatMap(row -> Stream.ofNullable(row.reason()))
                            .distinct()
                            .limit(3)
                            .forEach(reason -> blocks.add(new Block.Paragraph(reason.toString())));
                });
        return blocks.isEmpty() ? blocks : List.of(new Block.Section("Estimates", blocks));
    }

    /** A table with a line for each group, or each pair, and two columns for each measure and threshold: the estimate and its interval. */
    public List<Block> table(List<EstimateRow> rows) {
        boolean pairs = rows.get(0).key().versus() != null;
        Map<String, Integer> columns = new LinkedHashMap<>();
        rows.forEach(row -> columns.putIfAbsent(heading(row), 2 * columns.size() + (pairs ? 2 : 1)));
        Block.Table table = new Block.Table().left(pairs ? new String[] {"a", "b"} : new String[] {""});
        columns.keySet().forEach(heading -> table.right(heading, Phrases.percent(1 - alpha) + " interval"));
        Map<List<@Nullable String>, List<EstimateRow>> lines = rows.stream()
                .collect(Collectors.groupingBy(
                        row -> Arrays.asList(row.key().group(), row.key().versus()),
                        LinkedHashMap::new,
                        Collectors.toList()));
        lines.values().stream().limit(medium.maxRows()).forEach(own -> {
            String[] cells = new String[table.head().size()];
            Arrays.fill(cells, "-");
            cells[pairs ? 1 : 0] =
                    medium.label(Objects.requireNonNullElse(own.get(0).key().versus(), ""));
            cells[0] = medium.label(Objects.requireNonNullElse(own.get(0).key().group(), "all groups"));
            for (EstimateRow row : own) {
                DoubleFunction<String> number = writer(row.key().measure().unit());
                int column = requireNonNull(columns.get(heading(row)));
                cells[column] = (row.range() == null ? number.apply(row.value()) : inWords(row.range(), number))
                        + (row.flags().contains(ShareIntervals.UNRELIABLE) ? " [u]" : "");
                cells[column + 1] = Phrases.ends(row.estimate(), number);
            }
            table.row(cells);
        });
        return table.outOf(lines.size(), pairs ? "more pairs" : "more groups");
    }

    private static String heading(EstimateRow row) {
        return heading(row.key().measure(), row.key().at());
    }

    /** The heading of a measure's column at a threshold or percentile. */
    public static String heading(Measure measure, double at) {
        return measure.heading().replace("%s", Interval.number(at));
    }

    /** The values that an undetermined estimate may have, as people write them: "&lt;1", "5 to &lt;10" or "70+". */
    public static String inWords(Interval range, DoubleFunction<String> number) {
        String low = Double.isInfinite(range.low()) ? "" : (range.lowClosed() ? "" : ">") + number.apply(range.low());
        String high =
                Double.isInfinite(range.high()) ? "" : (range.highClosed() ? "" : "<") + number.apply(range.high());
        if (low.isEmpty()) {
            return high.isEmpty() ? "not determined" : high + (range.highClosed() ? " or less" : "");
        }
        return high.isEmpty() ? low + (range.lowClosed() ? "+" : "") : low + " to " + high;
    }

    /** How the numbers of a unit are written. */
    public static DoubleFunction<String> writer(Measure.Unit unit) {
        return switch (unit) {
            case SHARE -> Phrases::perCent;
            case VALUE -> Numbers::value;
            case COUNT ->
                count -> Math.abs(count) >= 1000
                        ? Numbers.fixed(count, 0)
                        : Math.abs(count) >= 1 ? Numbers.fixed(count, 1) : Numbers.significant(count, 2);
            case RATIO -> ratio -> Numbers.significant(ratio, 3);
        };
    }
}
