package io.binrank.internal.job;

import io.binrank.Internal;
import io.binrank.internal.report.Report;
import java.util.List;

/** One command with its options, checked as far as they can be without the data. */
@Internal
public interface Job {
    /** The paths that it reads, which its output must leave alone. */
    List<String> inputs();

    /** Counts, analyses and reports. It writes nothing. */
    Report run(ExecutionContext context);
}
