package io.binrank.internal.permutation;

import java.util.List;
import java.util.stream.IntStream;

/** A batch that keeps each group's sum of scores in each stratum apart, for contrasts whose weights differ between strata. */
final class StratumSums implements Batch {
    /** The most sums of all tables together: 32 MB. */
    private static final int MOST_SUMS = 1 << 22;

    private final List<SumBatch> strata;

    StratumSums(FlatTables tables, ScoreStatistic statistic) {
        long sums = (long) tables.strata().size() * tables.groups();
        int capacity = (int) Math.max(1, Math.min(SumBatch.CAPACITY, MOST_SUMS / sums));
        strata = IntStream.range(0, tables.strata().size())
                .mapToObj(s -> new SumBatch(statistic, tables.groups(), capacity))
                .toList();
    }

    /** The batch whose first table is the observed one. */
    static StratumSums of(FlatTables tables, ScoreStatistic statistic) {
        StratumSums batch = new StratumSums(tables, statistic);
        for (int s = 0; s < tables.strata().size(); s++) {
            Margins margins = tables.strata().get(s);
            for (int j = 0; j < margins.levels().length; j++) {
                for (int k = 0; k < tables.groups(); k++) {
                    batch.cell(s, k, j, new double[] {tables.cells()[margins.cell(k, j)]}, 1);
                }
            }
        }
        return batch;
    }

    /** One sum of each table. */
    double[] of(int stratum, int group) {
        return strata.get(stratum).sums()[group];
    }

    @Override
    public int capacity() {
        return strata.get(0).capacity();
    }

    @Override
    public void clear() {
        strata.forEach(SumBatch::clear);
    }

    @Override
    public void cell(int stratum, int group, int level, double[] counts, int tables) {
        strata.get(stratum).cell(stratum, group, level, counts, tables);
    }

    @Override
    public void records(int stratum, int group, int table, int[] levels, int from, int to) {
        strata.get(stratum).records(stratum, group, table, levels, from, to);
    }

    @Override
    public void rest(int stratum, int group, int table) {
        strata.get(stratum).rest(stratum, group, table);
    }
}
