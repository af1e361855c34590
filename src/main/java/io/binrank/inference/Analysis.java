package io.binrank.inference;

import io.binrank.Internal;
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
        @Nullable String reason,
        List<Finding> findings,
        @Nullable E estimates,
        List<String> warnings) implements Serializable {
    /** The analysis with these findings, whose warnings follow the given ones. It is undefined if all findings are. */
    public static <E> Analysis<E> of(List<Finding> findings, E estimates, List<String> warnings) {
        Set<String> all = new LinkedHashSet<>(warnings);
        for (Finding finding : findings) {
            if (finding.result() != null) {
                finding.result().warnings().forEach(warning -> all.add(finding.test() + ": " + warning));
            }
        }
        boolean undefined = findings.stream().allMatch(finding -> finding.result() == null);
        return new Analysis<>(undefined ? findings.get(0).reason() : null, findings, estimates, List.copyOf(all));
    }

    /** The finding that stands for the analysis: the first with a result that is not of one group alone. */
    public Optional<Finding> headline() {
        return findings.stream()
                .filter(finding -> finding.result() != null)
                .min(Comparator.comparing(finding -> finding.scope().containsKey("group")));
    }

    Analysis<E> with(UnaryOperator<Finding> change) {
        return new Analysis<>(reason, findings.stream().map(change).toList(), estimates, warnings);
    }
}
