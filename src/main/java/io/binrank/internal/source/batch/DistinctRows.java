package io.binrank.internal.source.batch;

import java.util.Arrays;

/**
 * Numbers the different rows of codes in the order in which they are met, and counts them. While the combinations of codes are few,
 * a row's codes are the digits of its place in an array. Past that it is a hash table with linear probing.
 */
final class DistinctRows {
    private static final int MOST_PLACES = 1 << 22;

    /** The number of each row of the last batch. */
    final int[] ids = new int[RowBatch.CAPACITY];

    private final CellColumn[] columns;
    private final int[] radices;
    private final int[] keys = new int[RowBatch.CAPACITY];
    private boolean hashed;

    /** One more than the number of a row, or 0. */
    private int[] slots = new int[1];

    private int[] codes = {};
    private int[] counts = {};
    private long[] locations = {};
    private int size;

    DistinctRows(CellColumn[] columns) {
        this.columns = columns;
        radices = new int[columns.length];
    }

    /** Counts the first rows of the columns. */
    void add(int rows, long[] rowLocations) {
        makeRoom(rows);
        Arrays.fill(keys, 0, rows, 0);
        for (int c = 0; c < columns.length; c++) {
            int[] own = columns[c].codes;
            int radix = radices[c];
            for (int i = 0; i < rows; i++) {
                keys[i] = keys[i] * radix + own[i];
            }
        }
        if (hashed) {
            for (int i = 0; i < rows; i++) {
                keys[i] = slotOf(i, rowLocations[i]);
            }
        }
        for (int i = 0; i < rows; i++) {
            int slot = slots[keys[i]];
            ids[i] = (slot != 0 ? slot : insert(keys[i], i, rowLocations[i])) - 1;
        }
        for (int i = 0; i < rows; i++) {
            counts[ids[i]]++;
        }
    }

    int size() {
        return size;
    }

    int code(int id, int column) {
        return codes[id * columns.length + column];
    }

    int count(int id) {
        return counts[id];
    }

    /** Where the row was first met. */
    long location(int id) {
        return locations[id];
    }

    void clear() {
        Arrays.fill(slots, 0);
        Arrays.fill(counts, 0);
        size = 0;
    }

    /** The slot of a row of the batch, which is filled if it was free. */
    private int slotOf(int row, long location) {
        for (int slot = firstSlot(keys[row]); ; slot = (slot + 1) & (slots.length - 1)) {
            if (slots[slot] == 0) {
                insert(slot, row, location);
                return slot;
            }
            int c = 0;
            while (c < columns.length && code(slots[slot] - 1, c) == columns[c].codes[row]) {
                c++;
            }
            if (c == columns.length) {
                return slot;
            }
        }
    }

    private int firstSlot(int key) {
        return (int) ((key * CodeTable.SCATTER) >>> Long.numberOfLeadingZeros(slots.length - 1L));
    }

    private int insert(int slot, int row, long location) {
        for (int c = 0; c < columns.length; c++) {
            codes[size * columns.length + c] = columns[c].codes[row];
        }
        locations[size] = location;
        slots[slot] = ++size;
        return size;
    }

    private void makeRoom(int rows) {
        if (size + rows > counts.length) {
            counts = Arrays.copyOf(counts, 2 * size + rows);
            locations = Arrays.copyOf(locations, counts.length);
            codes = Arrays.copyOf(codes, counts.length * columns.length);
        }
        boolean outgrown = false;
        double places = 1;
        for (int c = 0; c < columns.length && !hashed; c++) {
            int cells = columns[c].cells().size();
            if (cells > radices[c]) {
                radices[c] = cells + cells / 8;
                outgrown = true;
            }
            places *= radices[c];
        }
        if (places > MOST_PLACES || (hashed && 2 * (size + rows) > slots.length)) {
            hashed = true;
            Arrays.fill(radices, (int) CodeTable.SCATTER);
            index(Integer.highestOneBit(8 * (size + rows)));
        } else if (outgrown) {
            index((int) places);
        }
    }

    private void index(int length) {
        slots = new int[length];
        for (int id = 0; id < size; id++) {
            int key = 0;
            for (int c = 0; c < columns.length; c++) {
                key = key * radices[c] + code(id, c);
            }
            int slot = hashed ? firstSlot(key) : key;
            while (slots[slot] != 0) {
                slot = (slot + 1) & (slots.length - 1);
            }
            slots[slot] = id + 1;
        }
    }
}
