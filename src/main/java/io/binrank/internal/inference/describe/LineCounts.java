package io.binrank.internal.inference.describe;

import io.binrank.Internal;
import io.binrank.internal.table.EventStatus;
import io.binrank.internal.table.Interval;
import io.binrank.internal.table.SortedRun;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The records of one group in one table, by where they lie among the thresholds. Suppression by cell needs no more of them.
 *
 * @param group null if the run has no group column
 * @param varied whether it has so many different measured values that a rounded mean says nothing of one record
 */
@Internal
public record LineCounts(
        String value, Map<String, String> by, @Nullable String group, Map<Kind, Long> records, boolean varied) {
    private static final int MANY_VALUES = 20;

    /** Records of one stratum that are surely at or above so many of the lowest thresholds, and possibly at or above so many. */
    public record Kind(int stratum, int surely, int possibly) {}

    /** The counts. A time counts as above those that it outlived without an event, so a censored one is above all. */
    static Map<Kind, Long> of(Records records, Description asked) {
        Map<Kind, Long> counts = new HashMap<>();
        double[] ascending = Arrays.stream(asked.divisions()).sorted().toArray();
        for (Cell cell : records.cells()) {
            int outlived = cell.stratum() == EventStatus.EVENT.ordinal()
                    ? SortedRun.firstAtLeast(
                            ascending, Math.min(Double.MAX_VALUE, cell.level().high()))
                    : ascending.length;
            counts.merge(
                    asked.times() != null
                            ? new Kind(0, outlived, outlived)
                            : new Kind(
                                    cell.stratum(),
                                    SortedRun.firstAtLeast(ascending, Math.nextUp(Cell.first(cell.level()))),
                                    SortedRun.firstAtLeast(ascending, Math.nextUp(Cell.last(cell.level())))),
                    cell.records(),
                    Long::sum);
        }
        return counts;
    }

    static boolean isVaried(Records records) {
        return !records.sketched().isEmpty()
                || records.cells().stream()
                                .map(Cell::level)
                                .filter(Interval::isPoint)
                                .distinct()
                                .limit(MANY_VALUES)
                                .count()
                        == MANY_VALUES;
    }
}
