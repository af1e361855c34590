package io.binrank.internal.inference;

import io.binrank.Internal;
import io.binrank.internal.Message;
import java.io.Serializable;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The tests, estimates and warnings of one analysis.
 *
 * @param reason why no test has a value, or null if one has
 * @param estimates what is computed beside the tests; null if the counts allow nothing
 */
@Internal
public record Analysis<E>(
        @Nullable Message reason,
        List<TestOutcome> tests,
        @Nullable E estimates,
        List<Message> warnings) implements Serializable {
    /** The analysis with these outcomes, whose warnings follow the given ones. It is undefined if all outcomes are. */
    public static <E> Analysis<E> of(List<TestOutcome> outcomes, E estimates, List<Message> warnings) {
        Set<Message> all = new LinkedHashSet<>(warnings);
        for (TestOutcome outcome : outcomes) {
            if (outcome.result() != null) {
                Object name = Message.name(outcome.test().key());
                outcome.result().messages().forEach(warning -> all.add(Message.of("%s: %s", name, warning)));
            }
        }
        boolean undefined = outcomes.stream().allMatch(outcome -> outcome.result() == null);
        return new Analysis<>(undefined ? outcomes.get(0).reason() : null, outcomes, estimates, List.copyOf(all));
    }

    /** The analysis of counts on which no test can start. */
    public static <E> Analysis<E> undefined(Message reason) {
        return new Analysis<>(reason, List.of(), null, List.of());
    }

    /** The test that stands for the analysis: the first with a result, preferring one that is not of a single group. */
    public Optional<TestOutcome> primaryTest() {
        return tests.stream()
                .filter(outcome -> outcome.result() != null)
                .min(Comparator.comparing(outcome -> outcome.scope().kind() == Scope.Kind.GROUP));
    }

    Analysis<E> mapTests(UnaryOperator<TestOutcome> change) {
        return new Analysis<>(reason, tests.stream().map(change).toList(), estimates, warnings);
    }
}
