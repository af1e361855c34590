package io.binrank.internal.inference.interval;

import io.binrank.internal.table.Interval;
import io.binrank.internal.table.SortedRun;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/**
 * The innermost intervals of some sets: each lower end that is followed directly by an upper end (Turnbull 1976). Only these can
 * carry mass.
 *
 * @param held which of them each set holds
 */
record InnermostIntervals(List<Interval> intervals, Runs held) {
    /** The kinds of end, in their order at one number. */
    private static final int OPEN_UPPER = 0;

    private static final int CLOSED_LOWER = 1;
    private static final int CLOSED_UPPER = 2;
    private static final int OPEN_LOWER = 3;

    static InnermostIntervals of(List<Interval> sets) {
        double[] numbers = new double[2 * sets.size()];
        Arrays.setAll(
                numbers,
                i -> (i % 2 == 0 ? sets.get(i / 2).low() : sets.get(i / 2).high()) + 0.0);
        Arrays.sort(numbers);
        int[] lower = sets.stream()
                .mapToInt(set -> 4 * SortedRun.firstAtLeast(numbers, set.low() + 0.0)
                        + (set.lowClosed() ? CLOSED_LOWER : OPEN_LOWER))
                .toArray();
        int[] upper = sets.stream()
                .mapToInt(set -> 4 * SortedRun.firstAtLeast(numbers, set.high() + 0.0)
                        + (set.highClosed() ? CLOSED_UPPER : OPEN_UPPER))
                .toArray();
        BitSet ends = new BitSet();
        Arrays.stream(lower).forEach(ends::set);
        Arrays.stream(upper).forEach(ends::set);

        List<Interval> innermost = new ArrayList<>();
        int[] finished = new int[4 * numbers.length];
        for (int last = 0, end = ends.nextSetBit(0); end >= 0; last = end, end = ends.nextSetBit(end + 1)) {
            if (last % 2 == 1 && end % 2 == 0) {
                innermost.add(new Interval(
                        numbers[last / 4], last % 4 == CLOSED_LOWER, numbers[end / 4], end % 4 == CLOSED_UPPER));
            }
            finished[end] = innermost.size();
        }
        int[] from = Arrays.stream(lower).map(end -> finished[end]).toArray();
        int[] to = Arrays.stream(upper).map(end -> finished[end]).toArray();
        return new InnermostIntervals(innermost, new Runs(from, to, innermost.size()));
    }
}
