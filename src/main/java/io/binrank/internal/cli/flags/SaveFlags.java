package io.binrank.internal.cli.flags;

import io.binrank.InputException;
import io.binrank.internal.job.Job;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** The flags of {@code count}. */
@Command(
        name = "count",
        description =
                "Save the count tables in --output. Other commands take that folder, or several, as input, and add them up.",
        footerHeading = "%nExamples:%n",
        footer = {
            "  binrank count day.parquet --group race --value lead --cuts 5,10,15 --by county --output counts/2026-03-01",
            "  binrank compare counts --cuts 10"
        })
final class SaveFlags implements CommandFlags {
    @Mixin
    final CountFlags counts = new CountFlags();

    @Mixin
    final EventFlags events = new EventFlags();

    @Mixin
    final InputFlags input = new InputFlags();

    @Mixin
    final ExecutionFlags run = new ExecutionFlags();

    @Override
    public Job job() {
        if (!run.keepsFiles()) {
            throw InputException.of("count needs {output}, the folder to save the counts in.");
        }
        return events.addedTo(counts.spec()).job(input.source());
    }
}
