package io.binrank.table;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.internal.table.Interval;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Points that divide the number line into levels. The lowest and the highest level have no outer bound. Cuts are immutable. */
public final class Cuts implements Serializable {
    private static final long serialVersionUID = 1L;

    /** The end of an interval that includes its cut. */
    public enum Closed {
        /** Intervals are {@code [a, b)}: a value on a cut goes to the higher level. */
        LEFT,
        /** Intervals are {@code (a, b]}: a value on a cut goes to the lower level. */
        RIGHT
    }

    private final double[] points;
    private final Closed closed;

    private Cuts(double[] points, Closed closed) {
        this.points = points;
        this.closed = closed;
    }

    /**
     * Cuts whose intervals are closed on the left.
     *
     * @param points the bounds between levels; n points give n + 1 levels
     * @throws InputException unless there is at least one point, and the points are finite and strictly ascending
     */
    public static Cuts at(double... points) {
        if (points.length == 0 || !Arrays.stream(points).allMatch(Double::isFinite)) {
            throw InputException.of("Cuts must be one or more finite numbers, such as 15,25,35. "
                    + "The lowest and highest intervals are open already.");
        }
        for (int i = 1; i < points.length; i++) {
            if (points[i] <= points[i - 1]) {
                throw InputException.of(
                        "Cuts must ascend, but %s follows %s. List each once, lowest first.",
                        Interval.number(points[i]), Interval.number(points[i - 1]));
            }
        }
        return new Cuts(Arrays.stream(points).map(point -> point + 0.0).toArray(), Closed.LEFT);
    }

    /**
     * Cuts at these points, with intervals closed at the given end.
     *
     * @param end the end of each interval that includes its cut
     */
    public Cuts with(Closed end) {
        return new Cuts(points, end);
    }

    /** A copy of the points, ascending. */
    public double[] points() {
        return points.clone();
    }

    /** The end at which the intervals are closed. */
    public Closed closed() {
        return closed;
    }

    /**
     * The level of a value, from 0 to the number of points.
     *
     * @param value any number, infinite ones included; NaN gives 0
     */
    public int levelOf(double value) {
        return pointsBelow(value, closed == Closed.LEFT);
    }

    /**
     * The level that holds the whole of an interval, if one does.
     *
     * @hidden
     */
    @Internal
    public OptionalInt levelOf(Interval interval) {
        int lowest = interval.lowClosed() ? levelOf(interval.low()) : pointsBelow(interval.low(), true);
        int highest = interval.highClosed() ? levelOf(interval.high()) : pointsBelow(interval.high(), false);
        return lowest == highest ? OptionalInt.of(lowest) : OptionalInt.empty();
    }

    /**
     * The levels, lowest first.
     *
     * @hidden
     */
    @Internal
    public List<Interval> intervals() {
        return IntStream.rangeClosed(0, points.length)
                .mapToObj(j -> new Interval(
                        j == 0 ? Double.NEGATIVE_INFINITY : points[j - 1],
                        j > 0 && closed == Closed.LEFT,
                        j == points.length ? Double.POSITIVE_INFINITY : points[j],
                        j < points.length && closed == Closed.RIGHT))
                .toList();
    }

    private int pointsBelow(double value, boolean orEqual) {
        double bound = orEqual ? value : Math.nextDown(value);
        int count = 0;
        for (int size = points.length; size > 1; ) {
            int half = size >>> 1;
            count += points[count + half - 1] <= bound ? half : 0;
            size -= half;
        }
        return count + (points[count] <= bound ? 1 : 0);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Cuts cuts && closed == cuts.closed && Arrays.equals(points, cuts.points);
    }

    @Override
    public int hashCode() {
        return 2 * Arrays.hashCode(points) + (closed == Closed.LEFT ? 0 : 1);
    }

    @Override
    public String toString() {
        return intervals().toString();
    }
}
