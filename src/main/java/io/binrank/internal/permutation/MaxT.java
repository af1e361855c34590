package io.binrank.internal.permutation;

import io.binrank.Internal;
import io.binrank.internal.permutation.statistic.FlatTables;
import io.binrank.internal.permutation.statistic.Margins;
import io.binrank.internal.permutation.statistic.ScoreStatistic;
import io.binrank.internal.permutation.work.WorkEstimate;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;

/**
 * The joint test of contrasts of two groups' sums of scores. See docs/method.md, "Pairs".
 *
 * @param twoSided whether a contrast is compared by its absolute value
 */
@Internal
public record MaxT(FlatTables tables, ScoreStatistic statistic, List<Contrast> contrasts, boolean twoSided)
        implements JointTest {
    /** {@code scale} times the sum over strata of {@code (n_b sum_a - n_a sum_b) / (n_a + n_b)}, which has unit variance. */
    public record Contrast(int a, int b, double scale) implements Serializable {}

    @Override
    public double stepsPerDraw() {
        return StratumSampler.steps(tables, /* sumsAlone= */ true)
                + (2.0 + tables.strata().size()) * contrasts.size();
    }

    @Override
    public double[] observed() {
        ScoreSumBatch data = observedSums();
        return contrasts.stream()
                .mapToDouble(contrast -> evaluate(contrast, data, new double[1], 1)[0])
                .toArray();
    }

    /** A batch whose first table is the observed one, so that it rounds as the drawn ones do. */
    private ScoreSumBatch observedSums() {
        ScoreSumBatch batch = ScoreSumBatch.byStratum(tables, statistic);
        for (int s = 0; s < tables.strata().size(); s++) {
            Margins margins = tables.strata().get(s);
            for (int j = 0; j < margins.levelTotals().length; j++) {
                for (int k = 0; k < tables.groupCount(); k++) {
                    batch.addCell(s, k, j, new double[] {tables.cells()[margins.cellIndex(k, j)]}, 1);
                }
            }
        }
        return batch;
    }

    @Override
    public Exceedances draw(long seed, WorkEstimate.Range blocks, long end, double[] observed, int[] ascending) {
        Exceedances found = new Exceedances(observed.length);
        ScoreSumBatch batch = ScoreSumBatch.byStratum(tables, statistic);
        double[] values = new double[batch.capacity()];
        double[] greatest = new double[batch.capacity()];
        ResampleBlocks.drawTables(tables, batch, seed, blocks, end, count -> {
            Arrays.fill(greatest, Double.NEGATIVE_INFINITY);
            for (int i : ascending) {
                found.add(i, observed[i], evaluate(contrasts.get(i), batch, values, count), greatest, count);
            }
        });
        return found;
    }

    /** Writes a contrast's value on each of this many tables. */
    private double[] evaluate(Contrast contrast, ScoreSumBatch sums, double[] values, int count) {
        Arrays.fill(values, 0);
        for (int s = 0; s < tables.strata().size(); s++) {
            double[] n = tables.strata().get(s).groupTotals();
            if (n[contrast.a] > 0 && n[contrast.b] > 0) {
                double share = contrast.scale / (n[contrast.a] + n[contrast.b]);
                double[] ofA = sums.sums(s, contrast.a);
                double[] ofB = sums.sums(s, contrast.b);
                for (int t = 0; t < count; t++) {
                    values[t] += share * (n[contrast.b] * ofA[t] - n[contrast.a] * ofB[t]);
                }
            }
        }
        for (int t = 0; t < count && twoSided; t++) {
            values[t] = Math.abs(values[t]);
        }
        return values;
    }
}
