package io.binrank.internal.cli.flags;

import io.binrank.internal.inference.procedure.Spacings;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Option;

/** The flags that place the windows of the spread test. */
final class SpacingFlags {
    @Option(names = "--quantiles", paramLabel = "P,...", description = "Where the spread test looks. Default: 0.5.")
    List<String> quantiles = new ArrayList<>();

    @Option(
            names = "--window",
            paramLabel = "M,...",
            description = "The order statistics to each side of a quantile. Default: max(15, n^0.8 / 2).")
    List<String> windows = new ArrayList<>();

    Spacings spacings() {
        return new Spacings(
                quantiles.isEmpty() ? new double[] {0.5} : FlagValues.numbers("--quantiles", quantiles),
                FlagValues.wholeNumbers("--window", windows));
    }
}
