package io.binrank.internal.cli.flags;

import io.binrank.inference.Adjustment;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags that say what is reported of a run's analyses. */
final class ReportFlags {
    @Option(
            names = "--adjust-by",
            paramLabel = "METHOD",
            description = "Adjust each test across the analyses: bh (default), holm, bonferroni or none.")
    String adjustment = "bh";

    @Option(
            names = "--suppress-below",
            paramLabel = "N",
            description =
                    "Withhold the counts of any analysis that has a cell of 1 to N-1 records, and round its other figures.")
    @Nullable
    String least;

    @Mixin
    final PresentationFlags presentation = new PresentationFlags();

    Adjustment adjustment() {
        return FlagValues.choice("--adjust-by", adjustment, Adjustment.class);
    }

    long suppressBelow() {
        return least == null ? 1 : FlagValues.wholeNumber("--suppress-below", least);
    }
}
