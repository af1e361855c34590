package io.binrank.internal.inference;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.inference.Alternative;
import io.binrank.inference.TestResult;
import io.binrank.inference.UndefinedTestException;
import io.binrank.internal.permutation.FlatTables;
import io.binrank.internal.permutation.PermutationProblem;
import io.binrank.internal.permutation.Statistic;
import io.binrank.permutation.Workers;
import java.util.List;
import java.util.function.Function;

/** A test of independent groups. It supplies only its statistic: p-values of every kind come from {@link Inference}. */
@Internal
public interface Procedure extends TestDefinition {
    /** The statistic on the data, and the same statistic on other tables with the data's margins. */
    record Fit(ObservedStatistic observed, Function<FlatTables, Statistic> permuted) {
        private NullLaw permutationMethods(FlatTables tables) {
            return new TableLaw(new PermutationProblem(tables, permuted.apply(tables)));
        }
    }

    /** The same test with the options that it takes, for callers who pick tests by name. */
    default Procedure with(TestOptions options) {
        return this;
    }

    /** Refuses a run that has a number of groups that the test cannot take. */
    default void checkGroups(int groups) {}

    /** Whether the test has a direction, with so many groups. */
    default boolean isDirectional(int groups) {
        return false;
    }

    /**
     * Computes the statistic. The alternative is two-sided unless the test has a direction.
     *
     * @throws UndefinedTestException if it has no value on these data
     */
    Fit fit(InformativeStrata sample, Alternative alternative);

    /**
     * Computes the statistic and its p-value.
     *
     * @param analysisKey sets this analysis's random numbers apart from those of the run's others
     */
    default TestResult test(InformativeStrata sample, TestSettings settings, String analysisKey, Workers workers) {
        if (settings.alternative() != Alternative.TWO_SIDED && !isDirectional(sample.groups())) {
            throw noDirection(List.of(this), sample.groups());
        }
        Fit fit = fit(sample, settings.alternative());
        Inference inference = new Inference(fit.observed(), settings, analysisKey + key(), workers);
        return new TestResult(key(), fit.observed(), inference.run(() -> sample.tables().map(fit::permutationMethods)));
    }

    /** The error for a one-sided alternative that none of these tests can look to. */
    static InputException noDirection(List<Procedure> procedures, int groups) {
        return InputException.of(
                "A one-sided alternative needs a test with a direction, and %s has none with %d groups. "
                        + "Pick two groups with {groups}, or drop {alternative}.",
                String.join(" or ", procedures.stream().map(Procedure::key).toList()), groups);
    }
}
