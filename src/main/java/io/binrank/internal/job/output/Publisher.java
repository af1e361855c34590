package io.binrank.internal.job.output;

import java.io.IOException;
import org.apache.hadoop.fs.Path;

/** Puts a result in its place, in the way that a kind of file system allows. */
interface Publisher {
    /** Settles what a killed run has left, and returns the record of the result that is there, or nothing if there is none. */
    String recover() throws IOException;

    /** Puts a whole staged result in place, if the result there is still the one with this record. After a failure, that one is there. */
    void publish(Path staging, String replacedRecord) throws IOException;
}
