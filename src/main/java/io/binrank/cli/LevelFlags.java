package io.binrank.cli;

import io.binrank.inference.Alternative;
import io.binrank.inference.PValue;
import io.binrank.inference.Settings;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that every test and every plan has. */
final class LevelFlags {
    @Option(
            names = "--alternative",
            paramLabel = "SIDE",
            description =
                    "two-sided, greater or less. Greater: the first group or response is higher, or values rise along the groups.")
    @Nullable
    String alternative;

    @Option(names = "--alpha", paramLabel = "A", description = "The significance level. Default: 0.05.")
    String alpha = Double.toString(Settings.DEFAULT.alpha());

    @Option(names = "--seed", paramLabel = "N", description = "The seed of the draws. Default: 1.")
    String seed = Long.toString(Settings.DEFAULT.seed());

    Settings settings(PValue method, Alternative usual) {
        return new Settings(
                method,
                alternative == null ? usual : Lists.choice("--alternative", alternative, Alternative.class),
                Lists.number("--alpha", alpha).doubleValue(),
                Lists.whole("--seed", seed));
    }
}
