package io.binrank.api;

import io.binrank.Notice;
import io.binrank.internal.inference.power.PowerPlan;
import io.binrank.internal.math.Optionals;
import io.binrank.internal.report.Report;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;

/** The answer to a {@link PowerSpec}. What was not asked for, or does not apply, is empty. */
public final class PowerResult {
    private final PowerPlan plan;
    private final Report report;

    PowerResult(PowerPlan plan, Report report) {
        this.plan = plan;
        this.report = report;
    }

    /** The large-sample power, at {@link #sizes}. */
    public OptionalDouble power() {
        return Optionals.of(plan.power());
    }

    /** The records in each group: as given, or the least that reach the target power. */
    public long[] sizes() {
        return plan.sizes().clone();
    }

    /** The cuts: as given, or the best ones. */
    public double[] cuts() {
        return plan.cuts().clone();
    }

    /** The share of the information about a shift that the levels keep. */
    public OptionalDouble groupingEfficiency() {
        return Optionals.of(plan.groupingEfficiency());
    }

    /** Each named score function's efficiency, relative to the best of them. */
    public Map<String, Double> relativeEfficiencies() {
        return Collections.unmodifiableMap(plan.efficiencies());
    }

    /** The share of the simulated studies that rejected. */
    public OptionalDouble simulatedPower() {
        return Arrays.stream(plan.simulatedPower()).findFirst();
    }

    /** Where the formula may be far from the true power, in plain sentences. */
    public List<String> warnings() {
        return report.warnings();
    }

    /** The {@link #warnings} with their codes. */
    public List<Notice> notices() {
        return report.notices().toList();
    }

    /** The whole plan, as {@code result.json} holds it. */
    public String json() {
        return Results.jsonOf(report);
    }

    /** The plan as text for a person. */
    public String text() {
        return report.text();
    }
}
