package io.binrank.internal.permutation.statistic;

import io.binrank.Internal;
import java.io.Serializable;

/**
 * A test statistic as a function of a permuted table. A serializable lambda will do.
 *
 * <p>Larger values must be more extreme, so a signed z goes through {@link io.binrank.inference.Alternative#orient}. The value must be
 * finite for every table with the observed margins. Several threads may call it at once.
 */
@Internal
@FunctionalInterface
public interface CellStatistic extends Serializable {
    /** The value for a table whose counts are at the positions that {@link Margins#cellIndex} gives. It must not change the array. */
    double of(double[] cells);

    /** A statistic with a known cost. */
    record Costed(CellStatistic value, double stepsPerCell) implements CellStatistic {
        @Override
        public double of(double[] cells) {
            return value.of(cells);
        }
    }

    /** The size of a typical null value, or 0 if unknown. Near zero, it decides which differences are rounding errors and so ties. */
    default double typicalValue() {
        return 1;
    }

    /** Roughly the nanoseconds that {@link #of} takes for each cell. It is used to choose between exact and sampled p-values. */
    default double stepsPerCell() {
        return 2;
    }
}
