package io.binrank.internal.aggregate;

import io.binrank.Internal;
import io.binrank.internal.source.cell.NumberStyle;
import java.io.Serializable;

/** An interval label as it was written in a value column, with the number style of its source. */
@Internal
public record IntervalText(String column, String text, NumberStyle style) implements Serializable {}
