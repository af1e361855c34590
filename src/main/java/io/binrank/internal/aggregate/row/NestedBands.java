package io.binrank.internal.aggregate.row;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.internal.Message;
import io.binrank.internal.aggregate.RowLabels;
import io.binrank.internal.source.cell.IntervalLabel;
import io.binrank.internal.source.cell.Labels;
import io.binrank.internal.table.Interval;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Refuses a table of counts that has the same people in two series of bands, as in 0-44 beside 0-17 and 18-44. A band gives the difference of
 * the cumulative counts at its ends. If narrower bands have already fixed that difference, and the band agrees with it, it repeats them.
 */
@Internal
public final class NestedBands {
    /** Table rows are added up in this many buckets, which bounds the state and keeps any sum a sum. */
    private static final int BUCKETS = 1 << 10;

    /** How far a sum may miss, since agencies round and perturb counts, and the prior probability of each. */
    private static final double[] TOLERANCES = {0, 2, 20, 200};

    private static final double[] PRIORS = {0.7, 0.1, 0.1, 0.1};

    /** The prior probability that a repeated band misses in a bucket, as it does if a suppressed row is absent. */
    private static final double MISSES = 0.1;

    private static final double FEWEST_RECORDS = 5;

    /** The odds against two sources of equal size agreeing by chance, above which a table is refused. */
    private static final double ODDS = 100;

    /** Sources are seldom of equal size, so far lower odds earn a warning. A tolerance too wide to tell anything gives 0.1. */
    private static final double DOUBTFUL_ODDS = 0.2;

    /** The records of some table rows at one label. The text is empty unless one cell held the label. */
    public record Cell(String column, String text, IntervalLabel label, long bucket) {
        static Cell of(String column, String text, IntervalLabel label, RowLabels row) {
            return new Cell(column, text, label, new SplittableRandom(row.hashCode()).nextInt(BUCKETS));
        }

        String name() {
            return text.isEmpty() ? label.interval().toString() : text;
        }

        private double width() {
            return label.interval().high() - Math.max(label.interval().low(), -1);
        }
    }

    /** A band from its start to the start of the next. */
    record Span(double from, double to) {}

    /** An end whose cumulative count is known relative to another's. */
    private record Link(double end, double count) {}

    private NestedBands() {}

    /**
     * Fails if some column's wider bands are the sums of its narrower ones, and warns if they may be.
     *
     * @param measured whether a column also has measurements, among which bands need not form a series
     */
    static List<Message> check(Map<Cell, Double> counts, boolean wide, Predicate<String> measured) {
        List<Message> warnings = new ArrayList<>();
        Message remedy = Message.of(
                wide
                        ? "List one series of bands with {levels}."
                        : "Keep one series of bands with {where}. If the rows are of different sources, name their column with {strata}.");
        counts.entrySet().stream()
                .sorted(Map.Entry.comparingByKey(Comparator.comparingDouble(Cell::width)
                        .thenComparing(cell -> cell.label.interval(), Interval.ORDER.reversed())
                        .thenComparing(Cell::text)))
                .collect(Collectors.groupingBy(entry -> entry.getKey().column, TreeMap::new, Collectors.toList()))
                .forEach((column, cells) -> {
                    Map<String, Double> odds = logOddsOfSums(cells);
                    List<String> sums = odds.keySet().stream()
                            .filter(band -> odds.getOrDefault(band, 0.0) > 0)
                            .toList();
                    if (odds.values().stream()
                                    .mapToDouble(log -> Math.max(0, log))
                                    .sum()
                            > Math.log(ODDS)) {
                        throw InputException.of(
                                "The counts of %s in column %s are the sums of other bands, so the same records would be counted twice. %s",
                                Labels.quoteAll(sums), Labels.quote(column), remedy);
                    }
                    Set<String> doubtful = new LinkedHashSet<>(odds.keySet());
                    if (!measured.test(column)) {
                        doubtful.addAll(StrayBands.among(
                                cells.stream().map(Map.Entry::getKey).toList()));
                    }
                    if (!doubtful.isEmpty()) {
                        warnings.add(Message.notice(
                                "rows-may-repeat-bands",
                                "Besides a series of bands, column %s has %s. If those, and any others of their series, hold the same records, they are counted twice. %s",
                                Message.quoteName(column),
                                Message.name(Labels.quoteAll(doubtful)),
                                remedy));
                    }
                });
        return warnings;
    }

