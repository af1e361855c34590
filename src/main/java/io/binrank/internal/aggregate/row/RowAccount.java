package io.binrank.internal.aggregate.row;

import io.binrank.Internal;
import java.util.SortedMap;

/** The numbers of rows that were used, and that were excluded for each reason. Each row is counted once. */
@Internal
public record RowAccount(long used, SortedMap<String, Long> excluded) {
    /** The rows of the groups that were not selected. */
    public long ofOtherGroups() {
        return excluded.getOrDefault(ExcludedRow.GROUP_NOT_SELECTED, 0L);
    }

    /** The number of rows read. */
    public long read() {
        return used + excluded.values().stream().mapToLong(Long::longValue).sum();
    }
}
