package io.binrank.spark;

import io.binrank.Internal;
import io.binrank.internal.permutation.work.Progress;
import io.binrank.internal.permutation.work.WorkEstimate;
import io.binrank.internal.spark.SparkRunner;
import io.binrank.permutation.Workers;
import java.util.List;
import org.apache.spark.sql.SparkSession;

/** Runs permutations on the executors of a Spark session, which it neither reconfigures nor stops. */
public final class SparkWorkers implements Workers {
    private final SparkRunner runner;

    private SparkWorkers(SparkRunner runner) {
        this.runner = runner;
    }

    /**
     * The executors of a session. For a given seed, they give the same results as one thread.
     *
     * @param spark a running session, whose executors have binrank on their class path
     */
    public static Workers of(SparkSession spark) {
        return new SparkWorkers(new SparkRunner(spark, Progress.SILENT));
    }

    /** @hidden */
    @Internal
    @Override
    public <T, R> List<R> map(WorkEstimate estimate, List<T> parts, Task<T, R> task) {
        return runner.map(estimate, parts, task);
    }
}
