package io.binrank.cli;

import io.binrank.InputException;
import io.binrank.inference.Alternative;
import io.binrank.inference.Settings;
import io.binrank.inference.paired.Pairing;
import io.binrank.input.cell.Header;
import io.binrank.input.tally.Binning;
import io.binrank.input.tally.Joint;
import io.binrank.input.tally.Selection;
import io.binrank.job.Job;
import io.binrank.job.PairedJob;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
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
    private enum Zeros {
        PRATT,
        DROP
    }

    private enum Covariance {
        ROBUST,
        PERMUTATION
    }

    @Mixin
    final TableFlags table = new TableFlags();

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
    final StudyFlags study = new StudyFlags();

    @Mixin
    final InputFlags input = new InputFlags();

    @Mixin
    final RunFlags run = new RunFlags();

    @Override
    public Job job() {
        List<String> responses = table.responses();
        List<String> chosen = !tests.isEmpty()
                ? Lists.split(tests).stream()
                        .map(test -> test.toLowerCase(Locale.ROOT))
                        .toList()
                : List.of(responses.size() > 2 || !subsets.isEmpty() ? "friedman" : "signed-rank");
        boolean inverseScale = Lists.split(weights).equals(List.of("inverse-scale"));
        boolean given = !inverseScale && !Lists.split(weights).equals(List.of("equal"));
        if ((given || inverseScale) && table.group == null) {
            throw new InputException("--weights says how groups are combined. Give --group too.");
        }
        Header header = new Header("--value", responses);
        Settings settings = pValue.settings(Alternative.TWO_SIDED);
        Pairing pairing = new Pairing(
                chosen,
                table.group != null,
                Lists.choice("--zeros", zeros, Zeros.class) == Zeros.DROP,
                given ? Lists.numbers("--weights", weights) : new double[0],
                inverseScale,
                Lists.split(subsets).stream()
                        .map(subset -> Arrays.stream(subset.split("\\+"))
                                .mapToInt(header::indexOf)
                                .toArray())
                        .toArray(int[][]::new),
                Lists.choice("--covariance", covariance, Covariance.class) == Covariance.PERMUTATION,
                settings);
        pairing.check(responses.size());
        Selection selection = table.selection(new Joint(
                pairing.needsOnlyOrder() ? Joint.Form.RANKS : Joint.Form.DIFFERENCES,
                List.of(),
                List.of(),
                List.of(),
                limit));
        if (selection.binning() instanceof Binning.Quantiles) {
            throw new InputException(
                    "The responses must share their levels, so --cuts quantiles does not apply. Give the cuts.");
        }
        if (!pairing.needsOnlyOrder() && !(selection.binning() instanceof Binning.Distinct)) {
            throw new InputException(
                    "--cuts and --levels give only an order, and this test needs differences of numbers. Use --test sign or friedman.");
        }
        return new PairedJob(input.source(false), selection, pairing, study.terms(settings));
    }

    @Override
    public RunFlags run() {
        return run;
    }
}
