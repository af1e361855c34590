package io.binrank.internal.permutation.exact;

import io.binrank.internal.permutation.MonteCarlo;
import io.binrank.internal.permutation.PermutationProblem;
import io.binrank.internal.permutation.WorkEstimate;
import io.binrank.permutation.Workers;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Gets the p-value and the critical value out of a {@link Sweep}. The first pass gives the p-value. Later ones close in
 * on the critical value until the values around it are few enough to collect.
 */
final class Search {
    /** The passes that a problem too large to collect usually takes. */
    static final int PASSES = 2;

    private static final int GUIDING_RESAMPLES = 1_000_000;

    /** A cut, with the probability, number of items and least value at or above it. */
    private record Mark(double cut, double mass, double items, double least) {}

    private final PermutationProblem problem;
    private final Sweep sweep;
    private final Workers workers;
    private final double alpha;

    // The critical value is the least value above some point between these.
    private Mark low = new Mark(Double.NEGATIVE_INFINITY, 1, Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY);
    private Mark high = new Mark(Double.POSITIVE_INFINITY, 0, 0, Double.POSITIVE_INFINITY);

    Search(PermutationProblem problem, Sweep sweep, double alpha, Workers workers) {
        this.problem = problem;
        this.sweep = sweep;
        this.alpha = alpha;
        this.workers = workers;
    }

    /** The result with the whole distribution, from one pass that collects every value. It is for few tables. */
    ExactResult byCollecting() {
        Pass.Query query = Pass.Query.at(problem.threshold(), problem.pastTies())
                .collecting(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, Integer.MAX_VALUE);
        Pass pass = pass(query);
        Atoms all = pass.collected().merged(problem);
        return ExactResult.of(pass.tail(query, problem.threshold()), pass.tail(query, problem.pastTies()), all, alpha);
    }

    /** The result without the distribution, in bounded memory. */
    ExactResult byBracketing() {
        DoubleStream observed = DoubleStream.of(problem.threshold(), problem.pastTies());
        Pass.Query query = Pass.Query.at(DoubleStream.concat(observed, guesses()).toArray());
        Pass pass = pass(query);
        narrow(query, pass);
        return ExactResult.withoutDistribution(
                pass.tail(query, problem.threshold()), pass.tail(query, problem.pastTies()), critical());
    }

    /** Two cuts that a sample puts on either side of the critical value. They only save passes. */
    private DoubleStream guesses() {
        long resamples = (long) Math.min(GUIDING_RESAMPLES, 1000 + sweep.steps() / 10 / problem.steps());
        MonteCarlo sample = new MonteCarlo(problem, 0).extendTo(resamples, workers);
        double margin = 4 * Math.sqrt(alpha / (double) resamples);
        return DoubleStream.concat(sample.critical(alpha + margin).stream(), sample.critical(alpha - margin).stream())
                .map(value -> value - problem.tolerance(value));
    }

    private Optional<ExactResult.Critical> critical() {
        for (int round = 0; !isOneValue(); round++) {
            Pass.Query query = next(round > 0);
            Pass pass = pass(query);
            narrow(query, pass);
            boolean whole =
                    query.most() == Integer.MAX_VALUE || pass.collected().size() >= low.items - high.items;
            if (whole && query.from() == low.cut && query.to() == high.cut) {
                return pass.collected().merged(problem).critical(high.mass, alpha)
                        .or(this::aboveBracket);
            }
        }
        return aboveBracket();
    }

    private Optional<ExactResult.Critical> aboveBracket() {
        return high.items > 0 ? Optional.of(new ExactResult.Critical(high.least, high.mass)) : Optional.empty();
    }

    private boolean isOneValue() {
        return Double.isFinite(low.least) && high.cut <= justAbove(low.least);
    }

    /**
     * Collects the whole bracket if that is small. Otherwise it cuts around the interpolated answer, and collects there
     * in hope. Once that has failed it is careful: the midpoint assures progress, and one more cut ends a run of ties.
     */
    private Pass.Query next(boolean careful) {
        double items = low.items - high.items;
        if (items <= Pass.MOST_COLLECTED) {
            return Pass.Query.at().collecting(low.cut, high.cut, Integer.MAX_VALUE);
        }
        if (Double.isInfinite(low.least)) {
            return Pass.Query.at(-Double.MAX_VALUE);
        }
        double width = Double.isFinite(high.cut) ? high.cut - low.least : 8 * (1 + Math.abs(low.least));
        double share = (low.mass - alpha) / (low.mass - high.mass);
        double reach = Math.max(0.002, 0.3 * Pass.MOST_COLLECTED / items);
        double from = Math.max(low.cut, low.least + (share - reach) * width);
        double to = Math.min(high.cut, low.least + (share + reach) * width);
        if (careful) {
            return Pass.Query.at(from, to, low.least + width / 2, justAbove(low.least));
        }
        return Pass.Query.at(from, to).collecting(from, to, 2 * Pass.MOST_COLLECTED / parts());
    }

    private int parts() {
        return (int) Math.min(effort().parts(), sweep.mostParts());
    }

    private WorkEstimate effort() {
        return new WorkEstimate("Summing over all tables", sweep.steps());
    }

    private double justAbove(double value) {
        return value + problem.tolerance(value) + Double.MIN_NORMAL;
    }

    private void narrow(Pass.Query query, Pass pass) {
        for (int i = 0; i < query.cuts().length; i++) {
            Mark mark = new Mark(query.cuts()[i], StrictMath.exp(pass.logMass()[i]), pass.items()[i], pass.least()[i]);
            if (ExactResult.holdsLevel(mark.mass, alpha)) {
                high = mark.cut < high.cut ? mark : high;
            } else {
                low = mark.cut > low.cut ? mark : low;
            }
        }
    }

    private Pass pass(Pass.Query query) {
        int parts = parts();
        Pass all = Pass.empty(query);
        workers.map(effort(), IntStream.range(0, parts).boxed().toList(), task(sweep, query, parts))
                .forEach(all::add);
        return all;
    }

    private static Workers.Task<Integer, Pass> task(Sweep sweep, Pass.Query query, int parts) {
        return part -> sweep.run(query, part, parts);
    }
}
