package io.binrank.job;

import io.binrank.Internal;
import io.binrank.report.Report;

/** One command with its options, checked as far as they can be without the data. */
@Internal
@FunctionalInterface
public interface Job {
    /** Does the work. */
    Report run(Engine engine);
}
