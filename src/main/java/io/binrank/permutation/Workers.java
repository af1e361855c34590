package io.binrank.permutation;

import io.binrank.Internal;
import io.binrank.internal.permutation.work.Progress;
import io.binrank.internal.permutation.work.ThreadWorkers;
import io.binrank.internal.permutation.work.WorkEstimate;
import java.io.Serializable;
import java.util.List;

/**
 * Where permutations are computed: on the calling thread, on threads of this JVM, or on Spark's executors with
 * {@link io.binrank.spark.SparkWorkers}.
 *
 * <p>A computation is divided into parts that depend on the problem alone, so one seed gives one result on any workers. Use the
 * factories: this interface is not meant to be implemented outside binrank.
 */
public interface Workers {
    /** {@return workers that run everything on the calling thread} */
    static Workers callingThread() {
        return threads(1);
    }

    /**
     * {@return workers that are threads of this JVM} The threads end with each computation, so there is nothing to close. If the
     * calling thread is interrupted while it waits for them, the computation throws a
     * {@link java.util.concurrent.CancellationException}.
     *
     * @param count the most threads to use, at least 1
     * @throws io.binrank.InputException if {@code count} is less than 1
     */
    static Workers threads(int count) {
        return new ThreadWorkers(count, Progress.SILENT);
    }

    /**
     * Applies a task to each part, and returns the results in the order of the parts.
     *
     * @hidden
     */
    @Internal
    <T, R> List<R> map(WorkEstimate work, List<T> parts, Task<T, R> task);

    /**
     * Work on one part. It, the part and the result must all be serializable.
     *
     * @hidden
     */
    @Internal
    @FunctionalInterface
    interface Task<T, R> extends Serializable {
        /** The result for this part. */
        R run(T part);
    }
}