    /** How to place each of a column's cells. */
    static Function<Cell, Span> spans(List<Cell> cells) {
        Set<Double> starts = cells.stream()
                .map(cell -> cell.label.interval())
                .filter(Interval::lowClosed)
                .map(Interval::low)
                .collect(Collectors.toSet());
        double floor =
                Math.min(0, starts.stream().mapToDouble(start -> start).min().orElse(0) * 2);
        boolean whole = cells.stream()
                .map(cell -> cell.label.interval())
                .flatMap(own -> Stream.of(own.low(), own.high()))
                .allMatch(end -> end == Math.rint(end));
        return cell -> {
            Interval own = cell.label.interval();
            return new Span(
                    own.lowClosed() ? own.low() : Math.max(floor, after(own.low(), Double.NaN, starts, whole)),
                    own.highClosed() ? after(own.high(), cell.label.next(), starts, whole) : own.high());
        };
    }

    /** The labels that may repeat others, with the log of the odds that they do. The cells are in order of width. */
    private static Map<String, Double> logOddsOfSums(List<Map.Entry<Cell, Double>> cells) {
        Function<Cell, Span> spans = spans(cells.stream().map(Map.Entry::getKey).toList());
        Map<Long, Map<Double, Link>> buckets = new HashMap<>();
        Map<String, double[]> evidence = new LinkedHashMap<>();
        for (Map.Entry<Cell, Double> entry : cells) {
            Span span = spans.apply(entry.getKey());
            Map<Double, Link> links = buckets.computeIfAbsent(entry.getKey().bucket, unused -> new HashMap<>());
            Link low = root(links, span.from);
            Link high = root(links, span.to);
            double miss = entry.getValue() + low.count - high.count;
            if (low.end != high.end) {
                links.put(high.end, new Link(low.end, miss));
            } else if (entry.getValue() >= FEWEST_RECORDS) {
                double[] logs = evidence.computeIfAbsent(
                        entry.getKey().name(),
                        unused -> IntStream.range(0, PRIORS.length)
                                .mapToDouble(t -> Math.log(PRIORS[t]))
                                .toArray());
                for (int t = 0; t < logs.length; t++) {
                    // Two Poisson counts of this size differ by about the root of twice the count.
                    double chance = Math.min(1, (2 * TOLERANCES[t] + 1) / Math.sqrt(4 * Math.PI * entry.getValue()));
                    logs[t] += Math.log(MISSES + (Math.abs(miss) <= TOLERANCES[t] ? (1 - MISSES) / chance : 0));
                }
            }
        }
        Map<String, Double> beyondChance = new LinkedHashMap<>();
        evidence.forEach((text, logs) ->
                beyondChance.put(text, Arrays.stream(logs).max().orElseThrow() - Math.log(evidence.size())));
        beyondChance.values().removeIf(log -> log <= Math.log(DOUBTFUL_ODDS));
        return beyondChance;
    }

    /** Where the band after one that holds this end starts: at the next unit, unless the bands touch. */
    private static double after(double end, double next, Set<Double> starts, boolean whole) {
        double unit = !Double.isNaN(next) ? next : whole ? end + 1 : Math.nextUp(end);
        return starts.contains(end) && !starts.contains(unit) && !Double.isNaN(next) ? end : unit;
    }

    /** The end that this one is linked to in the last resort, and its cumulative count less that one's. */
    private static Link root(Map<Double, Link> links, double end) {
        Link found = new Link(end, 0);
        for (Link next = links.get(end); next != null; next = links.get(next.end)) {
            found = new Link(next.end, found.count + next.count);
        }
        if (found.end != end) {
            links.put(end, found);
        }
        return found;
    }
}
