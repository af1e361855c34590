package io.binrank.internal.permutation.tail.particle;

import io.binrank.internal.permutation.statistic.Margins;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.rng.core.source64.XoShiRo256PlusPlus;

/**
 * Symmetric Metropolis proposals that move counts around a 2 x 2 subtable of a stratum (Diaconis and Sturmfels 1998), at a
 * cost that does not grow with the number of records.
 */
final class SubtableMoves {
    /** A step is up to 4, 2, 1 or 1/2 standard deviations under a smooth target, and down to 1/32 under a truncated one. */
    private static final double LONGEST_STEP = 4;

    private static final int SCALES = 3;
    private static final int TRUNCATED_SCALES = 8;

    private final ChainState table;
    private final int[] levels;
    private final int[] groups;
    private final int largestLevel;
    private final int largestGroup;

    private int a;
    private int b;
    private int from;
    private int to;
    private double amount;

    /** Each level is given as the index of its first cell, in the order in which the statistic finds levels alike. */
    SubtableMoves(ChainState table, Margins margins, int[] levels, int[] groups) {
        this.table = table;
        this.levels = levels;
        this.groups = groups;
        int width = margins.groupTotals().length;
        largestLevel = firstGreatest(levels.length, j -> margins.levelTotals()[(levels[j] - margins.offset()) / width]);
        largestGroup = firstGreatest(groups.length, k -> margins.groupTotals()[groups[k]]);
    }

    private static int firstGreatest(int count, IntToDoubleFunction size) {
        return IntStream.range(0, count)
                .reduce(0, (best, i) -> size.applyAsDouble(i) > size.applyAsDouble(best) ? i : best);
    }

    /**
     * Picks a move, without making it. A quarter of the moves go through the largest group, and a quarter through the largest
     * level, since those have records to spare when the others have none. A quarter are between neighbouring levels.
     *
     * @return the change of the table's null log-probability; minus infinity if the move is impossible
     */
    double propose(XoShiRo256PlusPlus random, double inverseTemperature, boolean truncated) {
        long bits = random.nextLong();
        long choices = random.nextLong();
        int first = (choices & 3) == 0 ? largestGroup : RandomIndex.below(bits, groups.length);
        a = groups[first];
        b = groups[RandomIndex.otherThan(bits << 16, groups.length, first)];
        int kind = (int) (choices >>> 2) & 3;
        int one = kind == 0 ? largestLevel : RandomIndex.below(bits << 32, levels.length - (kind == 1 ? 1 : 0));
        int another = kind == 1 ? one + 1 : RandomIndex.otherThan(bits << 48, levels.length, one);
        boolean up = (choices & 16) == 0;
        from = levels[up ? one : another];
        to = levels[up ? another : one];
        double most = Math.min(table.count(a, from), table.count(b, to));
        if (most == 0) {
            return Double.NEGATIVE_INFINITY;
        }
        // The subtable's own margins set the length of the step. The move keeps them, so the way back is as likely.
        double ofA = table.count(a, from) + table.count(a, to);
        double ofB = table.count(b, from) + table.count(b, to);
        double inFrom = table.count(a, from) + table.count(b, from);
        double total = ofA + ofB;
        double inTo = total - inFrom;
        double deviation = Math.sqrt(ofA * ofB * inFrom * inTo / (total * total * total * inverseTemperature));
        double longest = Math.min(LONGEST_STEP * deviation, Math.min(Math.min(ofA, ofB), Math.min(inFrom, inTo)))
                / (1 << RandomIndex.below(choices << 40, truncated ? TRUNCATED_SCALES : SCALES));
        amount = 1 + Math.floor(longest * (choices >>> 24) * 0x1p-40);
        return amount > most ? Double.NEGATIVE_INFINITY : table.logRatio(a, b, from, to, amount);
    }

    /** Makes the move that was proposed last. */
    void apply() {
        table.exchange(a, b, from, to, amount);
    }
}
