package io.binrank.internal.report;

import static java.util.Objects.requireNonNull;

import io.binrank.inference.Alternative;
import io.binrank.internal.aggregate.Selection;
import io.binrank.internal.inference.Analysis;
import io.binrank.internal.inference.Scope;
import io.binrank.internal.inference.TestOutcome;
import io.binrank.internal.inference.paired.PairedAnalyser;
import io.binrank.internal.inference.paired.PairedOptions;
import io.binrank.internal.inference.paired.PairedProcedure;
import io.binrank.internal.table.AnalysisCounts;
import io.binrank.internal.table.ResponseCounts;
import io.binrank.internal.table.StratifiedTable;
import io.binrank.table.CountTable;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What {@code paired} shows: which response is highest in each group's records. */
record PairedView(Selection selection, PairedAnalyser pairing) implements View<ResponseCounts, StratifiedTable> {
    @Override
    public String question() {
        return "Are the responses interchangeable?";
    }

    @Override
    public String claim(TestOutcome finding, boolean found) {
        Alternative side = requireNonNull(finding.result()).observed().side();
        // These two add up evidence from groups that need not agree.
        String where = found
                        && Set.of(Scope.Kind.FISHER, Scope.Kind.SUM)
                                .contains(finding.scope().kind())
                ? " in at least one group"
                : "";
        return side == Alternative.TWO_SIDED
                ? (found ? "The responses differ" + where : "No difference between the responses is shown")
                : "The first response is " + (found ? "" : "not shown to be ")
                        + (side == Alternative.GREATER ? "higher" : "lower") + where;
    }

    @Override
    public AnalysisCounts outline(ResponseCounts data) {
        return data;
    }

    @Override
    public List<StratifiedTable> tables(ResponseCounts data, @Nullable StratifiedTable highest) {
        return List.of(highest != null ? highest : data.groupSizes());
    }

    @Override
    public String size(ResponseCounts data) {
        return Words.size(data);
    }

    @Override
    public void json(Json json, ResponseCounts data, @Nullable StratifiedTable highest, Room room) {
        json.put("groups", TableBlocks.groups(data, room));
        if (highest != null) {
            TableBlocks.json(json, highest, room);
        }
    }

    @Override
    public String effect(ResponseCounts data, Analysis<StratifiedTable> analysis, StratifiedTable highest, Room room) {
        CountTable table = highest.table().orElseThrow();
        long[] totals = table.levelTotals();
        return "Of all records: "
                + IntStream.range(0, totals.length)
                        .mapToObj(j -> room.label(table.levels().get(j)) + " in "
                                + Numbers.fixed(100.0 * totals[j] / table.total(), 1) + "%")
                        .collect(Collectors.joining(", "))
                + ".";
    }

    @Override
    public List<Block> sections(ResponseCounts data, Analysis<StratifiedTable> analysis, Block tests, Room room) {
        StratifiedTable highest = analysis.estimates();
        if (highest == null || room.withheld()) {
            return List.of(tests);
        }
        List<Block> records = new ArrayList<>(TableBlocks.counts(highest, 12, room));
        if (room.isPage() && data.names().size() < Charts.MOST_BANDS) {
            records.add(Charts.stackedBars(highest, "Each group's records by the response that is highest.", room));
        }
        return List.of(new Block.Section("Records", records), tests);
    }

    @Override
    public String methods() {
        PairedOptions options = pairing.options();
        return "The responses of each record were compared by "
                + pairing.tests().stream().map(this::test).collect(Collectors.joining(", and by "))
                + ", following Sen (1983)."
                + (options.subsets().isEmpty()
                        ? ""
                        : " They were compared only within subsets, with the " + Words.key(options.covariance())
                                + " covariance.")
                + (!selection.isCapped() ? "" : " Each record's responses were capped at its censoring limit.")
                + (options.weights() instanceof PairedOptions.GroupWeights.None
                        ? ""
                        : " The groups were tested one by one, and combined with "
                                + (options.weights() instanceof PairedOptions.GroupWeights.InverseScale
                                        ? "weights inverse to their mean absolute differences"
                                        : options.weights() instanceof PairedOptions.GroupWeights.Given
                                                ? "given weights"
                                                : "equal weights")
                                + " and by Fisher's method.");
    }

    private String test(PairedProcedure test) {
        String zeros = pairing.options().zeros() == PairedOptions.Zeros.DROP
                ? " (zero differences dropped)"
                : " (zero differences by Pratt's rule)";
        return test.citation() + (test.usesZeroRule() ? zeros : "");
    }
}
