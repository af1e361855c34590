package io.binrank.internal.job.output;

import java.io.IOException;
import org.apache.hadoop.fs.Path;

/** Puts a result in its place, in the way that a kind of file system allows. */
interface Publisher {
    /** Cleans up after a killed run, and returns the run record of the result in the output folder; empty if there is none. */
    String recover() throws IOException;

    /**
     * Replaces the result that has this run record by a staged one. It fails if another run got there first. After a failure the old result
     * remains.
     */
    void publish(Path staging, String replacedRecord) throws IOException;
}
