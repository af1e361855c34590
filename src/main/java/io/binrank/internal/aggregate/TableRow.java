package io.binrank.internal.aggregate;

import io.binrank.Internal;

/** One group's row in the table of one value column, analysis and stratum. */
@Internal
public record TableRow(String value, RowLabels labels) {}
