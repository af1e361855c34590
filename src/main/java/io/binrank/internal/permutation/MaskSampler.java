package io.binrank.internal.permutation;

import io.binrank.internal.permutation.statistic.Margins;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.core.source64.XoShiRo256PlusPlus;

/**
 * Draws a table by halving the groups again and again, with each set of records as a bit mask. A half starts as random bits of about
 * its share, and random members are then moved until it has its size. No step favours any record, so every division is equally
 * likely. It suits a few large groups of nearly untied data. See docs/method.md, "The permutation distribution".
 */
final class MaskSampler implements StratumSampler {
    private static final int MOST_RECORDS_OF_ALL_STRATA = 1 << 20;
    private static final int MOST_GROUPS = 64;

    /** With fewer records a shuffle is about as quick. */
    private static final int LEAST_RECORDS = 200;

    private static final int MOST_DIGITS = 8;
    private static final double STEPS_PER_RANDOM_WORD = 1;
    private static final double STEPS_PER_SUMMED_WORD = 9;
    private static final double STEPS_PER_TRY = 1.5;
    private static final double STEPS_PER_DIVISION = 40;

    /**
     * Moves {@code size} of the records of one group's mask to another's. Each mask then stands for fewer groups.
     *
     * @param share the chance of a record to be moved at first, in units of 2^-digits
     */
    private record Division(int from, int to, int size, int share, int digits, double steps) {}

    private final int stratum;
    private final List<Division> divisions;
    private final int[] groups;
    private final int records;
    private final int words;
    private final int indexBits;
    private final int[] levelOfRecord;

    /** Each group's records as a bit mask. It is padded with zeros to a power of two, so that a few random bits pick a position. */
    private final long[][] masks;

    MaskSampler(int stratum, Margins margins) {
        this.stratum = stratum;
        records = (int) margins.total();
        words = Math.floorDiv(records - 1, Long.SIZE) + 1;
        indexBits = indexBits(records);
        groups = filledGroups(margins);
        divisions = divisions(margins, groups);
        levelOfRecord = new int[records];
        margins.fillLevels(levelOfRecord);
        masks = new long[margins.groupTotals().length][(1 << indexBits) / Long.SIZE];
    }

    static double steps(Margins margins, double recordsOfAllStrata) {
        int[] groups = filledGroups(margins);
        return recordsOfAllStrata > MOST_RECORDS_OF_ALL_STRATA
                        || groups.length > MOST_GROUPS
                        || groups.length < 2
                        || margins.total() < LEAST_RECORDS
                ? Double.POSITIVE_INFINITY
                : divisions(margins, groups).stream()
                        .mapToDouble(Division::steps)
                        .sum();
    }

    @Override
    public void draw(XoShiRo256PlusPlus random, TableBatch batch, int tables) {
        for (int t = 0; t < tables; t++) {
            Arrays.fill(masks[groups[0]], 0, words, -1L);
            masks[groups[0]][words - 1] >>>= -records;
            for (Division division : divisions) {
                divide(random, division);
            }
            for (int k = 1; k < groups.length; k++) {
                batch.addMembers(stratum, groups[k], t, masks[groups[k]], levelOfRecord);
            }
            batch.addRemainder(stratum, groups[0], t);
        }
    }

    private void divide(XoShiRo256PlusPlus random, Division division) {
        long[] from = masks[division.from];
        long[] to = masks[division.to];
        Arrays.fill(to, 0, words, 0);
        // From the last binary digit of the share to the first: OR halves the chance of a zero, and AND that of a one.
        for (int digit = 0; digit < division.digits; digit++) {
            long one = -(division.share >>> digit & 1);
            for (int w = 0; w < words; w++) {
                long bits = random.nextLong();
                to[w] = (to[w] & bits) | (one & (to[w] | bits));
            }
        }
        int excess = -division.size;
        for (int w = 0; w < words; w++) {
            to[w] &= from[w];
            excess += Long.bitCount(to[w]);
        }
        // The side that has too many members loses some, and the other takes all the rest.
        long flip = excess < 0 ? -1 : 0;
        for (int w = 0; w < words; w++) {
            to[w] ^= from[w] & flip;
        }
        remove(random, to, Math.abs(excess));
        for (int w = 0; w < words; w++) {
            to[w] ^= from[w] & flip;
            from[w] ^= to[w];
        }
    }

    /** Tries random positions until this many members have been removed. A miss removes nothing, without a branch. */
    private void remove(XoShiRo256PlusPlus random, long[] mask, int members) {
        int lastWord = mask.length - 1;
        for (int left = members; left > 0; ) {
            long positions = random.nextLong();
            for (int bits = indexBits; bits <= Long.SIZE && left > 0; bits += indexBits, positions >>>= indexBits) {
                int word = (int) (positions >>> 6) & lastWord;
                long member = mask[word] & (1L << positions);
                mask[word] ^= member;
                left -= Long.bitCount(member);
            }
        }
    }

    private static int indexBits(double records) {
        return Math.max(6, Long.SIZE - Long.numberOfLeadingZeros((long) records - 1));
    }

    /** The groups that hold records, largest first. */
    private static int[] filledGroups(Margins margins) {
        int[] ascending = margins.filledGroupsBySize();
        return IntStream.range(0, ascending.length)
                .map(i -> ascending[ascending.length - 1 - i])
                .toArray();
    }

    /** Divides the records in the first group's mask among the groups. Each group joins the half that is lighter so far. */
    private static List<Division> divisions(Margins margins, int[] groups) {
        if (groups.length < 2) {
            return List.of();
        }
        List<IntStream.Builder> halves = List.of(IntStream.builder(), IntStream.builder());
        double[] sizes = new double[2];
        for (int group : groups) {
            int half = sizes[1] < sizes[0] ? 1 : 0;
            halves.get(half).add(group);
            sizes[half] += margins.groupTotals()[group];
        }
        Division first = IntStream.rangeClosed(0, MOST_DIGITS)
                .mapToObj(digits -> division(groups, sizes[0], sizes[1], digits, margins.total()))
                .min(Comparator.comparingDouble(Division::steps))
                .orElseThrow();
        return Stream.concat(
                        Stream.of(first),
                        halves.stream()
                                .flatMap(half -> divisions(margins, half.build().toArray()).stream()))
                .toList();
    }

    /** More digits cost more random words, and leave fewer members to be moved one by one. */
    private static Division division(int[] groups, double kept, double size, int digits, double records) {
        double all = kept + size;
        int share = (int) Math.min((1 << digits) - 1, Math.round(size / all * (1 << digits)));
        double chance = (double) share / (1 << digits);
        double excess = chance * all - size;
        double spread = 0.4 * Math.sqrt(all * chance * (1 - chance));
        double tries = (1L << indexBits(records))
                * ((Math.max(0, excess) + spread) / size + (Math.max(0, -excess) + spread) / kept);
        double steps = STEPS_PER_DIVISION
                + Math.ceil(records / Long.SIZE) * (STEPS_PER_RANDOM_WORD * digits + STEPS_PER_SUMMED_WORD)
                + STEPS_PER_TRY * tries;
        return new Division(groups[0], groups[1], (int) size, share, digits, steps);
    }
}
