package io.binrank.internal.inference;

import io.binrank.Internal;
import io.binrank.internal.Lists;
import io.binrank.internal.Message;
import io.binrank.internal.inference.estimate.EstimateTable;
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
 * @param details what its command finds beside tests and rows of estimates; null if the counts allow nothing
 */
@Internal
public record Analysis<D>(
        @Nullable Message reason,
        List<TestOutcome> tests,
        EstimateTable estimates,
        @Nullable D details,
        List<Message> warnings)
        implements Serializable {
    /** The analysis with these outcomes, whose warnings follow the given ones. It is undefined if all outcomes are. */
    public static <D> Analysis<D> of(
            List<TestOutcome> outcomes, EstimateTable estimates, D details, List<Message> warnings) {
        Set<Message> all = new LinkedHashSet<>(warnings);
        for (TestOutcome outcome : outcomes) {
            if (outcome.result() != null) {
                Object name = Message.name(outcome.test().key());
                outcome.result().messages().forEach(warning -> all.add(Message.of("%s: %s", name, warning)));
            }
        }
        boolean undefined = outcomes.stream().allMatch(outcome -> outcome.result() == null);
        return new Analysis<>(
                undefined ? outcomes.get(0).reason() : null, outcomes, estimates, details, List.copyOf(all));
    }

    /** Like {@link #of(List, EstimateTable, Object, List)}, without rows of estimates. */
    public static <D> Analysis<D> of(List<TestOutcome> outcomes, D details, List<Message> warnings) {
        return of(outcomes, EstimateTable.EMPTY, details, warnings);
    }

    /** A copy with other rows of estimates. */
    public Analysis<D> with(EstimateTable rows) {
        return new Analysis<>(reason, tests, rows, details, warnings);
    }

    /** The analysis of counts on which no test can start. */
    public static <D> Analysis<D> undefined(Message reason) {
        return untested(reason, EstimateTable.EMPTY, List.of());
    }

    /** An analysis that has only estimates. The reason says why no test could start, and is null if none was asked for. */
    public static <D> Analysis<D> untested(@Nullable Message reason, EstimateTable found, List<Message> warnings) {
        return new Analysis<>(reason, List.of(), found, null, Lists.concat(warnings, found.warnings()));
    }

    /** The test that stands for the analysis: the first with a result, preferring one that is not of a single group. */
    public Optional<TestOutcome> primaryTest() {
        return tests.stream()
                .filter(outcome -> outcome.result() != null && !outcome.isAtThreshold())
                .min(Comparator.comparing(outcome -> outcome.scope().kind() == Scope.Kind.GROUP));
    }

    Analysis<D> mapTests(UnaryOperator<TestOutcome> change) {
        return new Analysis<>(reason, tests.stream().map(change).toList(), estimates, details, warnings);
    }
}
