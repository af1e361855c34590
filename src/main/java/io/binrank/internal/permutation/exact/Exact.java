package io.binrank.internal.permutation.exact;

import io.binrank.Internal;
import io.binrank.internal.permutation.PermutationProblem;
import io.binrank.internal.permutation.WorkEstimate;
import io.binrank.permutation.Workers;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Chooses among the exact algorithms by their estimated work, and runs the cheapest. */
@Internal
public final class Exact {
    private final PermutationProblem problem;
    private final double budget;
    private final double logTables;
    private final Enumeration enumeration;
    private final Sweep sweep;
    private final @Nullable Network network;

    /** Estimates the work of each algorithm, which itself takes a small share of the budget at most. */
    public Exact(PermutationProblem problem, double budget) {
        this.problem = problem;
        this.budget = budget;
        logTables = problem.tables().strata().stream()
                .mapToDouble(Counting::logTables)
                .sum();
        enumeration = new Enumeration(problem, StrictMath.exp(logTables));
        // Closing two groups at best takes the square root of the work, so it is not worth planning past this.
        Optional<Sweep> closing = logTables < 3 * StrictMath.log(budget) ? TwoGroupSweep.of(problem) : Optional.empty();
        sweep = Stream.concat(Stream.of(enumeration), closing.stream())
                .min(Comparator.comparingDouble(Sweep::steps))
                .orElseThrow();
        // The network gives the whole distribution, which is worth some more work.
        double allowed = Math.min(budget, isFew() ? steps(sweep) : Math.max(2e9, 3 * steps(sweep)));
        network = Network.of(problem, allowed).orElse(null);
    }



    /** The estimated work of the chosen algorithm. Past the budget, only a bound: a network may need less. */
    public double steps() {
        return network != null ? network.steps() : steps(sweep);
    }

    /** Whether the work is within the budget. */
    public boolean affordable() {
        return steps() <= budget;
    }

    /** The logarithm to base 10 of the estimated number of tables. */
    public double log10Tables() {
        return logTables / StrictMath.log(10);
    }

    /** The result. It is empty if the p-value is too small for any algorithm within the budget to hold. */
    public Optional<ExactResult> run(double alpha, Workers workers) {
        ExactResult result = network != null ? runNetwork(network, alpha, workers) : enumerate(sweep, alpha, workers);
        if (result.p().value() >= ExactResult.MIN_RELIABLE_P || (network == null && sweep instanceof Enumeration)) {
            return Optional.of(result);
        }
        // Only the full enumeration works in logarithms.
        return steps(enumeration) <= budget ? Optional.of(enumerate(enumeration, alpha, workers)) : Optional.empty();
    }

    private ExactResult enumerate(Sweep chosen, double alpha, Workers workers) {
        Search search = new Search(problem, chosen, alpha, workers);
        return isFew() ? search.byCollecting() : search.byBracketing();
    }

    private ExactResult runNetwork(Network planned, double alpha, Workers workers) {
        WorkEstimate effort = new WorkEstimate("Building the exact distribution", planned.steps());
        return workers.map(effort, List.of(budget), task(problem, alpha)).get(0);
    }

    /** The network is planned again where it runs, since its plan is larger than the problem. */
    private static Workers.Task<Double, ExactResult> task(PermutationProblem problem, double alpha) {
        return budget -> ExactResult.of(Network.of(problem, budget).orElseThrow().run(), problem, alpha);
    }

    private boolean isFew() {
        return enumeration.tables() < Pass.MOST_COLLECTED;
    }

    private double steps(Sweep candidate) {
        return isFew() ? candidate.steps() + 100 * enumeration.tables() : Search.PASSES * candidate.steps();
    }
}
