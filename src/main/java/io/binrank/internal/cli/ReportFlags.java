package io.binrank.internal.cli;

import io.binrank.InputException;
import io.binrank.inference.Adjustment;
import io.binrank.internal.inference.TestSettings;
import io.binrank.internal.report.ReportOptions;
import org.jspecify.annotations.Nullable;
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
            description = "Withhold the counts of any analysis that has a cell of 1 to N-1 records.")
    @Nullable
    String least;

    ReportOptions terms(TestSettings settings) {
        Adjustment across = FlagValues.choice("--adjust-by", adjustment, Adjustment.class);
        if (across == Adjustment.MAX_T) {
            throw InputException.of(
                    "max-t serves the pairs of one analysis. Give --adjust-by bh, holm, bonferroni or none.");
        }
        long suppressBelow = least == null ? 1 : FlagValues.whole("--suppress-below", least);
        if (suppressBelow < 1) {
            throw InputException.of("--suppress-below must be at least 1. Give the least count that may be published.");
        }
        return new ReportOptions(settings, across, suppressBelow);
    }
}
