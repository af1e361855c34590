package io.binrank.internal.report.command;

import io.binrank.Internal;
import io.binrank.internal.inference.Hypothesis;
import io.binrank.internal.inference.TestOutcome;
import io.binrank.internal.inference.describe.Description;
import io.binrank.internal.inference.estimate.Estimate;
import io.binrank.internal.inference.estimate.EstimateRow;
import io.binrank.internal.inference.estimate.Measure;
import io.binrank.internal.inference.model.CoefficientTest;
import io.binrank.internal.inference.model.WaldTest;
import io.binrank.internal.inference.regress.Regression;
import io.binrank.internal.inference.regress.RegressionDetails;
import io.binrank.internal.report.Block;
import io.binrank.internal.report.CommandRenderer;
import io.binrank.internal.report.DesignWords;
import io.binrank.internal.report.Json;
import io.binrank.internal.report.JsonSizeLimit;
import io.binrank.internal.report.Medium;
import io.binrank.internal.report.Numbers;
import io.binrank.internal.report.Phrases;
import io.binrank.internal.report.ResultTables;
import io.binrank.internal.report.TextTable;
import io.binrank.internal.report.TidyTable;
import io.binrank.internal.report.published.PublishedAnalysis;
import io.binrank.internal.report.published.PublishedRun;
import io.binrank.internal.report.table.SummaryTable;
import io.binrank.internal.table.StratifiedTable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What {@code regress} shows: a table of the effects, a forest plot, the tests, and how well the model's assumption holds. */
@Internal
public record RegressionRenderer(PublishedRun<RegressionDetails> run, Regression model)
        implements CommandRenderer<RegressionDetails> {
    @Override
    public String question() {
        return Medium.PAGE.label("Adjusted "
                + (model.effect().unit() == Measure.Unit.RATIO
                        ? model.effect().heading().replace("ratio", "ratios")
                        : "effects")
                + " for "
                + run.selection().values().stream().limit(3).map(run::title).collect(Collectors.joining(", "))
                + (run.selection().values().size() > 3 ? " and others" : ""));
    }

    @Override
    public String conclusion(TestOutcome outcome, boolean significant) {
        if (outcome.test().hypothesis() == Hypothesis.LACK_OF_FIT) {
            return significant
                    ? "Some hazard ratio changes over time"
                    : "No change of the hazard ratios over time is shown";
        }
        List<String> tested = outcome.scope().isLabelled()
                ? List.of(outcome.scope().label())
                : outcome.test().key().equals(WaldTest.WALD.key()) ? model.hypothesis() : List.of();
        return (significant ? "An effect of " : "No effect of ")
                + (significant && tested.size() != 1 ? "at least one of " : "")
                + (tested.isEmpty() ? "the covariates" : TextTable.label(String.join(", ", tested))) + " is shown";
    }

    @Override
    public void addJson(Json json, PublishedAnalysis<RegressionDetails> analysis, JsonSizeLimit limit) {
        RegressionDetails details = analysis.details();
        RegressionDetails.Summary summary = details.summary();
        long size = details.coefficients().size();
        Map<String, Long> lacking = new LinkedHashMap<>(details.lacking());
        lacking.remove("");
        json.put("model", model.link() == null ? "cox" : Phrases.key(model.link()))
                .putIfPresent("event", run.selection().grouping().event())
                .putIfPresent("ties", model.link() != null ? null : model.efron() ? "efron" : "breslow")
                .put("direction", new RegressionWords(run.selection(), model).direction())
                .put("missing_covariates", analysis.isSuppressed() ? null : lacking)
                .put("groups", null)
                .put(
                        "terms",
                        details.coefficients().stream()
                                .map(one -> one.test().term())
                                .toList())
                .put("coefficients", coefficients(analysis))
                .put(
                        "covariance",
                        summary != null && limit.admits("covariance", size * size) ? details.covariance() : null)
                .putIfPresent(
                        "design",
                        run.selection().design().isDeclared()
                                ? DesignWords.json(run.selection().design())
                                        .put("df", summary == null ? null : summary.df())
                                : null);
        if (summary != null) {
            json.put("log_likelihood", summary.logLikelihood())
                    .put("intercepts", summary.intercepts())
                    .put("scale", summary.scale())
                    .put("knots", summary.knots())
                    .put("assumption", parts(analysis));
        }
    }

    private static Stream<Json> coefficients(PublishedAnalysis<RegressionDetails> analysis) {
        List<EstimateRow> rows = analysis.estimates().of(CoefficientTest.COEFFICIENT);
        return IntStream.range(0, rows.size()).mapToObj(t -> {
            RegressionDetails.Coefficient own =
                    analysis.details().coefficients().get(t);
            return figures(
                            new Json()
                                    .put("value", analysis.value())
                                    .put("term", own.test().term())
                                    .put("reference", own.reference()),
                            rows.get(t).estimate())
                    .put("z", own.test().z())
                    .putProbability("p_value", "log10_p", own.test().p())
                    .put("reason", Objects.toString(rows.get(t).reason(), null));
        });
    }

    private static Json figures(Json json, Estimate estimate) {
        return json.put("estimate", estimate.value())
                .put("se", estimate.se())
                .put("interval", estimate.interval())
                .put("ratio", estimate.exp().value())
                .put("ratio_interval", estimate.exp().interval());
    }

    private static Stream<Json> parts(PublishedAnalysis<RegressionDetails> analysis) {
        List<RegressionDetails.Coefficient> terms = analysis.details().coefficients();
        return analysis.details().check().parts().stream()
                .flatMap(part -> IntStream.range(0, terms.size())
                        .mapToObj(t -> figures(
                                new Json()
                                        .put("part", part.name())
                                        .put("term", terms.get(t).test().term()),
                                part.coefficients().get(t))));
    }

    @Override
    public Map<String, TidyTable<?>> extraTables(PublishedRun<RegressionDetails> all) {
        ResultTables.Columns figures = ResultTables.numbers(
                "estimate",
                "se",
                "interval_low",
                "interval_high",
                "ratio",
                "ratio_interval_low",
                "ratio_interval_high");
        return new TreeMap<>(Map.of(
                "coefficients",
                        ResultTables.of(
                                all,
                                RegressionRenderer::coefficients,
                                ResultTables.texts("term", "reference"),
                                figures,
                                ResultTables.numbers("z", "p_value", "log10_p"),
                                ResultTables.texts("reason")),
                "assumption",
                        ResultTables.of(all, RegressionRenderer::parts, ResultTables.texts("part", "term"), figures)));
    }

    @Override
    public Optional<SummaryTable> summary() {
        return Optional.of(table(run.analyses(), Integer.MAX_VALUE));
    }

    private SummaryTable table(List<PublishedAnalysis<RegressionDetails>> analyses, int mostLines) {
        SummaryTable table = new SummaryTable(run, analyses, model.settings().alpha(), mostLines);
        table.add(
                "p",
                line -> ((RegressionDetails) line.analysis().details())
                        .coefficients().stream()
                                .map(RegressionDetails.Coefficient::test)
                                .filter(test -> test.term().equals(line.group()) && test.p() != null)
                                .map(test -> Phrases.pCell(test.p(), false))
                                .findFirst()
                                .orElse(""));
        return table;
    }

    /** The effect that is furthest from none, for its standard error, among the terms that are tested. */
    @Override
    public String effect(PublishedAnalysis<RegressionDetails> analysis, StratifiedTable table) {
        List<String> tested = model.hypothesis();
        return analysis.details().coefficients().stream()
                .filter(one -> one.test().p() != null
                        && (tested.isEmpty()
                                || tested.contains(one.test().term())
                                || tested.stream().anyMatch(one.variable()::equalsIgnoreCase)))
                .sorted(Comparator.comparingDouble(one -> -Math.abs(one.test().z())))
                .flatMap(one -> analysis
                        .estimates()
                        .at(model.effect(), one.test().term(), Double.NaN)
                        .stream()
                        .map(row -> "The clearest effect is that of "
                                + Medium.PAGE.label(one.test().term())
                                + (one.reference() != null
                                        ? " against " + Medium.PAGE.label(one.reference())
                                        : one.variable().contains(":") ? "" : ", for each unit")
                                + ": the " + model.effect().heading() + " is "
                                + Phrases.withInterval(row.estimate(), Numbers.effectWriter(row.estimate(), false))
                                + "."))
                .findFirst()
                .orElse("");
    }

    @Override
    public List<Block> sections(PublishedAnalysis<RegressionDetails> analysis, Block tests, Medium medium) {
        if (analysis.details().coefficients().isEmpty()) {
            return List.of(tests);
        }
        RegressionWords words = new RegressionWords(run.selection(), model);
        RegressionCharts charts = new RegressionCharts(analysis, model);
        SummaryTable table = table(List.of(analysis), 2 * medium.maxRows());
        List<Block> effects = new ArrayList<>(table.blocks(medium));
        int more = analysis.estimates().of(Description.RECORDS).size()
                - table.lines().size();
        effects.add(new Block.Paragraph((more > 0
                        ? "... and " + Numbers.count(more, "more line", "more lines")
                                + ", which the output folder's table.csv has. "
                        : "")
                + words.reading(analysis)));
        effects.addAll(medium == Medium.PAGE ? charts.forest() : List.of());
        List<Block> check = charts.assumption(medium);
        return Stream.of(
                        new Block.Section("Effects", effects), tests, new Block.Section("Is one effect enough?", check))
                .filter(block -> !(block instanceof Block.Section section
                        && section.blocks().isEmpty()))
                .toList();
    }

    @Override
    public String methods() {
        return new RegressionWords(run.selection(), model)
                .methods(run.analyses().stream()
                        .flatMap(one -> Stream.ofNullable(one.details().summary()))
                        .toList());
    }
}
