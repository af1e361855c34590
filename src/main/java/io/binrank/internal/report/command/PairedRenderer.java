package io.binrank.internal.report.command;

import static java.util.Objects.requireNonNull;

import io.binrank.Internal;
import io.binrank.inference.Alternative;
import io.binrank.internal.aggregate.spec.Selection;
import io.binrank.internal.inference.Scope;
import io.binrank.internal.inference.TestOutcome;
import io.binrank.internal.inference.paired.PairedAnalyser;
import io.binrank.internal.inference.paired.PairedOptions;
import io.binrank.internal.inference.paired.PairedProcedure;
import io.binrank.internal.report.Block;
import io.binrank.internal.report.CommandRenderer;
import io.binrank.internal.report.CountBlocks;
import io.binrank.internal.report.Json;
import io.binrank.internal.report.JsonSizeLimit;
import io.binrank.internal.report.Medium;
import io.binrank.internal.report.Numbers;
import io.binrank.internal.report.Phrases;
import io.binrank.internal.report.chart.Charts;
import io.binrank.internal.report.published.NoDetails;
import io.binrank.internal.report.published.PublishedAnalysis;
import io.binrank.internal.report.published.PublishedAnalysis.Counts;
import io.binrank.internal.table.StratifiedTable;
import io.binrank.table.CountTable;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** What {@code paired} shows: which response is highest in each group's records. */
@Internal
public record PairedRenderer(Selection selection, PairedAnalyser analyser) implements CommandRenderer<NoDetails> {
    private static final int MAX_LEVELS = 12;

    @Override
    public String question() {
        return "Are the responses interchangeable?";
    }

    @Override
    public String conclusion(TestOutcome outcome, boolean significant) {
        Alternative side = requireNonNull(outcome.result()).observed().side();
        // Fisher's combination and the sum of statistics add up evidence from groups that need not agree.
        String where = significant
                        && Set.of(Scope.Kind.FISHER, Scope.Kind.SUM)
                                .contains(outcome.scope().kind())
                ? " in at least one group"
                : "";
        return side == Alternative.TWO_SIDED
                ? (significant ? "The responses differ" + where : "No difference between the responses is shown")
                : "The first response is " + (significant ? "" : "not shown to be ")
                        + (side == Alternative.GREATER ? "higher" : "lower") + where;
    }

    @Override
    public void addJson(Json json, PublishedAnalysis<NoDetails> analysis, JsonSizeLimit limit) {
        json.put("groups", CountBlocks.groupsJson(analysis));
        if (!analysis.tests().isEmpty()) {
            CountBlocks.addJson(json, analysis.counts().map(Counts::table), limit);
        }
    }

    @Override
    public String effect(PublishedAnalysis<NoDetails> analysis, StratifiedTable highest) {
        CountTable table = highest.table().orElseThrow();
        long[] totals = table.levelTotals();
        return "Of all records: "
                + IntStream.range(0, totals.length)
                        .mapToObj(j -> Medium.PAGE.label(table.levels().get(j)) + " in "
                                + Numbers.fixed(100.0 * totals[j] / table.total(), 1) + "%")
                        .collect(Collectors.joining(", "))
                + ".";
    }

    @Override
    public List<Block> sections(PublishedAnalysis<NoDetails> analysis, Block tests, Medium medium) {
        if (analysis.tests().isEmpty() || analysis.counts().isEmpty()) {
            return List.of(tests);
        }
        StratifiedTable highest = analysis.counts().get().table();
        List<Block> records = new ArrayList<>(
                CountBlocks.table(highest, MAX_LEVELS, /* percentages= */ medium == Medium.PAGE, medium));
        if (medium == Medium.PAGE && highest.table().orElseThrow().levels().size() <= Charts.MAX_BAR_LEVELS) {
            records.add(Charts.stackedBars(
                    Charts.Shares.ofRecords(highest), "Each group's records by the response that is highest."));
        }
        return List.of(new Block.Section("Records", records), tests);
    }

    @Override
    public String methods() {
        PairedOptions options = analyser.options();
        return "The responses of each record were compared by "
                + analyser.tests().stream().map(this::citation).collect(Collectors.joining(", and by "))
                + analyser.tests().stream()
                        .map(PairedProcedure::source)
                        .distinct()
                        .collect(Collectors.joining(" and ", ", following ", "."))
                + (options.subsets().isEmpty()
                        ? ""
                        : " They were compared only within subsets, with the " + Phrases.key(options.covariance())
                                + " covariance.")
                + (!selection.isCapped() ? "" : " Each record's responses were capped at its censoring limit.")
                + combination(options.weights());
    }

    private static String combination(PairedOptions.GroupWeights weights) {
        String kind = weights instanceof PairedOptions.GroupWeights.InverseScale
                ? "weights inverse to their mean absolute differences"
                : weights instanceof PairedOptions.GroupWeights.Given ? "given weights" : "equal weights";
        return weights instanceof PairedOptions.GroupWeights.None
                ? ""
                : " The groups were tested one by one, and combined with " + kind + " and by Fisher's method.";
    }

    private String citation(PairedProcedure test) {
        String zeros = analyser.options().zeros() == PairedOptions.Zeros.DROP
                ? " (zero differences dropped)"
                : " (zero differences by Pratt's rule)";
        return test.citation() + (test.usesZeroRule() ? zeros : "");
    }
}
