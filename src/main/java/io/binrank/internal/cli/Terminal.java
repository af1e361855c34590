package io.binrank.internal.cli;

import io.binrank.internal.permutation.work.Progress;
import java.io.PrintStream;
import java.util.function.LongSupplier;

/** Standard error: messages, and on a terminal one line of progress that is rewritten in place. */
final class Terminal implements Progress {
    private static final long QUIET_NANOS = 300_000_000L;
    private static final long REDRAW_NANOS = 100_000_000L;
    private static final int BAR = 24;
    private static final String ERASE = "\r\u001b[K";

    private final PrintStream err;
    private final boolean interactive;
    private final Secrets secrets;
    private final LongSupplier clock;
    private long nextDraw;
    private boolean drawn;

    /** A terminal that shows no progress in its first 0.3 seconds, so that a quick run shows none. */
    Terminal(PrintStream err, boolean interactive, Secrets secrets, LongSupplier clock) {
        this.err = err;
        this.interactive = interactive;
        this.secrets = secrets;
        this.clock = clock;
        nextDraw = clock.getAsLong() + QUIET_NANOS;
    }

    @Override
    public synchronized void report(String description, int done, int total) {
        if (done >= total) {
            clearProgress();
        } else if (interactive && clock.getAsLong() - nextDraw >= 0) {
            int filled = (int) ((long) BAR * done / total);
            String bar = total == 1
                    ? "..."
                    : " [" + "#".repeat(filled) + " ".repeat(BAR - filled) + "] " + 100L * done / total + "%";
            err.print(ERASE + description + bar);
            err.flush();
            drawn = true;
            nextDraw = clock.getAsLong() + REDRAW_NANOS;
        }
    }

    /** Prints a line, without any secret that it holds. */
    synchronized void println(String line) {
        clearProgress();
        err.println(secrets.redact(line));
    }

    synchronized void clearProgress() {
        if (drawn) {
            err.print(ERASE);
            err.flush();
            drawn = false;
        }
    }
}
