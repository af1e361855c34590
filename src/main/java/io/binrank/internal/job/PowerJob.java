package io.binrank.internal.job;

import io.binrank.Internal;
import io.binrank.internal.inference.power.PowerPlanner;
import io.binrank.internal.report.Report;
import io.binrank.internal.report.Reports;
import java.util.List;

/** The {@code power} command, which reads nothing and never starts Spark of its own accord. */
@Internal
public record PowerJob(PowerPlanner question) implements Job {
    @Override
    public List<String> inputs() {
        return List.of();
    }

    @Override
    public Report run(ExecutionContext engine) {
        return Reports.power(
                question, question.plan(engine.hasMaster() ? engine : engine.threads()), engine.vocabulary());
    }
}
