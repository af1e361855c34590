package io.binrank.internal.permutation.work;

import io.binrank.Internal;

/** A listener for the progress of long computations. Any thread may call it. */
@Internal
@FunctionalInterface
public interface Progress {
    /** Ignores all reports. */
    Progress SILENT = (description, done, total) -> {};

    /** Reports how many of the parts are done. The last report has {@code done == total}, even if the work failed. */
    void report(String description, int done, int total);
}
