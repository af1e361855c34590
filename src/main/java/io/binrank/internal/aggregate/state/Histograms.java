package io.binrank.internal.aggregate.state;

import io.binrank.Internal;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;

/** For each key, the count at each distinct number. Numbers and counts are in primitive arrays, as they may be millions. */
@Internal
public final class Histograms<K> implements MergeableState<Histograms<K>> {
    private static final int BYTES_OF_A_KEY = 400;

    /** Takes the counts of one key. */
    @FunctionalInterface
    public interface Visitor {
        /** Takes the count at a number. */
        void visit(double number, double count);
    }

    private final Class<K> keyType;
    private final Map<K, ValueCounts> histograms = new HashMap<>();
    private long size;
    private long bytes;

    /** Empty histograms. The keys must be of a type that {@link WireCodec} takes. */
    public Histograms(Class<K> keyType) {
        this.keyType = keyType;
    }

    /** Adds a count at a number, which must not be NaN or -0. */
    public void add(K key, double number, double count) {
        change(of(key), counts -> counts.add(number, count));
    }

    /** Adds the same count at each of {@code numbers[from..to)}. */
    public void addAll(K key, double[] numbers, int from, int to, double count) {
        change(of(key), counts -> {
            if (count == 1) {
                counts.addAll(numbers, from, to);
            } else {
                Arrays.stream(numbers, from, to).forEach(number -> counts.add(number, count));
            }
        });
    }

    /** Visits the counts of each key with the visitor that is made for that key, each number once. */
    public void forEach(Function<K, Visitor> visitors) {
        compact();
        histograms.forEach((key, counts) -> counts.forEach(visitors.apply(key)));
    }

    /** Visits each key with the sum of its counts. */
    public void forEachTotal(BiConsumer<K, Double> action) {
        histograms.forEach((key, counts) -> action.accept(key, counts.total()));
    }

    @Override
    public void merge(Histograms<K> other) {
        other.histograms.forEach((key, more) -> change(of(key), counts -> counts.addAll(more)));
    }

    @Override
    public void compact() {
        histograms.values().forEach(counts -> change(counts, ValueCounts::compact));
    }

    @Override
    public long size() {
        return size;
    }

    @Override
    public long bytes() {
        return bytes + (long) BYTES_OF_A_KEY * histograms.size();
    }

    @Override
    public void write(ShardWriter out) {
        histograms.forEach((key, counts) -> {
            out.key(key);
            counts.forEachRepeated((number, count) ->
                    out.entry(Double.doubleToRawLongBits(number)).number(number).number(count));
        });
        out.endSection();
        histograms.forEach((key, counts) -> counts.writeSingles(out.key(key)));
        out.endSection();
    }

    @Override
    public void read(ShardReader in) {
        while (in.nextEntry()) {
            change(of(in.value(keyType)), counts -> {
                do {
                    counts.add(in.number(), in.number());
                } while (in.nextEntryOfKey());
            });
        }
        while (in.nextEntry()) {
            K key = in.value(keyType);
            double[] singles = in.value(double[].class);
            addAll(key, singles, 0, singles.length, 1);
        }
    }

    private ValueCounts of(K key) {
        return histograms.computeIfAbsent(key, unused -> new ValueCounts());
    }

    private void change(ValueCounts counts, Consumer<ValueCounts> change) {
        size -= counts.size();
        bytes -= counts.bytes();
        change.accept(counts);
        size += counts.size();
        bytes += counts.bytes();
    }
}
