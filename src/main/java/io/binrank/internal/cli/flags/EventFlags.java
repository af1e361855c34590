package io.binrank.internal.cli.flags;

import io.binrank.api.CountSpec;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flag that makes the values times to an event. */
final class EventFlags {
    @Option(
            names = "--event",
            paramLabel = "COL",
            description =
                    "The values are times. This column has 1 if the event was observed, and 0 if the time is censored.")
    @Nullable
    String event;

    CountSpec addedTo(CountSpec counts) {
        return event == null ? counts : counts.event(event);
    }
}
