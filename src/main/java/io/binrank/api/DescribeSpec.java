package io.binrank.api;

import static java.util.Objects.requireNonNull;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.inference.Adjustment;
import io.binrank.inference.ShareInterval;
import io.binrank.internal.aggregate.spec.RowGrouping;
import io.binrank.internal.inference.TestSettings;
import io.binrank.internal.inference.describe.Description;
import io.binrank.internal.inference.describe.DescriptionDetails;
import io.binrank.internal.inference.estimate.Thresholds;
import io.binrank.internal.job.Source;
import io.binrank.internal.job.command.AnalysisJob;
import io.binrank.internal.job.command.DescribeCommand;
import io.binrank.internal.job.command.SpecChecks;
import io.binrank.internal.report.ReportOptions;
import java.util.Arrays;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * What to estimate of each group and of their totals. Instances are immutable.
 *
 * <pre>{@code
 * DescribeSpec.withDefaults().withThresholds(3.5).withPercentiles(50, 90).withSuppressionBelow(5)
 * }</pre>
 *
 * <p>A run may have 20,000 groups, 4 {@code by} columns and 1.5 million estimates.
 */
public final class DescribeSpec {
    private static final class Fields extends Parts<Fields> {
        double[] thresholds = {};
        double[] times = {};
        double @Nullable [] percentiles;

        @Nullable
        ShareInterval interval;

        @Nullable
        String standard;

        TestSettings settings = TestSettings.DEFAULT;
        long suppressBelow = 1;
    }

    private final Fields fields;

    private DescribeSpec(Fields fields) {
        this.fields = fields;
    }

    /** Starts with the records, the 50th and 95th percentiles, the mean and the geometric mean, with 95% intervals. */
    public static DescribeSpec withDefaults() {
        return new DescribeSpec(new Fields());
    }

    /** Also estimates the count and the share at or above each of up to 100 values. With {@link CountSpec#strata}, shares are also standardised. */
    public DescribeSpec withThresholds(double... values) {
        return changed(next -> next.thresholds = values.clone());
    }

    /**
     * Estimates these percentiles.
     *
     * @throws InputException unless they are from 0 to 100, differ, and are at most 100
     */
    public DescribeSpec withPercentiles(double... percentiles) {
        if (percentiles.length > 100
                || Arrays.stream(percentiles)
                                .filter(p -> p >= 0 && p <= 100)
                                .distinct()
                                .count()
                        < percentiles.length) {
            throw InputException.of("{percentiles} takes up to 100 numbers from 0 to 100, each once.");
        }
        return changed(next -> next.percentiles = percentiles.clone());
    }

    /**
     * Estimates the survival at these times, which needs {@link CountSpec#event}.
     *
     * @throws InputException unless they are from 0 up, differ, and are at most 100
     */
    public DescribeSpec withTimes(double... times) {
        return changed(next -> next.times = Description.checkedTimes(times));
    }

    /** Gives the shares this interval. */
    public DescribeSpec withShareInterval(ShareInterval method) {
        return changed(next -> next.interval = requireNonNull(method));
    }

    /**
     * Standardises the shares to a population, and not to the pooled records.
     *
     * @param standard {@code us-2000}, or the path of a table that has the columns of the strata and {@code population}
     */
    public DescribeSpec withStandard(String standard) {
        return changed(next -> next.standard = requireNonNull(standard));
    }

    /**
     * Gives intervals at the level 1 - alpha.
     *
     * @throws InputException unless it lies between 0 and 1
     */
    public DescribeSpec withAlpha(double alpha) {
        return changed(next -> next.settings = fields.settings.withAlpha(alpha));
    }

    /**
     * Withholds each small count, and as few other cells as protect it.
     *
     * @param least the least count that may be published
     * @throws InputException if that is below 1
     */
    public DescribeSpec withSuppressionBelow(long least) {
        return changed(next -> next.suppressBelow = SpecChecks.suppressionThreshold(least));
    }

    /**
     * The job that counts a source and describes its groups.
     *
     * @hidden
     */
    @Internal
    public AnalysisJob<DescriptionDetails> job(Source source, CountSpec counts) {
        return new DescribeCommand(
                        counts.selection().with(RowGrouping.Use.ESTIMATES),
                        new Description(
                                new Thresholds(fields.thresholds, fields.interval, false),
                                fields.percentiles,
                                true,
                                false,
                                Map.of(),
                                fields.settings.alpha()),
                        fields.standard,
                        fields.times,
                        new ReportOptions(fields.settings, Adjustment.NONE, fields.suppressBelow, true))
                .job(source);
    }

    private DescribeSpec changed(Consumer<Fields> change) {
        return new DescribeSpec(fields.with(change));
    }
}
