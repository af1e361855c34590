package io.binrank.internal.inference.lifetime;

import io.binrank.internal.math.Vectors;
import io.binrank.internal.table.EventStatus;
import io.binrank.internal.table.Interval;
import io.binrank.internal.table.LevelMeanings;
import io.binrank.internal.table.OrderedCounts;
import io.binrank.internal.table.StratifiedTable;
import io.binrank.internal.table.survey.WeightedTable;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The records of one analysis by stratum, status, group and time, with the place of each cell among the risk sets. */
final class Lifetimes {
    /**
     * Where the levels of one status in one stratum lie. An instance is sent to executors.
     *
     * @param times for each level, the last time with an event that its records reach, or -1
     * @param exposures for each level, the share of its records that is at risk at that time
     */
    record Part(int stratum, boolean observed, int[] times, double[] exposures) implements Serializable {}

    /** One for each of the table's strata. */
    final List<Part> parts = new ArrayList<>();

    /** By part, group and level: the records, or the sums of their weights. */
    private final List<double[][]> amounts = new ArrayList<>();

    private final int[] timeCounts;

    /** Reads a table, with its weights if it has any. */
    Lifetimes(StratifiedTable table, @Nullable WeightedTable weights) {
        Map<List<String>, Integer> strata = new HashMap<>();
        List<List<Interval>> levels = new ArrayList<>();
        Map<Integer, double[]> eventTimes = new HashMap<>();
        int[] stratumOf = table.stratumLabels().stream()
                .mapToInt(
                        labels -> strata.computeIfAbsent(labels.subList(0, labels.size() - 1), unused -> strata.size()))
                .toArray();
        for (int s = 0; s < stratumOf.length; s++) {
            levels.add(weights == null ? addCounts(table, s) : weights.meanings(s));
            if (weights != null) {
                amounts.add(weights.strata().get(s).weights());
            }
            if (EventStatus.of(table.stratumLabels().get(s)) == EventStatus.EVENT) {
                eventTimes.put(
                        stratumOf[s],
                        levels.get(s).stream().mapToDouble(Interval::high).toArray());
            }
        }
        timeCounts = IntStream.range(0, strata.size())
                .map(h -> eventTimes.getOrDefault(h, new double[0]).length)
                .toArray();
        for (int s = 0; s < stratumOf.length; s++) {
            EventStatus status = EventStatus.of(table.stratumLabels().get(s));
            List<Interval> own = levels.get(s);
            double[] ends = eventTimes.getOrDefault(stratumOf[s], new double[0]);
            int[] found = own.stream()
                    .mapToInt(level -> Arrays.binarySearch(ends, level.high()))
                    .toArray();
            parts.add(new Part(
                    stratumOf[s],
                    status == EventStatus.EVENT,
                    Arrays.stream(found).map(j -> j >= 0 ? j : -j - 2).toArray(),
                    Vectors.of(found.length, j -> found[j] >= 0 ? status.exposure(own.get(j)) : 1)));
        }
    }

    /** Adds the counts of one of a table's strata, and returns its levels. */
    private List<Interval> addCounts(StratifiedTable table, int stratum) {
        OrderedCounts counts = table.strata().get(stratum);
        LevelMeanings.Lookup meanings = table.meanings().in(counts);
        List<Interval> levels = new ArrayList<>();
        double[][] own = new double[table.groups().size()][(int) counts.nonEmptyLevelCount()];
        counts.sum(0, (level, unused) -> {
            for (int k = 0; k < own.length; k++) {
                own[k][levels.size()] = (double) level.count(k);
            }
            levels.add(meanings.of(level.value()));
        });
        amounts.add(own);
        return levels;
    }

    /** For each of so many groups, the share of its records that are censored inside a band which has events. */
    double[] sharesInsideBands(int groups) {
        return Vectors.of(
                groups,
                k -> Vectors.sum(
                                parts.size(),
                                s -> Vectors.sum(
                                        amounts.get(s)[k].length,
                                        j -> parts.get(s).exposures[j] < 1 ? amounts.get(s)[k][j] : 0))
                        / Vectors.sum(parts.size(), s -> Vectors.sum(amounts.get(s)[k])));
    }

    /** The number of times with an event, in all strata together. */
    long times() {
        return Arrays.stream(timeCounts).sum();
    }

    /** The risk sets of each stratum for a test. Each group goes into one of so many sides, or with -1 is left out. */
    List<EventTable> tables(LogRankTest test, int[] sides, int count) {
        List<EventTable> tables = Arrays.stream(timeCounts)
                .mapToObj(
                        times -> new EventTable(new double[times][count], new double[times][count], new double[times]))
                .toList();
        for (int s = 0; s < parts.size(); s++) {
            Part part = parts.get(s);
            EventTable table = tables.get(part.stratum);
            for (int k = 0; k < sides.length; k++) {
                if (sides[k] >= 0) {
                    add(part, amounts.get(s)[k], table, sides[k]);
                }
            }
        }
        return tables.stream().map(table -> table.weightedFor(test)).toList();
    }

    private static void add(Part part, double[] amounts, EventTable table, int side) {
        double later = 0;
        for (int time = table.weights().length - 1, j = amounts.length - 1; time >= 0; time--) {
            table.atRisk()[time][side] += later;
            for (; j >= 0 && part.times[j] == time; j--) {
                table.events()[time][side] += part.observed ? amounts[j] : 0;
                table.atRisk()[time][side] += part.exposures[j] * amounts[j];
                later += amounts[j];
            }
        }
    }
}
