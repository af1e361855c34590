package io.binrank.report;

import static java.util.Objects.requireNonNull;

import io.binrank.inference.Alternative;
import io.binrank.inference.Analysis;
import io.binrank.inference.Finding;
import io.binrank.inference.paired.Pairing;
import io.binrank.input.tally.Joint;
import io.binrank.input.tally.Selection;
import io.binrank.table.CountTable;
import io.binrank.table.Counted;
import io.binrank.table.Responses;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What {@code paired} shows: which response is highest in each group's records. */
record PairedView(Selection selection, Pairing pairing) implements View<Responses, Counted> {
    @Override
    public String question() {
        return "Are the responses interchangeable?";
    }

    @Override
    public String claim(Finding finding, boolean found) {
        Alternative side = requireNonNull(finding.result()).observed().side();
        // These two add up evidence from groups that need not agree.
        String where = found && Set.of("fisher", "sum").contains(finding.scope().getOrDefault("scope", ""))
                ? " in at least one group"
                : "";
        return side == Alternative.TWO_SIDED
                ? (found ? "The responses differ" + where : "No difference between the responses is shown")
                : "The first response is " + (found ? "" : "not shown to be ")
                        + (side == Alternative.GREATER ? "higher" : "lower") + where;
    }

    @Override
    public Counted outline(Responses data) {
        return data.outline();
    }

    @Override
    public List<Counted> tables(Responses data, @Nullable Counted highest) {
        return List.of(highest != null ? highest : data.outline());
    }

    @Override
    public String size(Responses data) {
        return Words.size(data.outline());
    }

    @Override
    public void json(Json json, Responses data, @Nullable Counted highest, Room room) {
        json.put("groups", TableBlocks.groups(data.outline(), room));
        if (highest != null) {
            TableBlocks.json(json, highest, room);
        }
    }

    @Override
    public String effect(Responses data, Analysis<Counted> analysis, Counted highest, Room room) {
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
    public List<Block> sections(Responses data, Analysis<Counted> analysis, Block tests, Room room) {
        Counted highest = analysis.estimates();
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
        Joint joint = requireNonNull(selection.joint());
        return "The responses of each record were compared by "
                + pairing.tests().stream().map(this::test).collect(Collectors.joining(", and by "))
                + ", following Sen (1983)."
                + (pairing.subsets().length == 0
                        ? ""
                        : " They were compared only within subsets, with the "
                                + (pairing.separately() ? "permutation" : "robust") + " covariance.")
                + (joint.limit() == null ? "" : " Each record's responses were capped at its censoring limit.")
                + (!pairing.combined()
                        ? ""
                        : " The groups were tested one by one, and combined with "
                                + (pairing.inverseScale()
                                        ? "weights inverse to their mean absolute differences"
                                        : pairing.weights().length > 0 ? "given weights" : "equal weights")
                                + " and by Fisher's method.");
    }

    private String test(String name) {
        String zeros = pairing.dropZeros() ? " (zero differences dropped)" : " (zero differences by Pratt's rule)";
        return switch (name) {
            case "signed-rank" -> "Wilcoxon's signed-rank test" + zeros;
            case "signed-normal" -> "the signed-rank test with normal scores" + zeros;
            case "symmetry" -> "a supremum test of symmetry";
            case "friedman" -> "Friedman's test";
            case "aligned" -> "the aligned-rank test";
            default -> "the " + name + " test";
        };
    }
}
