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
 * What was found in one analysis.
 *
 * @param reason why nothing has a value, or null if something has
 * @param estimates what the command computes beside its tests
 */
@Internal
public record Analysis<E>(
        @Nullable Message reason,
        List<TestOutcome> tests,
        @Nullable E estimates,
        List<Message> warnings) implements Serializable {
    /** The analysis with these findings, whose warnings follow the given ones. It is undefined if all findings are. */
    public static <E> Analysis<E> of(List<TestOutcome> findings, E estimates, List<Message> warnings) {
        Set<Message> all = new LinkedHashSet<>(warnings);
        for (TestOutcome finding : findings) {
            if (finding.result() != null) {
                Object name = Message.name(finding.test().key());
                finding.result().messages().forEach(warning -> all.add(Message.of("%s: %s", name, warning)));
            }
        }
        boolean undefined = findings.stream().allMatch(finding -> finding.result() == null);
        return new Analysis<>(undefined ? findings.get(0).reason() : null, findings, estimates, List.copyOf(all));
    }

    static <E> Analysis<E> undefined(Message reason) {
        return new Analysis<>(reason, List.of(), null, List.of());
    }

    /** The finding that stands for the analysis: the first with a result that is not of one group alone. */
    public Optional<TestOutcome> primaryTest() {
        return tests.stream()
                .filter(finding -> finding.result() != null)
                .min(Comparator.comparing(finding -> finding.scope().kind() == Scope.Kind.GROUP));
    }

    Analysis<E> with(UnaryOperator<TestOutcome> change) {
        return new Analysis<>(reason, tests.stream().map(change).toList(), estimates, warnings);
    }

    Analysis<E> withoutDistributions() {
        return with(TestOutcome::withoutDistribution);
    }
}
