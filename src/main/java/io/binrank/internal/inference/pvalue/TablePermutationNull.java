package io.binrank.internal.inference.pvalue;

import io.binrank.Internal;
import io.binrank.internal.permutation.PermutationProblem;
import io.binrank.internal.permutation.exact.ExactPlan;
import io.binrank.internal.permutation.exact.ExactResult;
import io.binrank.internal.permutation.tail.FarTailEstimator;
import io.binrank.permutation.Workers;
import java.util.Locale;
import java.util.Optional;

/** The permutation methods for count tables with fixed margins. */
@Internal
public record TablePermutationNull(PermutationProblem problem) implements PermutationNull {
    @Override
    public ExactResult exact(double budget, double alpha, Workers workers) throws InfeasibleException {
        ExactPlan plan = new ExactPlan(problem, budget);
        if (!plan.isAffordable()) {
            throw new InfeasibleException(
                    "The exact p-value is out of reach: about 1e%.0f tables have these margins, and the estimated work is "
                            + "%s steps against a budget of %.0e. Use {p=monte-carlo}, or {p=tail} for a very small "
                            + "p-value. {exact-budget} raises the budget.",
                    plan.log10Tables(),
                    plan.steps() < 1e300 ? String.format(Locale.ROOT, "up to %.0e", plan.steps()) : "over 1e+300",
                    budget);
        }
        return plan.run(alpha, workers)
                .orElseThrow(() ->
                        new InfeasibleException("The exact p-value is below 1e-280, and there are too many tables "
                                + "to sum it in logarithms. Use {p=tail}, or {p=monte-carlo} for a bound."));
    }

    @Override
    public Optional<FarTailEstimator> farTail(long seed) {
        return Optional.of(new FarTailEstimator(problem, seed));
    }
}
