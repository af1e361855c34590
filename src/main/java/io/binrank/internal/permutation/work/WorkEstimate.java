package io.binrank.internal.permutation.work;

import io.binrank.Internal;
import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The description and estimated cost of a computation. A step is about a nanosecond of one core, but costs are worked out from the
 * problem and never from a clock, so that a rerun makes the same choices.
 */
@Internal
public record WorkEstimate(String description, double steps) {
    private static final double STEPS_IN_A_PART = 5e7;
    private static final int MAX_PARTS = 1024;

    /** Items {@code from} up to, but not including, {@code to}. */
    public record Range(long from, long to) implements Serializable {}

    /** The number of parallel parts for this much work. */
    public int parts() {
        return (int) Math.max(1, Math.min(MAX_PARTS, steps / STEPS_IN_A_PART));
    }

    /** Divides a range of items into {@link #parts} nearly equal ranges, none of them empty. */
    public List<Range> divide(long from, long to) {
        long size = to - from;
        int parts = (int) Math.min(parts(), size);
        return IntStream.range(0, parts)
                .mapToObj(i -> new Range(from + size * i / parts, from + size * (i + 1) / parts))
                .toList();
    }
}
