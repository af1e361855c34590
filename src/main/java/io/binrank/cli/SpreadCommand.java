package io.binrank.cli;

import io.binrank.InputException;
import io.binrank.inference.Alternative;
import io.binrank.inference.Request;
import io.binrank.inference.Settings;
import io.binrank.job.CompareJob;
import io.binrank.job.Job;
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
    final TableFlags table = new TableFlags();

    @Mixin
    final SpacingFlags spacing = new SpacingFlags();

    @Mixin
    final PValueFlags pValue = new PValueFlags();

    @Mixin
    final StudyFlags study = new StudyFlags();

    @Mixin
    final InputFlags input = new InputFlags();

    @Mixin
    final RunFlags run = new RunFlags();

    @Override
    public Job job() {
        if (!table.cuts.isEmpty() || !table.strata.isEmpty()) {
            throw new InputException(
                    "spread needs the raw values of two whole samples, so --cuts and --strata do not apply. Drop them, or use compare --test mood.");
        }
        Settings settings = pValue.settings(Alternative.GREATER);
        return new CompareJob(
                input.source(table.wide),
                table.selection(),
                Request.ofSpread(spacing.spacings(), settings),
                study.terms(settings));
    }

    @Override
    public RunFlags run() {
        return run;
    }
}
