package io.binrank.internal.report.command;

import static java.util.Objects.requireNonNull;

import io.binrank.Internal;
import io.binrank.inference.Adjustment;
import io.binrank.inference.Alternative;
import io.binrank.inference.TestResult;
import io.binrank.internal.Lists;
import io.binrank.internal.aggregate.spec.Selection;
import io.binrank.internal.inference.ComparisonDetails;
import io.binrank.internal.inference.GroupComparison;
import io.binrank.internal.inference.Hypothesis;
import io.binrank.internal.inference.TestOutcome;
import io.binrank.internal.inference.describe.Description;
import io.binrank.internal.inference.estimate.EstimateRow;
import io.binrank.internal.inference.lifetime.LifetimeComparison;
import io.binrank.internal.inference.procedure.TrendTest;
import io.binrank.internal.report.Block;
import io.binrank.internal.report.CommandRenderer;
import io.binrank.internal.report.CountBlocks;
import io.binrank.internal.report.DesignWords;
import io.binrank.internal.report.Json;
import io.binrank.internal.report.JsonSizeLimit;
import io.binrank.internal.report.Medium;
import io.binrank.internal.report.Numbers;
import io.binrank.internal.report.Phrases;
import io.binrank.internal.report.TidyTable;
import io.binrank.internal.report.chart.SurvivalChart;
import io.binrank.internal.report.compare.PairBlocks;
import io.binrank.internal.report.published.PublishedAnalysis;
import io.binrank.internal.report.published.PublishedRun;
import io.binrank.internal.report.table.SummaryTable;
import io.binrank.internal.table.StratifiedTable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What {@code compare} shows of times to an event: each group's events and survival, the curves, the tests and the pairs. */
@Internal
public record LifetimeRenderer(PublishedRun<ComparisonDetails> run, LifetimeComparison analyser)
        implements CommandRenderer<ComparisonDetails> {
    @Override
    public String question() {
        return Medium.PAGE.label("Survival by " + run.title(run.selection().group()));
    }

    @Override
    public String conclusion(TestOutcome outcome, boolean significant) {
        TestResult result = requireNonNull(outcome.result());
        Alternative side = result.observed().side();
        boolean longer = significant ? result.z().orElse(0) > 0 : side == Alternative.GREATER;
        if (outcome.test() instanceof TrendTest) {
            String along = outcome.test().hypothesis() == Hypothesis.TREND
                    ? " along the order of the groups"
                    : " as the groups' scores rise";
            return significant
                    ? "Survival gets " + (longer ? "longer" : "shorter") + along
                    : "No trend" + (side == Alternative.TWO_SIDED ? " in" : longer ? " to longer" : " to shorter")
                            + " survival is shown";
        }
        if (side != Alternative.TWO_SIDED) {
            return "Survival is " + (significant ? "" : "not shown to be ") + (longer ? "longer" : "shorter")
                    + " in the first group";
        }
        return significant ? "Survival differs between the groups" : "No difference in survival is shown";
    }

    @Override
    public String sizeDetail(StratifiedTable table) {
        long strata = table.stratumLabels().stream()
                .map(labels -> labels.subList(0, Math.max(0, labels.size() - 1)))
                .distinct()
                .count();
        return strata > 1 ? ", compared within " + Numbers.count(strata) + " strata" : "";
    }

    @Override
    public void addJson(Json json, PublishedAnalysis<ComparisonDetails> analysis, JsonSizeLimit limit) {
        List<Json> groups = CountBlocks.groupsJson(analysis);
        groups.forEach(group ->
                group.put("events", events(analysis, (String) group.get("name")).orElse(null)));
        json.put("event", run.selection().grouping().event())
                .put("groups", groups)
                .putIfPresent(
                        "design",
                        run.selection().design().isDeclared()
                                ? DesignWords.json(run.selection().design())
                                : null)
                .put("pairs", limit.admits("pairs", analysis.details().pairs().size()) ? pairs(analysis) : null);
    }

    private static Optional<Long> events(PublishedAnalysis<?> analysis, @Nullable String group) {
        return analysis.estimates()
                .at(Description.EVENTS, group, Double.NaN)
                .map(EstimateRow::records)
                .map(EstimateRow.Records::count);
    }

    @Override
    public Stream<Json> pairs(PublishedAnalysis<ComparisonDetails> analysis) {
        return analysis.details().pairs().stream().map(PairBlocks::json);
    }

    /** The groups with the most and the fewest events for their time at risk. */
    @Override
    public String effect(PublishedAnalysis<ComparisonDetails> analysis, StratifiedTable table) {
        ToDoubleFunction<EstimateRow> observed =
                row -> (double) events(analysis, row.key().group()).orElse(0L);
        List<EstimateRow> rows = analysis.estimates().of(LifetimeComparison.EXPECTED).stream()
                .filter(row -> row.value() > 0)
                .sorted(Comparator.comparingDouble(
                        row -> (row.value() - observed.applyAsDouble(row)) / Math.sqrt(row.value())))
                .toList();
        Function<EstimateRow, String> words =
                row -> Medium.PAGE.label(requireNonNull(row.key().group())) + " had "
                        + Numbers.count((long) observed.applyAsDouble(row), "event", "events") + " where "
                        + Numbers.fixed(row.value(), 1) + " were expected";
        return rows.size() < 2
                ? ""
                : "The group " + words.apply(rows.get(0)) + ", and " + words.apply(rows.get(rows.size() - 1)) + ".";
    }

    @Override
    public List<Block> sections(PublishedAnalysis<ComparisonDetails> analysis, Block tests, Medium medium) {
        List<Block> sections = new ArrayList<>();
        if (!analysis.isSuppressed() && analysis.groups().size() > 0) {
            List<Block> blocks = new ArrayList<>(
                    medium == Medium.PAGE
                            ? SurvivalChart.of(analysis.details().curves(), run.title(analysis.value()))
                            : List.of());
            blocks.addAll(new SummaryTable(
                            run, List.of(analysis), analyser.asked().settings().alpha(), 2 * medium.maxRows())
                    .blocks(medium));
            blocks.add(new Block.Paragraph((analysis.groups().size() >= 2 * medium.maxRows()
                            ? "The output folder's table.csv has all the groups. "
                            : "")
                    + (run.selection().strata().isEmpty()
                            ? ""
                            : "The tests allow for the strata; the survival and the median pool them. ")
                    + "For hazard ratios, use regress."));
            sections.add(new Block.Section("Survival", blocks));
        }
        sections.add(tests);
        if (!analysis.details().pairs().isEmpty()) {
            sections.add(new Block.Section(
                    "Pairs",
                    Lists.concat(
                            PairBlocks.tests(analysis.details().pairs(), adjustment(), medium),
                            List.of(new Block.Paragraph("A positive z means that a survives longer than b.")))));
        }
        return sections;
    }

    private Adjustment adjustment() {
        GroupComparison asked = analyser.asked();
        return asked.pairs() != null
                ? asked.pairs().adjustment()
                : Objects.requireNonNullElse(asked.rest(), Adjustment.NONE);
    }

    @Override
    public String methods() {
        Selection selection = run.selection();
        GroupComparison asked = analyser.asked();
        return SurvivalWords.methods(selection) + " The groups were compared by "
                + asked.procedures().stream()
                        .map(test -> test instanceof TrendTest
                                ? "the log-rank test for trend (Tarone 1975)"
                                : test.citation())
                        .collect(Collectors.joining(" and by "))
                + (selection.strata().isEmpty()
                        ? "."
                        : ", within strata of " + String.join(" and ", selection.strata()) + ".")
                + (asked.pairs() == null && asked.rest() == null
                        ? ""
                        : " Each pair was compared on its own records by "
                                + analyser.ofPairs().citation()
                                + (adjustment() == Adjustment.NONE
                                        ? "."
                                        : ", with p-values adjusted by " + Phrases.adjustment(adjustment()) + "."))
                + (selection.design().isDeclared()
                        ? " The tests were design-based score tests. " + DesignWords.variances(selection.design())
                        : "");
    }

    @Override
    public Map<String, TidyTable<?>> extraTables(PublishedRun<ComparisonDetails> all) {
        return SurvivalWords.table(all, ComparisonDetails::curves);
    }

    @Override
    public Optional<SummaryTable> summary() {
        return Optional.of(new SummaryTable(
                run, run.analyses(), analyser.asked().settings().alpha(), Integer.MAX_VALUE));
    }
}
