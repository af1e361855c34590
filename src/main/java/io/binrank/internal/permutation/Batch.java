package io.binrank.internal.permutation;

/**
 * Receives many drawn tables side by side. Within one table each draw waits for the one before; across tables the
 * processor can overlap them.
 */
interface Batch {
    /** The most tables that it holds. */
    int capacity();

    /** Forgets the tables. */
    void clear();

    /** Takes one cell of each of the first {@code tables} tables. */
    void cell(int stratum, int group, int level, double[] counts, int tables);

    /** Takes a group of one table as records, whose levels are {@code levels[from..to)}. */
    void records(int stratum, int group, int table, int[] levels, int from, int to);

    /** Gives this group whatever {@link #records} has left of the stratum, and so ends the stratum for that table. */
    void rest(int stratum, int group, int table);

    /** A batch that gives one statistic for each table. */
    interface Evaluated extends Batch {
        /** Writes the statistic of each of the first {@code tables} tables. */
        void evaluate(int tables, double[] statistics);
    }

    /** The batch that suits the problem's statistic. */
    static Evaluated of(PermutationProblem problem) {
        return problem.statistic() instanceof ScoreStatistic statistic
                ? SumBatch.overStrata(problem.tables(), statistic)
                : new CellBatch(problem);
    }
}
