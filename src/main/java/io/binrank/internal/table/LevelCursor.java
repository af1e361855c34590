package io.binrank.internal.table;

import io.binrank.Internal;
import java.util.Arrays;

/** A cursor over the levels of a table, in ascending order. It knows what lies in its level and below it. */
@Internal
public final class LevelCursor {
    private final long[] below;
    private final long[] here;
    private long totalBelow;
    private long totalHere;
    private long index;
    private double value;

    /** An empty level at this index, above this many records of each group. */
    public LevelCursor(long index, long[] below) {
        this.index = index;
        this.below = below.clone();
        this.here = new long[below.length];
        this.totalBelow = Arrays.stream(below).sum();
    }

    /** Puts records of a group into this level. */
    public void add(int group, long count) {
        here[group] += count;
        totalHere += count;
    }

    /** Adds this level's term to the sums, unless the level is empty, and moves to the next level. */
    public void finishLevel(double levelValue, OrderedCounts.Term term, CompensatedSums sums) {
        if (totalHere > 0) {
            value = levelValue;
            term.add(this, sums);
            for (int k = 0; k < here.length; k++) {
                below[k] += here[k];
                here[k] = 0;
            }
            totalBelow += totalHere;
            totalHere = 0;
        }
        index++;
    }

    /** The position of the level in its table, counting empty levels too. */
    public long index() {
        return index;
    }

    /** A number that stands for the level, and that {@link OrderedCounts#label} names. */
    public double value() {
        return value;
    }

    /** Records of one group in this level. */
    public long count(int group) {
        return here[group];
    }

    /** Records in this level. */
    public long count() {
        return totalHere;
    }

    /** Records of one group in lower levels. */
    public long below(int group) {
        return below[group];
    }

    /** Records in lower levels. */
    public long below() {
        return totalBelow;
    }
}
