package io.binrank.internal.cli;

import io.binrank.InputException;
import io.binrank.inference.Adjustment;
import io.binrank.inference.Alternative;
import io.binrank.internal.inference.CompareAnalyser;
import io.binrank.internal.inference.PairwiseComparisons;
import io.binrank.internal.inference.TestOptions;
import io.binrank.internal.inference.TestRegistry;
import io.binrank.internal.inference.TestSettings;
import io.binrank.internal.job.CompareJob;
import io.binrank.internal.job.Job;
import io.binrank.internal.source.cell.Labels;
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
    final CountFlags table = new CountFlags();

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
    final ReportFlags study = new ReportFlags();

    @Mixin
    final InputFlags input = new InputFlags();

    @Mixin
    final RunFlags run = new RunFlags();

    @Override
    public Job job() {
        TestSettings settings = pValue.settings(Alternative.TWO_SIDED);
        CompareAnalyser request = new CompareAnalyser(
                TestRegistry.procedures(
                        FlagValues.split(tests),
                        new TestOptions(
                                FlagValues.numbers("--level-scores", levelScores),
                                FlagValues.numbers("--group-scores", groupScores))),
                pairs(),
                settings);
        return new CompareJob(input.source(), table.selection(), request, study.terms(settings));
    }

    private @Nullable PairwiseComparisons pairs() {
        if (pairs == null && adjustment != null) {
            throw InputException.of(
                    "--adjust applies to --pairs. Add that, or use --adjust-by to adjust across analyses.");
        }
        return pairs == null
                ? null
                : new PairwiseComparisons(
                        pairs.equals("all") ? null : Labels.of(pairs),
                        adjustment == null
                                ? Adjustment.HOLM
                                : FlagValues.choice("--adjust", adjustment, Adjustment.class));
    }

    @Override
    public RunFlags run() {
        return run;
    }
}
