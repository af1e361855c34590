package io.binrank.internal.cli.flags;

import io.binrank.InputException;
import io.binrank.api.PowerSpec;
import io.binrank.inference.Alternative;
import io.binrank.inference.Density;
import io.binrank.inference.PValue;
import io.binrank.internal.inference.TestSettings;
import io.binrank.internal.inference.power.PowerPlanner;
import io.binrank.internal.inference.procedure.Procedure;
import io.binrank.internal.inference.procedure.SpreadTest;
import io.binrank.internal.inference.procedure.TestOptions;
import io.binrank.internal.inference.procedure.TestRegistry;
import io.binrank.internal.job.Job;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags of {@code power}. */
@Command(
        name = "power",
        description = "Plan a study: its power or its size, what grouping costs, and the best cuts and scores.",
        footerHeading = "%nExamples:%n",
        footer = {
            "  binrank power --cuts=-1,0,1 --shifts 0,0.15,0.3 --sizes 200,300,100 --simulate 10000",
            "  binrank power --density logistic --location 25 --scale 6 --best-cuts 5",
            "  binrank power --probabilities 0.5,0.3,0.2/0.4,0.3,0.3 --target-power 0.9",
            "  binrank power --test spread --scale-ratio 1.5 --sizes 500"
        })
final class PowerFlags implements CommandFlags {
    @Option(
            names = "--density",
            paramLabel = "NAME",
            description = "normal (default), logistic, laplace or extreme-value.")
    String density = "normal";

    @Option(names = "--location", paramLabel = "X", description = "The density's location. Default: 0.")
    String location = "0";

    @Option(names = "--scale", paramLabel = "S", description = "The density's scale. Default: 1.")
    String scale = "1";

    @Option(names = "--cuts", paramLabel = "A,B,...", description = "Where values are grouped. Default: nowhere.")
    List<String> cuts = new ArrayList<>();

    @Option(
            names = "--best-cuts",
            paramLabel = "LEVELS",
            description = "Find the cuts that lose least, for so many levels.")
    @Nullable
    String bestLevels;

    @Option(
            names = "--shifts",
            paramLabel = "A,B,...",
            description = "How far each group is shifted, in the values' units.")
    List<String> shifts = new ArrayList<>();

    @Option(
            names = "--probabilities",
            paramLabel = "A,B/C,D",
            description =
                    "In place of a density: each group's probabilities of the levels, with a slash between groups.")
    @Nullable
    String probabilities;

    @Option(
            names = "--sizes",
            paramLabel = "N,...",
            description = "The records in each group; with --target-power, their ratio.")
    List<String> sizes = new ArrayList<>();

    @Option(names = "--target-power", paramLabel = "P", description = "Find the sizes that reach this power.")
    @Nullable
    String target;

    @Option(
            names = "--test",
            paramLabel = "NAME",
            description = "A score function of compare, or spread. Default: wilcoxon.")
    String test = "wilcoxon";

    @Option(names = "--level-scores", paramLabel = "A,B,...", description = "The scores of --test custom, by level.")
    List<String> levelScores = new ArrayList<>();

    @Option(
            names = "--scale-ratio",
            paramLabel = "S",
            description = "For --test spread: the first group's scale over the second's.")
    @Nullable
    String scaleRatio;

    @Mixin
    final SpacingFlags spacing = new SpacingFlags();

    @Option(names = "--simulate", paramLabel = "N", description = "Also simulate so many studies.")
    @Nullable
    String studies;

    @Mixin
    final SignificanceFlags significance = new SignificanceFlags();

    @Mixin
    final ExecutionFlags run = new ExecutionFlags();

    @Override
    public Job job() {
        boolean spread = test.equalsIgnoreCase("spread");
        if (!spread && spacing.quantiles.size() + spacing.windows.size() > 0) {
            throw InputException.of("{quantiles} and {window} are for {test=spread}. Add that, or drop them.");
        }
        TestSettings settings =
                significance.settings(PValue.asymptotic(), spread ? Alternative.GREATER : Alternative.TWO_SIDED);
        PowerSpec spec = PowerSpec.of(spread ? new SpreadTest(spacing.spacings()) : namedTest(), settings)
                .withDensity(
                        FlagValues.choice("--density", density, Density.class),
                        number("--location", location),
                        number("--scale", scale))
                .withCuts(FlagValues.numbers("--cuts", cuts))
                .withShifts(FlagValues.numbers("--shifts", shifts))
                .withProbabilities(Stream.ofNullable(probabilities)
                        .flatMap(Pattern.compile("[/;]")::splitAsStream)
                        .map(row -> FlagValues.numbers("--probabilities", List.of(row)))
                        .toArray(double[][]::new))
                .withSizes(FlagValues.wholeNumbers("--sizes", sizes));
        spec = bestLevels == null ? spec : spec.withBestCuts((int) number("--best-cuts", bestLevels));
        spec = scaleRatio == null ? spec : spec.withScaleRatio(number("--scale-ratio", scaleRatio));
        spec = target == null ? spec : spec.withTargetPower(number("--target-power", target));
        return (studies == null ? spec : spec.withSimulation(FlagValues.wholeNumber("--simulate", studies))).job();
    }

    private Procedure namedTest() {
        if (TestRegistry.keys(Procedure.class).stream().noneMatch(test::equalsIgnoreCase)) {
            throw PowerPlanner.noSuchTest(test);
        }
        return TestRegistry.procedures(
                        List.of(test),
                        new TestOptions(FlagValues.numbers("--level-scores", levelScores), new double[0]))
                .get(0);
    }

    private static double number(String flag, String text) {
        return FlagValues.number(flag, text).doubleValue();
    }
}
