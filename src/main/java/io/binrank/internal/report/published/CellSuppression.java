package io.binrank.internal.report.published;

import static java.util.Objects.requireNonNull;

import io.binrank.internal.inference.describe.LineCounts;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Chooses the cells to withhold from the table of one value column, by the hypercube method (Repsilber 1994). For each withheld count it finds another
 * table that a reader could not tell from the true one, and in which that count differs: one record is changed at each corner of a box of lines, so that
 * all other counts and totals stay. The corners are withheld. Of the boxes tried, that which withholds the least is taken.
 */
final class CellSuppression {
    /** About how many boxes are tried for each change. */
    private static final double BOXES = 900;
    /** How many of a total's lines are tried as the first corner. */
    private static final int FIRST_CORNERS = 8;

    /** A corner of a box, which gains a record of one kind and loses one of another. */
    private record Corner(TableLine line, long gained, long lost) {
        double cost() {
            return line.cost(gained, lost);
        }

        /** The corner at another line that undoes this one's change in their total. */
        Corner opposite(TableLine other) {
            return new Corner(other, /* gained= */ lost, /* lost= */ gained);
        }
    }

    private record Candidate(TableLine line, double cost) {}

    private final Map<List<@Nullable String>, TableLine> lines = new LinkedHashMap<>();
    private final SortedSet<Long> kinds = new TreeSet<>(Set.of(0L));
    private final long least;
    private final int thresholds;
    private List<Corner> best = List.of();
    private double bestCost;
    private int searches;

    CellSuppression(long least, int thresholds) {
        this.least = least;
        this.thresholds = thresholds;
        IntStream.rangeClosed(0, thresholds)
                .forEach(t -> kinds.add(TableLine.bitsOf(new LineCounts.Kind(0, t, t), thresholds)));
    }

    /** The lines and all their totals, by their labels. */
    Map<List<@Nullable String>, TableLine> lines() {
        return lines;
    }

    /** Adds the records of a line to it and to its totals. */
    void add(List<@Nullable String> labels, LineCounts counts) {
        Map<LineCounts.Kind, Long> records = counts.records();
        for (int summed = 0; summed < 1 << labels.size(); summed++) {
            List<@Nullable String> own = new ArrayList<>(labels);
            for (int d = 0; d < own.size(); d++) {
                own.set(d, (summed >> d & 1) == 1 ? null : own.get(d));
            }
            TableLine line = line(own);
            line.varied |= counts.varied();
            records.forEach((kind, count) -> line.add(TableLine.bitsOf(kind, thresholds), count));
        }
        records.keySet().forEach(kind -> {
            kinds.add(TableLine.bitsOf(kind, thresholds));
            line(labels)
                    .kindsInStrata
                    .computeIfAbsent(kind.stratum(), unused -> new HashSet<>())
                    .add(TableLine.bitsOf(kind, thresholds));
        });
    }

    private TableLine line(List<@Nullable String> labels) {
        TableLine line = lines.get(labels);
        if (line == null) {
            line = new TableLine(labels, thresholds);
            lines.put(labels, line);
            for (int d = 0; d < labels.size(); d++) {
                if (labels.get(d) != null) {
                    line(with(labels, d, null)).parts.get(d).add(line);
                }
            }
        }
        return line;
    }

    private static List<@Nullable String> with(List<@Nullable String> labels, int dimension, @Nullable String label) {
        List<@Nullable String> others = new ArrayList<>(labels);
        others.set(dimension, label);
        return others;
    }

    /** Withholds the small counts. */
    void withholdSmall() {
        lines.values().forEach(line -> line.withheld |= line.closure(line.small(least)));
    }

    /** Protects those of these counts that are exposed in any line, and returns whether there were any. That may expose others. */
    boolean protect(long counts) {
        int before = searches;
        for (TableLine line : lines.values()) {
            for (long exposed; line.withheld != 0 && (exposed = line.exposed(least) & counts) != 0; ) {
                protect(line, Long.lowestOneBit(exposed));
            }
        }
        return searches > before;
    }

