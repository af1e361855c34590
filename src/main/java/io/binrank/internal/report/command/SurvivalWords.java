package io.binrank.internal.report.command;

import io.binrank.internal.aggregate.spec.Selection;
import io.binrank.internal.inference.describe.SurvivalCurve;
import io.binrank.internal.report.Json;
import io.binrank.internal.report.ResultTables;
import io.binrank.internal.report.TidyTable;
import io.binrank.internal.report.published.PublishedRun;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** What {@code compare} and {@code describe} both say and write of times to an event. */
final class SurvivalWords {
    private SurvivalWords() {}

    /** The sentences of a methods paragraph. */
    static String methods(Selection selection) {
        return "Times were right-censored where " + selection.grouping().event()
                + " was 0. Survival was estimated by the method of Kaplan and Meier (1958), or for bands of time by the actuarial life table, with "
                + (selection.design().isDeclared() ? "design-based" : "Greenwood's")
                + " variances and intervals on the log(-log) scale. The intervals of percentiles are after Brookmeyer and Crowley (1982).";
    }

    /** The table {@code survival}, with a row for each step of each curve. */
    static <D> Map<String, TidyTable<?>> table(PublishedRun<D> run, Function<D, List<SurvivalCurve>> curves) {
        return Map.of(
                "survival",
                ResultTables.of(
                        run,
                        analysis -> curves.apply(analysis.details()).stream()
                                .flatMap(curve -> curve.steps().stream()
                                        .map(step -> new Json()
                                                .put("group", curve.group())
                                                .put(
                                                        "from",
                                                        Math.max(0, step.time().low()))
                                                .put("time", step.time().high())
                                                .put("at_risk", step.atRisk())
                                                .put("events", step.events())
                                                .put("censored", step.censored())
                                                .put("survival", step.survival().value())
                                                .put("se", step.survival().se())
                                                .put("interval", step.survival().interval()))),
                        ResultTables.texts("group"),
                        ResultTables.numbers("from", "time"),
                        new ResultTables.Columns(TidyTable.Type.INTEGER, "at_risk", "events", "censored"),
                        ResultTables.numbers("survival", "se", "interval_low", "interval_high")));
    }
}
