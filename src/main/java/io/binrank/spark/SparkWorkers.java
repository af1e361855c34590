package io.binrank.spark;

import io.binrank.Internal;
import io.binrank.permutation.Effort;
import io.binrank.permutation.Progress;
import io.binrank.permutation.Workers;
import java.util.List;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;

/** Runs permutations on the executors of a Spark session, which it neither reconfigures nor stops. */
public final class SparkWorkers implements Workers {
    /** Enough tasks for each core that a slow one does not hold up the rest. */
    private static final int TASKS_PER_CORE = 8;

    /** A cluster may still be adding executors, so long work is cut into tasks of about this size whatever its cores. */
    private static final double STEPS_IN_A_TASK = 5e9;

    private final Cluster cluster;

    /** Workers that report their progress. */
    @Internal
    public SparkWorkers(Cluster cluster) {
        this.cluster = cluster;
    }

    /** The executors of this session. */
    public static Workers of(SparkSession spark) {
        return new SparkWorkers(new Cluster(spark, Progress.SILENT));
    }

    @Internal
    @Override
    public <T, R> List<R> map(Effort effort, List<T> parts, Task<T, R> task) {
        JavaSparkContext context = cluster.context();
        double wanted = Math.max(TASKS_PER_CORE * context.defaultParallelism(), effort.steps() / STEPS_IN_A_TASK);
        int tasks = (int) Math.max(1, Math.min(parts.size(), wanted));
        List<Payload<T>> sent = parts.stream().map(Payload::new).toList();
        List<Payload<R>> received = cluster.run(
                effort.description(),
                () -> context.parallelize(sent, tasks)
                        .map(part -> new Payload<>(task.run(part.get())))
                        .collect());
        return received.stream().map(Payload::get).toList();
    }
}
