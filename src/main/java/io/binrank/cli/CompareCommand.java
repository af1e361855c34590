package io.binrank.cli;

import io.binrank.inference.Alternative;
import io.binrank.inference.Request;
import io.binrank.job.CompareJob;
import io.binrank.job.Job;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags of {@code compare}. */
@Command(
        name = "compare",
        description = "Test whether groups share one distribution.",
        footerHeading = "%nExamples:%n",
        footer = {
            "  binrank compare jobs/data/blood-lead-1970.csv --wide",
            "  binrank compare tests.parquet --group race --value lead --cuts 15,25,35",
            "  binrank compare bands.csv --group race --value band --count n --test wilcoxon,normal",
            "  binrank compare trial.csv --group arm --value pain --levels none,mild,severe --p exact"
        })
final class CompareCommand implements JobCommand {
    @Mixin
    final TableFlags table = new TableFlags();

    @Option(
            names = "--test",
            paramLabel = "NAME,...",
            description = "wilcoxon (default), normal, laplace, median, savage, mood, ansari, klotz, custom, pearson.")
    List<String> tests = new ArrayList<>();

    @Option(names = "--level-scores", paramLabel = "A,B,...", description = "The scores of --test custom, by level.")
    List<String> levelScores = new ArrayList<>();

    @Mixin
    final PValueFlags pValue = new PValueFlags();

    @Mixin
    final InputFlags input = new InputFlags();

    @Mixin
    final RunFlags run = new RunFlags();

    @Override
    public Job job() {
        Request request = new Request(
                tests.isEmpty() ? List.of("wilcoxon") : Lists.split(tests),
                Lists.numbers("--level-scores", levelScores),
                pValue.settings(Alternative.TWO_SIDED));
        return new CompareJob(input.source(table.wide), table.selection(), request);
    }

    @Override
    public RunFlags run() {
        return run;
    }
}
