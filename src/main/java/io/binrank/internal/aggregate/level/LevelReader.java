package io.binrank.internal.aggregate.level;

import static java.util.Objects.requireNonNull;

import io.binrank.Internal;
import io.binrank.internal.source.cell.IntervalLabel;
import io.binrank.internal.source.cell.NumberStyle;
import io.binrank.internal.table.Interval;
import io.binrank.internal.table.LevelMeanings;
import io.binrank.internal.table.StratifiedTable;
import io.binrank.table.CountTable;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Parses the names of levels into the numbers and intervals that they stand for. It caches the levels that tables share. */
@Internal
public final class LevelReader {
    private final Set<String> withCommas;
    private final IdentityHashMap<List<String>, LevelMeanings> known = new IdentityHashMap<>();

    /** A reader that takes the comma in these labels as a decimal mark. */
    public LevelReader(List<String> decimalCommaLabels) {
        withCommas = Set.copyOf(decimalCommaLabels);
    }

    /** The table with the meanings of its levels, if they are all numbers or intervals in ascending order. */
    public StratifiedTable read(StratifiedTable table) {
        if (table.pooled() instanceof CountTable pooled) {
            return table.with(
                    pooled.overlaps()
                            ? new LevelMeanings(true, Map.of())
                            : known.computeIfAbsent(pooled.levels(), this::ofNames));
        }
        Collection<String> labels = table.pooled().labelsAtPoints().values();
        Set<Double> points = Set.copyOf(table.pooled().labelsAtPoints().keySet());
        if (labels.isEmpty()) {
            return table.with(ofLabels(labels, new double[0]));
        }
        double[] ends = table.pooled().sum(2, (level, sums) -> {
            boolean label = points.contains(level.value());
            sums.max(0, label ? -Double.MAX_VALUE : -level.value());
            sums.max(1, label ? -Double.MAX_VALUE : level.value());
        });
        return table.with(ofLabels(labels, new double[] {0 - ends[0], ends[1]}));
    }

    private LevelMeanings ofNames(List<String> names) {
        double[] numbers =
                names.stream().mapToDouble(LevelMeanings::plainNumber).toArray();
        LevelMeanings meanings = ofLabels(
                IntStream.range(0, numbers.length)
                        .filter(j -> Double.isNaN(numbers[j]))
                        .mapToObj(names::get)
                        .toList(),
                Arrays.stream(numbers)
                        .filter(number -> !Double.isNaN(number))
                        .sorted()
                        .toArray());
        IntFunction<Interval> level = j -> Double.isNaN(numbers[j])
                ? requireNonNull(meanings.labels().get(names.get(j)))
                : Interval.point(numbers[j]);
        // Levels that a user or a codebook named may be in any order, or be grades such as 1+ and 2+.
        return meanings.known()
                        && IntStream.range(0, numbers.length - 1)
                                .noneMatch(j -> names.get(j).endsWith("+"))
                        && IntStream.range(1, numbers.length)
                                .allMatch(j -> Interval.ORDER.compare(level.apply(j - 1), level.apply(j)) < 0)
                ? meanings
                : LevelMeanings.NONE;
    }

    private LevelMeanings ofLabels(Collection<String> labels, double[] numbers) {
        Map<String, IntervalLabel> parsed = new HashMap<>();
        for (String text : labels) {
            Optional<IntervalLabel> label =
                    IntervalLabel.parse(text, withCommas.contains(text) ? NumberStyle.COMMA : NumberStyle.POINT);
            if (label.isEmpty()) {
                return LevelMeanings.NONE;
            }
            parsed.put(text, label.get());
        }
        if (parsed.values().stream()
                        .map(IntervalLabel::unit)
                        .filter(unit -> !unit.isEmpty())
                        .distinct()
                        .count()
                > 1) {
            return LevelMeanings.NONE;
        }
        BandEnds ends = new BandEnds(parsed.values(), numbers);
        Map<String, Interval> intervals = new HashMap<>();
        parsed.forEach((text, label) -> intervals.put(text, ends.of(label)));
        return new LevelMeanings(true, intervals);
    }
}
