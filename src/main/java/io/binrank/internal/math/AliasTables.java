package io.binrank.internal.math;

import io.binrank.Internal;
import java.util.Arrays;
import org.apache.commons.rng.core.source64.XoShiRo256PlusPlus;

/**
 * Hypergeometric sampling by Walker's (1977) alias method, for a cell whose parameters recur. A table is built when its
 * parameters are first met, so a draw does not depend on earlier ones. Counts below 10^-18 of the mode's probability are
 * left out. See docs/method.md, "The permutation distribution".
 *
 * <p>All tables share one array, which is what makes this faster than Commons RNG's sampler objects. Each parameter must
 * vary by less than 2^20, and the standard deviation must stay below {@link #LARGEST_DEVIATION}.
 */
@Internal
public final class AliasTables implements HypergeometricBatchSampler {
    /** Keeps a table within the 12 bits of an alias, with a margin. */
    public static final double LARGEST_DEVIATION = 64;

    /** The estimated work of one draw, in steps of about a nanosecond. */
    public static final double STEPS = 5;

    private static final int ALIAS_BITS = 12;
    private static final long ALIAS_MASK = (1 << ALIAS_BITS) - 1;
    private static final long KEY_MASK = (1 << 21) - 1;
    private static final double NEGLIGIBLE = 1e-18;

    /** Open addressing. A slot is a key, or 0 if free, and then the place and size of its table. */
    private long[] slots = new long[2 * 16];

    /** A table is its least count, then for each count a threshold in the high bits and an alias in the low ones. */
    private long[] entries = new long[64];

    private int tableCount;
    private int used;

    /** The estimated length of the table for a distribution of this variance. */
    public static double tableLength(double variance) {
        return 8 + 18 * Math.sqrt(variance);
    }

    @Override
    public void draw(
            XoShiRo256PlusPlus random, double[] total, double[] marked, double[] sample, double[] drawn, int count) {
        for (int i = 0; i < count; i++) {
            long key = Long.MIN_VALUE
                    | ((long) total[i] & KEY_MASK) << 42
                    | ((long) marked[i] & KEY_MASK) << 21
                    | ((long) sample[i] & KEY_MASK);
            int slot = find(key);
            if (slots[slot] == 0) {
                slot = add(key, total[i], marked[i], sample[i]);
            }
            int start = (int) (slots[slot + 1] >>> 32);
            long size = (int) slots[slot + 1];
            // The high word of the product picks an entry, and the low word is a fresh uniform number.
            long bits = random.nextLong() >>> 1;
            long own = Math.multiplyHigh(bits, size << 1);
            long entry = entries[start + 1 + (int) own];
            long toAlias = ((entry & ~ALIAS_MASK) - 1 - ((bits * size) & Long.MAX_VALUE)) >> 63;
            drawn[i] = (double) (entries[start] + (own ^ ((own ^ (entry & ALIAS_MASK)) & toAlias)));
        }
    }

    private int find(long key) {
        int mask = slots.length - 2;
        int slot = (int) ((key * 0x9E3779B97F4A7C15L) >>> Long.numberOfLeadingZeros(mask)) & mask;
        while (slots[slot] != key && slots[slot] != 0) {
            slot = (slot + 2) & mask;
        }
        return slot;
    }

    private int add(long key, double total, double marked, double sample) {
        if (++tableCount * 16 > slots.length) {
            long[] old = slots;
            slots = new long[2 * old.length];
            for (int i = 0; i < old.length; i += 2) {
                if (old[i] != 0) {
                    System.arraycopy(old, i, slots, find(old[i]), 2);
                }
            }
        }
        double least = Math.floor((marked + 1) * (sample + 1) / (total + 2));
        least = Math.max(Math.max(0, marked + sample - total), Math.min(least, Math.min(marked, sample)));
        double mass = 1;
        while (least > Math.max(0, marked + sample - total) && mass > NEGLIGIBLE) {
            mass /= DiscreteDistributions.hypergeometricRatio(--least, total, marked, sample);
        }
        double[] masses = new double[32];
        int size = 0;
        for (double previous = 0; mass > NEGLIGIBLE || mass > previous; size++) {
            masses = size < masses.length ? masses : Arrays.copyOf(masses, 2 * size);
            masses[size] = mass;
            previous = mass;
            mass *= DiscreteDistributions.hypergeometricRatio(least + size, total, marked, sample);
        }
        if (size > ALIAS_MASK) {
            throw new IllegalStateException("A law of " + size + " counts is too wide for an alias table");
        }
        if (used + size + 1 > entries.length) {
            entries = Arrays.copyOf(entries, 2 * (used + size + 1));
        }
        int slot = find(key);
        slots[slot] = key;
        slots[slot + 1] = (long) used << 32 | size;
        entries[used] = (long) least;
        buildAliases(masses, size, used + 1);
        used += size + 1;
        return slot;
    }

    /** Vose's (1991) construction: each count of less than average mass is topped up from one of more. */
    private void buildAliases(double[] masses, int size, int start) {
        double sum = 0;
        for (int i = 0; i < size; i++) {
            sum += masses[i];
        }
        int[] stacks = new int[size];
        int light = 0;
        int heavy = size;
        for (int i = 0; i < size; i++) {
            masses[i] *= size / sum;
            stacks[masses[i] < 1 ? light++ : --heavy] = i;
            entries[start + i] = i;
        }
        while (light > 0 && heavy < size) {
            int taker = stacks[--light];
            int giver = stacks[heavy];
            entries[start + taker] = ((long) (masses[taker] * 0x1p63) & ~ALIAS_MASK) | giver;
            masses[giver] -= 1 - masses[taker];
            if (masses[giver] < 1) {
                stacks[light++] = stacks[heavy++];
            }
        }
    }
}
