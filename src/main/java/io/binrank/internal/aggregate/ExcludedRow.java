package io.binrank.internal.aggregate;

import io.binrank.Internal;

/** Says that a row is not used. The message is the reason under which it is counted. It has no stack trace, to be cheap. */
@Internal
public final class ExcludedRow extends Exception {
    /** The reason of a row whose group is not among those to keep. */
    static final String GROUP_NOT_SELECTED = "group not selected";

    private static final long serialVersionUID = 1L;

    /** An exclusion for a reason of a few words, such as "missing value". */
    public ExcludedRow(String reason) {
        super(reason, null, false, false);
    }

    String reason() {
        return String.valueOf(getMessage());
    }
}
