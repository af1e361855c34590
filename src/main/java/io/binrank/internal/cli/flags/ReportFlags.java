package io.binrank.internal.cli.flags;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.inference.Adjustment;
import io.binrank.internal.report.Presentation;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that say what is reported of a run's analyses. */
@Internal
public final class ReportFlags {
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

    @Option(names = "--title", paramLabel = "TEXT", description = "The title of the report.")
    @Nullable
    String title;

    @Option(names = "--svg", description = "Also write each chart of the report as an SVG file.")
    boolean svg;

    Adjustment adjustment() {
        return FlagValues.choice("--adjust-by", adjustment, Adjustment.class);
    }

    long suppressBelow() {
        return least == null ? 1 : FlagValues.wholeNumber("--suppress-below", least);
    }

    public Presentation presentation(ExecutionFlags run) {
        if (svg && run.output == null) {
            throw InputException.of("--svg writes the charts into the output folder. Add --output.");
        }
        return new Presentation(title, svg);
    }
}
