package io.binrank.internal.aggregate.level;

import io.binrank.internal.source.cell.IntervalLabel;
import io.binrank.internal.table.Interval;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;

/**
 * Infers the true ends of bands such as 5-9 from the other labels. In the series 0-4, 5-9, the band 0-4 extends up to 5. In the series 0-5,
 * 5-10 the bands touch, so 0-5 ends at 5, even if a band of another series starts at 6.
 */
final class BandEnds {
    private final Set<Double> starts = new HashSet<>();
    private final Set<Double> openStarts = new HashSet<>();
    private final Set<Double> ends = new HashSet<>();
    private final Set<Double> statedEnds = new HashSet<>();
    private final Set<IntervalLabel> runningOn = new HashSet<>();

    private final double smallest;
    private final double largest;

    /** Takes all labels of an analysis, and its numbers in order. */
    BandEnds(Collection<IntervalLabel> labels, double[] numbers) {
        smallest = measured(labels, numbers, Interval::low).min().orElse(Double.POSITIVE_INFINITY);
        largest = measured(labels, numbers, Interval::high).max().orElse(Double.NEGATIVE_INFINITY);
        for (IntervalLabel label : labels) {
            Interval own = label.interval();
            if (!own.isPoint()) {
                (own.lowClosed() ? starts : openStarts).add(own.low());
                ends.add(own.high());
                if (own.highClosed() && !label.closureUnstated()) {
                    statedEnds.add(own.high());
                }
            }
        }
        Set<Double> reached = new HashSet<>();
        Set<Double> touched = new HashSet<>();
        List<IntervalLabel> bands = labels.stream()
                .filter(IntervalLabel::closureUnstated)
                .sorted(Comparator.comparing(IntervalLabel::interval, Interval.ORDER))
                .toList();
        for (IntervalLabel band : bands) {
            Interval own = band.interval();
            boolean followed = starts.contains(band.next());
            boolean touches = starts.contains(own.high()) || openStarts.contains(own.high());
            boolean byItsSeries = reached.contains(own.low())
                    || (!touched.contains(own.low()) && (followed || Arrays.binarySearch(numbers, band.next()) >= 0));
            // If a label starts at the next unit and none ends there, this band must extend up to it.
            if ((followed && !ends.contains(band.next())) || (!touches && byItsSeries)) {
                runningOn.add(band);
                reached.add(band.next());
            } else {
                touched.add(own.high());
            }
        }
    }

    private static DoubleStream measured(
            Collection<IntervalLabel> labels, double[] numbers, ToDoubleFunction<Interval> end) {
        return DoubleStream.concat(
                        Arrays.stream(numbers),
                        labels.stream()
                                .filter(label -> !label.isOffScale())
                                .map(IntervalLabel::interval)
                                .mapToDouble(end))
                .filter(Double::isFinite);
    }

    /** The interval that a label stands for. A non-detect lies below the smallest number, and TNTC above the largest. */
    Interval of(IntervalLabel band) {
        if (band.isOffScale()) {
            return band.isNonDetect()
                    ? new Interval(Double.NEGATIVE_INFINITY, false, smallest, false)
                    : new Interval(largest, false, Double.POSITIVE_INFINITY, false);
        }
        if (!band.closureUnstated()) {
            return band.interval();
        }
        Interval own = band.interval();
        boolean runsOn = runningOn.contains(band);
        return new Interval(
                own.low(),
                !statedEnds.contains(own.low()),
                runsOn ? band.next() : own.high(),
                !runsOn && !starts.contains(own.high()));
    }
}
