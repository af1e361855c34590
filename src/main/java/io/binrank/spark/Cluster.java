package io.binrank.spark;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.permutation.Progress;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.apache.spark.SparkContext;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerStageSubmitted;
import org.apache.spark.scheduler.SparkListenerTaskEnd;
import org.apache.spark.sql.SparkSession;

/** A session that binrank borrows. It leaves the session's settings as it found them. */
@Internal
public record Cluster(SparkSession spark, Progress progress) {
    private static final String DESCRIPTION = "spark.job.description";

    JavaSparkContext context() {
        return JavaSparkContext.fromSparkContext(spark.sparkContext());
    }

    /** Runs Spark jobs under a description, with progress. An input error on an executor comes back as itself. */
    public <T> T run(String description, Supplier<T> jobs) {
        SparkContext context = spark.sparkContext();
        String before = context.getLocalProperty(DESCRIPTION);
        Tasks listener = new Tasks(description, progress);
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
            }
            throw e;
        } finally {
            context.removeSparkListener(listener);
            progress.report(description, 1, 1);
            context.setLocalProperty(DESCRIPTION, before);
        }
    }

    private static final class Tasks extends SparkListener {
        private final String description;
        private final Progress progress;
        private final AtomicInteger known = new AtomicInteger();
        private final AtomicInteger done = new AtomicInteger();

        Tasks(String description, Progress progress) {
            this.description = description;
            this.progress = progress;
        }

        @Override
        public void onStageSubmitted(SparkListenerStageSubmitted stage) {
            progress.report(
                    description, done.get(), known.addAndGet(stage.stageInfo().numTasks()));
        }

        @Override
        public void onTaskEnd(SparkListenerTaskEnd task) {
            progress.report(description, Math.min(done.incrementAndGet(), known.get()), known.get());
        }
    }
}
