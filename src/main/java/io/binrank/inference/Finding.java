package io.binrank.inference;

import io.binrank.Internal;
import io.binrank.math.Probability;
import java.io.Serializable;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * One test of one analysis: its result, or the reason why it has none.
 *
 * @param scope which part of the analysis it speaks of, such as one group; empty for the whole
 * @param adjusted the p-value adjusted for the same test in the other analyses of the run
 */
@Internal
public record Finding(
        String test,
        Map<String, String> scope,
        @Nullable TestResult result,
        @Nullable String reason,
        @Nullable Probability adjusted)
        implements Serializable {
    /** The finding of a test, or its reason if it turns out to be undefined. */
    public static Finding of(String test, Map<String, String> scope, Supplier<TestResult> result) {
        try {
            return new Finding(test, scope, result.get(), null, null);
        } catch (UndefinedTestException e) {
            return new Finding(test, scope, null, e.getMessage(), null);
        }
    }

    /** Such as "wilcoxon" or "sign, group 2". */
    public String title() {
        // The name of a test such as wald-term already says what kind of part it speaks of.
        boolean said = scope.size() > 1
                && test.endsWith("-" + scope.values().iterator().next());
        return scope.isEmpty()
                ? test
                : scope.values().stream().skip(said ? 1 : 0).collect(Collectors.joining(" ", test + ", ", ""));
    }

    /** The p-value that decisions go by: the adjusted one if there is one. An undefined test has 1. */
    public Probability decisive() {
        return adjusted != null
                ? adjusted
                : result == null ? Probability.ONE : result.significance().p();
    }

    Finding with(Probability p) {
        return new Finding(test, scope, result, reason, p);
    }

    Finding withoutDistribution() {
        return result == null ? this : new Finding(test, scope, result.withoutDistribution(), reason, adjusted);
    }
}
