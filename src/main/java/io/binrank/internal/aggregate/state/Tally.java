package io.binrank.internal.aggregate.state;

import io.binrank.Internal;
import java.util.HashMap;
import java.util.Map;
import java.util.function.BinaryOperator;

/**
 * A total for each key. Keys and totals are immutable, and are longs, doubles, BigDecimals, strings, enums,
 * or records of those, of lists of strings and of {@code double[]}.
 */
@Internal
public final class Tally<K, V> implements MergeableState<Tally<K, V>> {
    private final Class<K> keyType;
    private final Class<V> totalType;
    private final BinaryOperator<V> sum;
    private final Map<K, V> totals = new HashMap<>();

    /** An empty tally. The sum must be exact, or results would depend on the order of the rows. */
    public Tally(Class<K> keyType, Class<V> totalType, BinaryOperator<V> sum) {
        // A type that cannot travel should fail on the driver too, and not first on a cluster.
        WireCodec.OF.get(keyType);
        WireCodec.OF.get(totalType);
        this.keyType = keyType;
        this.totalType = totalType;
        this.sum = sum;
    }

    /** A tally of counts. As doubles they are exact up to the limit of records, and cannot wrap around past it. */
    public static <K> Tally<K, Double> ofCounts(Class<K> keyType) {
        return new Tally<>(keyType, Double.class, Double::sum);
    }

    /** Adds to the total of a key. */
    public void add(K key, V amount) {
        totals.merge(key, amount, sum);
    }

    /** The totals themselves, in no order. */
    public Map<K, V> totals() {
        return totals;
    }

    @Override
    public void merge(Tally<K, V> other) {
        other.totals.forEach(this::add);
    }

    @Override
    public long size() {
        return totals.size();
    }

    @Override
    public void write(ShardWriter out) {
        totals.forEach((key, total) -> out.key(key).entry(0).value(total));
        out.endSection();
    }

    @Override
    public void read(ShardReader in) {
        while (in.nextEntry()) {
            add(in.value(keyType), in.value(totalType));
        }
    }
}
