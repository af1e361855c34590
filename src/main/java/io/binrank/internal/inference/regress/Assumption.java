package io.binrank.internal.inference.regress;

import io.binrank.inference.Link;
import io.binrank.inference.TestResult;
import io.binrank.inference.UndefinedTestException;
import io.binrank.internal.inference.Scope;
import io.binrank.internal.inference.TestOutcome;
import io.binrank.internal.inference.estimate.Estimate;
import io.binrank.internal.inference.interval.Turnbull;
import io.binrank.internal.inference.likelihood.Quadratic;
import io.binrank.internal.inference.likelihood.Quantity;
import io.binrank.internal.inference.pvalue.ObservedStatistic;
import io.binrank.internal.math.Matrices;
import io.binrank.internal.math.Vectors;
import io.binrank.internal.math.Whitening;
import io.binrank.internal.table.EventStatus;
import io.binrank.internal.table.Interval;
import io.binrank.internal.table.model.ModelTable;
import io.binrank.internal.table.model.Outcomes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Checks that one coefficient serves for the whole scale. The terms are fitted again at a few cuts alone, or with the events of a few periods alone. A
 * large table gets one Newton step from the common fit for each.
 */
final class Assumption {
    private static final int PARTS = 3;
    private static final int POINTS = 9;
    private static final long MOST_ROWS_REFITTED = 100_000;

    /** With fewer events than these, periods show nothing. */
    private static final double FEWEST_EVENTS = 15;

    private final Fitting fitting;
    private final Fit fit;
    private final Estimates common;
    private final Outcomes outcomes;
    private final Terms terms;

    /** For Cox's model, the weight of the events and of all records at each level, with the strata pooled. */
    private final double[] events;

    private final double[] records;

    Assumption(Fitting fitting, Estimates common) {
        this.fitting = fitting;
        this.common = common;
        fit = common.fit;
        terms = fitting.terms;
        outcomes = fitting.table.outcomes();
        events = new double[fit.model instanceof CoxModel ? outcomes.levelValues().length : 0];
        records = new double[events.length];
        for (int o = 0; events.length > 0 && o < outcomes.size(); o++) {
            records[outcomes.level(o)] += fitting.totals.weights()[o];
            events[outcomes.level(o)] +=
                    outcomes.status(o) == EventStatus.EVENT ? fitting.totals.weights()[o] : 0;
        }
    }

    RegressionDetails.Check check() {
        if (fit.model instanceof CoxModel cox) {
            return new RegressionDetails.Check(periods(cox), List.of());
        }
        CumulativeModel model;
        try {
            model = fit.model instanceof CumulativeModel own
                    ? own
                    : CumulativeModel.of(
                            fitting.table, terms, fitting.weighting, fitting.totals, Link.PROBIT, new double[0]);
        } catch (UndefinedTestException noOrder) {
            return RegressionDetails.Check.NONE;
        }
        int[] cuts = cuts(model.levels(), PARTS);
        double[] effects = Arrays.copyOf(fit.parameters(), terms.size() + 1);
        List<RegressionDetails.Part> parts = new ArrayList<>();
        for (int cut : model.levels().masses().length > 2 ? cuts : new int[0]) {
            double[] start = effects.clone();
            start[terms.size()] = fit.model instanceof LognormalModel
                    ? fit.model
                            .boundary(fit.parameters(), valueAbove(model, cut))
                            .map(Quantity::value)
                            .orElse(0.0)
                    : fit.parameters()[terms.size() + cut];
            part("above " + levelName(fitting.table, model, cut), model.dividedAt(cut), start)
                    .ifPresent(parts::add);
        }
        return new RegressionDetails.Check(parts, fit.model instanceof LognormalModel ? law(model) : List.of());
    }

    /** The name of one of a model's levels. */
    static String levelName(ModelTable table, CumulativeModel model, int level) {
        return table.outcomes().table().overlaps()
                ? model.levels().intervals().get(level).toString()
                : table.outcomes().label(level);
    }

    private static double valueAbove(CumulativeModel model, int level) {
        return model.levels().intervals().get(level + 1).low();
    }

    /** Up to so many intercepts that no record lies across, as near as they come to dividing the records evenly. */
    private static int[] cuts(Turnbull.Innermost levels, int count) {
        int[] across = new int[levels.masses().length];
        for (int o = 0; o < levels.from().length; o++) {
            across[levels.from()[o]]++;
            across[levels.to()[o] - 1]--;
        }
        Arrays.parallelPrefix(across, Integer::sum);
        return evenly(
                Vectors.indicesWhere(across.length - 1, i -> across[i] == 0),
                Vectors.cumulativeSums(levels.masses()),
                count);
    }

    /** All candidates if they are at most so many; otherwise those whose cumulative weights are nearest to even steps, each once. */
    private static int[] evenly(int[] candidates, double[] upTo, int count) {
        BitSet chosen = new BitSet();
        for (int step = 1; step <= Math.min(count, candidates.length); step++) {
            double wanted = upTo[upTo.length - 1] * step / (count + 1);
            chosen.set(Arrays.stream(candidates)
                    .filter(i -> !chosen.get(i))
                    .reduce((a, b) -> Math.abs(upTo[b] - wanted) < Math.abs(upTo[a] - wanted) ? b : a)
                    .orElseThrow());
        }
        return chosen.stream().toArray();
    }

