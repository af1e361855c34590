package io.binrank.internal.job.command;

import io.binrank.Internal;
import io.binrank.internal.inference.model.Contrast;
import io.binrank.internal.job.ExecutionContext;
import io.binrank.internal.job.Job;
import io.binrank.internal.report.Report;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * A job that first reads a contrast from a file.
 *
 * @param sources the paths that the job itself reads
 */
@Internal
public record ContrastFileJob(String path, List<String> sources, Function<Contrast, Job> job) implements Job {
    @Override
    public List<String> inputs() {
        return Stream.concat(sources.stream(), Stream.of(path)).toList();
    }

    @Override
    public Report run(ExecutionContext context) {
        return job.apply(context.reading(() -> ContrastFile.read(path, context)))
                .run(context);
    }
}
