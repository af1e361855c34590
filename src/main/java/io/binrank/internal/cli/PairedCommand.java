package io.binrank.internal.cli;

import io.binrank.InputException;
import io.binrank.inference.Alternative;
import io.binrank.internal.aggregate.Binning;
import io.binrank.internal.aggregate.Selection;
import io.binrank.internal.aggregate.ValueColumns;
import io.binrank.internal.inference.TestRegistry;
import io.binrank.internal.inference.TestSettings;
import io.binrank.internal.inference.paired.BlockRankTest;
import io.binrank.internal.inference.paired.PairedAnalyser;
import io.binrank.internal.inference.paired.PairedOptions;
import io.binrank.internal.inference.paired.PairedProcedure;
import io.binrank.internal.inference.paired.SignedRankTest;
import io.binrank.internal.job.Job;
import io.binrank.internal.job.PairedJob;
import io.binrank.internal.source.cell.Header;
import java.util.ArrayList;
import java.util.Arrays;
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
final class PairedCommand implements JobCommand {

    @Mixin
    final CountFlags table = new CountFlags();

    @Option(
            names = "--test",
            paramLabel = "NAME,...",
            description =
                    "signed-rank (default for two responses), sign, signed-normal, symmetry, friedman (default for more), aligned.")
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
    final ReportFlags study = new ReportFlags();

    @Mixin
    final InputFlags input = new InputFlags();

    @Mixin
    final RunFlags run = new RunFlags();

    @Override
    public Job job() {
        List<String> responses = table.responses();
        List<PairedProcedure> chosen = !tests.isEmpty()
                ? FlagValues.split(tests).stream().map(TestRegistry::paired).toList()
                : List.of(
                        responses.size() > 2 || !subsets.isEmpty()
                                ? BlockRankTest.FRIEDMAN
                                : SignedRankTest.SIGNED_RANK);
        boolean inverseScale = FlagValues.split(weights).equals(List.of("inverse-scale"));
        boolean given = !inverseScale && !FlagValues.split(weights).equals(List.of("equal"));
        if ((given || inverseScale) && table.group == null) {
            throw InputException.of("--weights says how groups are combined. Give --group too.");
        }
        Header header = new Header("--value", responses);
        TestSettings settings = pValue.settings(Alternative.TWO_SIDED);
        PairedAnalyser pairing = new PairedAnalyser(
                chosen,
                PairedOptions.DEFAULT
                        .with(FlagValues.choice("--zeros", zeros, PairedOptions.Zeros.class))
                        .with(
                                given
                                        ? new PairedOptions.GroupWeights.Given(FlagValues.numbers("--weights", weights))
                                        : inverseScale
                                                ? new PairedOptions.GroupWeights.InverseScale()
                                                : table.group != null
                                                        ? new PairedOptions.GroupWeights.Equal()
                                                        : new PairedOptions.GroupWeights.None())
                        .within(
                                FlagValues.split(subsets).stream()
                                        .map(subset -> Arrays.stream(subset.split("\\+"))
                                                .mapToInt(header::indexOf)
                                                .toArray())
                                        .toArray(int[][]::new),
                                FlagValues.choice("--covariance", covariance, PairedOptions.Covariance.class)),
                settings);
        pairing.check(responses.size());
        Selection selection = table.selection(new ValueColumns.Paired(
                responses,
                pairing.needsOnlyOrder() ? ValueColumns.Paired.Form.RANKS : ValueColumns.Paired.Form.DIFFERENCES,
                limit));
        if (selection.binning() instanceof Binning.Quantiles) {
            throw InputException.of(
                    "The responses must share their levels, so --cuts quantiles does not apply. Give the cuts.");
        }
        if (!pairing.needsOnlyOrder() && !(selection.binning() instanceof Binning.Distinct)) {
            throw InputException.of(
                    "--cuts and --levels give only an order, and this test needs differences of numbers. Use --test sign or friedman.");
        }
        return new PairedJob(input.source(), selection, pairing, study.terms(settings));
    }

    @Override
    public RunFlags run() {
        return run;
    }
}
