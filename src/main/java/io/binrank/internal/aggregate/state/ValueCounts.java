package io.binrank.internal.aggregate.state;

import java.util.Arrays;

/**
 * The count at each distinct number. Numbers that are met once, as most raw values are, lie in one array that is sorted as it grows.
 * The others are in a hash table with linear probing. Numbers must not be NaN or -0.
 */
final class ValueCounts {
    private static final double[] NONE = {};

    /** The first {@code sorted} are ascending and distinct. Until it is compacted, any may be in the hash table too. */
    private double[] singles = NONE;

    private int singleCount;
    private int sorted;
    private boolean compact = true;

    private double[] numbers = NONE;
    private double[] counts = NONE;
    private int length;

    /** One more than the position of a number, or 0 in a free slot. At most half are taken. */
    private int[] slots = {0, 0};

    void add(double number, double count) {
        int slot = length == 0 ? 0 : slots[slotOf(number)];
        if (slot != 0) {
            counts[slot - 1] += count;
            return;
        }
        if (count == 1 && singleCount == singles.length) {
            compact();
            singles = 2 * singleCount >= singles.length
                    ? Arrays.copyOf(singles, Math.max(4, 2 * singles.length))
                    : singles;
        }
        compact = false;
        if (count == 1) {
            singles[singleCount++] = number;
        } else {
            addToTable(number, count);
        }
    }

    /** Adds each of {@code values[from..to)} once. */
    void addAll(double[] values, int from, int to) {
        if (to - from > singles.length - singleCount && length <= singleCount) {
            compact();
            int needed = singleCount + to - from;
            singles = 3L * needed > 2L * singles.length
                    ? Arrays.copyOf(singles, Math.max(needed, 2 * singleCount))
                    : singles;
        }
        if (length == 0 && to - from <= singles.length - singleCount) {
            System.arraycopy(values, from, singles, singleCount, to - from);
            singleCount += to - from;
            compact &= to == from;
            return;
        }
        for (int i = from; i < to; i++) {
            add(values[i], 1);
        }
    }

    void addAll(ValueCounts other) {
        other.forEachRepeated(this::add);
        addAll(other.singles, 0, other.singleCount);
    }

    /** The number of entries. Until it is compacted, a number may have several. */
    long size() {
        return (long) singleCount + length;
    }

    double total() {
        return singleCount + Arrays.stream(counts, 0, length).sum();
    }

    long bytes() {
        return (long) Double.BYTES * singles.length + 24L * numbers.length;
    }

    /** Visits each number once: those with a count of 1 in ascending order, and then the others. */
    void forEach(Histograms.Visitor visitor) {
        compact();
        for (int i = 0; i < singleCount; i++) {
            visitor.visit(singles[i], 1);
        }
        forEachRepeated(visitor);
    }

    void writeSingles(ShardWriter out) {
        out.numbers(singles, singleCount);
    }

    void forEachRepeated(Histograms.Visitor visitor) {
        for (int i = 0; i < length; i++) {
            visitor.visit(numbers[i], counts[i]);
        }
    }

    /** Sorts the new single numbers in among the old, and moves those that turn out to be repeated to the hash table. */
    void compact() {
        if (compact) {
            return;
        }
        mergeTail();
        int kept = 0;
        for (int from = 0, to; from < singleCount; from = to) {
            double number = singles[from];
            to = from + 1;
            while (to < singleCount && singles[to] == number) {
                to++;
            }
            if (to - from > 1 || (length > 0 && slots[slotOf(number)] != 0)) {
                addToTable(number, to - from);
            } else {
                singles[kept++] = number;
            }
        }
        singleCount = kept;
        sorted = kept;
        compact = true;
    }

    private void mergeTail() {
        RadixSort.sort(singles, sorted, singleCount);
        if (sorted == 0) {
            return;
        }
        double[] tail = Arrays.copyOfRange(singles, sorted, singleCount);
        int old = sorted - 1;
        int added = tail.length - 1;
        while (old >= 0 && added >= 0) {
            // Arithmetic in place of a branch, which could not be predicted.
            int fromOld = singles[old] > tail[added] ? 1 : 0;
            singles[old + added + 1] = Math.max(singles[old], tail[added]);
            old -= fromOld;
            added -= 1 - fromOld;
        }
        System.arraycopy(tail, 0, singles, 0, added + 1);
    }

    private void addToTable(double number, double count) {
        if (length == numbers.length) {
            numbers = Arrays.copyOf(numbers, Math.max(4, 2 * length));
            counts = Arrays.copyOf(counts, numbers.length);
            slots = new int[2 * numbers.length];
            for (int i = 0; i < length; i++) {
                slots[slotOf(numbers[i])] = i + 1;
            }
        }
        int slot = slotOf(number);
        if (slots[slot] == 0) {
            numbers[length] = number;
            slots[slot] = ++length;
        }
        counts[slots[slot] - 1] += count;
    }

    private int slotOf(double number) {
        long bits = Double.doubleToRawLongBits(number);
        long hash = (bits ^ (bits >>> 32)) * 0x9E3779B97F4A7C15L;
        int slot = (int) (hash >>> Long.numberOfLeadingZeros(slots.length - 1L));
        while (slots[slot] != 0 && numbers[slots[slot] - 1] != number) {
            slot = (slot + 1) & (slots.length - 1);
        }
        return slot;
    }
}
