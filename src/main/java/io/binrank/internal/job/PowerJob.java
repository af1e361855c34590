package io.binrank.internal.job;

import io.binrank.Internal;
import io.binrank.internal.inference.power.PowerPlanner;
import io.binrank.internal.report.Report;
import io.binrank.internal.report.command.PowerReport;
import java.util.List;

/** The {@code power} command, which reads nothing and never starts Spark of its own accord. */
@Internal
public record PowerJob(PowerPlanner planner) implements Job {
    @Override
    public List<String> inputs() {
        return List.of();
    }

    @Override
    public Report run(ExecutionContext context) {
        return new PowerReport(
                planner, planner.plan(context.hasMaster() ? context : context.threads()), context.caller("power"));
    }
}
