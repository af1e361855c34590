package io.binrank.internal.inference.describe;

import io.binrank.internal.inference.estimate.EstimateRow;
import io.binrank.internal.inference.estimate.Sample;
import io.binrank.internal.inference.estimate.Variance;
import io.binrank.internal.table.Interval;
import java.io.Serializable;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;

/**
 * A row that waits for the variance of one statistic of its domain. Independent records, a linearised design and replicate weights each take what they need of it.
 *
 * @param ofRecords the variance if the records are independent
 * @param statistic computes it, under any weights; NaN if they do not allow that
 */
record Draft(
        Variance ofRecords,
        CellInfluence influence,
        ToDoubleFunction<Domain> statistic,
        Function<Variance, EstimateRow> row) {
    /** The derivative of a statistic by the weight of one record. It is sent to executors. */
    @FunctionalInterface
    interface CellInfluence extends Serializable {
        double of(int stratum, Interval level);
    }

    /** A row that needs no variance. */
    static Draft of(EstimateRow row) {
        return new Draft(Variance.of(0, 1, 0, 0), (stratum, level) -> 0, domain -> 0, unused -> row);
    }

    /** The draft of a statistic that pools the strata. */
    static Draft pooled(
            Variance ofRecords,
            Sample.LevelFunction influence,
            ToDoubleFunction<Domain> statistic,
            Function<Variance, EstimateRow> row) {
        return new Draft(ofRecords, (stratum, level) -> influence.of(level), statistic, row);
    }
}
