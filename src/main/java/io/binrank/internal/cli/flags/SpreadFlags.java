package io.binrank.internal.cli.flags;

import io.binrank.api.CompareSpec;
import io.binrank.inference.Alternative;
import io.binrank.internal.inference.procedure.SpreadTest;
import io.binrank.internal.job.Job;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** The flags of {@code spread}. */
@Command(
        name = "spread",
        description = "Test whether the first of two groups is more spread out than the second (Jha's test).",
        footerHeading = "%nExamples:%n",
        footer = {
            "  binrank spread jobs/data/two-samples.csv --group sample --value x",
            "  binrank spread tests.parquet --group lab --value lead --quantiles 0.25,0.75 --alternative two-sided"
        })
final class SpreadFlags implements CommandFlags {
    @Mixin
    final CountFlags counts = new CountFlags();

    @Mixin
    final SpacingFlags spacing = new SpacingFlags();

    @Mixin
    final PValueFlags pValue = new PValueFlags();

    @Mixin
    final ReportFlags report = new ReportFlags();

    @Mixin
    final InputFlags input = new InputFlags();

    @Mixin
    final ExecutionFlags run = new ExecutionFlags();

    @Override
    public Job job() {
        return CompareSpec.of(List.of(new SpreadTest(spacing.spacings())), pValue.settings(Alternative.GREATER))
                .withAdjustmentAcrossAnalyses(report.adjustment())
                .withSuppressionBelow(report.suppressBelow())
                .job(input.source(), counts.spec());
    }
}
