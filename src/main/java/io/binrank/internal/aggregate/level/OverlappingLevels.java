package io.binrank.internal.aggregate.level;

import static java.util.Objects.requireNonNull;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.internal.Limits;
import io.binrank.internal.aggregate.IntervalText;
import io.binrank.internal.source.cell.IntervalLabel;
import io.binrank.internal.source.cell.Labels;
import io.binrank.internal.table.Interval;
import io.binrank.internal.table.Overlaps;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.BinaryOperator;
import java.util.stream.Collectors;

/**
 * The levels of an analysis whose labels overlap: each distinct interval or number that has records, sorted by its ends. {@link BandEnds}
 * infers the ends that a label leaves unstated.
 */
@Internal
public final class OverlappingLevels {
    private final Map<IntervalText, Interval> meanings = new HashMap<>();
    private final List<Interval> intervals;
    private final List<String> names;

    /** The levels of these labels, and of these numbers, which are distinct. */
    OverlappingLevels(String column, Collection<IntervalText> labels, double[] numbers) {
        Map<IntervalText, IntervalLabel> parsed =
                labels.stream().distinct().collect(Collectors.toMap(text -> text, IntervalText::label));
        BandEnds bands = new BandEnds(parsed.values(), numbers);
        NavigableMap<Interval, String> levels = new TreeMap<>(Interval.ORDER);
        parsed.forEach((text, label) -> {
            Interval own = bands.of(label);
            meanings.put(text, own);
            levels.merge(own, text.text(), BinaryOperator.minBy(Comparator.naturalOrder()));
        });
        Arrays.stream(numbers).forEach(number -> levels.putIfAbsent(Interval.point(number), Interval.number(number)));
        if (levels.size() > Limits.LEVELS) {
            throw tooMany(column);
        }
        intervals = List.copyOf(levels.keySet());
        names = List.copyOf(levels.values());
    }

    /** The error for more levels than can be fitted. */
    public static InputException tooMany(String column) {
        return InputException.of(
                "Column %s is past the limit of %,d distinct intervals and values, for intervals that may overlap. Round the values and the ends, or use {cuts}.",
                Labels.quote(column), Limits.LEVELS);
    }

    List<Interval> intervals() {
        return intervals;
    }

    /** The position of a label that has records. */
    int positionOf(IntervalText label) {
        return positionOf(requireNonNull(meanings.get(label)));
    }

    /** The position of a level that has records. */
    int positionOf(Interval level) {
        return Collections.binarySearch(intervals, level, Interval.ORDER);
    }

    /** The levels for a table whose cells have these positions as their numbers. */
    TableBuilder.Levels forTables() {
        return new TableBuilder.Levels(
                new double[0],
                List.of(),
                position -> names.get((int) position),
                Map.of(),
                Overlaps.first(intervals).isPresent() ? intervals : List.of());
    }
}
