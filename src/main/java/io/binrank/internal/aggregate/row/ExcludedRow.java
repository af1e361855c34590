package io.binrank.internal.aggregate.row;

import io.binrank.Internal;

/** Thrown for a row that is not used. The message is the reason under which the row is counted. It has no stack trace, for speed. */
@Internal
public final class ExcludedRow extends Exception {
    /** The reason of a row whose group is not among those to keep. */
    public static final String GROUP_NOT_SELECTED = "group not selected";

    private static final long serialVersionUID = 1L;

    /** An exclusion for a reason of a few words, such as "missing value". */
    public ExcludedRow(String reason) {
        super(reason, null, false, false);
    }

    String reason() {
        return String.valueOf(getMessage());
    }
}
