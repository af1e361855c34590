package io.binrank.internal.inference.describe;

import io.binrank.internal.inference.estimate.Sample;
import io.binrank.internal.math.Tails;
import io.binrank.internal.math.Vectors;
import io.binrank.internal.table.Interval;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.DoubleStream;

/**
 * The lognormal law that is fitted to measured values, bands and limits by maximum likelihood (Hasselblad, Stead and Galke 1980). With y a
 * logarithm less the centre, {@code slope * y - offset} is standard normal. The log likelihood is concave in these two (Pratt 1981).
 *
 * @param toMean turns a record's score into its influence on the mean logarithm
 */
record Lognormal(double centre, double offset, double slope, double[] toMean) implements Sample.LevelFunction {
    private static final int MOST_STEPS = 100;
    /** The fit is done when Newton's step promises less than this gain for each unit of weight. */
    private static final double TOLERANCE = 1e-22;
    /** A step that promises less than this is taken without a check, which rounding would spoil. */
    private static final double SURE_STEP = 1e-10;
    /** A spread this many times that of the ends is no maximum, but a run to infinity. */
    private static final double MOST_SPREAD = 1e3;

    /** The fit, unless the likelihood has no maximum. The moments are those of the logarithms of the measured values. */
    static Optional<Lognormal> fit(Distribution all, Moments logs) {
        double[] ends = all.levels.stream()
                .flatMapToDouble(level -> DoubleStream.of(level.low(), level.high()))
                .filter(end -> end > 0 && end < Double.MAX_VALUE)
                .toArray();
        if (all.levels.isEmpty() || !(all.levels.get(all.levels.size() - 1).low() > Math.nextUp(all.lasts[0]))) {
            return Optional.empty();
        }
        double least = Moments.log(Arrays.stream(ends).min().orElse(0));
        double range = Moments.log(Vectors.maxAbs(ends)) - least;
        Lognormal fit = new Lognormal(least + range / 2, 0, 2 / range, new double[2]);
        double[] sums = fit.sums(all, logs);
        for (int step = 0; step < MOST_STEPS && fit.slope * range > 1 / MOST_SPREAD; step++) {
            double[] move = solved(sums, sums[1], sums[2]);
            double gain = (move[0] * sums[1] + move[1] * sums[2]) / all.total();
            if (!(gain > TOLERANCE)) {
                return Optional.of(new Lognormal(
                                fit.centre,
                                fit.offset,
                                fit.slope,
                                solved(sums, 1 / fit.slope, -fit.offset / fit.slope / fit.slope)))
                        .filter(found -> gain >= 0 && found.variance() > 0);
            }
            for (double length = 1; ; length /= 2) {
                Lognormal next = new Lognormal(
                        fit.centre, fit.offset + length * move[0], fit.slope + length * move[1], fit.toMean);
                double[] found = next.sums(all, logs);
                if (found[0] >= sums[0] || length * gain < SURE_STEP) {
                    fit = next;
                    sums = found;
                    break;
                }
            }
        }
        return Optional.empty();
    }

    /** The inverse of the information, times a vector. */
    private static double[] solved(double[] sums, double first, double second) {
        double determinant = sums[3] * sums[5] - sums[4] * sums[4];
        return new double[] {
            (sums[4] * second - sums[5] * first) / determinant, (sums[4] * first - sums[3] * second) / determinant
        };
    }

    /** The log likelihood, its two derivatives, and its three second derivatives. */
    private double[] sums(Distribution all, Moments logs) {
        double[] sums = ofValues(logs);
        for (int j : all.bands) {
            sums = Vectors.plus(sums, all.weights[j], ofBand(all.levels.get(j)));
        }
        return sums;
    }

    private double[] ofValues(Moments logs) {
        double n = logs.weight();
        double y = logs.mean() - centre;
        double z = slope * y - offset;
        return new double[] {
            n * StrictMath.log(slope) - (slope * slope * logs.squares() + n * z * z) / 2,
            n * z,
            n / slope - slope * logs.squares() - n * z * y,
            -n,
            n * y,
            -n / slope / slope - logs.squares() - n * y * y
        };
    }

    private double[] ofBand(Interval band) {
        double a = band.low() > 0 ? StrictMath.log(band.low()) - centre : Double.NEGATIVE_INFINITY;
        double b = StrictMath.log(band.high()) - centre;
        double from = slope * a - offset;
        double to = slope * b - offset;
        double outer = logTail(from > 0 ? from : -to);
        double log = outer + StrictMath.log(-StrictMath.expm1(logTail(from > 0 ? to : -from) - outer));
        double[] terms = Vectors.plus(atEnd(b, log), -1, atEnd(a, log));
        return new double[] {
            log,
            terms[0],
            terms[1],
            terms[2] - terms[0] * terms[0],
            terms[3] - terms[0] * terms[1],
            terms[4] - terms[1] * terms[1]
        };
    }

    private static double logTail(double z) {
        return z == Double.POSITIVE_INFINITY ? Double.NEGATIVE_INFINITY : Tails.logNormalTail(z);
    }

    /** The derivatives of the distribution function at an end, over a band's probability, which has this logarithm. */
    private double[] atEnd(double y, double log) {
        double z = slope * y - offset;
        double density = StrictMath.exp(-z * z / 2 - log) / Math.sqrt(2 * Math.PI);
        return Double.isInfinite(y)
                ? new double[5]
                : Vectors.scaled(new double[] {-1, y, -z, z * y, -z * y * y}, density);
    }

    /** The mean of the logarithms. */
    double mean() {
        return centre + offset / slope;
    }

    /** The variance of that mean for independent records, from the observed information. */
    double variance() {
        return (toMean[0] - toMean[1] * offset / slope) / slope;
    }

    /** A record's influence on the mean of the logarithms. */
    @Override
    public double of(Interval level) {
        double[] own = level.isPoint() ? ofValues(new Moments(1, Moments.log(level.low()), 0)) : ofBand(level);
        return toMean[0] * own[1] + toMean[1] * own[2];
    }

    /** The greatest distance of the law's distribution function from what the records allow, at the ends of their levels. */
    double distanceFrom(Distribution all) {
        return Arrays.stream(all.lasts)
                .filter(end -> end > 0 && end < Double.MAX_VALUE)
                .map(end -> {
                    double above = StrictMath.exp(Tails.logNormalTail(slope * (StrictMath.log(end) - centre) - offset));
                    return Math.max(above - all.possibly(end), all.surely(Math.nextUp(end)) - above);
                })
                .max()
                .orElse(0);
    }
}
