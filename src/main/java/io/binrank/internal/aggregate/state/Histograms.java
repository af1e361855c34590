package io.binrank.internal.aggregate.state;

import io.binrank.Internal;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;

/** For each key, the count at each distinct number. Numbers and counts are in primitive arrays, as they may be millions. */
@Internal
public final class Histograms<K> implements MergeableState<Histograms<K>> {
    /** Takes the counts of one key. */
    @FunctionalInterface
    public interface Visitor {
        /** Takes the count at a number. */
        void visit(double number, double count);
    }

    private final Class<K> keyType;
    private final Map<K, Histogram> histograms = new HashMap<>();
    private long size;

    /** No counts yet. The keys are of a type that {@link WireCodec} takes. */
    public Histograms(Class<K> keyType) {
        this.keyType = keyType;
    }

    /** The visitor that adds to the counts of a key. Numbers must not be NaN or -0. */
    public Visitor adder(K key) {
        return histograms.computeIfAbsent(key, unused -> new Histogram());
    }

    /** Shows the counts of each key to the visitor that is made for it. */
    public void forEach(Function<K, Visitor> visitors) {
        histograms.forEach((key, histogram) -> {
            Visitor visitor = visitors.apply(key);
            for (int i = 0; i < histogram.length; i++) {
                visitor.visit(histogram.numbers[i], histogram.counts[i]);
            }
        });
    }

    @Override
    public void merge(Histograms<K> other) {
        other.forEach(this::adder);
    }

    @Override
    public long size() {
        return size;
    }

    @Override
    public void write(ShardWriter out) {
        forEach(key -> {
            out.key(key);
            return (number, count) ->
                    out.entry(Double.doubleToLongBits(number)).number(number).number(count);
        });
        out.endSection();
    }

    @Override
    public void read(ShardReader in) {
        while (in.nextEntry()) {
            Visitor adder = adder(in.value(keyType));
            do {
                adder.visit(in.number(), in.number());
            } while (in.nextEntryOfKey());
        }
    }

    /** A hash table with linear probing. */
    private final class Histogram implements Visitor {
        private double[] numbers = new double[2];
        private double[] counts = new double[2];
        private int length;

        /** One more than the position of a number, or 0 in a free slot. At most half are taken. */
        private int[] slots = new int[4];

        @Override
        public void visit(double number, double count) {
            int slot = slotOf(number);
            if (slots[slot] == 0) {
                if (length == numbers.length) {
                    grow();
                    slot = slotOf(number);
                }
                numbers[length] = number;
                slots[slot] = ++length;
                size++;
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

        private void grow() {
            numbers = Arrays.copyOf(numbers, 2 * length);
            counts = Arrays.copyOf(counts, 2 * length);
            slots = new int[4 * length];
            for (int i = 0; i < length; i++) {
                slots[slotOf(numbers[i])] = i + 1;
            }
        }
    }
}
