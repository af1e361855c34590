package io.binrank.internal.cli.flags;

import io.binrank.inference.ShareInterval;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that ask for shares. */
final class ShareFlags {
    @Option(
            names = "--threshold",
            paramLabel = "A,B,...",
            description = "Estimate each group's share at or above these values.")
    List<String> thresholds = new ArrayList<>();

    @Option(
            names = "--share-interval",
            paramLabel = "METHOD",
            description = "wilson (default), logit (default with a survey design) or korn-graubard.")
    @Nullable
    String interval;

    double[] thresholds() {
        return FlagValues.numbers("--threshold", thresholds);
    }

    Optional<ShareInterval> interval() {
        return Optional.ofNullable(interval)
                .map(name -> FlagValues.choice("--share-interval", name, ShareInterval.class));
    }
}
