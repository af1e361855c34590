package io.binrank.internal.report;

import io.binrank.Internal;
import io.binrank.internal.Limits;
import io.binrank.internal.Message;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.stream.Stream;

/** The limit on the size of each table and matrix in the JSON of one analysis. It records what it left out. */
@Internal
public final class JsonSizeLimit {
    private static final long MAX_NUMBERS_ON_STANDARD_OUTPUT = 10_000;

    private final boolean complete;
    private final Set<String> leftOut = new LinkedHashSet<>();

    /** The limit of {@code result.json} if the JSON is to be complete, and otherwise that of standard output. */
    public JsonSizeLimit(boolean complete) {
        this.complete = complete;
    }

    /** Whether so many numbers may be written. If not, their key is recorded. */
    public boolean admits(String key, long size) {
        boolean fits = size <= (complete ? Limits.CELLS : MAX_NUMBERS_ON_STANDARD_OUTPUT);
        if (!fits) {
            leftOut.add(key);
        }
        return fits;
    }

    /** Whether a key was left out. */
    boolean leftOut(String key) {
        return leftOut.contains(key);
    }

    /** The warning about what was left out, if anything was. */
    Stream<Message> warning() {
        String template =
                "Left out as too large to show: %s." + (complete ? "" : " {output} writes whatever is on the driver.");
        return leftOut.isEmpty()
                ? Stream.empty()
                : Stream.of(Message.notice("too-large-to-show", template, String.join(", ", leftOut)));
    }
}
