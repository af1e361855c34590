package io.binrank.job;

import io.binrank.Internal;
import io.binrank.inference.power.Planner;
import io.binrank.report.Report;
import io.binrank.report.Reports;
import java.util.List;

/** The {@code power} command, which reads nothing and never starts Spark of its own accord. */
@Internal
public record PowerJob(Planner question) implements Job {
    @Override
    public List<String> inputs() {
        return List.of();
    }

    @Override
    public Report run(Engine engine) {
        return Reports.power(question, question.plan(engine.hasMaster() ? engine : engine.threads()));
    }
}
