package io.binrank.internal.source.cell;

import io.binrank.Internal;

/** A cell of a sheet that is merged into the one above it. It may repeat a label, but not a value or a count. */
@Internal
public record MergedCell(Object content) {
    @Override
    public String toString() {
        return Labels.of(content);
    }
}
