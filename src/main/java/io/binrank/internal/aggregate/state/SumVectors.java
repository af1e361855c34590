package io.binrank.internal.aggregate.state;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.internal.Limits;
import io.binrank.internal.table.ExactSums;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** For each key, a vector of exact sums. */
@Internal
public final class SumVectors<K> implements MergeableState<SumVectors<K>> {
    private final Class<K> keyType;
    private final Map<K, ExactSums> vectors = new HashMap<>();
    private long numbers;

    /** Empty sums. The keys must be of a type that {@link WireCodec} takes. */
    public SumVectors(Class<K> keyType) {
        this.keyType = keyType;
    }

    /** The vector of a key, which is made if it is new. Its length must be the same in every call. */
    public ExactSums of(K key, int length) {
        return vectors.computeIfAbsent(key, unused -> {
            numbers += length;
            if (numbers > Limits.CELLS / 2) {
                throw InputException.of(
                        "The estimates in all survey strata are past the limit of %,d. Use fewer {by} columns, groups or pairs.",
                        Limits.CELLS / 2);
            }
            return new ExactSums(length);
        });
    }

    /** The vectors themselves, in no order. */
    public Map<K, ExactSums> vectors() {
        return vectors;
    }

    @Override
    public void merge(SumVectors<K> other) {
        other.vectors.forEach((key, sums) -> parts(sums).forEach(layer -> add(key, layer)));
    }

    /** Splits exact sums into vectors of doubles that add up to them. */
    private static Stream<double[]> parts(ExactSums sums) {
        return IntStream.range(0, sums.depth())
                .mapToObj(part -> IntStream.range(0, sums.size())
                        .mapToDouble(i -> sums.part(i, part))
                        .toArray());
    }

    private void add(K key, double[] terms) {
        ExactSums sums = of(key, terms.length);
        for (int i = 0; i < terms.length; i++) {
            sums.add(i, terms[i]);
        }
    }

    @Override
    public long size() {
        return vectors.size();
    }

    @Override
    public long bytes() {
        return 200 * size() + 24 * numbers;
    }

    @Override
    public void write(ShardWriter out) {
        vectors.forEach((key, sums) ->
                parts(sums).forEach(layer -> out.key(key).entry(0).value(layer)));
        out.endSection();
    }

    @Override
    public void read(ShardReader in) {
        while (in.nextEntry()) {
            add(in.value(keyType), in.value(double[].class));
        }
    }
}
