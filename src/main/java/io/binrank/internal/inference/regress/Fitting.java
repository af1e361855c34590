package io.binrank.internal.inference.regress;

import io.binrank.InputException;
import io.binrank.inference.Link;
import io.binrank.inference.UndefinedTestException;
import io.binrank.internal.Message;
import io.binrank.internal.inference.lifetime.EventTable;
import io.binrank.internal.inference.likelihood.Weighting;
import io.binrank.internal.math.Vectors;
import io.binrank.internal.table.EventStatus;
import io.binrank.internal.table.Groups;
import io.binrank.internal.table.Interval;
import io.binrank.internal.table.model.ModelTable;
import io.binrank.internal.table.model.Outcomes;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** The model of one analysis, which can be fitted under the full sample's weights or a replicate's. */
final class Fitting {
    final Regression options;
    final ModelTable table;
    final Weighting weighting;
    final Weighting.Totals totals;
    final Census census;
    final Terms terms;

    Fitting(Regression options, ModelTable table) {
        this.options = options;
        this.table = table;
        Outcomes outcomes = table.outcomes();
        if (options.link() == null) {
            EventTable.requireTimes(outcomes.table());
        } else if (options.thresholds().length > 0 && !outcomes.areNumbers()) {
            throw InputException.of(
                    "{threshold} needs levels that are numbers or intervals in ascending order, and those of %s are not. Number them with {derive}.",
                    Message.quote(table.value()));
        }
        weighting = Weighting.of(table);
        totals = weighting.totals(table);
        census = new Census(table, informative());
        if (options.link() == null && census.informative == 0) {
            throw UndefinedTestException.of("There are no events.");
        }
        terms = census.terms(options);
        long most =
                table.patterns().mostKeyedSums() / (options.link() == null ? terms.size() + 1 : 2L * terms.size() + 5);
        if (options.link() != Link.LOGNORMAL && outcomes.size() > most) {
            throw InputException.of(
                    "With %d terms and this many records, the limit is %,d different values, and %s has %,d. Round them with {derive}, or use {cuts}.",
                    terms.size(), most, Message.quote(table.value()), outcomes.size());
        }
    }

    /** The outcomes whose records carry the information: events, or all but the fullest level. With a level that has no lower end go all others that have none. */
    private boolean[] informative() {
        Outcomes outcomes = table.outcomes();
        boolean[] marked = new boolean[outcomes.size()];
        double[] records = totals.records();
        int fullest = IntStream.range(0, marked.length).reduce(0, (a, b) -> records[b] > records[a] ? b : a);
        IntFunction<Interval> intervals = outcomes.intervals();
        Interval most = intervals.apply(fullest);
        for (int o = 0; o < marked.length; o++) {
            if (options.link() == null) {
                marked[o] = outcomes.status(o) == EventStatus.EVENT;
            } else if (most.isPoint()) {
                marked[o] = o != fullest || options.link() == Link.LOGNORMAL;
            } else {
                Interval own = intervals.apply(o);
                marked[o] = o != fullest
                        && !(Double.isInfinite(most.low()) && own.low() == most.low())
                        && !(Double.isInfinite(most.high()) && own.high() == most.high());
            }
        }
        return marked;
    }

    /** The law of the values; for Cox's model any, since it has no adjusted shares. */
    Link law() {
        return Objects.requireNonNullElse(options.link(), Link.CLOGLOG);
    }

    Likelihood likelihood(Weighting own, Weighting.Totals sums) {
        if (options.link() == null) {
            return new CoxModel(table, terms, own, sums, options.efron());
        }
        return options.link() == Link.LOGNORMAL
                ? new LognormalModel(table, terms, own, sums)
                : CumulativeModel.of(table, terms, own, sums, options.link(), options.thresholds());
    }

    /** The maximum. It throws {@link UndefinedTestException} if the search does not reach it. */
    Fit fit(Likelihood model) {
        Newton newton = new Newton(model, (double) table.total());
        Fit fit = newton.fit(model instanceof LognormalModel ? newton.nullFit() : model.start(), Newton.MOST_STEPS);
        if (!fit.converged()
                || (model instanceof LognormalModel && !fit.isFinite(Vectors.axis(fit.width(), fit.width() - 1)))) {
            double longest = Vectors.maxAbs(Arrays.copyOf(fit.move, terms.size()));
            throw UndefinedTestException.of(
                    "The fit did not converge: the estimates of %s were still moving. They may separate the records, or predict their values exactly. Drop or merge them, or check them for extreme values.",
                    named(t -> Math.abs(fit.move[t]) >= longest / 10));
        }
        return fit;
    }

    Estimates estimates(Fit fit, Estimates.Request request, Weighting own) {
        return new Estimates(fit, request, table, terms, own, law());
    }

    /** The values of the quantities under one replicate's weights. They are infinite if its records cannot estimate them, and NaN if it gives none for another reason. */
    double[] ofReplicate(int replicate, Estimates.Request request, int count) {
        try {
            Weighting own = weighting.ofReplicate(replicate);
            Estimates found = estimates(fit(likelihood(own, own.totals(table))), request, own);
            return Vectors.of(
                    count,
                    q -> found.faults.get(q) == Estimates.Fault.ALIASED
                                    || found.faults.get(q) == Estimates.Fault.SEPARATED
                            ? Double.POSITIVE_INFINITY
                            : found.all.get(q).value());
        } catch (UndefinedTestException noFit) {
            return Vectors.of(count, q -> Double.NaN);
        }
    }

    /** Some of the terms, for a message. */
    Object named(IntPredicate affected) {
        return Message.name(Groups.listed(IntStream.range(0, terms.size())
                .filter(affected)
                .mapToObj(terms.names::get)
                .toList()));
    }
}
