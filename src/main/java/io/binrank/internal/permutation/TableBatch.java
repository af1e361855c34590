package io.binrank.internal.permutation;

import io.binrank.internal.permutation.statistic.ScoreStatistic;

/**
 * Accumulates several random tables as a sampler draws them side by side. Within one table each draw depends on the one before, but
 * across tables the processor can overlap them.
 */
interface TableBatch {
    /** The most tables that it holds. */
    int capacity();

    void clear();

    /** Records one cell's count in each of the first {@code tables} tables. */
    void addCell(int stratum, int group, int level, double[] counts, int tables);

    /** Records one group of one table from its records' levels, {@code levels[from..to)}. */
    void addRecords(int stratum, int group, int table, int[] levels, int from, int to);

    /** Records one group of one table from the bit mask of its records. The levels of all records are the same in every call. */
    void addMembers(int stratum, int group, int table, long[] mask, int[] levelOfRecord);

    /** Assigns to this group all of the stratum that no other has, which completes the stratum in that table. */
    void addRemainder(int stratum, int group, int table);

    /** Writes the statistic of each of the first {@code tables} tables. */
    void evaluate(int tables, double[] statistics);

    /** The batch that suits the problem's statistic. */
    static TableBatch of(PermutationProblem problem) {
        return problem.statistic() instanceof ScoreStatistic statistic
                ? ScoreSumBatch.overStrata(problem.tables(), statistic)
                : new CellBatch(problem);
    }
}
