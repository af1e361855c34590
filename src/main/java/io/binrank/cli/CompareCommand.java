package io.binrank.cli;

import io.binrank.InputException;
import io.binrank.inference.Adjustment;
import io.binrank.inference.Alternative;
import io.binrank.inference.Pairs;
import io.binrank.inference.Request;
import io.binrank.inference.Settings;
import io.binrank.input.cell.Labels;
import io.binrank.job.CompareJob;
import io.binrank.job.Job;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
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
            "  binrank compare tests.parquet --group race --value lead --by county --strata sex --pairs all --output out",
            "  binrank compare trial.csv --group arm --value pain --levels none,mild,severe --p exact"
        })
final class CompareCommand implements JobCommand {
    @Mixin
    final TableFlags table = new TableFlags();

    @Option(
            names = "--test",
            paramLabel = "NAME,...",
            description =
                    "wilcoxon (default), normal, laplace, median, savage, mood, ansari, klotz, custom, pearson, trend, jonckheere, sugiura-v, sugiura-h, bhapkar.")
    List<String> tests = new ArrayList<>(List.of("wilcoxon"));

    @Option(names = "--level-scores", paramLabel = "A,B,...", description = "The scores of --test custom, by level.")
    List<String> levelScores = new ArrayList<>();

    @Option(
            names = "--group-scores",
            paramLabel = "A,B,...",
            description = "The scores of --test trend, by group. Default: 1 to K.")
    List<String> groupScores = new ArrayList<>();

    @Option(
            names = "--pairs",
            paramLabel = "all|GROUP",
            description = "Compare all pairs of groups, or each group with this control.")
    @Nullable
    String pairs;

    @Option(
            names = "--adjust",
            paramLabel = "METHOD",
            description = "Adjust the pairs by holm (default), bh, bonferroni, max-t or none.")
    @Nullable
    String adjustment;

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
        Settings settings = pValue.settings(Alternative.TWO_SIDED);
        Request request = new Request(
                Lists.split(tests),
                Lists.numbers("--level-scores", levelScores),
                Lists.numbers("--group-scores", groupScores),
                pairs(),
                null,
                settings);
        return new CompareJob(input.source(table.wide), table.selection(), request, study.terms(settings));
    }

    private @Nullable Pairs pairs() {
        if (pairs == null && adjustment != null) {
            throw new InputException(
                    "--adjust applies to --pairs. Add that, or use --adjust-by to adjust across analyses.");
        }
        return pairs == null
                ? null
                : new Pairs(
                        pairs.equals("all") ? null : Labels.of(pairs),
                        adjustment == null ? Adjustment.HOLM : Lists.choice("--adjust", adjustment, Adjustment.class));
    }

    @Override
    public RunFlags run() {
        return run;
    }
}
