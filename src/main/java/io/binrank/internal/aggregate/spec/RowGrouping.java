package io.binrank.internal.aggregate.spec;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.internal.Limits;
import io.binrank.internal.source.cell.Labels;
import java.io.Serializable;
import java.util.HashSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The columns whose labels sort rows into analyses, strata and groups.
 *
 * @param group null if none is named: a wide table then has its first column, saved counts their own, and pairs one group
 * @param groups the groups to keep, in order; empty for all
 * @param by a separate analysis is made for each combination of these columns
 * @param strata groups are compared within each combination of these columns
 * @param event the column that says whether each value, a time, was observed; null if the values are not such times
 * @param covariates those of a regression, beside the group column; null for any other command
 */
@Internal
public record RowGrouping(
        @Nullable String group,
        List<String> groups,
        List<String> by,
        List<String> strata,
        Use use,
        @Nullable String event,
        @Nullable Covariates covariates)
        implements Serializable {
    /** The covariates of a regression: columns of labels, and columns of numbers. */
    public record Covariates(List<String> factors, List<String> numbers) implements Serializable {}

    /** What the tables are for. Tests need matrices of groups by groups, and so take fewer. */
    public enum Use {
        /** Tests and models. */
        TESTS(Limits.GROUPS),
        /** Saved counts. */
        SAVING(Limits.DESCRIBED_GROUPS),
        /** Estimates for each group, which need no group column. */
        ESTIMATES(Limits.DESCRIBED_GROUPS);

        /** The limit on the groups of a run. */
        public final int mostGroups;

        Use(int mostGroups) {
            this.mostGroups = mostGroups;
        }
    }

    /** The grouping of tables for tests. */
    public RowGrouping(@Nullable String group, List<String> groups, List<String> by, List<String> strata) {
        this(group, groups, by, strata, Use.TESTS, null, null);
    }

    /** Cleans the labels, and checks that no group is named twice. */
    public RowGrouping {
        group = group == null || group.isEmpty() ? null : group;
        groups = groups.stream().map(Labels::of).toList();
        if (new HashSet<>(groups).size() < groups.size()) {
            throw InputException.of("{groups} names a group twice: %s. List each once.", Labels.quoteAll(groups));
        }
    }
}
