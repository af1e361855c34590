package io.binrank.internal.permutation;

import java.util.Arrays;

/** A batch that keeps only each group's sum of scores. */
final class SumBatch implements Batch.Evaluated {
    static final int CAPACITY = 250;

    private final ScoreStatistic statistic;
    private final double[][] sums;
    private double dealt;

    SumBatch(ScoreStatistic statistic, int groups, int capacity) {
        this.statistic = statistic;
        this.sums = new double[groups][capacity];
    }

    /** The sums, by group and then by table. */
    double[][] sums() {
        return sums;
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
    public void cell(int stratum, int group, int level, double[] counts, int tables) {
        double score = statistic.scores()[stratum][level];
        double[] sum = sums[group];
        for (int t = 0; t < tables; t++) {
            sum[t] += score * counts[t];
        }
    }

    @Override
    public void records(int stratum, int group, int table, int[] levels, int from, int to) {
        double[] scores = statistic.scores()[stratum];
        double even = 0;
        double odd = (to - from) % 2 == 0 ? 0 : scores[levels[to - 1]];
        for (int i = from; i + 1 < to; i += 2) {
            even += scores[levels[i]];
            odd += scores[levels[i + 1]];
        }
        sums[group][table] += even + odd;
        dealt += even + odd;
    }

    @Override
    public void rest(int stratum, int group, int table) {
        sums[group][table] -= dealt;
        dealt = 0;
    }

    @Override
    public void evaluate(int tables, double[] statistics) {
        statistic.form().of(sums, tables, statistics);
    }
}
