package io.binrank.table;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.internal.Limits;
import io.binrank.internal.source.filter.Term;
import io.binrank.internal.table.CompensatedSums;
import io.binrank.internal.table.Interval;
import io.binrank.internal.table.LevelCursor;
import io.binrank.internal.table.OrderedCounts;
import io.binrank.internal.table.Overlaps;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The number of records in each group (rows) and ordered level (columns, ascending). Every test is a function of it.
 *
 * <p>A table is immutable, and holds up to 10^15 records. Empty groups and levels are allowed; tests ignore them.
 */
public final class CountTable implements OrderedCounts, Serializable {
    private static final long serialVersionUID = 1L;

    private final List<String> groups;
    private final List<String> levels;
    private final long[][] counts;
    private final long total;

    /** The interval of each level if they overlap; null if the levels are in order. */
    private final @Nullable List<Interval> intervals;

    private CountTable(List<String> groups, List<String> levels, long[][] counts, @Nullable List<Interval> intervals) {
        this.intervals = intervals;
        this.groups = List.copyOf(groups);
        this.levels = List.copyOf(levels);
        this.counts = copy(counts);
        if (counts.length != groups.size() || Arrays.stream(counts).anyMatch(row -> row.length != levels.size())) {
            throw InputException.of(
                    "The counts must have a row for each of the %d groups and a column for each of the %d levels.",
                    groups.size(), levels.size());
        }
        if (new HashSet<>(groups).size() < groups.size()) {
            throw InputException.of("A group is named twice in %s. Give each its own name.", groups);
        }
        long sum = 0;
        for (long[] row : this.counts) {
            for (long count : row) {
                if (count < 0) {
                    throw InputException.of("A count is negative (%d). Counts are numbers of records.", count);
                }
                sum = Limits.addRecords(sum, count);
            }
        }
        this.total = sum;
    }

    /**
     * A table with named groups and levels. The arguments are copied.
     *
     * @param groups the name of each row; no two may be equal
     * @param levels the name of each column, lowest first
     * @param counts a row for each group, with a count for each level
     * @throws InputException if the shapes disagree, a group is named twice, a count is negative, or the total is past 10^15
     */
    public static CountTable of(List<String> groups, List<String> levels, long[][] counts) {
        return new CountTable(groups, levels, counts, null);
    }

    /**
     * A table whose groups and levels are named 1, 2, 3 and so on.
     *
     * @param counts a row for each group, with a count for each level, lowest first
     * @throws InputException if the rows differ in length, a count is negative, or the total is past 10^15
     */
    public static CountTable of(long[]... counts) {
        return new CountTable(
                numbered(counts.length), numbered(counts.length == 0 ? 0 : counts[0].length), counts, null);
    }

    /**
     * A table whose columns are intervals, which may overlap. Its levels are named after them, and sorted by their ends.
     *
     * @param groups the name of each row; no two may be equal
     * @param lower the lower end of each column, which may be infinite
     * @param upper the upper end of each, which may be infinite; if it equals the lower, the column is that exact value
     * @param closed the end that an interval holds
     * @param counts a row for each group, with a count for each interval
     * @throws InputException if an interval is reversed, given twice or has no finite end, and as {@link #of(List, List, long[][])} does
     */
    public static CountTable ofIntervals(
            List<String> groups, double[] lower, double[] upper, Cuts.Closed closed, long[][] counts) {
        if (lower.length != upper.length) {
            throw InputException.of(
                    "There are %d lower ends and %d upper ones. Give both for each interval.",
                    lower.length, upper.length);
        }
        List<Interval> given = IntStream.range(0, lower.length)
                .mapToObj(j -> Interval.between(lower[j], upper[j], closed)
                        .orElseThrow(() -> InputException.of(
                                "%s to %s is no interval. Give the lower end first, and at least one finite end.",
                                lower[j], upper[j])))
                .toList();
        if (new HashSet<>(given).size() < given.size()) {
            throw InputException.of("An interval is given twice. Add up its counts.");
        }
        CountTable unsorted = of(groups, given.stream().map(Interval::toString).toList(), counts);
        List<Integer> order = IntStream.range(0, given.size())
                .boxed()
                .sorted(Comparator.comparing(given::get, Interval.ORDER))
                .toList();
        List<Interval> sorted = order.stream().map(given::get).toList();
        return new CountTable(
                groups,
                order.stream().map(unsorted.levels::get).toList(),
                Arrays.stream(counts)
                        .map(row -> order.stream().mapToLong(j -> row[j]).toArray())
                        .toArray(long[][]::new),
                Overlaps.first(sorted).isPresent() ? sorted : null);
    }

    /** Whether the levels are intervals that overlap, and so have no order. Only linear rank tests and the trend test take those. */
    public boolean overlaps() {
        return intervals != null;
    }