    /** A box always exists, since a record can be added to a line and to all its totals. */
    private void protect(TableLine target, long count) {
        searches++;
        bestCost = Double.POSITIVE_INFINITY;
        List<Corner> firsts = new ArrayList<>();
        for (TableLine line : linesOf(target)
                .limit(4L * FIRST_CORNERS * FIRST_CORNERS)
                .sorted(Comparator.comparing(line -> (line.withheld & count) == 0))
                .limit(FIRST_CORNERS)
                .toList()) {
            kinds.forEach(gained -> kinds.stream()
                    .filter(lost -> ((gained ^ lost) & count) != 0)
                    .forEach(lost -> firsts.add(new Corner(line, gained, lost))));
        }
        firsts.sort(Comparator.comparingDouble(Corner::cost));
        for (Corner first : firsts) {
            if (first.cost() < bestCost) {
                extend(
                        List.of(first),
                        first.cost(),
                        0,
                        IntStream.range(0, target.labels.size())
                                .mapToObj(d -> partners(first, d, target.labels.get(d) != null))
                                .toList());
            }
        }
        for (Corner corner : best) {
            corner.line.withheld |= corner.line.closure(corner.gained ^ corner.lost);
            corner.line.uncertain |= corner.gained ^ corner.lost;
        }
    }

    /** The lines that a total adds up, or a line itself. */
    private static Stream<TableLine> linesOf(TableLine line) {
        return line.isTotal()
                ? line.parts.get(line.labels.indexOf(null)).stream().flatMap(CellSuppression::linesOf)
                : Stream.of(line);
    }

    /** The labels in one dimension that are cheapest for the opposite change, and last null, for changing the total. */
    private List<@Nullable String> partners(Corner first, int dimension, boolean wanted) {
        List<TableLine> siblings = wanted
                ? requireNonNull(lines.get(with(first.line.labels, dimension, null)))
                        .parts
                        .get(dimension)
                : List.of();
        int most = (int) Math.pow(BOXES, 1.0 / Math.max(2, first.line.labels.size()));
        double budget = bestCost - first.cost();
        List<Candidate> found = new ArrayList<>();
        // Each search starts elsewhere, so that it does not pass the same useless lines again.
        for (int i = 0, free = 0; i < siblings.size() && free < most; i++) {
            TableLine sibling = siblings.get((searches + i) % siblings.size());
            double cost = first.opposite(sibling).cost();
            if (cost < budget && !sibling.equals(first.line)) {
                found.add(new Candidate(sibling, cost));
                free += cost == 0 ? 1 : 0;
            }
        }
        found.sort(Comparator.comparingDouble(Candidate::cost));
        List<@Nullable String> labels = new ArrayList<>();
        found.stream().limit(most).forEach(candidate -> labels.add(candidate.line.labels.get(dimension)));
        labels.add(null);
        return labels;
    }

    /** Doubles a box along each further dimension, by branch and bound. */
    private void extend(List<Corner> box, double cost, int dimension, List<List<@Nullable String>> partners) {
        if (dimension == partners.size()) {
            best = box;
            bestCost = cost;
            return;
        }
        for (String label : partners.get(dimension)) {
            List<Corner> doubled = new ArrayList<>(box);
            double more = cost;
            for (int c = 0; c < box.size() && more < bestCost; c++) {
                Corner corner = box.get(c);
                TableLine line = lines.get(with(corner.line.labels, dimension, label));
                if (line == null) {
                    more = Double.POSITIVE_INFINITY;
                } else {
                    doubled.add(label == null ? new Corner(line, corner.gained, corner.lost) : corner.opposite(line));
                    more += doubled.get(doubled.size() - 1).cost();
                }
            }
            if (more < bestCost) {
                extend(doubled, more, dimension + 1, partners);
            }
        }
    }
}
