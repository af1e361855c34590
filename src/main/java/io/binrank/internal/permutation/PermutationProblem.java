package io.binrank.internal.permutation;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.internal.permutation.statistic.CellStatistic;
import io.binrank.internal.permutation.statistic.FlatTables;
import io.binrank.internal.permutation.statistic.ScoreStatistic;
import io.binrank.internal.permutation.work.WorkEstimate;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleConsumer;

/** A permutation test of count tables: how often is the statistic of a table with these margins at least the observed one? */
@Internal
public record PermutationProblem(FlatTables tables, CellStatistic statistic, double observed)
        implements ResamplingProblem {

    /** Takes the observed value from the code that evaluates every other table, so that they round alike. */
    public PermutationProblem(FlatTables tables, CellStatistic statistic) {
        this(tables, statistic, statistic.of(tables.cells()));
    }

    @Override
    public double tolerance(double value) {
        return TIE_TOLERANCE * Math.max(Math.abs(value), 0.01 * statistic.typicalValue());
    }

    /** The error for a statistic that fails on some table. */
    public static InputException nonFiniteStatistic() {
        return InputException.of("The statistic is not a finite number on some table with these margins. "
                + "Define it for all of them, empty cells included.");
    }

    @Override
    public double stepsPerDraw() {
        return steps(StratumSampler.steps(tables, statistic instanceof ScoreStatistic));
    }

    /** The work of one of {@link #drawTables}, with its statistic. */
    public double stepsPerTable() {
        return steps(StratumSampler.steps(tables, /* sumsAlone= */ false));
    }

    private double steps(double drawing) {
        if (statistic instanceof ScoreStatistic scored) {

            return 5 + drawing + (double) scored.form().passes() * tables.groupCount();
        }
        return 5 + drawing + (1 + statistic.stepsPerCell()) * tables.cells().length;
    }

    /** The cells of this many random tables from the null distribution. */
    public List<double[]> drawTables(long seed, int count) {
        CellBatch batch = new CellBatch(this);
        List<double[]> drawn = new ArrayList<>(count);
        WorkEstimate.Range blocks = new WorkEstimate.Range(0, (count + ResampleBlocks.SIZE - 1) / ResampleBlocks.SIZE);
        ResampleBlocks.drawTables(tables, batch, seed, blocks, count, filled -> drawn.addAll(batch.copies(filled)));
        return drawn;
    }

    @Override
    public void draw(long seed, WorkEstimate.Range blocks, long end, DoubleConsumer each) {
        TableBatch batch = TableBatch.of(this);
        double[] values = new double[batch.capacity()];
        ResampleBlocks.drawTables(tables, batch, seed, blocks, end, count -> {
            batch.evaluate(count, values);
            for (int t = 0; t < count; t++) {
                each.accept(values[t]);
            }
        });
    }
}
