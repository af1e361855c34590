package io.binrank.internal.cli.flags;

import io.binrank.api.DescribeSpec;
import io.binrank.internal.inference.TestSettings;
import io.binrank.internal.job.Job;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags of {@code describe}. */
@Command(
        name = "describe",
        description =
                "Estimate counts, shares, percentiles and means with intervals, for each group and for their totals.",
        footerHeading = "%nExamples:%n",
        footer = {
            "  binrank describe jobs/data/blood-lead-1970.csv --wide --threshold 45",
            "  binrank describe tests.parquet --group county --by year --value lead --threshold 3.5 --suppress-below 5 --output out",
            "  binrank describe survey.xpt --group sex --value lead --threshold 5 --strata age --standard us-2000 --survey-weight w"
        })
final class DescribeFlags implements CommandFlags {
    @Mixin
    final CountFlags counts = new CountFlags();

    @Mixin
    final ShareFlags shares = new ShareFlags();

    @Mixin
    final EventFlags events = new EventFlags();

    @Option(names = "--at", paramLabel = "T,...", description = "With --event, estimate the survival at these times.")
    List<String> times = new ArrayList<>();

    @Option(
            names = "--percentiles",
            paramLabel = "A,B,...",
            description = "From 0 to 100. Default: 50,95, or with --event 25,50,75.")
    List<String> percentiles = new ArrayList<>();

    @Option(
            names = "--standard",
            paramLabel = "FILE|us-2000",
            description =
                    "Standardise the shares over --strata to this population. A file has those columns and population. Default: the pooled records.")
    @Nullable
    String standard;

    @Option(names = "--alpha", paramLabel = "A", description = "Intervals are at the level 1 - A. Default: 0.05.")
    String alpha = Double.toString(TestSettings.DEFAULT.alpha());

    @Option(
            names = "--suppress-below",
            paramLabel = "N",
            description = "Withhold each count of 1 to N-1 records, and as few others as protect it.")
    String least = "1";

    @Mixin
    final PresentationFlags presentation = new PresentationFlags();

    @Mixin
    final InputFlags input = new InputFlags();

    @Mixin
    final ExecutionFlags run = new ExecutionFlags();

    @Override
    public Job job() {
        DescribeSpec spec = DescribeSpec.withDefaults()
                .withThresholds(shares.thresholds())
                .withTimes(FlagValues.numbers("--at", times))
                .withAlpha(FlagValues.number("--alpha", alpha).doubleValue())
                .withSuppressionBelow(FlagValues.wholeNumber("--suppress-below", least));
        spec = shares.interval().map(spec::withShareInterval).orElse(spec);
        spec = percentiles.isEmpty() ? spec : spec.withPercentiles(FlagValues.numbers("--percentiles", percentiles));
        return (standard == null ? spec : spec.withStandard(standard))
                .job(input.source(), events.addedTo(counts.spec()));
    }
}
