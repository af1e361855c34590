package io.binrank.internal.cli.flags;

import io.binrank.InputException;
import io.binrank.api.CompareSpec;
import io.binrank.inference.Adjustment;
import io.binrank.inference.Alternative;
import io.binrank.inference.Covariance;
import io.binrank.inference.PairTest;
import io.binrank.internal.inference.procedure.Procedure;
import io.binrank.internal.inference.procedure.TestOptions;
import io.binrank.internal.inference.procedure.TestRegistry;
import io.binrank.internal.job.Job;
import io.binrank.score.Ties;
import java.util.ArrayList;
import java.util.Iterator;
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
final class CompareFlags implements CommandFlags {
    @Mixin
    final CountFlags counts = new CountFlags();

    @Option(
            names = "--test",
            paramLabel = "NAME,...",
            completionCandidates = TestNames.class,
            description = "${COMPLETION-CANDIDATES}. Default: wilcoxon, or with --event logrank.")
    List<String> tests = new ArrayList<>();

    @Option(names = "--level-scores", paramLabel = "A,B,...", description = "The custom scores, by level.")
    List<String> levelScores = new ArrayList<>();

    @Option(
            names = "--group-scores",
            paramLabel = "A,B,...",
            description = "The scores of --test trend, by group. Default: 1 to K.")
    List<String> groupScores = new ArrayList<>();

    @Option(
            names = "--scores",
            paramLabel = "NAME",
            description = "The level scores of --test trend. Default: wilcoxon.")
    @Nullable
    String scores;

    @Option(
            names = "--ties",
            paramLabel = "RULE",
            description =
                    "Score a level of several ranks by integral (default), average (as SAS) or midranks (as coin).")
    String ties = "integral";

    @Mixin
    final ShareFlags shares = new ShareFlags();

    @Mixin
    final EventFlags events = new EventFlags();

    @Option(names = "--at", paramLabel = "T,...", description = "With --event, estimate the survival at these times.")
    List<String> times = new ArrayList<>();

    @Option(
            names = "--covariance",
            paramLabel = "permutation|robust|expected",
            description = "Of the scores' sums. Default: expected where intervals overlap, and otherwise permutation.")
    @Nullable
    String covariance;

    @Option(
            names = "--pairs",
            paramLabel = "all|rest|GROUP",
            description = "Compare all pairs of groups, each group with all others, or each with this control.")
    @Nullable
    String pairs;

    @Option(
            names = "--pair-test",
            paramLabel = "NAME",
            description = "dunn (default) on the ranks of all groups; wilcoxon or brunner-munzel on each pair alone.")
    String pairTest = "dunn";

    @Option(
            names = "--adjust",
            paramLabel = "METHOD",
            description = "Adjust the pairs by holm (default), bh, bonferroni, max-t or none.")
    @Nullable
    String adjustment;

    @Mixin
    final PValueFlags pValue = new PValueFlags();

    @Mixin
    final ReportFlags report = new ReportFlags();

    @Option(
            names = "--suppress",
            paramLabel = "analyses|cells",
            description =
                    "What --suppress-below withholds: whole analyses, the default, or single cells as describe does.")
    @Nullable
    String suppress;

    @Mixin
    final InputFlags input = new InputFlags();

    @Mixin
    final ExecutionFlags run = new ExecutionFlags();

    @Override
    public Job job() {
        TestOptions options = new TestOptions(
                FlagValues.numbers("--level-scores", levelScores),
                FlagValues.numbers("--group-scores", groupScores),
                scores,
                FlagValues.choice("--ties", ties, Ties.class));
        CompareSpec spec = CompareSpec.of(
                TestRegistry.procedures(tests.isEmpty() ? List.of("wilcoxon") : FlagValues.split(tests), options),
                pValue.settings(Alternative.TWO_SIDED)
                        .with(
                                covariance == null
                                        ? Covariance.AUTO
                                        : FlagValues.choice("--covariance", covariance, Covariance.class)));
        spec = tests.isEmpty() ? spec.byDefault() : spec;
        if (suppress != null && report.least == null) {
            throw InputException.of(
                    "{suppress} says what {suppress-below} withholds. Add that, with the least count that may be published.");
        }
        spec = suppress != null && FlagValues.choice("--suppress", suppress, Suppressed.class) == Suppressed.CELLS
                ? spec.withCellSuppressionBelow(report.suppressBelow())
                : spec.withSuppressionBelow(report.suppressBelow());
        return withPairs(shares.interval().map(spec::withShareInterval).orElse(spec))
                .withPairTest(FlagValues.choice("--pair-test", pairTest, PairTest.class))
                .withThresholds(shares.thresholds())
                .withTimes(FlagValues.numbers("--at", times))
                .withAdjustmentAcrossAnalyses(report.adjustment())
                .job(input.source(), events.addedTo(counts.spec()));
    }

    private enum Suppressed {
        ANALYSES,
        CELLS
    }

    private CompareSpec withPairs(CompareSpec spec) {
        if (pairs == null && adjustment != null) {
            throw InputException.of(
                    "{adjust} applies to {pairs}. Add that, or use {adjust-by} to adjust across analyses.");
        }
        Adjustment method =
                adjustment == null ? Adjustment.HOLM : FlagValues.choice("--adjust", adjustment, Adjustment.class);
        return pairs == null ? spec : pairs.equals("all") ? spec.withAllPairs(method) : spec.withControl(pairs, method);
    }

    /** The tests that the help and the shell's completion offer. */
    static final class TestNames implements Iterable<String> {
        @Override
        public Iterator<String> iterator() {
            return TestRegistry.keys(Procedure.class).iterator();
        }
    }
}
