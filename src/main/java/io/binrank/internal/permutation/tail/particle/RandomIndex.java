package io.binrank.internal.permutation.tail.particle;

/** Random indices from random bits. The chains need their proposals to be symmetric, and not exactly uniform. */
final class RandomIndex {
    private RandomIndex() {}

    /** One of 0 to {@code size - 1}, from the highest bits. */
    static int below(long bits, int size) {
        return (int) (((bits >>> 32) * size) >>> 32);
    }

    /** One of 0 to {@code size - 1} other than {@code taken}, from the highest bits. */
    static int otherThan(long bits, int size, int taken) {
        int drawn = below(bits, size - 1);
        return drawn < taken ? drawn : drawn + 1;
    }
}
