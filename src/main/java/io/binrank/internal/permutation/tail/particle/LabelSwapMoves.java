package io.binrank.internal.permutation.tail.particle;

import io.binrank.internal.permutation.statistic.Margins;
import java.util.Arrays;
import org.apache.commons.rng.core.source64.XoShiRo256PlusPlus;

/**
 * Metropolis proposals that swap the group labels of a stratum's records, listed in the order of their levels. Each is its
 * own inverse, and all labellings are equally likely, so under the null distribution none is rejected.
 */
final class LabelSwapMoves {
    private final ChainState table;
    private final int[] levels;
    private final int[] groups;
    private final int[] levelOf;
    private final int[] groupOf;
    private final int scales;
    private int[] journal = new int[32];
    private int logged;

    /** Each level is given as the index of its first cell, in the order in which the statistic finds levels alike. */
    LabelSwapMoves(ChainState table, Margins margins, int[] levels, int[] groups) {
        this.table = table;
        this.levels = levels;
        this.groups = groups;
        levelOf = new int[(int) margins.total()];
        groupOf = new int[levelOf.length];
        scales = Integer.SIZE - Integer.numberOfLeadingZeros(levelOf.length - 1);
    }

    int records() {
        return levelOf.length;
    }

    /** Reads the records off the table. Within a level every order of them is equally likely. */
    void load(XoShiRo256PlusPlus random) {
        int at = 0;
        for (int level : levels) {
            int first = at;
            for (int group : groups) {
                for (int left = (int) table.count(group, level); left > 0; left--, at++) {
                    int other = at == first ? at : first + RandomIndex.below(random.nextLong(), at - first + 1);
                    groupOf[at] = groupOf[other];
                    groupOf[other] = group;
                    levelOf[at] = level;
                }
            }
        }
        logged = 0;
    }

    /**
     * Swaps the groups of two records, at a distance in rank that is about log-uniform: near swaps are accepted deep in the
     * tail, and far ones mix quickly elsewhere.
     *
     * @return the change of the table's null log-probability if {@code heated}, or else 0
     */
    double swap(XoShiRo256PlusPlus random, boolean heated) {
        long bits = random.nextLong();
        int longest = Math.min(levelOf.length - 1, 2 << RandomIndex.below(bits << 48, scales));
        int distance = 1 + RandomIndex.below(random.nextLong(), longest);
        int first = RandomIndex.below(bits, levelOf.length - distance);
        return swap(first, first + distance, heated);
    }

    /**
     * Reverses the sequence in which the records of two groups follow each other. Separated groups of any sizes change
     * places, so this crosses from one mode of the tail to another.
     *
     * @return the change of the table's null log-probability if {@code heated}, or else 0
     */
    double reverse(int a, int b, boolean heated) {
        double change = 0;
        for (int low = 0, high = groupOf.length - 1; low < high; ) {
            if (groupOf[low] != a && groupOf[low] != b) {
                low++;
            } else if (groupOf[high] != a && groupOf[high] != b) {
                high--;
            } else {
                change += swap(low++, high--, heated);
            }
        }
        return change;
    }

    /** Commits or rolls back the swaps of a proposal, in step with the table. */
    void endProposal(boolean accepted) {
        while (!accepted && logged > 0) {
            logged -= 2;
            relabel(journal[logged], journal[logged + 1]);
        }
        logged = 0;
    }

    private double swap(int first, int second, boolean heated) {
        int a = groupOf[first];
        int b = groupOf[second];
        if (a == b) {
            return 0;
        }
        if (logged == journal.length) {
            journal = Arrays.copyOf(journal, 2 * logged);
        }
        journal[logged++] = first;
        journal[logged++] = second;
        relabel(first, second);
        if (levelOf[first] == levelOf[second]) {
            return 0;
        }
        double change = heated ? table.logRatio(a, b, levelOf[first], levelOf[second], 1) : 0;
        table.exchange(a, b, levelOf[first], levelOf[second], 1);
        return change;
    }

    private void relabel(int first, int second) {
        int group = groupOf[first];
        groupOf[first] = groupOf[second];
        groupOf[second] = group;
    }
}
