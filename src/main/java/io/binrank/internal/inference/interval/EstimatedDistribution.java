package io.binrank.internal.inference.interval;

import io.binrank.Internal;
import io.binrank.internal.table.CompensatedSums;
import io.binrank.internal.table.Interval;
import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Masses on intervals that do not overlap, ascending. How a mass lies inside its interval is not determined.
 *
 * @param masses positive, with a sum of 1
 */
@Internal
public record EstimatedDistribution(List<Interval> intervals, double[] masses) implements Serializable {
    /** A cumulative share this close to one half is treated as one half, since the fit is no more accurate. */
    static final double AT_HALF = 1e-13;

    /** The interval that holds the lower median. */
    public Interval median() {
        return intervals.get(medianIndex());
    }

    int medianIndex() {
        double[] below = boundaries();
        return IntStream.range(0, masses.length)
                .filter(s -> below[s + 1] >= 0.5)
                .findFirst()
                .orElseThrow();
    }

    /** The distribution function before each mass, and after the last. */
    public double[] boundaries() {
        double[] below = new double[masses.length + 1];
        CompensatedSums sum = new CompensatedSums(1);
        for (int s = 0; s < masses.length; s++) {
            sum.add(0, masses[s]);
            below[s + 1] = Math.abs(sum.values()[0] - 0.5) < AT_HALF ? 0.5 : Math.min(1, sum.values()[0]);
        }
        below[masses.length] = 1;
        return below;
    }
}
