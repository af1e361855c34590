package io.binrank.internal.table;

import io.binrank.Internal;
import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/** Stable sorts of positions in primitive arrays. */
@Internal
public final class IndexSort {
    private IndexSort() {}

    /**
     * The positions of the first {@code size} numbers, in ascending order of number. It is a natural merge sort (Knuth, The Art of Computer Programming, section
     * 5.2.4), so numbers that come as a few ascending stretches take a few passes.
     */
    public static int[] order(double[] numbers, int size) {
        int[] ends = IntStream.rangeClosed(1, size)
                .filter(i -> i == size || numbers[i] < numbers[i - 1])
                .toArray();
        double[][] keys = {Arrays.copyOf(numbers, size), new double[size]};
        int[][] order = {IntStream.range(0, size).toArray(), new int[size]};
        int source = 0;
        for (int stretches = ends.length; stretches > 1; stretches = (stretches + 1) / 2, source ^= 1) {
            for (int s = 0, from = 0; s < stretches; s += 2) {
                int to = ends[Math.min(s + 1, stretches - 1)];
                merge(keys[source], order[source], keys[source ^ 1], order[source ^ 1], from, ends[s], to);
                ends[s / 2] = to;
                from = to;
            }
        }
        return order[source];
    }

    private static void merge(
            double[] keys, int[] order, double[] keysOut, int[] orderOut, int from, int middle, int to) {
        int left = from;
        int right = middle;
        int at = from;
        while (left < middle && right < to) {
            // Arithmetic in place of a branch, which could not be predicted.
            int fromRight = keys[right] < keys[left] ? 1 : 0;
            int next = left + ((right - left) & -fromRight);
            keysOut[at] = keys[next];
            orderOut[at++] = order[next];
            right += fromRight;
            left += 1 - fromRight;
        }
        int rest = left < middle ? left : right;
        System.arraycopy(keys, rest, keysOut, at, to - at);
        System.arraycopy(order, rest, orderOut, at, to - at);
    }

    /** Some positions in the order of their keys, which are below a bound. It is a counting sort. */
    public static int[] byKey(int[] positions, IntUnaryOperator key, int bound) {
        int[] next = new int[bound + 1];
        for (int position : positions) {
            next[key.applyAsInt(position) + 1]++;
        }
        for (int i = 1; i < next.length; i++) {
            next[i] += next[i - 1];
        }
        int[] sorted = new int[positions.length];
        for (int position : positions) {
            sorted[next[key.applyAsInt(position)]++] = position;
        }
        return sorted;
    }
}
