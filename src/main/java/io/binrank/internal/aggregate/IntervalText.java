package io.binrank.internal.aggregate;

import io.binrank.Internal;
import io.binrank.internal.source.cell.IntervalLabel;
import io.binrank.internal.source.cell.NumberStyle;
import java.io.Serializable;
import java.util.List;

/** An interval label as it was written in a value column of one analysis, with the number style of its source. */
@Internal
public record IntervalText(String column, List<String> by, String text, NumberStyle style) implements Serializable {
    /** The parsed label. */
    public IntervalLabel label() {
        return IntervalLabel.parse(text, style).orElseThrow();
    }
}
