package io.binrank.permutation;

import io.binrank.Internal;
import io.binrank.internal.permutation.Progress;
import io.binrank.internal.permutation.Threads;
import io.binrank.internal.permutation.WorkEstimate;
import java.io.Serializable;
import java.util.List;

/**
 * Where the parts of a computation run. The parts and their order depend on the problem alone, so the choice of workers
 * never changes a result.
 */
public interface Workers {
    /** Runs everything on the calling thread. */
    static Workers callingThread() {
        return threads(1);
    }

    /** Runs on up to so many threads of this JVM, which end with each computation. */
    static Workers threads(int count) {
        return new Threads(count, Progress.SILENT);
    }

    /** Applies a task to each part, and returns the results in the order of the parts. */
    @Internal
    <T, R> List<R> map(WorkEstimate effort, List<T> parts, Task<T, R> task);

    /** Work on one part. It, the part and the result must all be serializable. */
    @Internal
    @FunctionalInterface
    interface Task<T, R> extends Serializable {
        /** The result for this part. */
        R run(T part);
    }
}
