package io.binrank.internal.spark;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.internal.permutation.work.Progress;
import io.binrank.internal.permutation.work.WorkEstimate;
import io.binrank.internal.table.CompensatedSums;
import io.binrank.permutation.Workers;
import java.io.Serializable;
import java.util.Base64;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.SparkContext;
import org.apache.spark.SparkException;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerStageSubmitted;
import org.apache.spark.scheduler.SparkListenerTaskEnd;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.storage.StorageLevel;
import org.apache.spark.util.SerializableConfiguration;

/** Runs jobs in a Spark session, and leaves the session's settings as it found them. */
@Internal
public final class SparkRunner implements Workers {
    /** Enough tasks for each core that a slow one does not hold up the rest. */
    private static final int TASKS_PER_CORE = 8;

    /** A cluster may still be adding executors, so long work is cut into tasks of about this size whatever its cores. */
    private static final double STEPS_IN_A_TASK = 5e9;

    private static final String DESCRIPTION = "spark.job.description";
    private static final String INTERRUPT_ON_CANCEL = "spark.job.interruptOnCancel";

    /** The start of the text that carries an input error from an executor. */
    private static final String CARRIED = "binrank-error:";
    /** An input error as Spark quotes one whose class it could not load. */
    private static final Pattern QUOTED = Pattern.compile(Pattern.quote(InputException.class.getName()) + ": (.*)");

    private final SparkSession spark;
    private final Progress progress;
    private final List<Payload.Stored<?>> stored = new CopyOnWriteArrayList<>();

    public SparkRunner(SparkSession spark, Progress progress) {
        this.spark = spark;
        this.progress = progress;
    }

    public SparkSession spark() {
        return spark;
    }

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
            for (Throwable cause : ExceptionUtils.getThrowableList(e)) {
                if (cause instanceof InputException input) {
                    throw input;
                }
                if (String.valueOf(cause.getMessage()).startsWith(CARRIED)) {
                    throw new InputException(Payload.open(
                            Base64.getDecoder().decode(cause.toString().split(CARRIED, -1)[1])));
                }
                if (cause.getClass().getName().equals(InputException.class.getName())) {
                    // In local mode, tasks may have a loader of their own with a second copy of binrank.
                    throw Payload.<InputException>open(Payload.of(cause));
                }
                if (cause instanceof SparkException
                        && String.valueOf(cause.getMessage()).contains("is bigger than spark.driver.maxResultSize")) {
                    throw InputException.of(
                            "The results of one step (%s) are past Spark's limit of %s for the driver. Raise spark.driver.maxResultSize, or use {cuts} or fewer {by} columns.",
                            description.toLowerCase(Locale.ROOT),
                            context.getConf().get("spark.driver.maxResultSize", "1g"));
                }
            }
            Matcher quoted = QUOTED.matcher(String.valueOf(e.getMessage()));
            if (quoted.find()) {
                throw InputException.of("%s", quoted.group(1));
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
        // A part can take hours, and Spark would let it finish after its job has been cancelled.
        String before = context().getLocalProperty(INTERRUPT_ON_CANCEL);
        context().setLocalProperty(INTERRUPT_ON_CANCEL, "true");
        try {
            return map(estimate.description(), parts, (int) Math.max(1, Math.min(parts.size(), wanted)), task);
        } finally {
            context().setLocalProperty(INTERRUPT_ON_CANCEL, before);
        }
    }

    private <T, R> List<R> map(String description, List<T> parts, int tasks, Task<T, R> task) {
        return run(
                description,
                () -> collect(parallelize(parts, tasks).map(part -> {
                    try {
                        return task.run(part);
                    } catch (InputException e) {
                        // The thread on which Spark reads a task's failure may know only the JDK's classes.
                        throw new IllegalArgumentException(
                                e.getMessage(),
                                new Exception(CARRIED + Base64.getEncoder().encodeToString(Payload.of(e.unworded()))));
                    }
                })));
    }

    <T> JavaRDD<T> parallelize(List<T> items, int partitions) {
        return context()
                .parallelize(items.stream().map(Payload::of).toList(), partitions)
                .map(Payload::open);
    }

    static <T> List<T> collect(JavaRDD<T> items) {
        return items.map(Payload::of).collect().stream().<T>map(Payload::open).toList();
    }

    /** Adds up the sums of all partitions. */
    double[] total(String description, JavaRDD<CompensatedSums> parts) {
        byte[] total = run(
                description,
                () -> parts.map(Payload::of).treeReduce((one, other) -> {
                    CompensatedSums sums = Payload.open(one);
                    sums.add(Payload.<CompensatedSums>open(other));
                    return Payload.of(sums);
                }));
        return Payload.<CompensatedSums>open(total).values();
    }

    /** Has the executors keep some objects, at the latest until {@link #release}. */
    <T> Payload.Stored<T> store(JavaRDD<T> items) {
        Payload.Stored<T> kept = new Payload.Stored<>(items.map(Payload::of).persist(StorageLevel.DISK_ONLY()));
        stored.add(kept);
        return kept;
    }

    /** Frees all that has been stored. A later use computes it again. */
    public void release() {
        if (!spark.sparkContext().isStopped()) {
            stored.forEach(Payload.Stored::release);
        }
        stored.clear();
    }

    /** Work on files, which needs the settings of their file systems. */
    @FunctionalInterface
    public interface FileTask<T, R> extends BiFunction<T, Configuration, R>, Serializable {}

    /** Runs a task for each part, and returns their results in order. */
    public <T, R> List<R> mapFiles(String description, List<T> parts, Configuration hadoop, FileTask<T, R> task) {
        Payload.Shared<SerializableConfiguration> settings = broadcast(new SerializableConfiguration(hadoop));
        return map(
                description,
                parts,
                parts.size(),
                part -> task.apply(part, settings.value().value()));
    }

    <T> Payload.Shared<T> broadcast(T value) {
        return new Payload.Shared<>(context().broadcast(Payload.of(value)));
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
