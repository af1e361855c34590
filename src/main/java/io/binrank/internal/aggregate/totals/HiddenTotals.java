package io.binrank.internal.aggregate.totals;

import static java.util.Objects.requireNonNull;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.internal.aggregate.AggregationResult;
import io.binrank.internal.aggregate.spec.Selection;
import io.binrank.internal.source.cell.Labels;
import io.binrank.internal.source.cell.TotalWords;
import io.binrank.internal.table.AnalysisCounts;
import io.binrank.internal.table.StratifiedTable;
import io.binrank.table.CountTable;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Refuses groups that are unmarked sums or summaries of the other groups. A group that the user names is never refused. */
@Internal
public final class HiddenTotals {
    /** An approximate bound on the probability that a table of real groups is refused. */
    private static final double CHANCE = 1e-3;

    private static final Pattern SUMMARY =
            Pattern.compile("(?i)\\b(mean|median|average|avg|totals?|sum|subtotal|overall|stdev)\\b");

    private HiddenTotals() {}

    /** Minus the log of the chance that two Poisson counts of about this size are equal. */
    static double evidence(double count) {
        return count < 1 ? 0 : Math.log(4 * Math.PI * count) / 2;
    }

    static boolean isBeyondChance(double evidence, double candidates) {
        return evidence > Math.log(candidates / CHANCE);
    }

    /** Fails on groups that are named like a summary. Among records, a row of means or sums below the data shows as a group of one record. */
    public static void checkSummaries(AggregationResult<?> result) {
        Selection selection = result.selection();
        if (!selection.grouping().groups().isEmpty() || selection.groupColumns().size() != 1) {
            return;
        }
        boolean counted = selection.isWide() || selection.rules().count() != null;
        Map<String, Double> largest = new TreeMap<>();
        for (AnalysisCounts analysis : result.analyses()) {
            long[] totals = analysis.groupTotals();
            int strata =
                    analysis instanceof StratifiedTable table ? table.strata().size() : 1;
            IntStream.range(0, totals.length)
                    .forEach(k ->
                            largest.merge(analysis.groups().names().get(k), (double) totals[k] / strata, Math::max));
        }
        List<String> suspects = largest.keySet().stream()
                .filter(name -> counted ? TotalWords.saysStatistic(name) : requireNonNull(largest.get(name)) <= 1)
                .filter(name -> TotalWords.mayMeanStatistic(name)
                        || SUMMARY.matcher(name).find())
                .toList();
        if (suspects.size() < largest.size()
                && suspects.stream()
                        .anyMatch(name -> TotalWords.saysStatistic(name)
                                || SUMMARY.matcher(name).find())) {
            throw summary(suspects, selection);
        }
    }

    private static InputException summary(List<String> groups, Selection selection) {
        return InputException.of(
                "The rows %s in column %s seem to summarise the data, and not to be groups. Remove them, or name the groups to compare with {groups}.",
                Labels.quoteAll(groups), Labels.quote(selection.group()));
    }

    /** Checks tables that were read as counts, for a group that is the sum or the mean of the rest in every analysis that has it. */
    public static void checkSums(AggregationResult<StratifiedTable> result) {
        Map<String, Double> evidence = new TreeMap<>();
        for (StratifiedTable analysis :
                result.selection().grouping().groups().isEmpty() ? result.analyses() : List.<StratifiedTable>of()) {
            long[][] counts = analysis.table().map(CountTable::counts).orElse(new long[0][]);
            long[] all = new long[counts.length == 0 ? 0 : counts[0].length];
            Arrays.stream(counts).forEach(row -> Arrays.setAll(all, j -> all[j] + row[j]));
            for (int k = 0; counts.length > 2 && k < counts.length; k++) {
                long[] own = counts[k];
                String name = analysis.groups().names().get(k);
                boolean sum = IntStream.range(0, all.length).allMatch(j -> 2 * own[j] == all[j]);
                evidence.merge(name, sum ? evidence(own) : Double.NEGATIVE_INFINITY, Double::sum);
                if (name.matches("(?i)average|avg")
                        && IntStream.range(0, all.length)
                                .allMatch(j -> Math.abs(own[j] - (all[j] - own[j]) / (counts.length - 1.0)) < 1)) {
                    throw summary(List.of(name), result.selection());
                }
            }
        }
        evidence.forEach((name, own) -> {
            if (isBeyondChance(own, evidence.size())) {
                throw sum(name, "all the other groups");
            }
        });
    }

    /** Checks the rows of a wide table in their order, for one that is the sum of some next to it, as a state's is of its counties. */
    public static void checkNeighbours(List<String> groups, List<long[]> rows) {
        int[] filled = IntStream.range(0, rows.size())
                .filter(r -> Arrays.stream(rows.get(r)).anyMatch(count -> count > 0))
                .toArray();
        for (int i = 0; i < filled.length; i++) {
            long[] own = rows.get(filled[i]);
            for (int step = -1; step <= 1 && isBeyondChance(evidence(own), filled.length); step += 2) {
                long[] left = own.clone();
                for (int next = i + step;
                        next >= 0 && next < filled.length && Arrays.stream(left).allMatch(count -> count >= 0);
                        next += step) {
                    long[] other = rows.get(filled[next]);
                    Arrays.setAll(left, j -> left[j] - other[j]);
                    if (next != i + step && Arrays.stream(left).allMatch(count -> count == 0)) {
                        throw sum(
                                groups.get(filled[i]),
                                "the " + Math.abs(next - i) + " rows " + (step < 0 ? "above" : "below") + " it");
                    }
                }
            }
        }
    }

    private static double evidence(long[] counts) {
        return Arrays.stream(counts)
                .mapToDouble(count -> evidence((double) count))
                .sum();
    }

    private static InputException sum(String group, String others) {
        return InputException.of(
                "The counts of %s are exactly the sum of %s, so it seems to be their total. Remove it, or name the groups to compare with {groups}.",
                Labels.quote(group), others);
    }
}
