package io.binrank.internal.cli.flags;

import io.binrank.Internal;
import io.binrank.internal.job.Job;

/** The flags of a command, which describe a job. They include {@link ExecutionFlags} as a mixin. */
@Internal
public interface CommandFlags {
    /** The job. It fails if the flags do not make sense together. */
    Job job();
}
