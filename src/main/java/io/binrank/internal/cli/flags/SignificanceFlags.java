package io.binrank.internal.cli.flags;

import io.binrank.inference.Alternative;
import io.binrank.inference.PValue;
import io.binrank.internal.inference.TestSettings;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The alternative, the significance level and the seed, which every test and every plan has. */
final class SignificanceFlags {
    @Option(
            names = "--alternative",
            paramLabel = "SIDE",
            description =
                    "two-sided, greater or less. Greater: the first group or response is higher, or values rise along the groups.")
    @Nullable
    String alternative;

    @Option(names = "--alpha", paramLabel = "A", description = "The significance level. Default: 0.05.")
    String alpha = Double.toString(TestSettings.DEFAULT.alpha());

    @Option(names = "--seed", paramLabel = "N", description = "The seed of the draws. Default: 1.")
    String seed = Long.toString(TestSettings.DEFAULT.seed());

    TestSettings settings(PValue method, Alternative usual) {
        return new TestSettings(
                method,
                alternative == null ? usual : FlagValues.choice("--alternative", alternative, Alternative.class),
                FlagValues.number("--alpha", alpha).doubleValue(),
                FlagValues.wholeNumber("--seed", seed));
    }
}
