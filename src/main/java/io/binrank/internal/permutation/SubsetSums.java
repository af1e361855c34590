package io.binrank.internal.permutation;

import java.util.stream.IntStream;

/** The sum of the scores of any set of one stratum's records, from its bit mask. */
sealed interface SubsetSums {
    /** Up to this many records, a look-up table for each byte of a mask fits the processor's cache. With more, each half byte has one. */
    int MOST_RECORDS_BY_BYTES = 2_048;

    double of(long[] mask);

    /**
     * The summer for these scores: by bit counts if the scores rise in equal steps, to rounding, as the ranks of untied records do; and
     * otherwise by look-up.
     */
    static SubsetSums of(double[] scores, int[] levelOfRecord, double recordsOfAllStrata) {
        int last = levelOfRecord.length - 1;
        int words = last / Long.SIZE + 1;
        double first = scores[levelOfRecord[0]];
        double step = (scores[levelOfRecord[last]] - first) / last;
        double rounding = 8 * Math.ulp(step * last);
        if (IntStream.rangeClosed(0, last)
                .allMatch(i -> Math.abs(first + step * i - scores[levelOfRecord[i]]) <= rounding)) {
            return new BitCounts(words, last, step);
        }
        int bits = recordsOfAllStrata <= MOST_RECORDS_BY_BYTES ? 8 : 4;
        double[] sums = new double[(words * Long.SIZE / bits) << bits];
        for (int at = 0; at < sums.length; at++) {
            int members = at & ((1 << bits) - 1);
            int lowest = (at >>> bits) * bits + Integer.numberOfTrailingZeros(members);
            if (members != 0 && lowest <= last) {
                sums[at] = sums[at & (at - 1)] + scores[levelOfRecord[lowest]];
            }
        }
        return new LookUp(words, bits, sums);
    }

    /** Adds up the positions of the members, a binary digit at a time. The scores are centred, so the middle position has 0. */
    record BitCounts(int words, int last, double step) implements SubsetSums {
        @Override
        public double of(long[] mask) {
            long twice = 0;
            for (int w = 0; w < words; w++) {
                long word = mask[w];
                int within = Long.bitCount(word & 0xAAAAAAAAAAAAAAAAL)
                        + 2 * Long.bitCount(word & 0xCCCCCCCCCCCCCCCCL)
                        + 4 * Long.bitCount(word & 0xF0F0F0F0F0F0F0F0L)
                        + 8 * Long.bitCount(word & 0xFF00FF00FF00FF00L)
                        + 16 * Long.bitCount(word & 0xFFFF0000FFFF0000L)
                        + 32 * Long.bitCount(word & 0xFFFFFFFF00000000L);
                twice += 2L * within + (2L * Long.SIZE * w - last) * Long.bitCount(word);
            }
            return step / 2 * (double) twice;
        }
    }

    /** Looks up the sum for each value of each few bits of a mask (the method of the Four Russians). */
    record LookUp(int words, int bits, double[] sums) implements SubsetSums {
        @Override
        public double of(long[] mask) {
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
}
