package io.binrank.internal.cli.flags;

import io.binrank.api.PairedSpec;
import io.binrank.inference.Alternative;
import io.binrank.internal.inference.paired.PairedOptions;
import io.binrank.internal.inference.paired.PairedProcedure;
import io.binrank.internal.inference.procedure.TestRegistry;
import io.binrank.internal.job.Job;
import io.binrank.internal.source.cell.Header;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags of {@code paired}. */
@Command(
        name = "paired",
        description =
                "Test whether the responses of a record, named by --value, are interchangeable. --group is optional.",
        footerHeading = "%nExamples:%n",
        footer = {
            "  binrank paired jobs/data/arteries.csv --group diet --value left,right",
            "  binrank paired visits.csv --value first,second,third --levels none,mild,severe --test friedman"
        })
final class PairedFlags implements CommandFlags {

    @Mixin
    final CountFlags counts = new CountFlags();

    @Option(
            names = "--test",
            paramLabel = "NAME,...",
            completionCandidates = TestNames.class,
            description = "${COMPLETION-CANDIDATES}. Default: signed-rank for two responses, and friedman for more.")
    List<String> tests = new ArrayList<>();

    @Option(
            names = "--zeros",
            paramLabel = "pratt|drop",
            description = "Rank zero differences before leaving them out, the default, or not.")
    String zeros = "pratt";

    @Option(
            names = "--weights",
            paramLabel = "W,...",
            description = "How the groups are combined: equal (default), inverse-scale, or a number for each.")
    List<String> weights = new ArrayList<>(List.of("equal"));

    @Option(names = "--subsets", paramLabel = "A+B,C+D", description = "Compare responses only within these sets.")
    List<String> subsets = new ArrayList<>();

    @Option(
            names = "--covariance",
            paramLabel = "KIND",
            description = "With --subsets: robust (default), or permutation if each may be permuted on its own.")
    String covariance = "robust";

    @Option(
            names = "--limit",
            paramLabel = "COL",
            description = "Cap all of a record's responses at this censoring limit.")
    @Nullable
    String limit;

    @Mixin
    final PValueFlags pValue = new PValueFlags();

    @Mixin
    final ReportFlags report = new ReportFlags();

    @Mixin
    final InputFlags input = new InputFlags();

    @Mixin
    final ExecutionFlags run = new ExecutionFlags();

    @Override
    public List<String> refused() {
        return CountFlags.NOT_FOR_RESPONSES;
    }

    @Override
    public Job job() {
        Header responses = new Header("the responses", FlagValues.split(counts.values));
        int[][] positions = FlagValues.split(subsets).stream()
                .map(subset -> Arrays.stream(subset.split("\\+"))
                        .mapToInt(responses::indexOf)
                        .toArray())
                .toArray(int[][]::new);
        PairedOptions options = PairedOptions.DEFAULT
                .with(FlagValues.choice("--zeros", zeros, PairedOptions.Zeros.class))
                .with(weights())
                .within(positions, FlagValues.choice("--covariance", covariance, PairedOptions.Covariance.class));
        PairedSpec spec = PairedSpec.of(
                FlagValues.split(tests).stream().map(TestRegistry::paired).toList(),
                options,
                pValue.settings(Alternative.TWO_SIDED));
        return (limit == null ? spec : spec.withLimit(limit))
                .withAdjustmentAcrossAnalyses(report.adjustment())
                .withSuppressionBelow(report.suppressBelow())
                .job(input.source(), counts.spec());
    }

    private PairedOptions.GroupWeights weights() {
        List<String> items = FlagValues.split(weights);
        if (items.equals(List.of("equal"))) {
            return new PairedOptions.GroupWeights.Equal();
        }
        return items.equals(List.of("inverse-scale"))
                ? new PairedOptions.GroupWeights.InverseScale()
                : new PairedOptions.GroupWeights.Given(FlagValues.numbers("--weights", weights));
    }

    /** The tests that the help and the shell's completion offer. */
    static final class TestNames implements Iterable<String> {
        @Override
        public Iterator<String> iterator() {
            return TestRegistry.keys(PairedProcedure.class).iterator();
        }
    }
}
