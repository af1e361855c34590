package io.binrank.internal.permutation.tail;

/** Turns random bits into choices. The chains need their proposals to be symmetric, and not exactly uniform. */
final class Draws {
    private Draws() {}

    /** One of 0 to {@code size - 1}, from the highest bits. */
    static int below(long bits, int size) {
        return (int) (((bits >>> 32) * size) >>> 32);
    }

    /** One of 0 to {@code size - 1} other than {@code taken}, from the highest bits. */
    static int other(long bits, int size, int taken) {
        int drawn = below(bits, size - 1);
        return drawn < taken ? drawn : drawn + 1;
    }
}
