package io.binrank.internal.aggregate;

import io.binrank.Internal;
import io.binrank.internal.source.cell.Labels;
import io.binrank.internal.source.cell.NumberStyle;
import io.binrank.internal.source.filter.FilterCells;
import java.io.Serializable;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * How many records a row stands for, and when it is excluded.
 *
 * @param count the column that says how many records a row stands for; null if each is one
 * @param missing further texts or numbers that mean missing, in any column
 */
@Internal
public record RowRules(@Nullable String count, List<String> missing, OnBad onBad) implements Serializable {
    /** What becomes of a row that cannot be read. */
    public enum OnBad {
        /** It is an error. */
        FAIL,
        /** It is excluded and counted. */
        SKIP
    }

    /** Cleans the texts. */
    public RowRules {
        missing = missing.stream().map(Labels::of).toList();
    }

    /** The missing codes that are numbers, ascending. They match however the number is written. */
    public double[] missingNumbers() {
        return missing.stream()
                .map(NumberStyle.PRESUMED_POINT::parse)
                .filter(Objects::nonNull)
                .mapToDouble(number -> number.doubleValue() + 0.0)
                .sorted()
                .toArray();
    }

    /** How a filter sees the cells of a file in this style. */
    public FilterCells filterCells(NumberStyle style) {
        return new FilterCells(style, missing, missingNumbers());
    }
}
