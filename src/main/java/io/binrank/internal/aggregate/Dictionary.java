package io.binrank.internal.aggregate;

import io.binrank.Internal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Numbers labels in the order in which they are met. */
@Internal
public final class Dictionary {
    private final Map<String, Integer> ids = new HashMap<>();
    private final List<String> labels = new ArrayList<>();

    /** The number of a label, which is the next free one if the label is new. */
    public int id(String label) {
        return ids.computeIfAbsent(label, unused -> {
            labels.add(label);
            return labels.size() - 1;
        });
    }

    /** The labels, by number. */
    public List<String> labels() {
        return labels;
    }

    /** For each number, the position of its label in an order that includes all of them. */
    int[] ranks(List<String> order) {
        int[] ranks = new int[labels.size()];
        for (int rank = 0; rank < order.size(); rank++) {
            Integer id = ids.get(order.get(rank));
            if (id != null) {
                ranks[id] = rank;
            }
        }
        return ranks;
    }
}
