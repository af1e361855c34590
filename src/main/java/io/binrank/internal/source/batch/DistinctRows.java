package io.binrank.internal.source.batch;

import java.util.Arrays;

/**
 * Numbers and counts the distinct rows of codes, in order of first appearance. A row's place is the mixed-radix number whose digits are its
 * codes. While places are few, they index an array. Past that they key a hash table with linear probing, and when they outgrow its slots, the
 * codes themselves are hashed.
 */
final class DistinctRows {
    private static final int MOST_PLACES = 1 << 22;

    private static final int ID_BITS = 24;
    private static final long ID_MASK = (1L << ID_BITS) - 1;

    /** The number of each row of the last batch. */
    final int[] ids = new int[RowBatch.CAPACITY];

    private final CellColumn[] columns;
    private final int[] radices;
    private final int[] keys = new int[RowBatch.CAPACITY];
    private final long[] places = new long[RowBatch.CAPACITY];
    private boolean hashed;

    /**
     * The hash table of places: a slot has a place in its high bits and the row's number plus one in its low bits, or is 0. It is empty unless
     * places are hashed.
     */
    private long[] placed = {};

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
        if (placed.length > 0) {
            findByPlace(rows, rowLocations);
        } else {
            findBySlot(rows, rowLocations);
        }
        for (int i = 0; i < rows; i++) {
            counts[ids[i]]++;
        }
    }

    /** Numbers the rows by their hashed places. All first slots are read before any is compared, so that their cache misses overlap. */
    private void findByPlace(int rows, long[] rowLocations) {
        Arrays.fill(places, 0, rows, 0);
        for (int c = 0; c < columns.length; c++) {
            int[] own = columns[c].codes;
            long radix = radices[c];
            for (int i = 0; i < rows; i++) {
                places[i] = places[i] * radix + own[i];
            }
        }
        for (int i = 0; i < rows; i++) {
            long slot = placed[firstSlot(places[i], placed.length)];
            ids[i] = slot >>> ID_BITS == places[i] ? (int) (slot & ID_MASK) - 1 : -1;
        }
        for (int i = 0; i < rows; i++) {
            if (ids[i] < 0) {
                int slot = slotOfPlace(places[i]);
                placed[slot] = placed[slot] != 0 ? placed[slot] : places[i] << ID_BITS | append(i, rowLocations[i]);
                ids[i] = (int) (placed[slot] & ID_MASK) - 1;
            }
        }
    }

    private int slotOfPlace(long place) {
        int slot = firstSlot(place, placed.length);
        while (placed[slot] != 0 && placed[slot] >>> ID_BITS != place) {
            slot = (slot + 1) & (placed.length - 1);
        }
        return slot;
    }

    private void findBySlot(int rows, long[] rowLocations) {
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
        Arrays.fill(placed, 0);
        Arrays.fill(counts, 0);
        size = 0;
    }

    /** The slot of a row of the batch, which is filled if it was free. */
    private int slotOf(int row, long location) {
        for (int slot = firstSlot(keys[row], slots.length); ; slot = (slot + 1) & (slots.length - 1)) {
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

    private static int firstSlot(long key, int length) {
        return (int) ((key * CodeTable.SCATTER) >>> Long.numberOfLeadingZeros(length - 1L));
    }

    private int insert(int slot, int row, long location) {
        slots[slot] = append(row, location);
        return size;
    }

    /** Numbers a new row, and returns one more than its number. */
    private int append(int row, long location) {
        for (int c = 0; c < columns.length; c++) {
            codes[size * columns.length + c] = columns[c].codes[row];
        }
        locations[size] = location;
        return ++size;
    }

    private void makeRoom(int rows) {
        if (size + rows > counts.length) {
            counts = Arrays.copyOf(counts, 2 * size + rows);
            locations = Arrays.copyOf(locations, counts.length);
            codes = Arrays.copyOf(codes, counts.length * columns.length);
        }
        boolean outgrown = false;
        double combinations = 1;
        for (int c = 0; c < columns.length && !hashed; c++) {
            int cells = columns[c].cells().size();
            if (cells > radices[c]) {
                radices[c] = cells + cells / 8;
                outgrown = true;
            }
            combinations *= radices[c];
        }
        boolean fitsSlot = combinations < 1L << (Long.SIZE - 1 - ID_BITS) && size + rows < ID_MASK;
        if (hashed ? 2 * (size + rows) > slots.length : !fitsSlot) {
            hashed = true;
            placed = new long[0];
            Arrays.fill(radices, (int) CodeTable.SCATTER);
            index(Integer.highestOneBit(8 * (size + rows)));
        } else if (combinations > MOST_PLACES && (outgrown || 2 * (size + rows) > placed.length)) {
            indexPlaces(Integer.highestOneBit(6 * (size + rows)));
        } else if (outgrown) {
            index((int) combinations);
        }
    }

    private void indexPlaces(int length) {
        slots = new int[1];
        placed = new long[length];
        for (int id = 0; id < size; id++) {
            long place = 0;
            for (int c = 0; c < columns.length; c++) {
                place = place * radices[c] + code(id, c);
            }
            placed[slotOfPlace(place)] = place << ID_BITS | (id + 1);
        }
    }

    private void index(int length) {
        slots = new int[length];
        for (int id = 0; id < size; id++) {
            int key = 0;
            for (int c = 0; c < columns.length; c++) {
                key = key * radices[c] + code(id, c);
            }
            int slot = hashed ? firstSlot(key, length) : key;
            while (slots[slot] != 0) {
                slot = (slot + 1) & (slots.length - 1);
            }
            slots[slot] = id + 1;
        }
    }
}
