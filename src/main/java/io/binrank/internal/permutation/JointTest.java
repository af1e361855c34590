package io.binrank.internal.permutation;

import io.binrank.Internal;
import io.binrank.internal.math.Vectors;
import io.binrank.internal.permutation.work.WorkEstimate;
import io.binrank.permutation.Workers;
import java.io.Serializable;
import java.util.Arrays;

/**
 * Several statistics on the same random tables, for the step-down max-T adjustment of Westfall and Young (1993), which allows for
 * their correlation. Larger values are more extreme.
 */
@Internal
public interface JointTest extends Serializable {
    /** For each statistic, the draws at or above its observed value: by the statistic itself, and by the step-down maximum. */
    record Exceedances(long[] raw, long[] adjusted) implements Serializable {
        /** Zero counts for each of the statistics. */
        Exceedances(int statistics) {
            this(new long[statistics], new long[statistics]);
        }

        /** Counts one statistic's values on some tables. The statistics must come by ascending observed value, with each table's greatest so far. */
        void add(int statistic, double observed, double[] values, double[] greatest, int tables) {
            double threshold = observed - ResamplingProblem.TIE_TOLERANCE * Math.max(1, Math.abs(observed));
            for (int t = 0; t < tables; t++) {
                greatest[t] = Math.max(greatest[t], values[t]);
                raw[statistic] += values[t] >= threshold ? 1 : 0;
                adjusted[statistic] += greatest[t] >= threshold ? 1 : 0;
            }
        }
    }

    /** The estimated work of one draw. */
    double stepsPerDraw();

    /** The statistics on the data. */
    double[] observed();

    /** The exceedances in a range of {@link ResampleBlocks}, of a stream that ends after {@code end} resamples. */
    Exceedances draw(long seed, WorkEstimate.Range blocks, long end, double[] observed, int[] ascending);

    /** Counts the exceedances in this many random tables. */
    default Exceedances run(long seed, long resamples, Workers workers) {
        double[] observed = observed();
        int[] order = Vectors.sortedIndices(observed);
        WorkEstimate work = new WorkEstimate("Drawing permutations for max-T", stepsPerDraw() * (double) resamples);
        // Each part returns two counts for every statistic, and all of them must fit on the driver.
        WorkEstimate parts = new WorkEstimate(work.description(), Math.min(work.steps(), 5e14 / observed.length));
        Exceedances total = new Exceedances(order.length);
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
}
