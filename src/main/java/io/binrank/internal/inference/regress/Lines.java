package io.binrank.internal.inference.regress;

import io.binrank.InputException;
import io.binrank.internal.math.Vectors;
import io.binrank.internal.table.Interval;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** The lines of a regression's table: one for each number, level of a factor and product, and for a spline one at its median and at each knot. */
final class Lines {
    private static final int MOST_SHARES = 2_000;

    /**
     * One line.
     *
     * @param effect the position of its effect among the quantities; -1 for a reference
     * @param setting the position of its setting for the adjusted shares, or -1
     * @param records those that have its level, or all for a number; NaN for any other line. Likewise {@code events}
     */
    record Line(String name, int effect, int setting, double records, double events) {}

    final List<Line> all = new ArrayList<>();
    final Estimates.Request request;
    private final Fitting fitting;
    private final List<double[]> effects = new ArrayList<>();
    private final List<int[]> settings = new ArrayList<>();

    Lines(Fitting fitting) {
        this.fitting = fitting;
        Terms terms = fitting.terms;
        IntStream.range(0, terms.size()).forEach(t -> effects.add(terms.coefficient(t)));
        settings.add(new int[] {-1, 0});
        for (int c = 0; c < terms.covariates.size(); c++) {
            Covariate own = terms.covariates.get(c);
            if (own.isFactor()) {
                addLevels(own, terms.firsts[c]);
            } else if (own.knots().length > 0) {
                addSpline(own, terms.firsts[c]);
            } else {
                all.add(new Line(
                        own.name(), terms.firsts[c], -1, (double) fitting.table.total(), fitting.census.informative));
            }
        }
        IntStream.range(terms.firsts[terms.covariates.size()], terms.size())
                .filter(t -> !terms.isProductOfSpline(t))
                .forEach(t -> all.add(new Line(terms.names.get(t), t, -1, Double.NaN, Double.NaN)));
        request = new Estimates.Request(effects, settings, fitting.options.thresholds());
        if (settings.size() * request.thresholds().length > MOST_SHARES) {
            throw InputException.of(
                    "The factors' levels at each {threshold} are past the limit of %,d adjusted shares. Give fewer thresholds.",
                    MOST_SHARES);
        }
    }

    private void addLevels(Covariate factor, int first) {
        int f = factor.column() - fitting.table.numbers().size();
        List<String> levels = fitting.table.factors().get(f).levels();
        for (int j = 0; j < levels.size(); j++) {
            if (fitting.census.records[f][j] > 0) {
                int term = factor.termOfLevel()[j];
                all.add(new Line(
                        factor.name() + "=" + levels.get(j),
                        term < 0 ? -1 : first + term,
                        settings.size(),
                        fitting.census.records[f][j],
                        fitting.census.events[f][j]));
                settings.add(new int[] {factor.column(), j});
            }
        }
    }

    private void addSpline(Covariate spline, int first) {
        double median = fitting.census.quantiles(spline.column(), new double[] {0.5})[0];
        DoubleStream.concat(Arrays.stream(spline.knots()), DoubleStream.of(median))
                .sorted()
                .distinct()
                .forEach(at -> {
                    all.add(new Line(
                            spline.name() + "=" + Interval.number(at),
                            at == median ? -1 : effects.size(),
                            -1,
                            Double.NaN,
                            Double.NaN));
                    double[] effect = new double[fitting.terms.size()];
                    for (int t = 0; t < spline.terms().size(); t++) {
                        Vectors.addTo(
                                effect,
                                spline.scale() * (spline.coded(t, at) - spline.coded(t, median)),
                                effects.get(first + t));
                    }
                    if (at != median) {
                        effects.add(effect);
                    }
                });
    }

    /** The position among the quantities of a setting's share at one of the thresholds. The first setting is that of the records as they are. */
    int share(int setting, int threshold) {
        return effects.size() + setting * request.thresholds().length + threshold;
    }
}
