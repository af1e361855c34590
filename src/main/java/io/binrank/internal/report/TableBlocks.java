package io.binrank.internal.report;

import io.binrank.internal.table.AnalysisCounts;
import io.binrank.internal.table.StratifiedTable;
import io.binrank.table.CountTable;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A count table, in each form. */
final class TableBlocks {
    private TableBlocks() {}

    /** The name and, unless it is withheld, the size of each group. */
    static List<Json> groups(AnalysisCounts counts, Room room) {
        long[] totals = counts.groupTotals();
        return IntStream.range(0, totals.length)
                .mapToObj(k -> new Json()
                        .put("name", counts.groups().names().get(k))
                        .put("n", room.withheld() ? null : totals[k]))
                .toList();
    }

    /** Adds the levels and the counts, where there is room for them. */
    static Json json(Json json, StratifiedTable counts, Room room) {
        long cells = counts.table()
                .map(table -> (long) table.groups().size() * table.levels().size())
                .orElse(Long.MAX_VALUE);
        Optional<CountTable> shown =
                !room.withheld() && room.holds("levels, counts", cells) ? counts.table() : Optional.empty();
        return json.put("levels", shown.map(CountTable::levels).orElse(null))
                .put("counts", shown.map(CountTable::counts).orElse(null));
    }

    /** The table. If it is too large, a page says where it is, and a terminal says nothing. */
    static List<Block> counts(StratifiedTable counts, int mostLevels, Room room) {
        Optional<CountTable> shown = counts.table()
                .filter(table ->
                        table.levels().size() <= mostLevels && table.groups().size() <= room.rows());
        if (shown.isEmpty()) {
            return !room.isPage()
                    ? List.of()
                    : List.of(new Block.Paragraph("The table is too large to show here."
                            + (counts.table().isPresent() ? " It is in counts.csv." : "")));
        }
        CountTable table = shown.get();
        Block.Grid grid = new Block.Grid(
                "lr",
                Stream.concat(Stream.of(""), table.levels().stream().map(room::label))
                        .toArray(String[]::new));
        long[][] cells = table.counts();
        for (int k = 0; k < cells.length; k++) {
            grid.rows()
                    .add(Stream.concat(
                                    Stream.of(room.label(table.groups().get(k))),
                                    Arrays.stream(cells[k]).mapToObj(Numbers::count))
                            .toList());
        }
        return List.of(grid);
    }
}
