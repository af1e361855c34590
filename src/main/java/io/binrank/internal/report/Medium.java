package io.binrank.internal.report;

import io.binrank.Internal;

/** A terminal or a page. It sets how many rows and how long a label are shown. */
@Internal
public enum Medium {
    TERMINAL(30, TextTable.MAX_LABEL_LENGTH),
    /** An HTML page, which also has charts. */
    PAGE(60, 200);

    private final int maxRows;
    private final int maxLabelLength;

    Medium(int maxRows, int maxLabelLength) {
        this.maxRows = maxRows;
        this.maxLabelLength = maxLabelLength;
    }

    /** The most rows of a list of groups, pairs or tests. */
    public int maxRows() {
        return maxRows;
    }

    /** A user's label, made safe and short enough to show. */
    public String label(String text) {
        return TextTable.shortened(text, maxLabelLength);
    }
}
