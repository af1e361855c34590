package io.binrank.internal.inference.model;

import io.binrank.Internal;
import io.binrank.internal.table.PooledLevels;

/** Each group's events, censored records and number at risk at each time. A censored record is still at risk at its own time. */
@Internal
public final class RiskSets {
    private final PooledLevels times;
    private final double[][] atRisk;

    /** The counts have a column for each time, and two rows for each group: its events, and then its censored records. */
    public RiskSets(PooledLevels times) {
        this.times = times;
        atRisk = new double[times.counts().length / 2][times.size() + 1];
        for (int group = 0; group < atRisk.length; group++) {
            for (int time = times.size() - 1; time >= 0; time--) {
                atRisk[group][time] = atRisk[group][time + 1] + (events(group)[time] + censored(group)[time]);
            }
        }
    }

    /** The times, in ascending order. */
    public PooledLevels times() {
        return times;
    }

    /** The number of groups. */
    public int groups() {
        return atRisk.length;
    }

    /** A group's events at each time. */
    public double[] events(int group) {
        return times.counts()[2 * group];
    }

    /** A group's censored records at each time. */
    public double[] censored(int group) {
        return times.counts()[2 * group + 1];
    }

    /** A group's records at this time or later. It is 0 at the position after the last time. */
    public double atRisk(int group, int time) {
        return atRisk[group][time];
    }
}
