package io.binrank.internal.inference.describe;

import io.binrank.internal.math.Vectors;
import io.binrank.internal.table.EventStatus;
import io.binrank.internal.table.Interval;
import io.binrank.internal.table.SortedRun;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** The product-limit estimate of Kaplan and Meier (1958), which for bands of time is the actuarial life table. Arrays go by level. */
final class KaplanMeier {
    private static final EventStatus[] STATUSES = EventStatus.values();

    final List<Interval> levels = new ArrayList<>();

    /** By status, the records of each level. */
    final long[][] records;

    /** The records in each level or later, and a 0 at the end. */
    final long[] entering;

    /** The weight of the events, and the share that is left after each level. */
    final double[] events;

    final double[] survival;

    /** Greenwood's (1926) sum up to each level: the variance of the logarithm of the survival, for independent records of weight 1. */
    final double[] greenwood;

    /** The weight of all the records. */
    final double total;

    private final double[] survivors;

    /** The estimate from cells in the order of their levels, whose strata are the numbers of their statuses. */
    KaplanMeier(List<Cell> cells, ToDoubleFunction<Cell> weight) {
        cells.stream()
                .map(Cell::level)
                .filter(level ->
                        levels.isEmpty() || !levels.get(levels.size() - 1).equals(level))
                .forEachOrdered(levels::add);
        int size = levels.size();
        records = new long[STATUSES.length][size];
        entering = new long[size + 1];
        events = new double[size];
        survivors = new double[size];
        double[] leaving = new double[size];
        int j = 0;
        for (Cell cell : cells) {
            j += levels.get(j).equals(cell.level()) ? 0 : 1;
            EventStatus status = STATUSES[cell.stratum()];
            double own = weight.applyAsDouble(cell);
            records[cell.stratum()][j] += cell.records();
            entering[j] += cell.records();
            leaving[j] += own;
            (status == EventStatus.EVENT ? events : survivors)[j] += own * status.exposure(cell.level());
        }
        double later = 0;
        for (j = size - 1; j >= 0; j--) {
            entering[j] += entering[j + 1];
            survivors[j] += later;
            later += leaving[j];
        }
        total = later;
        survival = new double[size];
        greenwood = new double[size];
        for (j = 0; j < size; j++) {
            double atRisk = events[j] + survivors[j];
            survival[j] = after(j - 1) * (events[j] == 0 ? 1 : survivors[j] / atRisk);
            greenwood[j] = (j == 0 ? 0 : greenwood[j - 1])
                    + (events[j] == 0 || survivors[j] == 0 ? 0 : events[j] / atRisk / survivors[j]);
        }
    }

    /** The survival after a level, which is 1 before the first. */
    double after(int level) {
        return level < 0 ? 1 : survival[level];
    }

    /** Greenwood's variance of that. */
    double variance(int level) {
        return level < 0 ? 0 : survival[level] * survival[level] * greenwood[level];
    }

    /** The last level that ends at or before a time, or -1. */
    int lastBy(double time) {
        int found = Collections.binarySearch(levels, Interval.point(time), Comparator.comparingDouble(Interval::high));
        return found >= 0 ? found : -found - 2;
    }

    /** The records that are at risk at a time, or at the start of the band that holds it. */
    long atRisk(double time) {
        int last = lastBy(time);
        if (last < 0 || levels.get(last).high() < time) {
            return entering[last + 1];
        }
        return levels.get(last).isPoint()
                ? entering[last]
                : entering[last + 1] + records[EventStatus.CENSORED_AT_END.ordinal()][last];
    }

    /** The influence of a record on the survival after a level. */
    Draft.CellInfluence influence(int level) {
        double share = after(level);
        double[] ends = Vectors.of(level + 1, j -> levels.get(j).high());
        double[] upTo = greenwood;
        double[] left = survivors;
        return (stratum, own) -> {
            int j = SortedRun.firstAtLeast(ends, own.high());
            if (share == 0 || j > level) {
                return level < 0 ? 0 : share * upTo[level];
            }
            EventStatus status = STATUSES[stratum];
            double before = j == 0 ? 0 : upTo[j - 1];
            return share
                    * (before
                            + status.exposure(own) * (upTo[j] - before)
                            - (status == EventStatus.EVENT ? 1 / left[j] : 0));
        };
    }
}
