package io.binrank.internal.job.sample;

import io.binrank.internal.aggregate.row.CellParser;
import io.binrank.internal.aggregate.spec.Binning;
import io.binrank.internal.aggregate.spec.Selection;
import io.binrank.internal.source.cell.Labels;
import io.binrank.internal.source.cell.NumberStyle;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/** Sampled rows, column by column. */
record ValueSample(Selection selection, List<String> columns, List<Sampler.Row> rows) {
    /** The cells of a column as text. */
    List<String> texts(String column) {
        int position = columns.indexOf(column);
        return rows.stream().map(row -> Labels.of(row.cells().get(position))).toList();
    }

    /** The cells of a column as values, before any cuts. */
    List<CellParser.Parsed> values(String column) {
        int position = columns.indexOf(column);
        Selection unbinned = selection.with(new Binning.Distinct());
        Map<NumberStyle, CellParser> parsers = new EnumMap<>(NumberStyle.class);
        return rows.stream()
                .map(row -> parsers.computeIfAbsent(row.style(), style -> new CellParser(unbinned, column, style))
                        .value(row.cells().get(position)))
                .toList();
    }
}
