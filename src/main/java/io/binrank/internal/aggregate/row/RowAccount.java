package io.binrank.internal.aggregate.row;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.internal.aggregate.spec.RowLayout.Role;
import io.binrank.internal.source.cell.Labels;
import java.util.Locale;
import java.util.SortedMap;
import java.util.stream.Collectors;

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

    /** Fails if no row was used, and says why. */
    public void requireUsed() {
        if (read() == 0) {
            throw InputException.of(
                    "There are no rows to analyse. Check that the input has some, and that any {where} leaves some.");
        }
        if (used == 0) {
            boolean apart =
                    excluded.containsKey(Role.GROUP.missingReason) && excluded.containsKey(Role.VALUE.missingReason);
            throw InputException.of(
                    "Every row was excluded: %s. Check the names of the columns, and {missing}."
                            + (apart
                                    ? " If a record's group and value are in different rows, bring them together with {view} and {sql}."
                                    : ""),
                    reasons());
        }
    }

    /** The number of rows for each reason, in words. */
    private String reasons() {
        return excluded.entrySet().stream()
                .map(reason ->
                        String.format(Locale.ROOT, "%,d for %s", reason.getValue(), Labels.quote(reason.getKey())))
                .collect(Collectors.joining(", "));
    }
}
