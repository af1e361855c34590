package io.binrank.internal.permutation.exact;

import java.util.Arrays;

/** A map from non-negative keys to probabilities: an array over a range of keys where that is well filled, else a hash table. */
final class StateProbabilities {
    private static final long[] DENSE = {};
    private static final double SMALLEST_SCALE = 1e-30;

    private final long origin;

    /** One more than each key, so that 0 marks a free slot. */
    private long[] keys;

    private double[] masses;

    /** The number of keys in a hash table, or the length of a dense array that is in use. */
    private int size;

    /** What the stored masses have yet to be multiplied by. */
    private double scale = 1;

    private StateProbabilities(long origin, long[] keys, int slots) {
        this.origin = origin;
        this.keys = keys;
        this.masses = new double[slots];
    }

    static StateProbabilities dense(long least, long greatest) {
        StateProbabilities states = new StateProbabilities(least, DENSE, (int) (greatest - least + 1));
        states.size = states.masses.length;
        return states;
    }

    static StateProbabilities hashed(double expected) {
        int slots = 4 + (int) Math.min(1 << 20, expected);
        return new StateProbabilities(0, new long[slots], slots);
    }

    int[] filledSlots() {
        int[] slots = new int[size + 1];
        int filled = 0;
        for (int slot = 0; slot < masses.length; slot++) {
            slots[filled] = slot;
            filled += (int) (-Double.doubleToRawLongBits(masses[slot]) >>> 63);
        }
        return Arrays.copyOf(slots, filled);
    }

    double mass(int slot) {
        return scale * masses[slot];
    }

    long key(int slot) {
        return isDense() ? origin + slot : keys[slot] - 1;
    }

    void add(long key, double mass) {
        if (isDense()) {
            masses[(int) (key - origin)] += mass / scale;
            return;
        }
        // The multiplier changes with the table's size. With one for all, keys copied from table to table would come in
        // the order of their slots, and pile up.
        long hash = (key + 1) * (0x9E3779B97F4A7C15L + keys.length * 0x6A09E667F3BCC908L);
        int slot = (int) (((((hash ^ (hash >>> 29)) * 0xBF58476D1CE4E5B9L) >>> 32) * keys.length) >>> 32);
        while (keys[slot] != key + 1 && keys[slot] != 0) {
            slot = slot + 1 == keys.length ? 0 : slot + 1;
        }
        masses[slot] += mass;
        if (keys[slot] == 0) {
            keys[slot] = key + 1;
            if (++size * 10L > keys.length * 7L) {
                grow();
            }
        }
    }

    /** Adds all of another's states, with their keys shifted and their probabilities scaled. */
    void addShifted(StateProbabilities other, long shift, double factor) {
        double[] from = other.masses;
        if (isDense() && other.isDense()) {
            double[] to = masses;
            int offset = (int) (other.origin + shift - origin);
            double ratio = factor / scale * other.scale;
            for (int slot = 0, end = other.size; slot < end; slot++) {
                to[slot + offset] += ratio * from[slot];
            }
            return;
        }
        for (int slot = 0; slot < from.length; slot++) {
            if (from[slot] > 0) {
                add(other.key(slot) + shift, factor * other.mass(slot));
            }
        }
    }

    /** Scales the probabilities and widens the range in place, if these are dense states that start at this key. */
    boolean reuseInPlace(long least, long greatest, double factor) {
        if (!isDense() || origin != least) {
            return false;
        }
        size = (int) (greatest - least + 1);
        if (size > masses.length) {
            masses = Arrays.copyOf(masses, size + size / 4);
        }
        if (scale * factor < SMALLEST_SCALE) {
            for (int slot = 0; slot < size; slot++) {
                masses[slot] = masses[slot] * scale * factor;
            }
            scale = 1;
        } else {
            scale *= factor;
        }
        return true;
    }

    private boolean isDense() {
        return keys.length == 0;
    }

    private void grow() {
        long[] oldKeys = keys;
        double[] oldMasses = masses;
        keys = new long[oldKeys.length + oldKeys.length / 2];
        masses = new double[keys.length];
        size = 0;
        for (int slot = 0; slot < oldKeys.length; slot++) {
            if (oldKeys[slot] != 0) {
                add(oldKeys[slot] - 1, oldMasses[slot]);
            }
        }
    }
}
