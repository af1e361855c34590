package io.binrank.cli;

import io.binrank.InputException;
import io.binrank.inference.Adjustment;
import io.binrank.inference.Settings;
import io.binrank.report.Terms;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that say what is reported of a run's analyses. */
final class StudyFlags {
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

    Terms terms(Settings settings) {
        Adjustment across = Lists.choice("--adjust-by", adjustment, Adjustment.class);
        if (across == Adjustment.MAX_T) {
            throw new InputException(
                    "max-t serves the pairs of one analysis. Give --adjust-by bh, holm, bonferroni or none.");
        }
        long suppressBelow = least == null ? 1 : Lists.whole("--suppress-below", least);
        if (suppressBelow < 1) {
            throw new InputException(
                    "--suppress-below must be at least 1. Give the least count that may be published.");
        }
        return new Terms(settings, across, suppressBelow);
    }
}
