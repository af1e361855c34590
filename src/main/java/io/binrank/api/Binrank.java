package io.binrank.api;

import io.binrank.InputException;
import io.binrank.internal.JavaVocabulary;
import io.binrank.internal.cli.FlagVocabulary;
import io.binrank.internal.cli.Invocation;
import io.binrank.internal.job.CountJob;
import io.binrank.internal.job.ExecutionContext;
import java.util.List;
import java.util.function.Function;
import org.apache.spark.sql.Dataset;

/**
 * Runs binrank on the rows of a DataFrame, and waits for the result. The DataFrame's session does the work in one scan, and
 * is neither reconfigured nor stopped.
 *
 * <pre>{@code
 * ComparisonResult result = Binrank.compare(
 *         records,
 *         CountSpec.group("race").value("lead").cuts(15, 25, 35).by("county").strata("sex"),
 *         CompareSpec.of(RankTest.of(Scores.WILCOXON)).withAllPairs());
 * }</pre>
 *
 * <p>Each method throws {@link InputException} if a column is missing, a cell cannot be read, the options contradict each
 * other or a limit is passed. An analysis that has no value does not stop the others: it has a reason instead.
 */
public final class Binrank {
    private Binrank() {}

    /**
     * Counts the records into tables.
     *
     * @throws InputException for bad input, or a table of over 200,000 levels
     */
    public static CountResult count(Dataset<?> records, CountSpec counts) {
        CountJob job = counts.job(counts.groupedSource(records));
        return inSession(records, context -> new CountResult(job.count(context), context.caller("count")));
    }

    /**
     * Tests whether the groups share one distribution.
     *
     * @throws InputException for bad input, or if no analysis has two groups
     */
    public static ComparisonResult compare(Dataset<?> records, CountSpec counts, CompareSpec tests) {
        return new ComparisonResult(
                records.sparkSession(), inSession(records, tests.job(counts.groupedSource(records), counts)::run));
    }

    /**
     * Estimates counts, shares, percentiles and means, for each group and for their totals. The counts need no group column.
     *
     * @throws InputException for bad input, or if no record has a value
     */
    public static DescribeResult describe(Dataset<?> records, CountSpec counts, DescribeSpec estimates) {
        return new DescribeResult(
                records.sparkSession(), inSession(records, estimates.job(counts.source(records), counts)::run));
    }

    /**
     * Estimates adjusted odds ratios, ratios of geometric means or hazard ratios. The counts need no group column.
     *
     * @throws InputException for bad input, or if no record has a value and all the covariates
     */
    public static RegressResult regress(Dataset<?> records, CountSpec counts, RegressSpec model) {
        return new RegressResult(
                records.sparkSession(), inSession(records, model.job(counts.source(records), counts)::run));
    }

    /**
     * Tests whether the responses of a record, which are the value columns, are interchangeable.
     *
     * @throws InputException for bad input, or if no record has all its responses
     */
    public static PairedResult paired(Dataset<?> records, CountSpec counts, PairedSpec tests) {
        return new PairedResult(
                records.sparkSession(), inSession(records, tests.job(counts.source(records), counts)::run));
    }

    /**
     * Estimates proportional-hazards effects on the value columns.
     *
     * @throws InputException for bad input, or if no analysis has two groups with complete records
     */
    public static HazardsResult hazards(Dataset<?> records, CountSpec counts, HazardsSpec model) {
        return new HazardsResult(
                records.sparkSession(), inSession(records, model.job(counts.source(records), counts)::run));
    }

    /**
     * Runs {@code compare}, {@code describe}, {@code regress}, {@code spread}, {@code paired}, {@code hazards}, {@code count} or {@code power} with the flags of the command line.
     * {@code power} reads no records, and uses only their session.
     *
     * @param arguments the command, then its flags
     * @throws io.binrank.InputException for bad usage or input, with the command line's message
     * @throws java.io.UncheckedIOException if {@code --output} cannot be written
     */
    public static Results run(Dataset<?> records, String... arguments) {
        return run(records, List.of(arguments));
    }

    /** Like {@link #run(Dataset, String...)}, for callers that pass a list more easily. */
    public static Results run(Dataset<?> records, List<String> arguments) {
        try {
            return new Results(records.sparkSession(), Invocation.runOn(records.toDF(), arguments));
        } catch (InputException e) {
            throw e.in(FlagVocabulary.INSTANCE);
        }
    }

    private static <R> R inSession(Dataset<?> records, Function<ExecutionContext, R> job) {
        try (ExecutionContext context = ExecutionContext.ofSession(records.sparkSession(), JavaVocabulary.INSTANCE)) {
            return job.apply(context);
        }
    }
}
