package io.binrank.internal.cli.flags;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.internal.report.Presentation;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that say how a report looks. */
@Internal
public final class PresentationFlags {
    @Option(names = "--title", paramLabel = "TEXT", description = "The title of the report.")
    @Nullable
    String title;

    @Option(names = "--svg", description = "Also write each chart of the report as an SVG file.")
    boolean svg;

    public Presentation presentation(ExecutionFlags run) {
        if (svg && !run.keepsFiles()) {
            throw InputException.of("{svg} writes the charts into the output folder. Add {output}.");
        }
        return new Presentation(title, svg);
    }
}
