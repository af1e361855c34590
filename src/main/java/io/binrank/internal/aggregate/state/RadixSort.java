package io.binrank.internal.aggregate.state;

import java.util.Arrays;

/**
 * Sorts doubles by least-significant-digit radix sort (Knuth, The Art of Computer Programming, section 5.2.5) on the highest 32 bits
 * in which they differ. The few that agree in those are left to the JDK, whose sort alone took a third of a run on raw values.
 */
final class RadixSort {
    private static final int LEAST_WORTH_IT = 2_048;
    private static final int DIGITS = 4;
    private static final int RADIX = 1 << Byte.SIZE;

    private RadixSort() {}

    /** Sorts {@code numbers[from..to)}, which has no NaN. */
    static void sort(double[] numbers, int from, int to) {
        long least = Long.MAX_VALUE;
        long most = Long.MIN_VALUE;
        boolean ascending = true;
        for (int i = from; i < to; i++) {
            long key = key(numbers[i]);
            ascending &= key >= most;
            least = Math.min(least, key);
            most = Math.max(most, key);
        }
        if (ascending || to - from < LEAST_WORTH_IT) {
            Arrays.sort(numbers, from, to);
            return;
        }
        int shift = Math.max(0, Long.SIZE - Long.numberOfLeadingZeros(most - least) - DIGITS * Byte.SIZE);
        double[] spare = new double[to - from];
        for (int digit = 0; digit < DIGITS; digit += 2) {
            distribute(numbers, from, spare, 0, spare.length, least, shift + digit * Byte.SIZE);
            distribute(spare, 0, numbers, from, spare.length, least, shift + (digit + 1) * Byte.SIZE);
        }
        for (int start = from, end = from + 1; end <= to; end++) {
            if (end == to || (key(numbers[end]) - least) >>> shift != (key(numbers[start]) - least) >>> shift) {
                if (end - start > 1) {
                    Arrays.sort(numbers, start, end);
                }
                start = end;
            }
        }
    }

    private static void distribute(
            double[] source, int from, double[] target, int first, int count, long least, int shift) {
        int[] next = new int[RADIX];
        for (int i = from; i < from + count; i++) {
            next[(int) ((key(source[i]) - least) >>> shift) & (RADIX - 1)]++;
        }
        for (int digit = 0, start = first; digit < RADIX; digit++) {
            int size = next[digit];
            next[digit] = start;
            start += size;
        }
        for (int i = from; i < from + count; i++) {
            target[next[(int) ((key(source[i]) - least) >>> shift) & (RADIX - 1)]++] = source[i];
        }
    }

    /** A long that sorts in the same order as the double. */
    private static long key(double number) {
        long bits = Double.doubleToRawLongBits(number);
        return bits ^ ((bits >> 63) >>> 1);
    }
}
