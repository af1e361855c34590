package io.binrank.internal.aggregate.row;

import io.binrank.internal.Message;
import io.binrank.internal.aggregate.AnalysisKey;
import io.binrank.internal.aggregate.RowLabels;
import io.binrank.internal.aggregate.TableRow;
import io.binrank.internal.source.cell.Labels;
import io.binrank.internal.table.AnalysisCounts;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** Warns when one group lacks a far larger share of its values than the others do. Values are then unlikely to be missing at random. */
final class UnevenMissing {
    private static final double SHARP_DIFFERENCE = 0.2;
    private static final double FEWEST_MISSING = 5;

    /** Half of the 1% point of chi-square with one degree of freedom. The log of the number of comparisons is added, after Bonferroni. */
    private static final double LOG_LIKELIHOOD_RATIO = 3.32;

    /** Some records, and how many of them have no value. */
    private record Share(double missing, double records) {
        Share plus(Share other) {
            return new Share(missing + other.missing, records + other.records);
        }

        double share() {
            return missing / records;
        }

        double logLikelihood() {
            double present = records - missing;
            return (missing == 0 ? 0 : missing * Math.log(share()))
                    + (present == 0 ? 0 : present * Math.log(present / records));
        }
    }

    /** One group against the rest of its analysis. */
    private record Contrast(AnalysisCounts analysis, String group, Share own, Share rest) {
        double evidence() {
            return own.logLikelihood() + rest.logLikelihood() - own.plus(rest).logLikelihood();
        }

        boolean isSharp() {
            return Math.abs(own.share() - rest.share()) >= SHARP_DIFFERENCE
                    && (own.share() > rest.share() ? own : rest).missing >= FEWEST_MISSING;
        }
    }

    private UnevenMissing() {}

    /** A warning on the clearest difference, if any is sharp and beyond chance. */
    static List<Message> warnings(Map<TableRow, Double> missing, List<? extends AnalysisCounts> analyses) {
        Map<AnalysisKey, Map<String, Share>> shares = new HashMap<>();
        missing.forEach((row, records) -> shares.computeIfAbsent(
                        new AnalysisKey(row.value(), row.labels().by()), unused -> new TreeMap<>())
                .merge(RowLabels.groupName(row.labels().group()), new Share(records, records), Share::plus));
        List<Contrast> sharp = new ArrayList<>();
        long comparisons = 0;
        for (AnalysisCounts analysis : shares.isEmpty() ? List.<AnalysisCounts>of() : analyses) {
            Map<String, Share> groups = shares.get(
                    new AnalysisKey(analysis.value(), List.copyOf(analysis.by().values())));
            if (groups == null) {
                continue;
            }
            long[] totals = analysis.groupTotals();
            for (int k = 0; k < totals.length; k++) {
                groups.merge(analysis.groups().names().get(k), new Share(0, (double) totals[k]), Share::plus);
            }
            Share all = groups.values().stream().reduce(Share::plus).orElseThrow();
            comparisons += groups.size() - 1;
            groups.entrySet().stream()
                    .map(own -> new Contrast(
                            analysis,
                            own.getKey(),
                            own.getValue(),
                            new Share(all.missing - own.getValue().missing, all.records - own.getValue().records)))
                    .filter(Contrast::isSharp)
                    .forEach(sharp::add);
        }
        double needed = LOG_LIKELIHOOD_RATIO + Math.log((double) Math.max(1, comparisons));
        return sharp.stream()
                .filter(contrast -> contrast.evidence() > needed)
                .max(Comparator.comparing((Contrast one) -> one.own.share() > one.rest.share())
                        .thenComparingDouble(Contrast::evidence))
                .map(UnevenMissing::warning)
                .stream()
                .toList();
    }

    private static Message warning(Contrast found) {
        return Message.notice(
                "rows-missing-unevenly",
                "%s is missing in %.0f%% of the records of group %s, and in %.0f%% of the others%s. "
                        + "Those records are left out, which biases the result if they are low or high, as non-detects are. Find out why they are missing.",
                Message.quoteName(found.analysis.value()),
                100 * found.own.share(),
                Message.quoteName(found.group),
                100 * found.rest.share(),
                Message.name(found.analysis.by().entrySet().stream()
                        .map(by -> ", where " + by.getKey() + " is " + Labels.quote(by.getValue()))
                        .collect(Collectors.joining())));
    }
}
