package io.binrank.internal.permutation;

/** The sum of the scores of any set of records, by looking up a few bits of its mask at a time (the method of the Four Russians). */
final class SubsetSums {
    /** Up to here a table for each byte of a mask stays in the processor's cache. Past it, each half byte has one. */
    private static final int MOST_RECORDS_BY_BYTES = 2_048;

    private final int bits;
    private final int words;
    private final double[] sums;

    SubsetSums(double[] scores, int[] levelOfRecord, double recordsOfAllStrata) {
        bits = recordsOfAllStrata <= MOST_RECORDS_BY_BYTES ? 8 : 4;
        words = Math.floorDiv(levelOfRecord.length - 1, Long.SIZE) + 1;
        sums = new double[(words * Long.SIZE / bits) << bits];
        for (int at = 0; at < sums.length; at++) {
            int members = at & ((1 << bits) - 1);
            int lowest = (at >>> bits) * bits + Integer.numberOfTrailingZeros(members);
            if (members != 0 && lowest < levelOfRecord.length) {
                sums[at] = sums[at & (at - 1)] + scores[levelOfRecord[lowest]];
            }
        }
    }

    double of(long[] mask) {
        double sum = 0;
        for (int w = 0; w < words; w++) {
            sum += bits == 8
                    ? eight(mask[w], w << 11, 8)
                    : eight(mask[w], w << 8, 4) + eight(mask[w] >>> 32, (w << 8) + 128, 4);
        }
        return sum;
    }

    /** Eight look-ups, added as a tree so that the additions overlap. */
    private double eight(long word, int first, int width) {
        return ((one(word, first, width, 0) + one(word, first, width, 1))
                        + (one(word, first, width, 2) + one(word, first, width, 3)))
                + ((one(word, first, width, 4) + one(word, first, width, 5))
                        + (one(word, first, width, 6) + one(word, first, width, 7)));
    }

    private double one(long word, int first, int width, int part) {
        return sums[first + (part << width) + ((int) (word >>> (part * width)) & ((1 << width) - 1))];
    }
}