    /**
     * The interval of each level if they overlap, and otherwise none.
     *
     * @hidden
     */
    @Internal
    public List<Interval> intervals() {
        return intervals == null ? List.of() : intervals;
    }

    /**
     * A copy whose levels are these overlapping intervals. Given none, its levels are in order.
     *
     * @hidden
     */
    @Internal
    public CountTable withIntervals(List<Interval> ofLevels) {
        return ofLevels.isEmpty() && intervals == null
                ? this
                : new CountTable(groups, levels, counts, ofLevels.isEmpty() ? null : List.copyOf(ofLevels));
    }

    /** The names of the groups. */
    public List<String> groups() {
        return groups;
    }

    /** The names of the levels, lowest first. */
    public List<String> levels() {
        return levels;
    }

    /**
     * The number of records in one cell.
     *
     * @param group a position in {@link #groups}, from 0
     * @param level a position in {@link #levels}, from 0
     * @throws IndexOutOfBoundsException if there is no such group or level
     */
    public long count(int group, int level) {
        return counts[group][level];
    }

    /** A copy of all cells, a row for each group. */
    public long[][] counts() {
        return copy(counts);
    }

    /** The number of records. */
    public long total() {
        return total;
    }

    /** The number of records in each group. */
    @Override
    public long[] groupTotals() {
        return Arrays.stream(counts).mapToLong(row -> Arrays.stream(row).sum()).toArray();
    }

    /** The number of records in each level. */
    public long[] levelTotals() {
        long[] totals = new long[levels.size()];
        for (long[] row : counts) {
            for (int j = 0; j < row.length; j++) {
                totals[j] += row[j];
            }
        }
        return totals;
    }

    /**
     * The table of both tables' records.
     *
     * @param other a table with the same groups and levels, in the same order
     * @throws InputException if its groups or levels differ, or the total is past 10^15
     */
    public CountTable plus(CountTable other) {
        if (!groups.equals(other.groups)
                || !levels.equals(other.levels)
                || !intervals().equals(other.intervals())) {
            throw InputException.of("Only tables with the same groups and levels add up. Count both the same way.");
        }
        long[][] sum = counts();
        for (int k = 0; k < sum.length; k++) {
            for (int j = 0; j < sum[k].length; j++) {
                sum[k][j] += other.counts[k][j];
            }
        }
        return new CountTable(groups, levels, sum, intervals);
    }

    /**
     * The table of the groups at these positions.
     *
     * @hidden
     */
    @Internal
    public CountTable select(int... kept) {
        return new CountTable(
                Arrays.stream(kept).mapToObj(groups::get).toList(),
                levels,
                Arrays.stream(kept).mapToObj(k -> counts[k]).toArray(long[][]::new),
                intervals);
    }

    /**
     * The positions of the levels that hold records.
     *
     * @hidden
     */
    @Internal
    public int[] filledLevels() {
        long[] totals = levelTotals();
        return IntStream.range(0, totals.length).filter(j -> totals[j] > 0).toArray();
    }

    /** @hidden */
    @Internal
    @Override
    public long nonEmptyLevelCount() {
        return filledLevels().length;
    }

    /** @hidden */
    @Internal
    @Override
    public double[] sum(int size, Term term) {
        CompensatedSums sums = new CompensatedSums(size);
        LevelCursor level = new LevelCursor(0, new long[counts.length]);
        for (int j = 0; j < levels.size(); j++) {
            for (int k = 0; k < counts.length; k++) {
                level.add(k, counts[k][j]);
            }
            level.finishLevel(j, term, sums);
        }
        return sums.values();
    }

    /** @hidden */
    @Internal
    @Override
    public Map<Double, String> labelsAtPoints() {
        return Map.of();
    }

    /** @hidden */
    @Internal
    @Override
    public OrderedCounts local() {
        return this;
    }

    /** @hidden */
    @Internal
    @Override
    public boolean isLocal() {
        return true;
    }

    /** @hidden */
    @Internal
    @Override
    public String label(double value) {
        return levels.get((int) value);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof CountTable table
                && groups.equals(table.groups)
                && levels.equals(table.levels)
                && intervals().equals(table.intervals())
                && Arrays.deepEquals(counts, table.counts);
    }

    @Override
    public int hashCode() {
        return Objects.hash(groups, levels, Arrays.deepHashCode(counts));
    }

    @Override
    public String toString() {
        return groups + " by " + levels + ": " + Arrays.deepToString(counts);
    }

    private static long[][] copy(long[][] counts) {
        return Arrays.stream(counts).map(long[]::clone).toArray(long[][]::new);
    }

    private static List<String> numbered(int size) {
        return IntStream.rangeClosed(1, size).mapToObj(Integer::toString).toList();
    }
}
