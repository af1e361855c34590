package io.binrank.internal.report;

import io.binrank.internal.aggregate.Selection;
import io.binrank.internal.inference.Analysis;
import io.binrank.internal.inference.Hypothesis;
import io.binrank.internal.inference.TestOutcome;
import io.binrank.internal.inference.hazards.Design;
import io.binrank.internal.inference.hazards.Estimates;
import io.binrank.internal.inference.hazards.FollowUp;
import io.binrank.internal.inference.hazards.HazardsAnalyser;
import io.binrank.internal.inference.hazards.HazardsEstimates;
import io.binrank.internal.math.Probability;
import io.binrank.internal.math.Tails;
import io.binrank.internal.math.Vectors;
import io.binrank.internal.table.AnalysisCounts;
import io.binrank.internal.table.StratifiedTable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What {@code hazards} shows: the coefficients, and how well they reproduce each group's survival. */
record HazardsView(Selection selection, HazardsAnalyser regression)
        implements View<HazardsAnalyser.Input, HazardsEstimates> {
    private static final String DIRECTION =
            "A positive coefficient, or a hazard ratio above 1, means a higher hazard and so SMALLER values.";
    private static final int MOST_CURVES = 6;

    private record Coefficient(
            String response, String term, double estimate, double error, double z, double low, double high) {
        Json json() {
            return new Json()
                    .put("value", response)
                    .put("term", term)
                    .put("estimate", estimate)
                    .put("se", error)
                    .put("interval", List.of(low, high))
                    .put("hazard_ratio", Math.exp(estimate))
                    .put("hazard_ratio_interval", List.of(Math.exp(low), Math.exp(high)))
                    .put("z", z)
                    .putProbability("p_value", "log10_p", p());
        }

        @Nullable
        Probability p() {
            return error > 0 ? Probability.ofLog(Tails.logChiSquare(Math.pow(z, 2), 1)) : null;
        }

        String ratios() {
            return Numbers.significant(Math.exp(low), 3) + " to " + Numbers.significant(Math.exp(high), 3);
        }
    }

    @Override
    public String question() {
        return "How do the covariates change the hazard?";
    }

    @Override
    public String claim(TestOutcome finding, boolean found) {
        if (finding.test().hypothesis() == Hypothesis.LACK_OF_FIT) {
            return found ? "The design leaves differences between the groups unexplained" : "No lack of fit is shown";
        }
        boolean ofContrast = finding.test().hypothesis() == Hypothesis.CONTRAST_EFFECT;
        String terms = ofContrast
                ? "the contrast"
                : regression.hypothesis().isEmpty()
                        ? "the covariates"
                        : TextTable.label(String.join(", ", regression.hypothesis()));
        return found && regression.hypothesis().size() > 1 && !ofContrast
                ? "An effect of at least one of " + terms + " is shown"
                : (found ? "An effect of " : "No effect of ") + terms + " is shown";
    }

    @Override
    public AnalysisCounts outline(HazardsAnalyser.Input input) {
        return input.data();
    }

    @Override
    public List<StratifiedTable> tables(HazardsAnalyser.Input input, @Nullable HazardsEstimates fitted) {
        return fitted == null
                ? List.of(input.data().groupSizes())
                : fitted.responses().stream()
                        .flatMap(response -> response.tables().stream())
                        .toList();
    }

    @Override
    public String size(HazardsAnalyser.Input input) {
        return Words.size(outline(input));
    }

    @Override
    public void json(Json json, HazardsAnalyser.Input input, @Nullable HazardsEstimates fitted, Room room) {
        List<Json> groups = TableBlocks.groups(outline(input), room);
        IntStream.range(0, groups.size())
                .forEach(r -> groups.get(r).put("design", input.design().rows()[r]));
        json.put("groups", groups)
                .put("terms", input.design().terms())
                .put("scores", scores())
                .put("direction", DIRECTION)
                .put(
                        "coefficients",
                        coefficients(fitted).stream().map(Coefficient::json).toList());
        if (fitted == null) {
            return;
        }
        double[][] covariance = fitted.coefficients().covariance();
        json.put(
                "covariance",
                room.holds("covariance", (long) covariance.length * covariance.length) ? covariance : null);
        if (fitted.power().length > 0) {
            json.put("power", new Json().put("noncentrality", fitted.power()[0]).put("power", fitted.power()[1]));
        }
        json.put(
                "responses",
                room.withheld()
                        ? null
                        : fitted.responses().stream()
                                .map(response -> {
                                    Json own = TableBlocks.json(
                                            new Json().put("value", response.name()),
                                            response.tables().get(0),
                                            room);
                                    return own.putIfPresent(
                                                    "censored",
                                                    response.tables().size() > 1
                                                            ? TableBlocks.json(
                                                                            new Json(),
                                                                            response.tables()
                                                                                    .get(1),
                                                                            room)
                                                                    .get("counts")
                                                            : null)
                                            .put("t", response.meanScores())
                                            .put("initial", response.initial())
                                            .putIfPresent("follow_up", json(response.followUp()))
                                            .putIfPresent(
                                                    "model_se",
                                                    response.modelErrors().length > 0 ? response.modelErrors() : null);
                                })
                                .toList());
    }

    private static @Nullable Json json(@Nullable FollowUp followUp) {
        return followUp == null
                ? null
                : new Json()
                        .put("end", followUp.end())
                        .put("events", followUp.events())
                        .put("events_used", followUp.eventsUsed())
                        .put("last_weight", followUp.followedAtEnd());
    }

    private static Block followUp(String response, FollowUp followUp, Room room) {
        return new Block.Paragraph("Follow-up of " + room.label(response) + " is used up to "
                + room.label(followUp.end())
                + ", which holds " + Numbers.count(followUp.eventsUsed()) + " of the "
                + Numbers.count(followUp.events(), "event", "events") + "; "
                + Numbers.count(followUp.records() - followUp.events()) + " of "
                + Numbers.count(followUp.records()) + " records are censored."
                + (followUp.followedAtEnd() < 1
                        ? " Events count by the share of subjects still followed, the last "
                                + Numbers.significant(100 * followUp.followedAtEnd(), 2) + "% as much as the first."
                        : ""));
    }

    @Override
    public Map<String, Tidy<?>> moreTables(Study<HazardsAnalyser.Input, HazardsEstimates> study) {
        return Map.of(
                "coefficients",
                StudyTables.of(
                        study,
                        part -> coefficients(part.analysis().estimates()).stream()
                                .map(Coefficient::json),
                        "term",
                        "",
                        "estimate se interval_low interval_high hazard_ratio hazard_ratio_interval_low hazard_ratio_interval_high z p_value log10_p"));
    }

    @Override
    public String effect(
            HazardsAnalyser.Input input, Analysis<HazardsEstimates> analysis, HazardsEstimates fitted, Room room) {
        Design design = fitted.design();
        List<String> tested = Arrays.stream(design.columns(regression.hypothesis()))
                .mapToObj(design.terms()::get)
                .toList();
        Coefficient clearest = Collections.max(
                coefficients(fitted).stream()
                        .filter(one -> tested.contains(one.term))
                        .toList(),
                Comparator.comparingDouble(one -> Math.abs(one.z)));
        return "The clearest effect is that of " + room.label(clearest.term) + " on " + room.label(clearest.response)
                + ": a hazard ratio of " + Numbers.significant(Math.exp(clearest.estimate), 3) + " ("
                + clearest.ratios() + "), which "
                + (clearest.low > 0 || clearest.high < 0
                        ? "means " + (clearest.estimate > 0 ? "smaller" : "larger") + " values."
                        : "leaves its direction open.");
    }

    @Override
    public List<Block> sections(
            HazardsAnalyser.Input input, Analysis<HazardsEstimates> analysis, Block tests, Room room) {
        HazardsEstimates fitted = analysis.estimates();
        if (fitted == null) {
            return List.of(tests);
        }
        List<Block> sections = new ArrayList<>(List.of(effects(coefficients(fitted), room), tests));
        for (HazardsEstimates.Response response : fitted.responses()) {
            if (response.followUp() != null && !room.withheld()) {
                sections.add(followUp(response.name(), response.followUp(), room));
            }
        }
        if (fitted.power().length > 0) {
            sections.add(new Block.Paragraph("At the given true values and "
                    + (regression.records() == 0 ? "as many" : Numbers.count(regression.records())) + " records, the "
                    + (regression.contrast() == null ? "wald" : "contrast") + " test has a power of "
                    + Numbers.fixed(100 * fitted.power()[1], 1) + "%."));
        }
        if (room.isPage() && !room.withheld()) {
            sections.add(new Block.Section(
                    "Survival",
                    fitted.responses().stream()
                            .limit(MOST_CURVES)
                            .map(response ->
                                    survival(response, outline(input).groups().names(), room))
                            .toList()));
        }
        return sections;
    }

    private Block effects(List<Coefficient> all, Room room) {
        String interval = Words.percent(1 - regression.settings().alpha()) + " interval";
        List<Coefficient> shown = all.subList(0, Math.min(all.size(), 2 * room.rows()));
        Block.Grid grid = new Block.Grid("llr", "response", "term", "coefficient", "se", "hazard ratio", interval, "p");
        shown.forEach(one -> grid.row(
                room.label(one.response),
                room.label(one.term),
                Numbers.significant(one.estimate, 4),
                Numbers.significant(one.error, 3),
                Numbers.significant(Math.exp(one.estimate), 3),
                one.ratios(),
                Words.cell(one.p(), false)));
        List<Block> blocks = new ArrayList<>(TestBlocks.withRest(grid, all.size(), "more coefficients"));
        blocks.add(new Block.Paragraph(DIRECTION
                + (all.stream().anyMatch(one -> one.term.contains("="))
                        ? " A factor's levels are compared with its first, which is not listed."
                        : "")));
        if (room.isPage()) {
            blocks.add(Charts.forest(
                    "Hazard ratios with their " + interval + "s.",
                    shown.stream()
                            .map(one -> new Charts.Estimate(
                                    one.response + ": " + one.term, one.estimate, one.low, one.high))
                            .toList(),
                    0,
                    (from, to) -> Axis.ofLogs("Hazard ratio, on a log scale", from, to)));
        }
        return new Block.Section("Effects", blocks);
    }

    /** Of many groups, those whose curves are evenly spaced from the lowest to the highest. */
    private static Block survival(HazardsEstimates.Response response, List<String> groups, Room room) {
        int[] byHeight = Vectors.ascending(Arrays.stream(response.fitted())
                .mapToDouble(curve -> Arrays.stream(curve).sum())
                .toArray());
        int count = Math.min(groups.size(), Colours.DISTINCT.size());
        Plot plot = new Plot(Axis.ofLabels(response.name(), response.levels()), Axis.ofShares("Share above the level"));
        double[] places =
                IntStream.range(0, response.levels().size()).asDoubleStream().toArray();
        List<Block.Swatch> legend = new ArrayList<>();
        for (int r : IntStream.range(0, count)
                .map(i -> byHeight[i * (groups.size() - 1) / (count - 1)])
                .sorted()
                .toArray()) {
            Block.Swatch swatch = new Block.Swatch(Colours.DISTINCT.get(legend.size()), room.label(groups.get(r)));
            plot.curve(places, response.fitted()[r], swatch.colour(), false, swatch.label());
            IntStream.range(0, places.length)
                    .forEach(l -> plot.point(places[l], response.observed()[r][l], swatch.colour()));
            legend.add(swatch);
        }
        return new Block.Figure(
                "Fitted (lines) and observed (points) survival for " + room.label(response.name()) + "."
                        + (count < groups.size()
                                ? " " + count + " of the " + groups.size() + " groups are drawn."
                                : ""),
                plot.drawing(),
                legend);
    }

    private List<Coefficient> coefficients(@Nullable HazardsEstimates fitted) {
        if (fitted == null) {
            return List.of();
        }
        List<String> terms = fitted.design().terms();
        Estimates all = fitted.coefficients();
        double quantile = Tails.normalCritical(regression.settings().alpha() / 2);
        return IntStream.range(0, all.values().length)
                .mapToObj(i -> {
                    double[] interval = all.interval(i, quantile);
                    return new Coefficient(
                            fitted.responses().get(i / terms.size()).name(),
                            terms.get(i % terms.size()),
                            all.values()[i],
                            all.error(i),
                            all.z(i),
                            interval[0],
                            interval[1]);
                })
                .toList();
    }

    private String scores() {
        return regression.scores().name().replace("savage", "logrank");
    }

    @Override
    public String methods() {
        return "Each response was modelled by proportional hazards. The effects were estimated by Sen's (1983) iterated rank method with "
                + scores()
                + " scores, in a form that is consistent for grouped data. Intervals and Wald tests used the empirical joint covariance across the responses."
                + (!selection.isCensored()
                        ? ""
                        : " Right censoring was allowed for through each group's Kaplan-Meier curve, with each time weighted by the share of subjects still followed. Where that share fell and the data were not very large, tests and intervals allowed for the skewness of the estimates.")
                + " The test of fit concerns the design, and not whether the hazards are proportional.";
    }
}
