package io.binrank.internal.aggregate.level;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.internal.aggregate.IntervalText;
import io.binrank.internal.source.cell.IntervalLabel;
import io.binrank.internal.source.cell.Labels;
import io.binrank.internal.source.cell.NumberStyle;
import io.binrank.internal.table.Interval;
import io.binrank.internal.table.Overlaps;
import io.binrank.table.Cuts;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * The interval labels of a value column, in one analysis or in all, placed among its numbers. If no two overlap, and none holds a number,
 * any point inside a label can stand for it in the ordering.
 */
@Internal
public final class LevelScale implements Serializable {
    private static final long serialVersionUID = 1L;

    private record Placed(String text, IntervalLabel label, double point) implements Serializable {}

    private record Spelling(String text, NumberStyle style) implements Serializable {
        static Spelling of(IntervalText label) {
            return new Spelling(label.text(), label.style());
        }
    }

    private final String column;
    private int firstOverlap = -1;
    private final List<Placed> placed;
    private final Map<Spelling, Placed> bySpelling = new HashMap<>();
    private final Map<Double, String> names = new HashMap<>();

    /** The scale of these labels of a column. Two spellings of one interval are one level. */
    public LevelScale(String column, Collection<IntervalText> labels) {
        this.column = column;
        labels.forEach(label -> bySpelling.computeIfAbsent(Spelling.of(label), LevelScale::place));
        placed = bySpelling.values().stream()
                .sorted(Comparator.comparing((Placed p) -> p.label.interval(), Interval.ORDER)
                        .thenComparing(Placed::text))
                .toList();
        for (int i = 0; i < placed.size() && firstOverlap < 0; i++) {
            Placed here = placed.get(i);
            Placed before = placed.get(Math.max(0, i - 1));
            if (!before.label.interval().equals(here.label.interval()) && !before.label.precedes(here.label)) {
                firstOverlap = i;
            }
            names.putIfAbsent(here.point, here.text);
        }
    }

    private static Placed place(Spelling written) {
        IntervalLabel label =
                IntervalLabel.parse(written.text(), written.style()).orElseThrow();
        return new Placed(written.text(), label, representative(label.interval()));
    }

    /** The number that stands for an interval. */
    public static double representative(Interval interval) {
        return interval.isPoint()
                ? interval.low()
                : Double.isFinite(interval.low()) ? Math.nextUp(interval.low()) : Math.nextDown(interval.high());
    }

    /** Fails on a number inside a label, unless it is the one that stands for the label. */
    public void checkUnlessLabel(double number) {
        if (!names.containsKey(number)) {
            checked(number);
        }
    }

    /** The number that stands for one of the labels. */
    public double pointOf(IntervalText label) {
        return Objects.requireNonNull(bySpelling.get(Spelling.of(label))).point;
    }

    /** Whether the labels and these numbers all have a common order. */
    boolean isOrdered(double... numbers) {
        return firstOverlap < 0
                && (placed.isEmpty() || Arrays.stream(numbers).allMatch(number -> holderOf(number) < 0));
    }

    /** Returns this scale, or fails if its labels overlap. */
    LevelScale ordered() {
        if (firstOverlap >= 0) {
            throw overlap(placed.get(firstOverlap - 1).text, placed.get(firstOverlap).text);
        }
        return this;
    }

    /** Returns the number, or fails if it lies inside a label. */
    double checked(double number) {
        int holder = holderOf(number);
        if (holder >= 0) {
            throw overlap(placed.get(holder).text, Interval.number(number));
        }
        return number;
    }

    private int holderOf(double number) {
        int from = 0;
        int to = placed.size();
        Interval point = Interval.point(number);
        while (from < to) {
            int middle = (from + to) >>> 1;
            Interval interval = placed.get(middle).label.interval();
            if (interval.isBelow(point)) {
                from = middle + 1;
            } else if (point.isBelow(interval)) {
                to = middle;
            } else {
                return middle;
            }
        }
        return -1;
    }

    /** The name of the level at a point. */
    public String name(double point) {
        String name = names.get(point);
        return name != null ? name : Interval.number(point);
    }

    /** Whether the point stands for a label with no upper end. */
    public boolean isOpenAbove(double point) {
        return placed.stream()
                .anyMatch(one -> one.point == point
                        && Double.isInfinite(one.label.interval().high()));
    }

    /** The name of each label, by its point. */
    public Map<Double, String> labels() {
        return Collections.unmodifiableMap(names);
    }

    /** A cut at the level at this point: its lower bound if intervals are closed on the left, and else its upper. */
    double cutAt(double point, Cuts.Closed closed) {
        return placed.stream()
                .filter(label -> label.point == point)
                .map(label -> {
                    if (label.label.isOffScale()) {
                        throw InputException.of(
                                "A quantile falls at %s, which has no bound to cut at. Give the {cuts} themselves.",
                                Labels.quote(label.text));
                    }
                    return label.label.interval();
                })
                .map(interval -> closed == Cuts.Closed.LEFT ? interval.low() : interval.high())
                .findFirst()
                .orElse(point);
    }

    /** The error for two levels that overlap. Its advice on cuts uses the labels alone, and assumes that some numbers lie above them. */
    private InputException overlap(String first, String second) {
        List<IntervalText> labels = bySpelling.keySet().stream()
                .map(own -> new IntervalText(column, List.of(), own.text, own.style))
                .toList();
        List<Interval> sets = new ArrayList<>(new OverlappingLevels(column, labels, new double[0]).intervals());
        double top = sets.stream().mapToDouble(Interval::high).max().orElseThrow();
        if (Double.isFinite(top) && sets.stream().noneMatch(set -> set.high() == top && set.highClosed())) {
            sets.add(Interval.point(top));
        }
        return InputException.of(
                "%s and %s in column %s overlap, but this needs levels with a common order. %s If they are grades, give their order with {levels}.",
                Labels.quote(first), Labels.quote(second), Labels.quote(column), Overlaps.advice(sets));
    }
}