    private List<RegressionDetails.Share> law(CumulativeModel model) {
        double[] upTo = Vectors.cumulativeSums(model.levels().masses());
        int[] cuts = evenly(IntStream.range(0, upTo.length - 1).toArray(), upTo, POINTS);
        List<Interval> levels = model.levels().intervals();
        // Halfway between two measured values, rounding favours neither side.
        double[] at = Vectors.of(
                cuts.length,
                i -> levels.get(cuts[i]).isPoint() && levels.get(cuts[i] + 1).isPoint()
                        ? (levels.get(cuts[i]).low() + valueAbove(model, cuts[i])) / 2
                        : valueAbove(model, cuts[i]));
        double[] fitted = fitting.estimates(
                        fit, new Estimates.Request(List.of(), List.<int[]>of(new int[] {-1, 0}), at), fitting.weighting)
                .values();
        return IntStream.range(0, cuts.length)
                .mapToObj(i -> new RegressionDetails.Share(at[i], 1 - upTo[cuts[i]] / upTo[upTo.length - 1], fitted[i]))
                .toList();
    }

    private List<RegressionDetails.Part> periods(CoxModel cox) {
        int[] times = Vectors.indicesWhere(events.length, level -> events[level] > 0);
        if (fitting.census.informative < FEWEST_EVENTS || times.length < 2) {
            return List.of();
        }
        int[] ends = evenly(Arrays.copyOf(times, times.length - 1), Vectors.cumulativeSums(events), PARTS - 1);
        IntFunction<String> name = end -> outcomes.table().pooled().label(outcomes.levelValues()[ends[end]]);
        return IntStream.rangeClosed(0, ends.length)
                .mapToObj(period -> {
                    int after = period == 0 ? -1 : ends[period - 1];
                    int upTo = period == ends.length ? events.length : ends[period];
                    return part(
                            ((period == 0 ? "" : "after " + name.apply(period - 1))
                                            + (period == ends.length ? "" : " up to " + name.apply(period)))
                                    .strip(),
                            new CoxModel(cox, level -> level > after && level <= upTo ? 1 : 0),
                            fit.parameters());
                })
                .flatMap(Optional::stream)
                .toList();
    }

    private Optional<RegressionDetails.Part> part(String name, Likelihood model, double[] start) {
        ModelTable table = fitting.table;
        double scale = fit.model instanceof LognormalModel lognormal ? lognormal.scale(fit.parameters()) : 1;
        try {
            Fit own = new Newton(model, (double) table.total())
                    .fit(start, table.patterns().size() > MOST_ROWS_REFITTED ? 1 : Newton.MOST_STEPS);
            if (!own.converged()) {
                return Optional.empty();
            }
            Estimates found = fitting.estimates(
                    own,
                    new Estimates.Request(
                            IntStream.range(0, terms.size())
                                    .mapToObj(t -> Vectors.scaled(terms.coefficient(t), scale))
                                    .toList(),
                            List.of(),
                            new double[0]),
                    fitting.weighting);
            Precision precision = table.design() == null
                    ? Precision.ofRecords(found, terms.size())
                    : Precision.ofDesign(
                            found,
                            table,
                            terms,
                            fitting.weighting,
                            List.of(),
                            r -> Vectors.of(terms.size(), t -> Double.NaN));
            return Optional.of(new RegressionDetails.Part(
                    name,
                    IntStream.range(0, terms.size())
                            .mapToObj(t -> common.all.get(t).isKnown()
                                    ? precision.effect(
                                            t, fitting.options.settings().alpha())
                                    : Estimate.UNKNOWN)
                            .toList()));
        } catch (UndefinedTestException noFit) {
            return Optional.empty();
        }
    }

    /** For Cox's model of independent records, the score tests of coefficients that change with the pooled Kaplan-Meier estimate: of all, and of each variable. */
    List<TestOutcome> tests() {
        if (!(fit.model instanceof CoxModel cox)
                || fitting.table.design() != null
                || Arrays.stream(events).filter(count -> count > 0).count() < 2) {
            return List.of();
        }
        double[] before = new double[events.length];
        double left = Vectors.sum(records);
        for (int level = 1; level < before.length; left -= records[level++ - 1]) {
            before[level] = 1 - (1 - before[level - 1]) * (1 - events[level - 1] / left);
        }
        double centre = Vectors.dot(before, events) / Vectors.sum(events);
        Quadratic once = new CoxModel(cox, level -> before[level] - centre)
                .at(fit.parameters())
                .orElse(null);
        Quadratic twice = new CoxModel(cox, level -> (before[level] - centre) * (before[level] - centre))
                .at(fit.parameters())
                .orElse(null);
        if (once == null || twice == null) {
            return List.of();
        }
        double[][] taken = Matrices.sandwich(once.ofTerms(), fit.covariance);
        double[][] variance = Matrices.ofRows(terms.size(), t -> Vectors.plus(twice.ofTerms()[t], -1, taken[t]));
        return Stream.concat(
                        terms.variables.stream().distinct().map(variable -> new Scope(Scope.Kind.TERM, variable)),
                        Stream.of(Scope.WHOLE))
                .map(scope -> TestOutcome.of(ModelTests.PROPORTIONAL, scope, () -> {
                    int[] own = Vectors.indicesWhere(
                            terms.size(),
                            t -> (!scope.isLabelled() || terms.variables.get(t).equals(scope.label()))
                                    && common.all.get(t).isKnown()
                                    && variance[t][t] > 1e-9 * twice.gross()[t]);
                    Whitening form = own.length == 0 ? null : Whitening.of(Matrices.principalSubmatrix(variance, own));
                    if (form == null || form.rank() == 0) {
                        throw UndefinedTestException.of("The events are too few to show a change over time.");
                    }
                    return TestResult.asymptotic(
                            ModelTests.PROPORTIONAL,
                            ObservedStatistic.chiSquare(
                                    form.quadraticForm(Vectors.select(once.gradient(), own)), form.rank()),
                            fitting.options.settings());
                }))
                .toList();
    }
}
