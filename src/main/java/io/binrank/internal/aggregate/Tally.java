package io.binrank.internal.aggregate;

import io.binrank.Internal;
import io.binrank.internal.source.RowLocations;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Amounts by key. Tallies add up, in any order and grouping, to the same result. */
@Internal
public final class Tally {
    private static final class Total {
        double amount;
        long place = RowLocations.UNKNOWN;
    }

    private final Map<Key, Total> totals = new HashMap<>();

    /** Adds to a key. */
    public void add(Key key, double amount, long place) {
        Total total = totals.computeIfAbsent(key, unused -> new Total());
        total.amount += amount;
        total.place = Math.min(total.place, place);
    }

    /** Adds another tally's entry. */
    public void add(Entry entry) {
        add(entry.key(), entry.amount(), entry.place());
    }

    /** The number of keys. */
    public int size() {
        return totals.size();
    }

    /** The entries so far. */
    public List<Entry> entries() {
        return totals.entrySet().stream()
                .map(entry -> new Entry(entry.getKey(), entry.getValue().amount, entry.getValue().place))
                .toList();
    }

    /** Takes out all entries. */
    public List<Entry> drain() {
        List<Entry> entries = entries();
        totals.clear();
        return entries;
    }
}
