package io.binrank.internal.inference.describe;

import io.binrank.internal.Message;
import io.binrank.internal.inference.estimate.Estimate;
import io.binrank.internal.inference.estimate.EstimateRow;
import io.binrank.internal.inference.estimate.Quartiles;
import io.binrank.internal.inference.estimate.Variance;
import io.binrank.internal.math.Vectors;
import io.binrank.internal.table.EventStatus;
import io.binrank.internal.table.Interval;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The events, the survival and the percentiles of a domain's times (docs/lifetimes.md). */
record SurvivalEstimator(Domain domain, @Nullable String group, boolean weighted, double alpha) {
    /** A survival this close to a percentile's share is taken as equal to it. */
    private static final double TOLERANCE = 1e-10;

    private static final int FEW_AT_RISK = 10;
    private static final int MOST_STEPS = 5_000;

    private static final Message BEYOND = Message.of("No record was followed this long.");
    private static final Message IN_A_BAND = Message.of("The time lies inside a band.");
    private static final Message NOT_REACHED = Message.of("So many events had not happened when follow-up ended.");

    Draft events() {
        KaplanMeier curve = domain.curve();
        double total = Vectors.sum(curve.events);
        return new Draft(
                Variance.normal(0, alpha),
                (stratum, level) -> stratum == EventStatus.EVENT.ordinal() ? 1 : 0,
                other -> Vectors.sum(other.curve().events),
                variance -> {
                    Estimate found = variance.uncorrected() > 0 ? variance.around(total) : Estimate.of(total);
                    return Description.EVENTS
                            .row(
                                    group,
                                    Double.NaN,
                                    new Estimate(
                                            total, found.se(), Math.max(0, found.low()), found.high(), found.method()))
                            .of(
                                    Arrays.stream(curve.records[EventStatus.EVENT.ordinal()])
                                            .sum(),
                                    curve.entering[0]);
                });
    }

    Draft survival(double time) {
        KaplanMeier curve = domain.curve();
        int last = curve.lastBy(time);
        int end = curve.levels.size() - 1;
        double share = curve.after(last);
        long atRisk = curve.atRisk(time);
        boolean inside = last < end && isInside(time, curve.levels.get(last + 1));
        Function<Estimate, EstimateRow> row = found -> inside
                ? Description.SURVIVAL.row(group, time, found)
                : Description.SURVIVAL.row(group, time, found).of(null, atRisk);
        if (last == end && share > 0 && time > curve.levels.get(end).high()) {
            return Draft.of(row.apply(Estimate.UNKNOWN).because(BEYOND));
        }
        if (inside && (curve.events[last + 1] > 0 || last + 1 == end)) {
            return Draft.of(row.apply(Estimate.UNKNOWN)
                    .between(last + 1 == end ? 0 : curve.after(last + 1), share)
                    .because(IN_A_BAND));
        }
        return draft(
                last,
                variance -> row.apply(
                                share == 1
                                        // With no event, the lower limit is the binomial one of those who were followed
                                        // throughout.
                                        ? new Estimate(
                                                1,
                                                Double.NaN,
                                                Math.pow(alpha / 2, 1.0 / (double) Math.max(1, atRisk)),
                                                1,
                                                "exact")
                                        : logLog(share, variance))
                        .unless(BEYOND)
                        .flaggedIf(atRisk < FEW_AT_RISK, Description.FEW_AT_RISK));
    }

    private static boolean isInside(double time, Interval band) {
        return Math.max(0, band.low()) < time && time < band.high();
    }

    /** The draft of a row that needs the variance of the survival after a level. */
    private Draft draft(int level, Function<Variance, EstimateRow> row) {
        KaplanMeier curve = domain.curve();
        return new Draft(
                Variance.normal(curve.variance(level), alpha),
                weighted ? curve.influence(level) : (stratum, own) -> 0,
                other -> other.curve().total == 0 ? Double.NaN : other.curve().after(level),
                row);
    }

    /** A share with the interval that is symmetric in the logarithm of its cumulative hazard (Kalbfleisch and Prentice 1980). */
    private static Estimate logLog(double share, Variance variance) {
        if (!(share > 0 && share < 1)) {
            return Estimate.of(share);
        }
        double power = Math.exp(-variance.reach() / share / Math.log(share));
        return new Estimate(share, variance.se(), Math.pow(share, power), Math.pow(share, 1 / power), "log-log");
    }

