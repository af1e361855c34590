package io.binrank.cli;

import io.binrank.InputException;
import io.binrank.inference.Alternative;
import io.binrank.inference.PValue;
import io.binrank.inference.Request;
import io.binrank.inference.Settings;
import io.binrank.inference.power.Assumptions;
import io.binrank.inference.power.Density;
import io.binrank.inference.power.Planner;
import io.binrank.job.Job;
import io.binrank.job.PowerJob;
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
final class PowerCommand implements JobCommand {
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
    final LevelFlags level = new LevelFlags();

    @Mixin
    final RunFlags run = new RunFlags();

    @Override
    public Job job() {
        boolean spread = test.equalsIgnoreCase("spread");
        if (!spread && spacing.quantiles.size() + spacing.windows.size() > 0) {
            throw new InputException("--quantiles and --window are for --test spread. Add that, or drop them.");
        }
        Settings settings = level.settings(PValue.asymptotic(), spread ? Alternative.GREATER : Alternative.TWO_SIDED);
        Assumptions assumptions = new Assumptions(
                Lists.choice("--density", density, Density.class),
                number("--location", location),
                number("--scale", scale),
                Lists.numbers("--cuts", cuts),
                bestLevels == null ? 0 : (int) Math.max(1, Math.min(1e6, number("--best-cuts", bestLevels))),
                Lists.numbers("--shifts", shifts),
                Stream.ofNullable(probabilities)
                        .flatMap(Pattern.compile("[/;]")::splitAsStream)
                        .map(row -> Lists.numbers("--probabilities", List.of(row)))
                        .toArray(double[][]::new),
                number("--scale-ratio", scaleRatio));
        Request request = spread
                ? Request.ofSpread(spacing.spacings(), settings)
                : new Request(
                        List.of(test),
                        Lists.numbers("--level-scores", levelScores),
                        new double[0],
                        null,
                        null,
                        settings);
        return new PowerJob(new Planner(
                assumptions,
                request,
                Lists.wholes("--sizes", sizes),
                number("--target-power", target),
                studies == null ? 0 : Lists.whole("--simulate", studies)));
    }

    private static double number(String flag, @Nullable String text) {
        return text == null ? Double.NaN : Lists.number(flag, text).doubleValue();
    }

    @Override
    public RunFlags run() {
        return run;
    }
}
