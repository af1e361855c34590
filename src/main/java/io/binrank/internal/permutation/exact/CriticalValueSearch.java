package io.binrank.internal.permutation.exact;

import io.binrank.internal.math.Probability;
import io.binrank.internal.permutation.MonteCarlo;
import io.binrank.internal.permutation.PermutationProblem;
import io.binrank.internal.permutation.exact.TailSums.Query;
import io.binrank.internal.permutation.work.WorkEstimate;
import io.binrank.permutation.Workers;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Gets the exact p-value and critical value from passes of an {@link Enumerator}. The first pass gives the p-value. Later ones narrow a
 * bracket around the critical value, until the values in it are few enough to collect.
 */
final class CriticalValueSearch {
    /** The passes that a problem too large to collect usually takes. */
    static final int PASSES = 2;

    private static final int GUIDING_RESAMPLES = 1_000_000;

    /** An end of the bracket: a threshold, with the probability, number of values and least value at or above it. */
    private record Bound(double threshold, double mass, double valueCount, double least) {}

    private final PermutationProblem problem;
    private final Enumerator enumerator;
    private final Workers workers;
    private final double alpha;

    // The critical value is the least value above some point between these.
    private Bound low = new Bound(Double.NEGATIVE_INFINITY, 1, Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY);
    private Bound high = new Bound(Double.POSITIVE_INFINITY, 0, 0, Double.POSITIVE_INFINITY);

    CriticalValueSearch(PermutationProblem problem, Enumerator enumerator, double alpha, Workers workers) {
        this.problem = problem;
        this.enumerator = enumerator;
        this.alpha = alpha;
        this.workers = workers;
    }

    /** The result with the whole distribution, from one pass that collects every value. It is for few tables. */
    ExactResult byCollecting() {
        Query query = Query.at(problem.threshold(), problem.thresholdAboveTies())
                .collecting(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, Integer.MAX_VALUE);
        TailSums tails = runPass(query);
        PointMasses all = tails.collected().merged(problem);
        return ExactResult.of(
                tails.tail(query, problem.threshold()), tails.tail(query, problem.thresholdAboveTies()), all, alpha);
    }

    /** The result without the distribution, in bounded memory. */
    ExactResult byBracketing() {
        DoubleStream observed = DoubleStream.of(problem.threshold(), problem.thresholdAboveTies());
        Query query = Query.at(DoubleStream.concat(observed, initialBracket()).toArray());
        TailSums tails = runPass(query);
        narrow(query, tails);
        Probability p = tails.tail(query, problem.threshold());
        Probability midP = ExactResult.midP(p, tails.tail(query, problem.thresholdAboveTies()));
        return new ExactResult(p, midP, critical().orElse(null), null);
    }

    /** Two thresholds that a Monte Carlo sample puts on either side of the critical value. They only save passes. */
    private DoubleStream initialBracket() {
        long resamples = (long) Math.min(GUIDING_RESAMPLES, 1000 + enumerator.steps() / 10 / problem.stepsPerDraw());
        MonteCarlo sample = new MonteCarlo(problem, 0).extendTo(resamples, workers);
        double margin = 4 * Math.sqrt(alpha / (double) resamples);
        return DoubleStream.concat(
                        sample.criticalValue(alpha + margin).stream(), sample.criticalValue(alpha - margin).stream())
                .map(value -> value - problem.tolerance(value));
    }

    private Optional<ExactResult.Critical> critical() {
        for (int round = 0; !isOneValue(); round++) {
            Query query = nextQuery(round > 0);
            TailSums tails = runPass(query);
            narrow(query, tails);
            boolean whole =
                    query.limit() == Integer.MAX_VALUE || tails.collected().size() >= low.valueCount - high.valueCount;
            if (whole && query.from() == low.threshold && query.to() == high.threshold) {
                PointMasses inBracket = tails.collected().merged(problem);
                return inBracket.critical(high.mass, alpha).or(this::aboveBracket);
            }
        }
        return aboveBracket();
    }

    private Optional<ExactResult.Critical> aboveBracket() {
        return high.valueCount > 0 ? Optional.of(new ExactResult.Critical(high.least, high.mass)) : Optional.empty();
    }

    private boolean isOneValue() {
        return Double.isFinite(low.least) && high.threshold <= justAbove(low.least);
    }

    /**
     * Collects the whole bracket if that is small. Otherwise it collects a window around the interpolated critical value. Once that has
     * missed it also bisects, which assures progress, and adds a threshold that gets past a run of ties.
     */
    private Query nextQuery(boolean bisect) {
        double values = low.valueCount - high.valueCount;
        if (values <= TailSums.MAX_COLLECTED) {
            return Query.at().collecting(low.threshold, high.threshold, Integer.MAX_VALUE);
        }
        if (Double.isInfinite(low.least)) {
            return Query.at(-Double.MAX_VALUE);
        }
        double width = Double.isFinite(high.threshold) ? high.threshold - low.least : 8 * (1 + Math.abs(low.least));
        double share = (low.mass - alpha) / (low.mass - high.mass);
        double margin = Math.max(0.002, 0.3 * TailSums.MAX_COLLECTED / values);
        double from = Math.max(low.threshold, low.least + (share - margin) * width);
        double to = Math.min(high.threshold, low.least + (share + margin) * width);
        if (bisect) {
            return Query.at(from, to, low.least + width / 2, justAbove(low.least));
        }
        return Query.at(from, to).collecting(from, to, 2 * TailSums.MAX_COLLECTED / parts());
    }

    private int parts() {
        return (int) Math.min(work().parts(), enumerator.maxParts());
    }

    private WorkEstimate work() {
        return new WorkEstimate("Summing over all tables", enumerator.steps());
    }

    private double justAbove(double value) {
        return value + problem.tolerance(value) + Double.MIN_NORMAL;
    }

    private void narrow(Query query, TailSums tails) {
        for (int i = 0; i < query.thresholds().length; i++) {
            double mass = StrictMath.exp(tails.logMass()[i]);
            Bound bound = new Bound(query.thresholds()[i], mass, tails.valueCounts()[i], tails.least()[i]);
            if (ExactResult.holdsLevel(mass, alpha)) {
                high = bound.threshold < high.threshold ? bound : high;
            } else {
                low = bound.threshold > low.threshold ? bound : low;
            }
        }
    }

    private TailSums runPass(Query query) {
        int parts = parts();
        TailSums all = TailSums.empty(query);
        workers.map(work(), IntStream.range(0, parts).boxed().toList(), task(enumerator, query, parts))
                .forEach(all::add);
        return all;
    }

    private static Workers.Task<Integer, TailSums> task(Enumerator enumerator, Query query, int parts) {
        return part -> enumerator.run(query, part, parts);
    }
}
