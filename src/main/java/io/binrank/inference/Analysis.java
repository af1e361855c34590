package io.binrank.inference;

import io.binrank.Internal;
import java.io.Serializable;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What was found in the counts of one analysis.
 *
 * @param reason why no test has a value, or null if some has
 */
@Internal
public record Analysis(
        @Nullable String reason, List<GroupSummary> groups, List<Finding> findings, List<String> warnings)
        implements Serializable {

    /** The results of the tests that have one. */
    public Stream<TestResult> results() {
        return findings.stream().map(Finding::result).filter(Objects::nonNull);
    }
}
