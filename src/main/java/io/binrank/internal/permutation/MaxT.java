package io.binrank.internal.permutation;

import io.binrank.Internal;
import io.binrank.internal.math.Vectors;
import io.binrank.permutation.Workers;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;

/**
 * Westfall and Young's step-down max-T, for contrasts of two groups' sums of scores. All contrasts are computed on the
 * same drawn tables, so their correlation is allowed for.
 *
 * @param contrasts in any order
 * @param twoSided whether a contrast's size counts, and not its sign
 */
@Internal
public record MaxT(FlatTables tables, ScoreStatistic statistic, List<Contrast> contrasts, boolean twoSided)
        implements Serializable {
    /** {@code unit} times the sum over strata of {@code (n_b sum_a - n_a sum_b) / (n_a + n_b)}, which has unit variance. */
    public record Contrast(int a, int b, double unit) implements Serializable {}

    /** How many draws reached each contrast's observed value: on its own, and as the maximum of its step. */
    public record Exceedances(long[] raw, long[] adjusted) implements Serializable {}

    /** The estimated work of one draw. */
    public double steps() {
        return StratumSampler.steps(tables) + (2.0 + tables.strata().size()) * contrasts.size();
    }

    /** Draws so many tables. */
    public Exceedances run(long seed, long resamples, Workers workers) {
        SumBatch data = observedSums();
        double[] observed = contrasts.stream()
                .mapToDouble(contrast -> extremities(contrast, data, new double[1], 1)[0])
                .toArray();
        int[] order = Vectors.ascending(observed);
        WorkEstimate effort = new WorkEstimate("Drawing permutations for max-T", steps() * (double) resamples);
        // Each part answers with two counts for every contrast, and all the answers must fit the driver.
        WorkEstimate parts = new WorkEstimate(effort.description(), Math.min(effort.steps(), 5e14 / contrasts.size()));
        Exceedances total = new Exceedances(new long[order.length], new long[order.length]);
        for (Exceedances part : workers.map(
                effort, Blocks.divide(parts, 0, resamples), blocks -> draw(seed, blocks, resamples, observed, order))) {
            Arrays.setAll(total.raw, i -> total.raw[i] + part.raw[i]);
            Arrays.setAll(total.adjusted, i -> total.adjusted[i] + part.adjusted[i]);
        }
        for (int i = order.length - 2; i >= 0; i--) {
            total.adjusted[order[i]] = Math.max(total.adjusted[order[i]], total.adjusted[order[i + 1]]);
        }
        return total;
    }

    /** A batch whose first table is the observed one, so that it rounds as the drawn ones do. */
    private SumBatch observedSums() {
        SumBatch batch = SumBatch.byStratum(tables, statistic);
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

    private Exceedances draw(long seed, WorkEstimate.Range blocks, long end, double[] observed, int[] ascending) {
        Exceedances found = new Exceedances(new long[observed.length], new long[observed.length]);
        SumBatch batch = SumBatch.byStratum(tables, statistic);
        double[] values = new double[batch.capacity()];
        double[] greatest = new double[batch.capacity()];
        Blocks.draw(tables, batch, seed, blocks, end, count -> {
            Arrays.fill(greatest, Double.NEGATIVE_INFINITY);
            for (int i : ascending) {
                extremities(contrasts.get(i), batch, values, count);
                double threshold = observed[i] - Experiment.TIE * Math.max(1, Math.abs(observed[i]));
                for (int t = 0; t < count; t++) {
                    double value = values[t];
                    greatest[t] = Math.max(greatest[t], value);
                    found.raw[i] += value >= threshold ? 1 : 0;
                    found.adjusted[i] += greatest[t] >= threshold ? 1 : 0;
                }
            }
        });
        return found;
    }

    /** Writes a contrast's value on each of so many tables. */
    private double[] extremities(Contrast contrast, SumBatch sums, double[] values, int count) {
        Arrays.fill(values, 0);
        for (int s = 0; s < tables.strata().size(); s++) {
            double[] n = tables.strata().get(s).groups();
            if (n[contrast.a] > 0 && n[contrast.b] > 0) {
                double share = contrast.unit / (n[contrast.a] + n[contrast.b]);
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
