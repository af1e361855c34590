package io.binrank.internal.aggregate;

import io.binrank.Internal;
import java.util.SortedMap;

/** What became of the rows. Each was either used or excluded for one reason. */
@Internal
public record RowAccount(long used, SortedMap<String, Long> excluded) {
    /** The number of rows read. */
    public long read() {
        return used + excluded.values().stream().mapToLong(Long::longValue).sum();
    }
}
