package io.binrank.internal.aggregate.level;

import io.binrank.internal.Message;
import io.binrank.internal.aggregate.spec.ValueColumns;
import io.binrank.internal.source.cell.Labels;
import io.binrank.internal.table.Interval;
import io.binrank.internal.table.StratifiedTable;
import io.binrank.table.CountTable;
import java.util.List;
import java.util.Optional;

/** Finds results that are flagged as too high, but whose number is a zero that fills the cell, or a lower detection limit. */
final class LowUpperLimits {
    private LowUpperLimits() {}

    /** The warning on the tables of a value column that has flags or limits. Without detection limits the values may be censored times, so only zero is suspect. */
    static Optional<Message> warning(ValueColumns columns, List<StratifiedTable> tables) {
        return tables.stream()
                .filter(table -> columns instanceof ValueColumns.Separate && table.overlaps())
                .flatMap(table -> belowMost(table.table().orElseThrow())
                        .filter(limit ->
                                limit.low() == 0 || !columns.detectionLimits().isEmpty())
                        .map(limit -> Message.notice(
                                "upper-limit-too-low",
                                "Some values of %s are read as %s, though most measured ones are higher than that. If they were too high to measure, give them their upper limit, or the value TNTC, with {derive}.",
                                Message.quoteName(table.value()),
                                Labels.quote(limit.toString())))
                        .stream())
                .findFirst();
    }

    /** The lowest level that is open above, if four in five exact values lie within it. */
    private static Optional<Interval> belowMost(CountTable table) {
        long[] totals = table.levelTotals();
        List<Interval> levels = table.intervals();
        return levels.stream()
                .filter(level -> Double.isInfinite(level.high()))
                .min(Interval.ORDER)
                .filter(open -> {
                    double balance = 0;
                    for (int j = 0; j < totals.length; j++) {
                        balance += !levels.get(j).isPoint()
                                ? 0
                                : totals[j] * (levels.get(j).isBelow(open) ? -4.0 : 1.0);
                    }
                    return balance > 0;
                });
    }
}
