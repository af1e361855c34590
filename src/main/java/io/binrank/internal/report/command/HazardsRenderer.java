package io.binrank.internal.report.command;

import io.binrank.Internal;
import io.binrank.internal.aggregate.spec.Selection;
import io.binrank.internal.inference.Hypothesis;
import io.binrank.internal.inference.TestOutcome;
import io.binrank.internal.inference.estimate.Estimate;
import io.binrank.internal.inference.hazards.FollowUp;
import io.binrank.internal.inference.hazards.HazardsAnalyser;
import io.binrank.internal.inference.hazards.HazardsResults;
import io.binrank.internal.inference.model.Coefficients.Power;
import io.binrank.internal.inference.model.DesignMatrix;
import io.binrank.internal.inference.model.WaldTest;
import io.binrank.internal.inference.pvalue.ObservedStatistic.Caveat;
import io.binrank.internal.math.Vectors;
import io.binrank.internal.report.Block;
import io.binrank.internal.report.CommandRenderer;
import io.binrank.internal.report.CountBlocks;
import io.binrank.internal.report.Json;
import io.binrank.internal.report.JsonSizeLimit;
import io.binrank.internal.report.Medium;
import io.binrank.internal.report.Numbers;
import io.binrank.internal.report.Phrases;
import io.binrank.internal.report.ResultTables;
import io.binrank.internal.report.TextTable;
import io.binrank.internal.report.TidyTable;
import io.binrank.internal.report.chart.Axis;
import io.binrank.internal.report.chart.Charts;
import io.binrank.internal.report.chart.Colours;
import io.binrank.internal.report.chart.Plot;
import io.binrank.internal.report.command.HazardsDetails.Coefficient;
import io.binrank.internal.report.published.PublishedAnalysis;
import io.binrank.internal.report.published.PublishedRun;
import io.binrank.internal.source.cell.IntervalLabel;
import io.binrank.internal.source.cell.NumberStyle;
import io.binrank.internal.table.StratifiedTable;
import io.binrank.score.Scores;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/** What {@code hazards} shows: the coefficients, and how well they reproduce each group's survival. */
@Internal
public record HazardsRenderer(Selection selection, HazardsAnalyser analyser)
        implements CommandRenderer<HazardsDetails> {
    private static final String DIRECTION =
            "A positive coefficient, or a hazard ratio above 1, means a higher hazard and so SMALLER values.";
    private static final int MAX_CURVES = 6;

    @Override
    public String question() {
        return "How do the covariates change the hazard?";
    }

    @Override
    public String conclusion(TestOutcome outcome, boolean significant) {
        if (outcome.test().hypothesis() == Hypothesis.LACK_OF_FIT) {
            String misfit = "The design leaves differences between the groups unexplained";
            return significant ? misfit : "No lack of fit is shown";
        }
        boolean ofContrast = outcome.test().hypothesis() == Hypothesis.CONTRAST_EFFECT;
        List<String> tested = analyser.hypothesis();
        String named = tested.isEmpty() ? "the covariates" : TextTable.label(String.join(", ", tested));
        String terms =
                ofContrast ? "the contrast" : (significant && tested.size() > 1 ? "at least one of " : "") + named;
        return (significant ? "An effect of " : "No effect of ") + terms + " is shown";
    }

    @Override
    public void addJson(Json json, PublishedAnalysis<HazardsDetails> analysis, JsonSizeLimit limit) {
        HazardsDetails model = analysis.details();
        List<Json> groups = CountBlocks.groupsJson(analysis);
        IntStream.range(0, groups.size())
                .forEach(r -> groups.get(r).put("design", model.design().rows()[r]));
        json.put("groups", groups)
                .put("terms", model.design().terms())
                .put("scores", scores())
                .put("direction", DIRECTION)
                .put(
                        "coefficients",
                        HazardsDetails.coefficients(analysis).stream().map(HazardsRenderer::json));
        long size = model.tests().size();
        if (size == 0) {
            return;
        }
        json.put(
                "covariance",
                !analysis.isSuppressed() && limit.admits("covariance", size * size) ? model.covariance() : null);
        Power power = model.power();
        if (power != null) {
            Json figures = new Json().put("noncentrality", power.noncentrality());
            json.put("power", figures.put("power", power.power()));
        }
        List<Json> responses =
                model.responses().stream().map(one -> json(one, limit)).toList();
        json.put("responses", responses.isEmpty() ? null : responses);
    }

    private static Json json(Coefficient one) {
        return new Json()
                .put("value", one.test().response())
                .put("term", one.test().term())
                .put("estimate", one.estimate().value())
                .put("se", one.estimate().se())
                .put("interval", List.of(one.estimate().low(), one.estimate().high()))
                .put("hazard_ratio", Math.exp(one.estimate().value()))
                .put(
                        "hazard_ratio_interval",
                        List.of(
                                Math.exp(one.estimate().low()),
                                Math.exp(one.estimate().high())))
                .put("z", one.test().z())
                .putProbability("p_value", "log10_p", one.test().p());
    }

    private static Json json(HazardsResults.Response response, JsonSizeLimit limit) {
        List<StratifiedTable> tables = response.tables();
        Optional<StratifiedTable> censored = tables.stream().skip(1).findFirst();
        Json ofCensored = CountBlocks.addJson(new Json(), censored, limit);
        return CountBlocks.addJson(new Json().put("value", response.name()), Optional.of(tables.get(0)), limit)
                .putIfPresent("censored", ofCensored.get("counts"))
                .put("t", response.meanScores())
                .put("initial", response.initialEstimates())
                .putIfPresent("follow_up", response.followUp() == null ? null : json(response.followUp()))
                .putIfPresent(
                        "model_se", response.modelStandardErrors().length > 0 ? response.modelStandardErrors() : null);
    }

    private static Json json(FollowUp followUp) {
        return new Json()
                .put("end", followUp.end())
                .put("events", followUp.events())
                .put("events_used", followUp.eventsUsed())
                .put("last_weight", followUp.lastWeight());
    }

    private static Block followUp(String response, FollowUp followUp, Medium medium) {
        return new Block.Paragraph("Follow-up of " + medium.label(response) + " is used up to "
                + medium.label(followUp.end())
                + ", which holds " + Numbers.count(followUp.eventsUsed()) + " of the "
                + Numbers.count(followUp.events(), "event", "events") + "; "
                + Numbers.count(followUp.records() - followUp.events()) + " of "
                + Numbers.count(followUp.records()) + " records are censored."
                + (followUp.eventsUsed() < followUp.events()
                        ? " The command regress fits Cox's model, which uses all events."
                        : "")
                + (followUp.lastWeight() < 1
                        ? " Since fewer subjects were still followed, the last event gets "
                                + Numbers.significant(100 * followUp.lastWeight(), 2)
                                + "% of the weight that its score gives it."
                        : ""));
    }

    @Override
    public Map<String, TidyTable<?>> extraTables(PublishedRun<HazardsDetails> run) {
        TidyTable<?> table = ResultTables.of(
                run,
                analysis -> HazardsDetails.coefficients(analysis).stream().map(HazardsRenderer::json),
                ResultTables.texts("term"),
                ResultTables.numbers("estimate", "se", "interval_low", "interval_high", "hazard_ratio"),
                ResultTables.numbers("hazard_ratio_interval_low", "hazard_ratio_interval_high"),
                ResultTables.numbers("z", "p_value", "log10_p"));
        return Map.of("coefficients", table);
    }

    @Override
    public String effect(PublishedAnalysis<HazardsDetails> analysis, StratifiedTable table) {
        if (analysis.primaryTest().orElseThrow().has(Caveat.EVENTS_LEFT_OUT)) {
            return "The figures below are of the earlier events alone. The warning at the end says what to do.";
        }
        DesignMatrix design = analysis.details().design();
        List<String> tested = Arrays.stream(design.columns(analyser.hypothesis()))
                .mapToObj(design.terms()::get)
                .toList();
        Coefficient clearest = HazardsDetails.coefficients(analysis).stream()
                .filter(one -> tested.contains(one.test().term()))
                .max(Comparator.comparingDouble(one -> Math.abs(one.test().z())))
                .orElseThrow();
        return "The clearest effect is that of "
                + Medium.PAGE.label(clearest.test().term()) + " on "
                + Medium.PAGE.label(clearest.test().response())
                + ": a hazard ratio of " + ratio(clearest.estimate().value(), false) + " ("
                + ratioInterval(clearest.estimate(), false)
                + "), which "
                + (clearest.estimate().low() > 0 || clearest.estimate().high() < 0
                        ? "means " + (clearest.estimate().value() > 0 ? "smaller" : "larger") + " values."
                        : "leaves its direction open.");
    }

    /** A rounded logarithm leaves its ratio two digits, or three near 1. */
    private static String ratio(double logRatio, boolean rounded) {
        return Numbers.significant(Math.exp(logRatio), rounded && Math.abs(logRatio) >= 0.05 ? 2 : 3);
    }

    private static String ratioInterval(Estimate coefficient, boolean rounded) {
        return ratio(coefficient.low(), rounded) + " to " + ratio(coefficient.high(), rounded);
    }

    @Override
    public List<Block> sections(PublishedAnalysis<HazardsDetails> analysis, Block tests, Medium medium) {
        HazardsDetails model = analysis.details();
        Block scores = new Block.Paragraph("The model uses " + scoresInWords() + ".");
        if (model.tests().isEmpty()) {
            return List.of(tests, scores);
        }
        List<Block> sections = new ArrayList<>(List.of(
                coefficientSection(HazardsDetails.coefficients(analysis), analysis.isSuppressed(), medium),
                tests,
                scores));
        for (HazardsResults.Response response : model.responses()) {
            if (response.followUp() != null) {
                sections.add(followUp(response.name(), response.followUp(), medium));
            }
        }
        if (model.power() != null) {
            sections.add(new Block.Paragraph("At the given true values and "
                    + (analyser.plannedRecords() == 0 ? "as many" : Numbers.count(analyser.plannedRecords()))
                    + " records, the "
                    + (analyser.contrast() == null ? WaldTest.WALD : WaldTest.CONTRAST).key() + " test has a power of "
                    + Numbers.statistic(100 * model.power().power(), 1, analysis.isSuppressed()) + "%."));
        }
        if (medium == Medium.PAGE && !model.responses().isEmpty()) {
            List<Block> curves = model.responses().stream()
                    .limit(MAX_CURVES)
                    .map(one -> survivalCurves(one, analysis.groups().names()))
                    .toList();
            sections.add(new Block.Section("Survival", curves));
        }
        return sections;
    }

    private Block coefficientSection(List<Coefficient> all, boolean rounded, Medium medium) {
        String interval = Phrases.percent(1 - analyser.settings().alpha()) + " interval";
        List<Coefficient> shown = all.subList(0, Math.min(all.size(), 2 * medium.maxRows()));
        Block.Table table =
                new Block.Table().left("response", "term").right("coefficient", "se", "hazard ratio", interval, "p");
        shown.forEach(one -> table.row(
                medium.label(one.test().response()),
                medium.label(one.test().term()),
                Numbers.significant(one.estimate().value(), 4),
                Numbers.significant(one.estimate().se(), 3),
                (rounded ? "about " : "") + ratio(one.estimate().value(), rounded),
                ratioInterval(one.estimate(), rounded),
                Phrases.pCell(one.test().p(), false)));
        List<Block> blocks = new ArrayList<>(table.outOf(all.size(), "more coefficients"));
        blocks.add(new Block.Paragraph(DIRECTION
                + (all.stream().anyMatch(one -> one.test().term().contains("="))
                        ? " A factor's levels are compared with its first, which is not listed."
                        : "")));
        if (medium == Medium.PAGE) {
            List<Charts.Row> estimates = shown.stream()
                    .map(one -> Charts.Row.of(
                            one.test().response() + ": " + one.test().term(), one.estimate()))
                    .toList();
            String caption = "Hazard ratios with their " + interval + "s.";
            blocks.add(Charts.forestPlot(
                    caption, estimates, 0, (from, to) -> Axis.ofLogs("Hazard ratio, on a log scale", from, to)));
        }
        return new Block.Section("Effects", blocks);
    }

    /** The fitted and observed survival of each group, or of many, of those whose curves are evenly spaced from the lowest to the highest. */
    private Block survivalCurves(HazardsResults.Response response, List<String> groups) {
        int[] byHeight = Vectors.sortedIndices(Arrays.stream(response.fittedSurvival())
                .mapToDouble(curve -> Arrays.stream(curve).sum())
                .toArray());
        int count = Math.min(groups.size(), Colours.DISTINCT.size());
        double[] ends = response.levels().stream()
                .mapToDouble(level -> IntervalLabel.parse(level, NumberStyle.POINT)
                        .map(label -> label.interval().high())
                        .orElse(Double.NaN))
                .toArray();
        boolean numbers = IntStream.range(0, ends.length)
                .allMatch(j -> Double.isFinite(ends[j]) && (j == 0 || ends[j] > ends[j - 1]));
        double[] at = numbers ? ends : Vectors.of(ends.length, j -> j);
        Plot plot = new Plot(
                numbers
                        ? Axis.of(
                                response.name(),
                                selection.isCensored() ? Math.min(0, ends[0]) : ends[0],
                                ends[ends.length - 1])
                        : Axis.ofLabels(response.name(), response.levels()),
                Axis.ofShares("Share above the level"));
        IntStream.range(0, count)
                .map(i -> byHeight[i * (groups.size() - 1) / (count - 1)])
                .sorted()
                .forEach(r -> {
                    String colour = plot.series(at, response.fittedSurvival()[r], Medium.PAGE.label(groups.get(r)));
                    double[] observed = response.observedSurvival()[r];
                    IntStream.range(0, observed.length)
                            .forEach(level -> plot.point(at[level], observed[level], colour));
                });
        String caption =
                "Fitted (lines) and observed (points) survival for " + Medium.PAGE.label(response.name()) + ".";
        String some = count < groups.size() ? " " + count + " of the " + groups.size() + " groups are drawn." : "";
        return plot.figure(caption + some);
    }

    /** In survival analysis, Savage's scores go by the name of the log-rank test. */
    private String scores() {
        Scores scores = analyser.scores();
        return scores.equals(Scores.SAVAGE) ? "logrank" : scores.name();
    }

    /** Against the log-rank scores, Wilcoxon's weigh an event by the pooled survival, and the normal ones by a slower decline. */
    private String scoresInWords() {
        String which = selection.isCensored() ? "early and late events" : "low and high values";
        String more = selection.isCensored() ? "early events more than late ones" : "low values more than high ones";
        return scores() + " scores, which weigh " + (analyser.scores().equals(Scores.SAVAGE) ? which + " alike" : more);
    }

    @Override
    public String methods() {
        return "Each response was modelled by proportional hazards. The effects were estimated by Sen's (1983) iterated rank method, in a form that is consistent for grouped data, with "
                + scoresInWords()
                + ". Intervals and Wald tests used the empirical joint covariance across the responses."
                + (!selection.isCensored()
                        ? ""
                        : " Right censoring was allowed for through each group's Kaplan-Meier curve. Follow-up was cut where that of any one group ran out, and any later events were left out. The weight that the scores give each time was multiplied by the share of subjects not yet censored. Where that share fell and the data were not very large, tests and intervals allowed for the skewness of the estimates.")
                + " The test of fit concerns the design, and not whether the hazards are proportional.";
    }
}
