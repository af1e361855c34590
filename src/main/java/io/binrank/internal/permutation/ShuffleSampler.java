package io.binrank.internal.permutation;

import io.binrank.internal.math.Vectors;
import io.binrank.internal.permutation.statistic.Margins;
import java.util.Arrays;
import org.apache.commons.rng.core.source64.XoShiRo256PlusPlus;

/** Draws a table by a partial Fisher-Yates shuffle of the records, for all groups but the largest. It suits nearly untied data. */
final class ShuffleSampler implements StratumSampler {
    private static final double STEPS_PER_RECORD = 2.2;
    private static final int MAX_RECORDS = 1 << 22;

    private final int stratum;
    private final Margins margins;
    private final int[] groups;
    private final int[] levelOfRecord;

    ShuffleSampler(int stratum, Margins margins) {
        this.stratum = stratum;
        this.margins = margins;
        groups = Vectors.sortedIndices(margins.groupTotals());
        levelOfRecord = new int[(int) margins.total()];
    }

    static double steps(Margins margins) {
        double total = margins.total();
        double dealt = total - Arrays.stream(margins.groupTotals()).max().orElse(0);
        return total > MAX_RECORDS
                ? Double.POSITIVE_INFINITY
                : STEPS_PER_RECORD * dealt + 4.0 * margins.groupTotals().length + total / ResampleBlocks.SIZE;
    }

    @Override
    public void restart() {
        margins.fillLevels(levelOfRecord);
    }

    @Override
    public void draw(XoShiRo256PlusPlus random, TableBatch batch, int tables) {
        int largest = groups[groups.length - 1];
        int dealt = levelOfRecord.length - (int) margins.groupTotals()[largest];
        for (int t = 0; t < tables; t++) {
            shuffle(random, levelOfRecord, dealt);
            int from = 0;
            for (int k = 0; k < groups.length - 1; k++) {
                int to = from + (int) margins.groupTotals()[groups[k]];
                batch.addRecords(stratum, groups[k], t, levelOfRecord, from, to);
                from = to;
            }
            batch.addRemainder(stratum, largest, t);
        }
    }

    private static void shuffle(XoShiRo256PlusPlus random, int[] records, int count) {
        for (int i = 0; i < count; i++) {
            // The high word of the product is uniform on the remaining records, to one part in 2^41.
            int other = i + (int) Math.multiplyHigh(random.nextLong() >>> 1, (long) (records.length - i) << 1);
            int level = records[other];
            records[other] = records[i];
            records[i] = level;
        }
    }
}
