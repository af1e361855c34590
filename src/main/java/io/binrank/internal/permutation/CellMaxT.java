package io.binrank.internal.permutation;

import io.binrank.Internal;
import io.binrank.internal.permutation.statistic.CellStatistic;
import io.binrank.internal.permutation.statistic.FlatTables;
import io.binrank.internal.permutation.work.WorkEstimate;
import java.io.Serializable;

/**
 * The joint test of any statistics of a table.
 *
 * @param steps the work of all of them on one table
 */
@Internal
public record CellMaxT(FlatTables tables, Statistics statistics, double steps) implements JointTest {
    /** Several statistics of one table, each under the rules of {@link CellStatistic}. */
    @FunctionalInterface
    public interface Statistics extends Serializable {
        double[] of(double[] cells);
    }

    @Override
    public double stepsPerDraw() {
        return StratumSampler.steps(tables, /* sumsAlone= */ false) + steps;
    }

    @Override
    public double[] observed() {
        return statistics.of(tables.cells());
    }

    @Override
    public Exceedances draw(long seed, WorkEstimate.Range blocks, long end, double[] observed, int[] ascending) {
        Exceedances found = new Exceedances(observed.length);
        CellBatch batch = new CellBatch(new PermutationProblem(tables, cells -> 0));
        ResampleBlocks.drawTables(tables, batch, seed, blocks, end, count -> {
            for (double[] cells : batch.copies(count)) {
                double[] values = statistics.of(cells);
                double[] greatest = {Double.NEGATIVE_INFINITY};
                for (int i : ascending) {
                    found.add(i, observed[i], new double[] {values[i]}, greatest, 1);
                }
            }
        });
        return found;
    }
}
