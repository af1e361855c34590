package io.binrank.api;

import static java.util.Objects.requireNonNull;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.inference.Density;
import io.binrank.inference.PValue;
import io.binrank.inference.RankTest;
import io.binrank.internal.JavaVocabulary;
import io.binrank.internal.inference.TestSettings;
import io.binrank.internal.inference.power.PowerAssumptions;
import io.binrank.internal.inference.power.PowerPlan;
import io.binrank.internal.inference.power.PowerPlanner;
import io.binrank.internal.inference.procedure.LinearRankTest;
import io.binrank.internal.inference.procedure.Procedure;
import io.binrank.internal.inference.procedure.SpreadTest;
import io.binrank.internal.job.PowerJob;
import io.binrank.internal.job.command.SpecChecks;
import io.binrank.internal.report.Caller;
import io.binrank.internal.report.command.PowerReport;
import io.binrank.permutation.Workers;
import io.binrank.score.Scores;
import java.util.List;
import java.util.function.Consumer;

/**
 * A study to be planned: its power or its size, what grouping costs, and the best cuts and scores. It needs neither data
 * nor Spark. Instances are immutable.
 *
 * <pre>{@code
 * long[] sizes = PowerSpec.of(RankTest.of(Scores.WILCOXON)).withCuts(-1, 0, 1).withShifts(0, 0.3).withTargetPower(0.9).plan().sizes();
 * }</pre>
 *
 * <p>The groups differ by shifts, by probabilities or, for the test of spread, by a ratio of scales. With no difference and no
 * sizes, the plan is of the cuts alone. The options are checked against each other by {@link #plan()}.
 */
public final class PowerSpec {
    private static final class Fields extends Parts<Fields> {
        Procedure test = new LinearRankTest(Scores.WILCOXON);
        TestSettings settings = TestSettings.DEFAULT;
        Density density = Density.NORMAL;
        double location;
        double scale = 1;
        double[] cuts = {};
        int bestLevels;
        double[] shifts = {};
        double[][] probabilities = {};
        double scaleRatio = Double.NaN;
        long[] sizes = {};
        double target = Double.NaN;
        long studies;
    }

    private final Fields fields;

    private PowerSpec(Fields fields) {
        this.fields = fields;
    }

    /**
     * Plans for a test at its own alternative and alpha, with the asymptotic p-value. Its seed is the simulation's.
     *
     * @param test a test of scores, or {@link RankTest#spread}
     * @throws InputException for any other, or one that asks for a permutation p-value
     */
    public static PowerSpec of(RankTest test) {
        PValue.Method method = test.settings().pValue().method();
        if (method != PValue.Method.AUTO && method != PValue.Method.ASYMPTOTIC) {
            throw InputException.of(
                    "Power is that of the asymptotic p-value. Leave the test's method as it is, or use {p=asymptotic}.");
        }
        return of(test.procedure(), test.settings());
    }

    /**
     * Plans for a test that was picked by name.
     *
     * @hidden
     */
    @Internal
    public static PowerSpec of(Procedure test, TestSettings settings) {
        if (!(test instanceof LinearRankTest || test instanceof SpreadTest)) {
            throw PowerPlanner.noSuchTest(test.key());
        }
        return new PowerSpec(new Fields()).changed(next -> {
            next.test = test;
            next.settings = settings.with(PValue.asymptotic());
        });
    }

    /**
     * Assumes this density of the values. The default is the standard normal.
     *
     * @param scale above 0
     */
    public PowerSpec withDensity(Density density, double location, double scale) {
        return changed(next -> {
            next.density = requireNonNull(density);
            next.location = location;
            next.scale = scale;
        });
    }

    /** Groups the values at these ascending points. By default they are not grouped. */
    public PowerSpec withCuts(double... points) {
        return changed(next -> next.cuts = points.clone());
    }

    /** Finds the cuts that lose the least information, for 2 to 64 levels. */
    public PowerSpec withBestCuts(int levels) {
        return changed(next -> next.bestLevels = Math.max(1, levels));
    }

    /** Shifts each of 2 to 2,000 groups by so much, in the values' units. */
    public PowerSpec withShifts(double... shifts) {
        return changed(next -> next.shifts = shifts.clone());
    }

    /** Gives, in place of a density, each group's probabilities of the levels. Each row adds up to 1. */
    public PowerSpec withProbabilities(double[]... rows) {
        return changed(next -> next.probabilities = SpecChecks.copy(rows));
    }

    /** Sets the first group's scale over the second's, for the test of spread. */
    public PowerSpec withScaleRatio(double ratio) {
        return changed(next -> next.scaleRatio = ratio);
    }

    /** Sets the records in each group, or with a target power their ratio. One number stands for all groups. */
    public PowerSpec withSizes(long... sizes) {
        return changed(next -> next.sizes = sizes.clone());
    }

    /** Finds the least sizes that reach this power, which must lie between alpha and 1. */
    public PowerSpec withTargetPower(double power) {
        return changed(next -> next.target = Double.isNaN(power) ? 0 : power);
    }

    /** Also simulates so many studies, as a check of the large-sample formula. */
    public PowerSpec withSimulation(long studies) {
        return changed(next -> next.studies = studies);
    }

    /**
     * Computes the plan on the calling thread.
     *
     * @throws InputException if an option is out of its range or contradicts another, or no size reaches the target
     */
    public PowerResult plan() {
        return plan(Workers.callingThread());
    }

    /** Like {@link #plan()}, with the simulation on these workers. They do not change the result. */
    public PowerResult plan(Workers workers) {
        PowerPlanner planner = planner();
        PowerPlan plan = planner.plan(workers);
        return new PowerResult(
                plan,
                new PowerReport(
                        planner, plan, new Caller("power", JavaVocabulary.INSTANCE, List.of(), List.of(), List.of())));
    }

    /**
     * The job that plans the study.
     *
     * @hidden
     */
    @Internal
    public PowerJob job() {
        return new PowerJob(planner());
    }

    private PowerPlanner planner() {
        PowerAssumptions assumptions = new PowerAssumptions(
                fields.density,
                fields.location,
                fields.scale,
                fields.cuts,
                fields.bestLevels,
                fields.shifts,
                fields.probabilities,
                fields.scaleRatio);
        return new PowerPlanner(assumptions, fields.test, fields.settings, fields.sizes, fields.target, fields.studies);
    }

    private PowerSpec changed(Consumer<Fields> change) {
        return new PowerSpec(fields.with(change));
    }
}
