package io.binrank.internal.aggregate;

import io.binrank.Internal;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The orders in which the parts of an input list their groups: wide tables by their rows, and saved counts as they were counted. A part may
 * lack some groups, so each gives only a partial order of the whole.
 */
@Internal
public record GroupOrder(List<Part> parts) {
    /** No listed order: the groups follow their labels or codes. */
    public static final GroupOrder NONE = new GroupOrder(List.of());

    /**
     * The groups of one part, in order. Saved counts hold it as JSON, under the names of its components.
     *
     * @param stated whether the user named them in this order
     */
    public record Part(List<String> groups, boolean stated) {
        /** Copies the groups. */
        public Part {
            groups = List.copyOf(groups);
        }
    }

    /**
     * One order of all groups.
     *
     * @param settled whether no other order would do as well
     */
    public record Merged(List<String> groups, boolean settled) {}

    /** Keeps equal parts once. */
    public GroupOrder {
        parts = parts.stream().distinct().toList();
    }

    /** The groups of all parts and then some others, in order of first appearance. */
    public List<String> groupsWith(List<String> others) {
        return Stream.concat(parts.stream().flatMap(part -> part.groups.stream()), others.stream())
                .distinct()
                .toList();
    }

    /** Whether the order is the user's own. */
    public boolean isStated() {
        return parts.stream().anyMatch(Part::stated);
    }

    /**
     * Merges the parts by a topological sort. Where they leave a choice, the natural order decides if it is certain and they all follow it.
     *
     * @param natural all groups, in the order of their labels or codes
     */
    public Merged merged(List<String> natural, boolean naturalIsCertain) {
        Merged sorted = topologicalSort(groupsWith(natural));
        // If each part has only one group, the order of the parts is the only evidence.
        boolean shown = sorted.groups.equals(natural) || parts.stream().anyMatch(part -> part.groups.size() > 1);
        return !sorted.settled && naturalIsCertain && shown && parts.stream().allMatch(part -> follows(part, natural))
                ? new Merged(natural, true)
                : sorted;
    }

    private static boolean follows(Part part, List<String> order) {
        return order.stream().filter(Set.copyOf(part.groups)::contains).toList().equals(part.groups);
    }

    /** Kahn's algorithm. Ties go to the group that appeared first, and if the parts contradict each other, all groups stay in order of appearance. */
    private Merged topologicalSort(List<String> met) {
        Dictionary<String> ids = new Dictionary<>();
        met.forEach(ids::id);
        List<Set<Integer>> successors =
                Stream.<Set<Integer>>generate(HashSet::new).limit(met.size()).toList();
        int[] predecessors = new int[met.size()];
        for (Part part : parts) {
            for (int i = 1; i < part.groups.size(); i++) {
                int next = ids.id(part.groups.get(i));
                if (successors.get(ids.id(part.groups.get(i - 1))).add(next)) {
                    predecessors[next]++;
                }
            }
        }
        Queue<Integer> ready = new PriorityQueue<>();
        IntStream.range(0, met.size()).filter(id -> predecessors[id] == 0).forEach(ready::add);
        List<String> order = new ArrayList<>();
        boolean settled = true;
        while (!ready.isEmpty()) {
            settled &= ready.size() == 1;
            int id = ready.remove();
            order.add(met.get(id));
            for (int next : successors.get(id)) {
                if (--predecessors[next] == 0) {
                    ready.add(next);
                }
            }
        }
        return order.size() == met.size() ? new Merged(order, settled) : new Merged(met, false);
    }
}
