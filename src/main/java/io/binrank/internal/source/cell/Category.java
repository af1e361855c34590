package io.binrank.internal.source.cell;

import io.binrank.Internal;
import java.io.Serializable;
import java.util.List;

/**
 * The code of one of a column's ordered categories, as pandas, R and Arrow store them. It is its text to conditions, joins and flags, and its
 * rank only orders groups and values.
 *
 * @param rank its place in the order, from 1
 * @param ordered whether the column is marked as ordered, and does not merely list its categories
 */
@Internal
public record Category(String text, int rank, boolean ordered) implements Serializable {
    /** Whether these are categories that only their ranks can order. If any is a number, or all are bands, their values are what they say. */
    public static boolean areWords(List<LabelledCode> entries) {
        List<String> texts = entries.stream()
                .map(entry -> entry.code() instanceof Category own ? Labels.of(own.text) : entry.label())
                .toList();
        return texts.stream().allMatch(text -> NumberStyle.POINT.parse(text) == null)
                && texts.stream()
                        .anyMatch(text ->
                                IntervalLabel.parse(text, NumberStyle.POINT).isEmpty());
    }

    @Override
    public String toString() {
        return text;
    }
}
