package io.binrank.internal.permutation.exact;

import io.binrank.Internal;
import io.binrank.internal.permutation.PermutationProblem;
import io.binrank.internal.permutation.work.WorkEstimate;
import io.binrank.permutation.Workers;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Chooses the cheapest exact algorithm by estimated work, and runs it: {@link NetworkAlgorithm}, {@link MeetInTheMiddle} or
 * {@link FullEnumerator}. See docs/method.md, "The permutation distribution".
 */
@Internal
public final class ExactPlan {
    private final PermutationProblem problem;
    private final double budget;
    private final double logTables;
    private final FullEnumerator full;
    private final Enumerator enumerator;
    private final @Nullable NetworkAlgorithm network;

    /** Estimates the work of each algorithm, which itself takes a small share of the budget at most. */
    public ExactPlan(PermutationProblem problem, double budget) {
        this.problem = problem;
        this.budget = budget;
        logTables = problem.tables().strata().stream()
                .mapToDouble(SearchSpace::logTableCount)
                .sum();
        full = new FullEnumerator(problem, StrictMath.exp(logTables));
        // Meeting in the middle at best takes the square root of the work, so it is not worth planning past this.
        Optional<Enumerator> meetInTheMiddle =
                logTables < 3 * StrictMath.log(budget) ? MeetInTheMiddle.of(problem) : Optional.empty();
        enumerator = Stream.concat(Stream.of(full), meetInTheMiddle.stream())
                .min(Comparator.comparingDouble(Enumerator::steps))
                .orElseThrow();
        // The network gives the whole distribution, which is worth some more work.
        double allowed = Math.min(budget, isCollectable() ? steps(enumerator) : Math.max(2e9, 3 * steps(enumerator)));
        network = NetworkAlgorithm.of(problem, allowed).orElse(null);
    }

    /** The estimated work of the chosen algorithm. Past the budget, only a bound: a network may need less. */
    public double steps() {
        return network != null ? network.steps() : steps(enumerator);
    }

    /** Whether the work is within the budget. */
    public boolean isAffordable() {
        return steps() <= budget;
    }

    /** The logarithm to base 10 of the estimated number of tables. */
    public double log10Tables() {
        return logTables / StrictMath.log(10);
    }

    /** Runs the test. It is empty if the p-value underflows, and summing it in logarithms would exceed the budget. */
    public Optional<ExactResult> run(double alpha, Workers workers) {
        ExactResult result =
                network != null ? runNetwork(network, alpha, workers) : enumerate(enumerator, alpha, workers);
        if (result.p().value() >= ExactResult.MIN_RELIABLE_P
                || (network == null && enumerator instanceof FullEnumerator)) {
            return Optional.of(result);
        }
        // Only the full enumeration works in logarithms.
        return steps(full) <= budget ? Optional.of(enumerate(full, alpha, workers)) : Optional.empty();
    }

    private ExactResult enumerate(Enumerator chosen, double alpha, Workers workers) {
        CriticalValueSearch search = new CriticalValueSearch(problem, chosen, alpha, workers);
        return isCollectable() ? search.byCollecting() : search.byBracketing();
    }

    private ExactResult runNetwork(NetworkAlgorithm planned, double alpha, Workers workers) {
        WorkEstimate work = new WorkEstimate("Building the exact distribution", planned.steps());
        PermutationProblem sent = problem;
        // The network is planned again where it runs, since its plan is larger than the problem.
        Workers.Task<Double, ExactResult> task = steps ->
                ExactResult.of(NetworkAlgorithm.of(sent, steps).orElseThrow().run(), sent, alpha);
        return workers.map(work, List.of(budget), task).get(0);
    }

    private boolean isCollectable() {
        return full.tables() < TailSums.MAX_COLLECTED;
    }

    private double steps(Enumerator candidate) {
        return isCollectable()
                ? candidate.steps() + 100 * full.tables()
                : CriticalValueSearch.PASSES * candidate.steps();
    }
}
