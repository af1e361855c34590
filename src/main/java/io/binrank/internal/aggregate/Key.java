package io.binrank.internal.aggregate;

import io.binrank.Internal;
import java.io.Serializable;
import java.util.List;

/**
 * What a {@link Tally} counts by. Cells, row accounting and faults are all keys, so one aggregation carries them all.
 * Fields that a kind does not use are empty or 0.
 *
 * @param series the position of the value column
 * @param by the labels that set the analysis apart, joined by {@link #SEPARATOR}; likewise the stratum
 */
@Internal
public record Key(Kind kind, int series, String by, String stratum, String group, double number, String label)
        implements Serializable {
    /** No label can hold this character. */
    public static final String SEPARATOR = "\0";

    /** What a key stands for. */
    public enum Kind {
        /** Records at a number: a value, or with cuts or named levels the position of its level. */
        NUMBER,
        /** Records at an interval label. The number is the ordinal of its file's number style. */
        LABEL,
        /** Rows that were used, or with a label, the reason why they were not. */
        ROWS,
        /** Rows that have no value for one analysis. */
        NO_VALUE,
        /** A cell that cannot be read. The group is its column, the label its text, and the series a {@link RowFault}. */
        FAULT,
        /** A unit that the labels of a value column carry. */
        UNIT,
        /** Records with the several values that the label packs. Their number is also under a {@link #NUMBER} key at 0. */
        JOINT
    }

    /** The key of rows with this fate, which is empty for those that were used. */
    public static Key rows(String reason) {
        return new Key(Kind.ROWS, 0, "", "", "", 0, reason);
    }

    /** The same cell at a number. */
    public Key at(double other) {
        return new Key(Kind.NUMBER, series, by, stratum, group, other, "");
    }

    /** Whether the key counts records of a table. */
    public boolean isCell() {
        return kind == Kind.NUMBER || kind == Kind.LABEL;
    }

    /** The labels of a {@link #by} or {@link #stratum} that was joined from so many. */
    public static List<String> split(String joined, int labels) {
        return labels == 0 ? List.of() : List.of(joined.split(SEPARATOR, -1));
    }
}
