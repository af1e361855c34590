package io.binrank.internal.permutation;

import io.binrank.Internal;
import io.binrank.internal.math.Vectors;
import io.binrank.permutation.Workers;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;

/**
 * The step-down max-T adjustment of Westfall and Young (1993), for contrasts of two groups' sums of scores. All contrasts are computed
 * on the same random tables, which allows for their correlation. See docs/method.md, "Pairs".
 *
 * @param twoSided whether a contrast is compared by its absolute value
 */
@Internal
public record MaxT(FlatTables tables, ScoreStatistic statistic, List<Contrast> contrasts, boolean twoSided)
        implements Serializable {
    /** {@code unit} times the sum over strata of {@code (n_b sum_a - n_a sum_b) / (n_a + n_b)}, which has unit variance. */
    public record Contrast(int a, int b, double scale) implements Serializable {}

    /** For each contrast, the draws at or above its observed value: by the contrast itself, and by the step-down maximum. */
    public record Exceedances(long[] raw, long[] adjusted) implements Serializable {}

    /** The estimated work of one draw. */
    public double stepsPerDraw() {
        return StratumSampler.steps(tables, /* sumsAlone= */ true)
                + (2.0 + tables.strata().size()) * contrasts.size();
    }

    /** Counts the exceedances in so many random tables. */
    public Exceedances run(long seed, long resamples, Workers workers) {
        ScoreSumBatch data = observedSums();
        double[] observed = contrasts.stream()
                .mapToDouble(contrast -> evaluate(contrast, data, new double[1], 1)[0])
                .toArray();
        int[] order = Vectors.sortedIndices(observed);
        WorkEstimate work = new WorkEstimate("Drawing permutations for max-T", stepsPerDraw() * (double) resamples);
        // Each part returns two counts for every contrast, and all of them must fit on the driver.
        WorkEstimate parts = new WorkEstimate(work.description(), Math.min(work.steps(), 5e14 / contrasts.size()));
        Exceedances total = new Exceedances(new long[order.length], new long[order.length]);
        for (Exceedances part : workers.map(
                work,
                ResampleBlocks.divide(parts, 0, resamples),
                blocks -> draw(seed, blocks, resamples, observed, order))) {
            Arrays.setAll(total.raw, i -> total.raw[i] + part.raw[i]);
            Arrays.setAll(total.adjusted, i -> total.adjusted[i] + part.adjusted[i]);
        }
        for (int i = order.length - 2; i >= 0; i--) {
            total.adjusted[order[i]] = Math.max(total.adjusted[order[i]], total.adjusted[order[i + 1]]);
        }
        return total;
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

    private Exceedances draw(long seed, WorkEstimate.Range blocks, long end, double[] observed, int[] ascending) {
        Exceedances found = new Exceedances(new long[observed.length], new long[observed.length]);
        ScoreSumBatch batch = ScoreSumBatch.byStratum(tables, statistic);
        double[] values = new double[batch.capacity()];
        double[] greatest = new double[batch.capacity()];
        ResampleBlocks.drawTables(tables, batch, seed, blocks, end, count -> {
            Arrays.fill(greatest, Double.NEGATIVE_INFINITY);
            for (int i : ascending) {
                evaluate(contrasts.get(i), batch, values, count);
                double threshold = observed[i] - ResamplingProblem.TIE_TOLERANCE * Math.max(1, Math.abs(observed[i]));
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
