package io.binrank.internal.spark;

import io.binrank.internal.aggregate.Dictionary;
import io.binrank.internal.aggregate.Entry;
import io.binrank.internal.aggregate.Key;
import java.io.Serializable;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;

/** Many entries in a few arrays, which is several times smaller and quicker to move than their objects. */
final class EntryBlock implements Serializable {
    private static final long serialVersionUID = 1L;
    private static final int MOST_ENTRIES = 1 << 16;
    private static final Key.Kind[] KINDS = Key.Kind.values();

    /** A shape is the six parts of a key other than its number. In a table with many levels, shapes repeat. */
    private final int[] shapeOfEntry;

    private final int[] shapes;
    private final String[] texts;
    private final double[] numbers;
    private final double[] amounts;
    private final long[] placeOfShape;

    private EntryBlock(List<Entry> entries) {
        Dictionary dictionary = new Dictionary();
        Map<Key, Integer> known = new HashMap<>();
        shapeOfEntry = new int[entries.size()];
        numbers = entries.stream().mapToDouble(entry -> entry.key().number()).toArray();
        amounts = entries.stream().mapToDouble(Entry::amount).toArray();
        int[] parts = new int[6 * entries.size()];
        long[] places = new long[entries.size()];
        for (int i = 0; i < entries.size(); i++) {
            Key key = entries.get(i).key();
            int shape = known.computeIfAbsent(key.kind() == Key.Kind.NUMBER ? key.at(0) : key, unused -> known.size());
            shapeOfEntry[i] = shape;
            places[shape] = entries.get(i).place();
            int[] own = {
                key.kind().ordinal(),
                key.series(),
                dictionary.id(key.by()),
                dictionary.id(key.stratum()),
                dictionary.id(key.group()),
                dictionary.id(key.label())
            };
            System.arraycopy(own, 0, parts, 6 * shape, 6);
        }
        shapes = Arrays.copyOf(parts, 6 * known.size());
        placeOfShape = Arrays.copyOf(places, known.size());
        texts = dictionary.labels().toArray(String[]::new);
    }

    /** Packs entries whose keys differ. The place of a number is not kept, since no message needs it. */
    static Iterator<EntryBlock> pack(Iterator<Entry> entries) {
        return new Batches<>(() -> {
            List<Entry> batch = new ArrayList<>();
            while (entries.hasNext() && batch.size() < MOST_ENTRIES) {
                batch.add(entries.next());
            }
            return batch.isEmpty() ? List.of() : List.of(new EntryBlock(batch));
        });
    }

    /** The entries, made as they are asked for. */
    List<Entry> entries() {
        return new AbstractList<>() {
            @Override
            public int size() {
                return numbers.length;
            }

            @Override
            public Entry get(int i) {
                int at = 6 * shapeOfEntry[i];
                Key key = new Key(
                        KINDS[shapes[at]],
                        shapes[at + 1],
                        texts[shapes[at + 2]],
                        texts[shapes[at + 3]],
                        texts[shapes[at + 4]],
                        numbers[i],
                        texts[shapes[at + 5]]);
                return new Entry(key, amounts[i], placeOfShape[shapeOfEntry[i]]);
            }
        };
    }
}
