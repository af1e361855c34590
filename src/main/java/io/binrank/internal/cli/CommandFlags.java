package io.binrank.internal.cli;

import io.binrank.internal.job.Job;

/** A command whose flags describe a job. */
interface CommandFlags {
    /** The job. It fails if the flags do not make sense together. */
    Job job();

    ExecutionFlags runFlags();
}