    /** The time by which a percentage have had the event. Its interval holds the times at which the survival's holds that share (Brookmeyer and Crowley 1982). */
    Draft percentile(double at) {
        KaplanMeier curve = domain.curve();
        List<Interval> levels = curve.levels;
        double target = 1 - at / 100;
        int[] falls = Vectors.indicesWhere(levels.size(), j -> curve.events[j] > 0);
        int reached = (int) Arrays.stream(falls)
                .filter(j -> curve.survival[j] > target + TOLERANCE)
                .count();
        // A design's effect on the variance is taken from the nearest survival that has one.
        int nearest = Arrays.stream(falls)
                .limit(reached + 1L)
                .filter(j -> curve.survival[j] > 0)
                .max()
                .orElse(-1);
        Interval end = levels.get(levels.size() - 1);
        return draft(nearest, variance -> {
            double effect = nearest < 0 ? 0 : variance.uncorrected() / curve.variance(nearest);
            IntFunction<Estimate> band = j -> logLog(curve.survival[j], variance.with(effect * curve.variance(j)));
            double low = Arrays.stream(falls)
                    .filter(j -> curve.survival[j] == 0 || band.apply(j).low() <= target)
                    .mapToDouble(j -> Math.max(0, levels.get(j).low()))
                    .findFirst()
                    .orElse(Double.NaN);
            double high = Arrays.stream(falls)
                    .filter(j -> band.apply(j).high() <= target)
                    .mapToDouble(j -> levels.get(j).high())
                    .findFirst()
                    .orElse(Double.POSITIVE_INFINITY);
            Interval possible = reached == falls.length
                    ? new Interval(Math.max(0, end.low()), false, Double.POSITIVE_INFINITY, false)
                    : levels.get(falls[reached]);
            double value = possible.isPoint() ? possible.low() : Double.NaN;
            if (possible.isPoint() && curve.survival[falls[reached]] >= target - TOLERANCE) {
                value = Quartiles.midpoint(
                        value,
                        Math.max(value, (reached + 1 < falls.length ? levels.get(falls[reached + 1]) : end).low()));
            }
            boolean bounded = effect > 0 && !Double.isNaN(variance.reach()) && !Double.isNaN(low);
            EstimateRow row = Quartiles.PERCENTILE
                    .row(
                            group,
                            at,
                            new Estimate(
                                    value,
                                    Double.NaN,
                                    bounded ? low : Double.NaN,
                                    bounded ? high : Double.NaN,
                                    "brookmeyer-crowley"))
                    .of(null, curve.entering[0]);
            return possible.isPoint()
                    ? row.unless(NOT_REACHED)
                    : row.within(possible).because(reached == falls.length ? NOT_REACHED : Quartiles.IN_A_BAND);
        });
    }

    /** The whole curve, with the numbers at risk at some times. */
    SurvivalCurve curve(double[] times) {
        KaplanMeier curve = domain.curve();
        int size = curve.levels.size();
        int stride = (size + MOST_STEPS - 1) / MOST_STEPS;
        Variance unit = Variance.normal(1, alpha);
        List<SurvivalCurve.Step> steps = new ArrayList<>();
        for (int from = 0; from < size; from += stride) {
            int last = Math.min(size, from + stride) - 1;
            long events = Arrays.stream(curve.records[EventStatus.EVENT.ordinal()], from, last + 1)
                    .sum();
            Interval first = curve.levels.get(from);
            steps.add(new SurvivalCurve.Step(
                    new Interval(
                            first.low(),
                            first.lowClosed(),
                            curve.levels.get(last).high(),
                            curve.levels.get(last).highClosed()),
                    curve.entering[from],
                    events,
                    curve.entering[from] - curve.entering[last + 1] - events,
                    weighted
                            ? Estimate.of(curve.survival[last])
                            : logLog(curve.survival[last], unit.with(curve.variance(last)))));
        }
        SortedMap<Double, Long> atRisk = new TreeMap<>();
        Arrays.stream(times).forEach(time -> atRisk.put(time, curve.atRisk(time)));
        return new SurvivalCurve(group, steps, atRisk);
    }

    /** The times of the numbers at risk: 0, and those that were asked for, or else round ones or the starts of bands. Inside a band the number is not known. */
    static double[] timesAtRisk(double[] asked, List<Interval> levels) {
        List<Interval> bands =
                levels.stream().filter(level -> !level.isPoint()).distinct().toList();
        double[] starts = bands.stream()
                .mapToDouble(band -> Math.max(0, band.low()))
                .sorted()
                .distinct()
                .toArray();
        int stride = (starts.length + 7) / 8;
        return Arrays.stream(askedOrRound(
                        asked.length > 0 || bands.isEmpty()
                                ? asked
                                : Vectors.of((starts.length + stride - 1) / stride, i -> starts[i * stride]),
                        levels.stream()
                                .mapToDouble(level -> Double.isFinite(level.high()) ? level.high() : level.low())
                                .max()
                                .orElse(0)))
                .filter(time -> bands.stream().noneMatch(band -> isInside(time, band)))
                .toArray();
    }

    private static double[] askedOrRound(double[] asked, double last) {
        double decade = Math.pow(10, Math.floor(Math.log10(last / 5)));
        BigDecimal step = BigDecimal.valueOf(
                        last > 0
                                ? DoubleStream.of(1, 2, 5, 10)
                                        .map(factor -> factor * decade)
                                        .filter(size -> last / size <= 6)
                                        .findFirst()
                                        .orElse(last)
                                : 1)
                .round(new MathContext(2));
        return asked.length > 0
                ? DoubleStream.concat(DoubleStream.of(0), Arrays.stream(asked)).toArray()
                : IntStream.rangeClosed(0, 6)
                        .mapToDouble(i -> step.multiply(BigDecimal.valueOf(i)).doubleValue())
                        .filter(time -> time <= last)
                        .toArray();
    }
}
