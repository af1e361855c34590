package io.binrank.internal.spark;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.internal.permutation.work.Progress;
import io.binrank.internal.permutation.work.WorkEstimate;
import io.binrank.permutation.Workers;
import java.io.Serializable;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.SparkContext;
import org.apache.spark.SparkException;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerStageSubmitted;
import org.apache.spark.scheduler.SparkListenerTaskEnd;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.util.SerializableConfiguration;

/** Runs jobs in a Spark session, and leaves the session's settings as it found them. */
@Internal
public record SparkRunner(SparkSession spark, Progress progress) implements Workers {
    /** Enough tasks for each core that a slow one does not hold up the rest. */
    private static final int TASKS_PER_CORE = 8;

    /** A cluster may still be adding executors, so long work is cut into tasks of about this size whatever its cores. */
    private static final double STEPS_IN_A_TASK = 5e9;

    private static final String DESCRIPTION = "spark.job.description";

    JavaSparkContext context() {
        return JavaSparkContext.fromSparkContext(spark.sparkContext());
    }

    /** Runs Spark jobs under a description, with progress. An input error on an executor comes back as itself. */
    public <T> T run(String description, Supplier<T> jobs) {
        SparkContext context = spark.sparkContext();
        String before = context.getLocalProperty(DESCRIPTION);
        SparkListener listener = reportingTasks(description);
        context.setLocalProperty(DESCRIPTION, "binrank: " + description);
        context.addSparkListener(listener);
        try {
            return jobs.get();
        } catch (Exception e) {
            // Spark throws checked exceptions that it does not declare.
            for (Throwable cause = e; cause != null; cause = cause.getCause()) {
                if (cause instanceof InputException input) {
                    throw input;
                }
                if (cause instanceof SparkException
                        && String.valueOf(cause.getMessage()).contains("is bigger than spark.driver.maxResultSize")) {
                    throw InputException.of(
                            "The results of one step (%s) are past Spark's limit of %s for the driver. Raise spark.driver.maxResultSize, or use {cuts} or fewer {by} columns.",
                            description.toLowerCase(Locale.ROOT),
                            context.getConf().get("spark.driver.maxResultSize", "1g"));
                }
            }
            throw e;
        } finally {
            context.removeSparkListener(listener);
            progress.report(description, 1, 1);
            context.setLocalProperty(DESCRIPTION, before);
        }
    }

    @Override
    public <T, R> List<R> map(WorkEstimate estimate, List<T> parts, Task<T, R> task) {
        double wanted = Math.max(TASKS_PER_CORE * context().defaultParallelism(), estimate.steps() / STEPS_IN_A_TASK);
        return map(estimate.description(), parts, (int) Math.max(1, Math.min(parts.size(), wanted)), task);
    }

    private <T, R> List<R> map(String description, List<T> parts, int tasks, Task<T, R> task) {
        JavaSparkContext context = context();
        List<Payload<T>> sent = parts.stream().map(Payload::new).toList();
        List<Payload<R>> received = run(
                description,
                () -> context.parallelize(sent, tasks)
                        .map(part -> new Payload<>(task.run(part.get())))
                        .collect());
        return received.stream().map(Payload::get).toList();
    }

    /** Work on files, which needs the settings of their file systems. */
    @FunctionalInterface
    public interface FileTask<T, R> extends BiFunction<T, Configuration, R>, Serializable {}

    /** Runs a task for each part, and returns their results in order. */
    public <T, R> List<R> mapFiles(String description, List<T> parts, Configuration hadoop, FileTask<T, R> task) {
        Broadcast<Payload<SerializableConfiguration>> settings = broadcast(hadoop);
        return map(
                description,
                parts,
                parts.size(),
                part -> task.apply(part, settings.value().shared().value()));
    }

    Broadcast<Payload<SerializableConfiguration>> broadcast(Configuration hadoop) {
        return context().broadcast(new Payload<>(new SerializableConfiguration(hadoop)));
    }

    private SparkListener reportingTasks(String description) {
        AtomicInteger known = new AtomicInteger();
        AtomicInteger done = new AtomicInteger();
        return new SparkListener() {

            @Override
            public void onStageSubmitted(SparkListenerStageSubmitted stage) {
                progress.report(
                        description,
                        done.get(),
                        known.addAndGet(stage.stageInfo().numTasks()));
            }

            @Override
            public void onTaskEnd(SparkListenerTaskEnd task) {
                progress.report(description, Math.min(done.incrementAndGet(), known.get()), known.get());
            }
        };
    }
}
