package io.binrank.internal.table.model;

import io.binrank.Internal;
import io.binrank.internal.table.AnalysisCounts;
import io.binrank.internal.table.Groups;
import io.binrank.internal.table.survey.Replication;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What one regression is fitted to: its records, counted by their covariates and their outcome.
 *
 * @param numbers the names of the covariates that are numbers
 * @param lacking by covariate, the records that have a value but lack it. Under an empty name are those that lack any
 * @param design null for independent records
 */
@Internal
public record ModelTable(
        Outcomes outcomes,
        List<String> numbers,
        List<Factor> factors,
        Patterns patterns,
        Map<String, Long> lacking,
        @Nullable Design design)
        implements AnalysisCounts {
    /** A factor, with its levels in the whole run, in order. */
    public record Factor(String name, List<String> levels) implements Serializable {}

    /**
     * The survey design.
     *
     * @param clusters of each survey stratum in the whole input
     * @param unsampled the share of each survey stratum's clusters that were not drawn, or 1
     * @param replication null unless replicate weights give the variances
     */
    public record Design(
            double[] clusters, double[] unsampled, @Nullable Replication replication) implements Serializable {}

    @Override
    public Map<String, String> by() {
        return outcomes.table().by();
    }

    @Override
    public String value() {
        return outcomes.table().value();
    }

    @Override
    public Groups groups() {
        return outcomes.table().groups();
    }

    @Override
    public long[] groupTotals() {
        return outcomes.table().groupTotals();
    }

    @Override
    public long rowsWithoutValue() {
        return outcomes.table().rowsWithoutValue();
    }
}
