package io.binrank.internal.permutation;

import io.binrank.internal.permutation.statistic.FlatTables;
import io.binrank.internal.permutation.statistic.ScoreStatistic;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A batch that keeps only each group's sum of scores, either over all strata or for each one. */
final class ScoreSumBatch implements TableBatch {
    private static final int CAPACITY = 250;
    /** The most sums of all tables together: 32 MB. */
    private static final int MAX_SUMS = 1 << 22;

    private final ScoreStatistic statistic;
    /** The rows of sums that each stratum has, or 0 if all strata add into the same rows. */
    private final int rowsPerStratum;

    private final double[][] sums;

    /** The subset sums of each stratum that is drawn as bit masks, built on first use. */
    private final @Nullable SubsetSums[] subsets;

    private final double records;
    /** The scores dealt so far in the current stratum. They are centred, so the remainder is the negative of this. */
    private double dealt;

    private ScoreSumBatch(FlatTables tables, ScoreStatistic statistic, int rowsPerStratum, double[][] sums) {
        this.statistic = statistic;
        this.rowsPerStratum = rowsPerStratum;
        this.sums = sums;
        subsets = new SubsetSums[statistic.strata().size()];
        records = tables.total();
    }

    static ScoreSumBatch overStrata(FlatTables tables, ScoreStatistic statistic) {
        return new ScoreSumBatch(tables, statistic, 0, new double[tables.groupCount()][CAPACITY]);
    }

    /** A batch with each stratum's own sums, for contrasts whose weights differ between strata. Read it with {@link #sums}, not {@link #evaluate}. */
    static ScoreSumBatch byStratum(FlatTables tables, ScoreStatistic statistic) {
        int rows = tables.strata().size() * tables.groupCount();
        int capacity = Math.max(1, Math.min(CAPACITY, MAX_SUMS / rows));
        return new ScoreSumBatch(tables, statistic, tables.groupCount(), new double[rows][capacity]);
    }

    /** One group's sum in each table of the batch. */
    double[] sums(int stratum, int group) {
        return sums[stratum * rowsPerStratum + group];
    }

    @Override
    public int capacity() {
        return sums[0].length;
    }

    @Override
    public void clear() {
        for (double[] sum : sums) {
            Arrays.fill(sum, 0);
        }
    }

    @Override
    public void addCell(int stratum, int group, int level, double[] counts, int tables) {
        double score = statistic.scores()[stratum][level];
        double[] sum = sums(stratum, group);
        for (int t = 0; t < tables; t++) {
            sum[t] += score * counts[t];
        }
    }

    @Override
    public void addRecords(int stratum, int group, int table, int[] levels, int from, int to) {
        double[] scores = statistic.scores()[stratum];
        double even = 0;
        double odd = (to - from) % 2 == 0 ? 0 : scores[levels[to - 1]];
        for (int i = from; i + 1 < to; i += 2) {
            even += scores[levels[i]];
            odd += scores[levels[i + 1]];
        }
        sums(stratum, group)[table] += even + odd;
        dealt += even + odd;
    }

    @Override
    public void addMembers(int stratum, int group, int table, long[] mask, int[] levelOfRecord) {
        SubsetSums own = subsets[stratum];
        if (own == null) {
            own = SubsetSums.of(statistic.scores()[stratum], levelOfRecord, records);
            subsets[stratum] = own;
        }
        double sum = own.of(mask);
        sums(stratum, group)[table] += sum;
        dealt += sum;
    }

    @Override
    public void addRemainder(int stratum, int group, int table) {
        sums(stratum, group)[table] -= dealt;
        dealt = 0;
    }

    @Override
    public void evaluate(int tables, double[] statistics) {
        statistic.form().of(sums, tables, statistics);
    }
}
