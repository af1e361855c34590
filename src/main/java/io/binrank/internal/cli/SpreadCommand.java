package io.binrank.internal.cli;

import io.binrank.InputException;
import io.binrank.inference.Alternative;
import io.binrank.internal.inference.CompareAnalyser;
import io.binrank.internal.inference.SpreadTest;
import io.binrank.internal.inference.TestSettings;
import io.binrank.internal.job.CompareJob;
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
final class SpreadCommand implements JobCommand {
    @Mixin
    final CountFlags table = new CountFlags();

    @Mixin
    final SpacingFlags spacing = new SpacingFlags();

    @Mixin
    final PValueFlags pValue = new PValueFlags();

    @Mixin
    final ReportFlags study = new ReportFlags();

    @Mixin
    final InputFlags input = new InputFlags();

    @Mixin
    final RunFlags run = new RunFlags();

    @Override
    public Job job() {
        if (!table.cuts.isEmpty() || !table.strata.isEmpty()) {
            throw InputException.of(
                    "spread needs the raw values of two whole samples, so --cuts and --strata do not apply. Drop them, or use compare --test mood.");
        }
        TestSettings settings = pValue.settings(Alternative.GREATER);
        return new CompareJob(
                input.source(),
                table.selection(),
                new CompareAnalyser(List.of(new SpreadTest(spacing.spacings())), null, settings),
                study.terms(settings));
    }

    @Override
    public RunFlags run() {
        return run;
    }
}
