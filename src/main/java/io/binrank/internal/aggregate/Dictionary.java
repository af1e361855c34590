package io.binrank.internal.aggregate;

import io.binrank.Internal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Dictionary encoding: numbers entries in the order in which they are met. */
@Internal
public final class Dictionary<T> {
    private final Map<T, Integer> ids = new HashMap<>();
    private final List<T> entries = new ArrayList<>();

    /** The number of an entry, which is the next free one if the entry is new. */
    public int id(T entry) {
        return ids.computeIfAbsent(entry, unused -> {
            entries.add(entry);
            return entries.size() - 1;
        });
    }

    /** The entries, by number. */
    public List<T> entries() {
        return entries;
    }

    /** For each number, the position of its entry in an order that includes all of them. */
    public int[] ranks(List<T> order) {
        int[] ranks = new int[entries.size()];
        for (int rank = 0; rank < order.size(); rank++) {
            Integer id = ids.get(order.get(rank));
            if (id != null) {
                ranks[id] = rank;
            }
        }
        return ranks;
    }
}
