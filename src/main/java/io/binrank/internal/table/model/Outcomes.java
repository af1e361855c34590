package io.binrank.internal.table.model;

import io.binrank.Internal;
import io.binrank.internal.table.EventStatus;
import io.binrank.internal.table.Interval;
import io.binrank.internal.table.LevelMeanings;
import io.binrank.internal.table.StratifiedTable;
import java.io.Serializable;
import java.util.function.IntFunction;

/**
 * The different outcomes of a regression's records. Times to an event are in the order of their strata, levels and statuses; other values in that of their
 * levels.
 *
 * @param keys of each outcome, as {@link #key} makes them
 * @param table the records at each level, as one group
 * @param levelValues the number by which the table knows each level
 */
@Internal
public record Outcomes(long[] keys, StratifiedTable table, double[] levelValues) implements Serializable {
    private static final EventStatus[] STATUSES = EventStatus.values();

    /** A number that sorts as the outcomes do. */
    public static long key(int stratum, int level, EventStatus status) {
        return (long) stratum << 34 | (long) level << 2 | status.ordinal();
    }

    /** The number of outcomes. */
    public int size() {
        return keys.length;
    }

    /** The position of an outcome's stratum. */
    public int stratum(int outcome) {
        return (int) (keys[outcome] >> 34);
    }

    /** The position of an outcome's level. */
    public int level(int outcome) {
        return (int) (keys[outcome] >> 2);
    }

    /** Whether an outcome was observed, as all are without a column of events. */
    public EventStatus status(int outcome) {
        return STATUSES[(int) keys[outcome] & 3];
    }

    /** Whether the levels stand for numbers or intervals. */
    public boolean areNumbers() {
        return table.meanings().known();
    }

    /** The values that each outcome stands for. A level that is a word stands for its position. */
    public IntFunction<Interval> intervals() {
        LevelMeanings.Lookup lookup = areNumbers() ? table.meanings().in(table.pooled()) : Interval::point;
        return outcome -> lookup.of(levelValues[level(outcome)]);
    }

    /** The name of an outcome's level. */
    public String label(int outcome) {
        return table.pooled().label(levelValues[level(outcome)]);
    }
}
