package io.binrank.internal.inference;

import io.binrank.Internal;
import io.binrank.inference.TestResult;
import io.binrank.inference.UndefinedTestException;
import io.binrank.internal.Message;
import io.binrank.internal.inference.pvalue.ObservedStatistic;
import io.binrank.internal.math.Probability;
import java.io.Serializable;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * One test of one analysis: its result, or the reason why it has none.
 *
 * @param scope which part of the analysis it applies to
 * @param adjustedP the p-value adjusted across the run's analyses; null if there is no adjustment
 */
@Internal
public record TestOutcome(
        TestDefinition test,
        Scope scope,
        @Nullable TestResult result,
        @Nullable Message reason,
        @Nullable Probability adjustedP)
        implements Serializable {

    /** Runs a test, and keeps its reason if it turns out to be undefined. */
    public static TestOutcome of(TestDefinition test, Scope scope, Supplier<TestResult> result) {
        try {
            return new TestOutcome(test, scope, result.get(), null, null);
        } catch (UndefinedTestException e) {
            return undefined(test, scope, e.reason());
        }
    }

    /** The outcome of a test that has no value, for this reason. */
    public static TestOutcome undefined(TestDefinition test, Scope scope, Message reason) {
        return new TestOutcome(test, scope, null, reason, null);
    }

    /** The test and its scope, such as "wilcoxon" or "sign, group 2". */
    public String title() {
        return scope.equals(Scope.WHOLE) ? test.key() : test.key() + ", " + scope.title();
    }

    /** Whether it is the test of the shares at a threshold, which results keep apart from the others. */
    public boolean isAtThreshold() {
        return scope.kind() == Scope.Kind.THRESHOLD;
    }

    /** The p-value that decisions go by: the adjusted one if there is one. An undefined test has 1. */
    public Probability decisionP() {
        return adjustedP != null
                ? adjustedP
                : result == null ? Probability.ONE : result.significance().p();
    }

    /** Whether it has a result with this caveat. */
    public boolean has(ObservedStatistic.Caveat caveat) {
        return result != null && result.observed().caveats().contains(caveat);
    }

    /** A copy whose result, if it has one, has this caveat. */
    public TestOutcome with(ObservedStatistic.Caveat caveat) {
        return mapResult(old -> new TestResult(old.name(), old.observed().with(caveat), old.significance()));
    }

    TestOutcome withAdjustedP(Probability p) {
        return new TestOutcome(test, scope, result, reason, p);
    }

    TestOutcome withoutDistribution() {
        return mapResult(old ->
                new TestResult(old.name(), old.observed(), old.significance().withoutDistribution()));
    }

    private TestOutcome mapResult(UnaryOperator<TestResult> change) {
        return result == null ? this : new TestOutcome(test, scope, change.apply(result), reason, adjustedP);
    }
}
