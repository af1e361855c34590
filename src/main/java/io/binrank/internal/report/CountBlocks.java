package io.binrank.internal.report;

import io.binrank.Internal;
import io.binrank.internal.inference.describe.Description;
import io.binrank.internal.inference.estimate.EstimateRow;
import io.binrank.internal.report.published.PublishedAnalysis;
import io.binrank.internal.table.StratifiedTable;
import io.binrank.table.CountTable;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A count table, as JSON and for people. */
@Internal
public final class CountBlocks {
    private CountBlocks() {}

    /** The name and size of each group. */
    public static List<Json> groupsJson(PublishedAnalysis<?> analysis) {
        return IntStream.range(0, analysis.groups().names().size())
                .mapToObj(k -> new Json()
                        .put("name", analysis.groups().names().get(k))
                        .put(
                                "n",
                                analysis.counts()
                                        .map(counts -> counts.groupTotals()[k])
                                        .orElseGet(() -> size(
                                                analysis,
                                                analysis.groups().names().get(k)))))
                .toList();
    }

    /** The records of a group, or with null of all groups, if a row publishes them. */
    public static @Nullable Long size(PublishedAnalysis<?> analysis, @Nullable String group) {
        return analysis.estimates()
                .at(Description.RECORDS, group, Double.NaN)
                .map(EstimateRow::records)
                .map(EstimateRow.Records::n)
                .orElse(null);
    }

    /** Adds the levels and the counts, which are null if the table is absent or too large. */
    public static Json addJson(Json json, Optional<StratifiedTable> counts, JsonSizeLimit limit) {
        Optional<CountTable> shown = counts.filter(table -> limit.admits("levels, counts", cells(table)))
                .flatMap(StratifiedTable::table);
        return json.put("levels", shown.map(CountTable::levels).orElse(null))
                .put("counts", shown.map(CountTable::counts).orElse(null));
    }

    private static long cells(StratifiedTable counts) {
        return counts.table()
                .map(table -> (long) table.groups().size() * table.levels().size())
                .orElse(Long.MAX_VALUE);
    }

    /** The table, with each group's percentages if they are wanted. If it is too large, a page says where it is, and a terminal says nothing. */
    public static List<Block> table(StratifiedTable counts, int maxLevels, boolean percentages, Medium medium) {
        CountTable pooled = counts.table().orElse(null);
        if (pooled == null
                || pooled.levels().size() > maxLevels
                || pooled.groups().size() > medium.maxRows()) {
            String note = "The table is too large to show here." + (pooled == null ? "" : " It is in counts.csv.");
            return medium == Medium.PAGE ? List.of(new Block.Paragraph(note)) : List.of();
        }
        Block.Table table = new Block.Table().left("");
        pooled.levels().forEach(level -> table.right(medium.label(level)));
        long[][] cells = pooled.counts();
        for (int k = 0; k < cells.length; k++) {
            double size = (double) Arrays.stream(cells[k]).sum();
            Stream<String> group = Stream.of(medium.label(pooled.groups().get(k)));
            table.row(Stream.concat(
                            group,
                            Arrays.stream(cells[k])
                                    .mapToObj(count -> Numbers.count(count)
                                            + (percentages ? " (" + Phrases.perCent(count / size) + "%)" : "")))
                    .toArray(String[]::new));
        }
        return List.of(table);
    }
}
