package io.binrank.internal.report.published;

import io.binrank.internal.inference.describe.LineCounts;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A line of a published table, or a total of lines, with its counts. Each count has a bit: the records have the lowest, and each threshold has four
 * more, for the records that are surely at or above it, possibly so, not surely so, and not possibly so. A kind of record is the set of counts that it is in.
 */
final class TableLine {
    /** The bit of the number of records. */
    static final long SIZE = 1;
    /** The bits of the counts that a table shows: the records, and those surely at or above each threshold. */
    private static final long SHOWN = 0x2222222222222223L;
    /** A number of standard errors that no interval reaches. */
    private static final double FAR = 4;
    /** The most thresholds that the bits serve. */
    static final int MOST_THRESHOLDS = 15;

    /** Its label in each dimension of the table, or null where it is the total. */
    final List<@Nullable String> labels;
    /** In each dimension where it is the total, the lines that it adds up. */
    final List<List<TableLine>> parts;
    /** The records of each kind, if it is no total. */
    final Map<Long, Long> kinds = new HashMap<>();

    /** The kinds that it has in each stratum, if it is no total. */
    final Map<Integer, Set<Long>> kindsInStrata = new HashMap<>();

    /** Whether it, or one of its parts, is {@link LineCounts#varied}. */
    boolean varied;

    /** The counts that are not published, and those of them that are known to have a second possible value. */
    long withheld;

    long uncertain;

    private final long[] counts;
    private final int totals;

    TableLine(List<@Nullable String> labels, int thresholds) {
        this.labels = labels;
        parts = labels.stream()
                .<List<TableLine>>map(label -> label == null ? new ArrayList<>() : List.of())
                .toList();
        counts = new long[1 + 4 * thresholds];
        totals = Collections.frequency(labels, null);
    }

    /** The four bits of a threshold. */
    static long bitsOf(int threshold) {
        return 0xFL << (1 + 4 * threshold);
    }

    /** The counts that a kind of record is in. */
    static long bitsOf(LineCounts.Kind kind, int thresholds) {
        long bits = SIZE;
        for (int t = 0; t < thresholds; t++) {
            bits |= ((t < kind.surely() ? 1L : 4L) | (t < kind.possibly() ? 2L : 8L)) << (1 + 4 * t);
        }
        return bits;
    }

    boolean isTotal() {
        return totals > 0;
    }

    void add(long kind, long records) {
        for (int bit = 0; bit < counts.length; bit++) {
            counts[bit] += (kind >> bit & 1) * records;
        }
        if (!isTotal()) {
            kinds.merge(kind, records, Long::sum);
        }
    }

    /** The counts from 1 to one less than the least that may be published. */
    long small(long least) {
        long bits = 0;
        for (int bit = 0; bit < counts.length; bit++) {
            bits |= counts[bit] > 0 && counts[bit] < least ? 1L << bit : 0;
        }
        return bits;
    }

    /** The withheld counts that still have only one possible value, of those that are small or would have been shown. */
    long exposed(long least) {
        return withheld & (SHOWN | small(least)) & ~uncertain;
    }

    /** These counts with all that gives them away. A share that rests on a fit is a function of the counts at every threshold. */
    long closure(long bits) {
        long all = (1L << counts.length) - 1;
        long closed = 0;
        boolean fitted = false;
        for (int t = 0; 1 + 4 * t < counts.length; t++) {
            closed |= (bits & bitsOf(t)) != 0 ? bitsOf(t) : 0;
            fitted |= counts[1 + 4 * t] != counts[2 + 4 * t];
        }
        return (bits & SIZE) != 0 ? all : fitted && closed != 0 ? all & ~SIZE : closed;
    }

    /**
     * What it costs to hide that the line might have gained a record of one kind and lost one of another; either may be 0 for none. That is about 1 for
     * each further count that is withheld, and more for large counts, zeros and totals. It is infinite if a reader could rule the change out: since zeros
     * are published, a withheld count is taken to be at least 1, unless its whole line is withheld.
     */
    double cost(long gained, long lost) {
        if (lost != 0 && !isTotal() && !kinds.containsKey(lost)) {
            return Double.POSITIVE_INFINITY;
        }
        long changed = gained ^ lost;
        for (long falling = lost & ~gained & (((withheld | changed) & SIZE) != 0 ? SIZE : -1);
                falling != 0;
                falling &= falling - 1) {
            if (counts[Long.numberOfTrailingZeros(falling)] < 2) {
                return Double.POSITIVE_INFINITY;
            }
        }
        if ((changed & ~withheld) == 0) {
            return 0;
        }
        long more = closure(changed) & ~withheld;
        double cost = (withheld == 0 ? 0.25 : 0) + ((more & SIZE) != 0 ? 1.5 + size(counts[0]) : 0);
        for (int t = 0; 1 + 4 * t < counts.length; t++) {
            long count = counts[1 + 4 * t];
            cost += (more & bitsOf(t)) == 0 ? 0 : (count == 0 || count == counts[0] ? 1.5 : 1) + size(count);
        }
        return cost * (1 << (2 * totals));
    }

    /** Whether a record of this line could be given to another, or exchanged for one of its records in the same stratum, so that a count changes and nothing published does. */
    boolean canTradeWith(TableLine other, long count) {
        return !equals(other)
                && kindsInStrata.entrySet().stream()
                        .anyMatch(stratum -> stratum.getValue().stream()
                                .anyMatch(own -> Stream.concat(
                                                Stream.of(0L),
                                                other.kindsInStrata.getOrDefault(stratum.getKey(), Set.of()).stream())
                                        .anyMatch(theirs -> ((own ^ theirs) & count) != 0
                                                && cost(theirs, own) == 0
                                                && other.cost(own, theirs) == 0)));
    }

    /** The withheld counts that a table would have shown. */
    long hidden() {
        return withheld & SHOWN;
    }

    /** Whether it is a total of which some part has a withheld count. */
    boolean hasWithheldPart() {
        return parts.stream().flatMap(List::stream).anyMatch(part -> part.withheld != 0 || part.hasWithheldPart());
    }

    /** Whether a percentile and its interval lie so far in rank from every withheld count's threshold that they would be the same with one record more or less there. */
    boolean isFarFromWithheld(double percentile) {
        double n = (double) counts[0];
        double reach = FAR * Math.sqrt(n * percentile * (100 - percentile)) / 100 + 3;
        return IntStream.range(1, counts.length)
                .filter(bit -> (withheld >> bit & 1) == 1 && (bit - 1) % 4 < 2)
                .allMatch(bit -> Math.abs(n - (double) counts[bit] - n * percentile / 100) > reach);
    }

    /** A term that rises with a count, and stays below 0.2. */
    private static double size(long count) {
        return 0.2 * (double) count / ((double) count + 1000);
    }
}
