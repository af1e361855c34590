package io.binrank.internal.aggregate.totals;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.internal.aggregate.Aggregation;
import io.binrank.internal.aggregate.InputContext;
import io.binrank.internal.aggregate.PartialAggregate;
import io.binrank.internal.aggregate.level.LevelAggregation;
import io.binrank.internal.aggregate.row.CellParser;
import io.binrank.internal.aggregate.row.InputRow;
import io.binrank.internal.aggregate.spec.RowLayout;
import io.binrank.internal.aggregate.spec.Selection;
import io.binrank.internal.aggregate.state.Tally;
import io.binrank.internal.source.NumberRule;
import io.binrank.internal.source.RowSink;
import io.binrank.internal.source.cell.Labels;
import io.binrank.internal.source.cell.NumberStyle;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A first scan of counted rows, over all their columns of text. It finds the columns in which some rows are marked as totals, and
 * refuses an unused column, or one of strata, in which one label repeats the counts of all others. Its state is bounded however many labels there are:
 * they are hashed into buckets, and each keeps a linear fingerprint of its counts.
 *
 * @param unused the columns of text that the selection does not name
 */
@Internal
public record LabelCensus(Selection selection, List<String> unused)
        implements Aggregation<Tally<LabelCensus.Bucket, LabelCensus.Sums>, List<String>> {
    private static final int BUCKET_MASK = 0xffff;
    private static final int MARKED = -1;
    private static final int UNMARKED = -2;
    private static final int BLANK = -3;
    private static final int NUMBERS = -4;

    /** A hash bucket of the labels in one column of the layout. */
    public record Bucket(long position, long number) {}

    /**
     * The rows of a bucket, with its first and last label in text order.
     *
     * @param fingerprint the sum over rows of the count times a hash of the cells in use, which wraps around
     */
    public record Sums(long fingerprint, double records, double rows, String first, String last) {
        static final Sums NONE = new Sums(0, 0, 0, "", "");

        Sums plus(Sums other) {
            return new Sums(
                    fingerprint + other.fingerprint,
                    records + other.records,
                    rows + other.rows,
                    first.compareTo(other.first) <= 0 ? first : other.first,
                    last.compareTo(other.last) >= 0 ? last : other.last);
        }
    }

    @Override
    public RowLayout layout() {
        return selection.layout().plus(RowLayout.Role.UNUSED, unused);
    }

    @Override
    public NumberRule ruleOfValues() {
        return new LevelAggregation(selection).ruleOfValues();
    }

    @Override
    public Tally<Bucket, Sums> newState() {
        return new Tally<>(Bucket.class, Sums.class, Sums::plus);
    }

    @Override
    public RowHandler<Tally<Bucket, Sums>> newHandler() {
        RowLayout layout = layout();
        TotalMarks marks = new TotalMarks(selection, layout);
        int count = layout.positions(RowLayout.Role.COUNT)[0];
        int[] labels =
                layout.positions(RowLayout.Role.BY, RowLayout.Role.STATUS, RowLayout.Role.GROUP, RowLayout.Role.DESIGN);
        int[] summedOver = layout.positions(RowLayout.Role.STRATUM, RowLayout.Role.UNUSED);
        int[] values = layout.positions(RowLayout.Role.VALUE);
        return (row, state) -> {
            boolean marked = false;
            for (int c = 0; c < layout.names().size(); c++) {
                boolean own = c != count && !marks.of(c, row.cell(c)).isEmpty();
                state.add(new Bucket(c, own ? MARKED : UNMARKED), Sums.NONE);
                marked |= own;
            }
            if (!marked
                    && summedOver.length > 0
                    && row.count(count) instanceof CellParser.Point each
                    && each.number() > 0) {
                long fingerprint = ((long) each.number()) * hash(row, labels, values);
                for (int c : summedOver) {
                    String label = Labels.of(row.cell(c));
                    int bucket = label.isEmpty()
                            ? BLANK
                            : NumberStyle.POINT.parse(label) != null ? NUMBERS : label.hashCode() & BUCKET_MASK;
                    state.add(
                            new Bucket(c, bucket),
                            new Sums(fingerprint, each.number() * row.equalRows(), row.equalRows(), label, label));
                }
            }
        };
    }

    /** The sum of the hashes of the labels and values of all rows that this row stands for. */
    private static long hash(InputRow row, int[] labels, int[] values) {
        long ofLabels = 0;
        for (int position : labels) {
            ofLabels = mix(ofLabels + Labels.of(row.cell(position)).hashCode());
        }
        long sum = 0;
        for (int position : values) {
            long seed = mix(ofLabels + position);
            if (row.cell(position) instanceof RowSink.Numbers raw) {
                for (int i = raw.from(); i < raw.to(); i++) {
                    sum += mix(seed + Double.doubleToLongBits(raw.values()[i]));
                }
            } else {
                long value = row.value(position) instanceof CellParser.Point point
                        ? Double.doubleToLongBits(point.number())
                        : Labels.of(row.cell(position)).hashCode();
                sum += ((long) row.equalRows()) * mix(seed + value);
            }
        }
        return sum;
    }

    /** The output function of SplitMix64. */
    private static long mix(long key) {
        return new SplittableRandom(key).nextLong();
    }

    /** The columns that have both marked and unmarked rows; none if a file is broken, since the main scan will refuse it. */
    @Override
    public List<String> finish(Iterable<PartialAggregate<Tally<Bucket, Sums>>> parts, InputContext context) {
        PartialAggregate<Tally<Bucket, Sums>> all = PartialAggregate.sum(parts, this::newState);
        if (all.diagnostics().isBoundToFail(selection)) {
            return List.of();
        }
        Map<Bucket, Sums> buckets = all.state().totals();
        List<String> names = layout().names();
        buckets.entrySet().stream()
                .filter(entry -> entry.getValue().rows > 0)
                .collect(Collectors.groupingBy(entry -> entry.getKey().position, TreeMap::new, Collectors.toList()))
                .forEach((position, own) -> refuseUnnamedTotal(names.get(position.intValue()), own));
        return IntStream.range(0, names.size())
                .filter(c -> buckets.containsKey(new Bucket(c, MARKED)) && buckets.containsKey(new Bucket(c, UNMARKED)))
                .mapToObj(names::get)
                .toList();
    }

    private static void refuseUnnamedTotal(String column, List<Map.Entry<Bucket, Sums>> buckets) {
        Sums all = buckets.stream().map(Map.Entry::getValue).reduce(Sums.NONE, Sums::plus);
        if (buckets.size() < 3 && buckets.stream().noneMatch(bucket -> bucket.getKey().number == NUMBERS)) {
            return;
        }
        for (Map.Entry<Bucket, Sums> bucket : buckets) {
            Sums own = bucket.getValue();
            // Rows may share a cell, so only a few count as separate evidence.
            double evidence = Math.min(own.rows, 4) * HiddenTotals.evidence(own.records / own.rows);
            if (bucket.getKey().number != NUMBERS
                    && own.first.equals(own.last)
                    && 2 * own.fingerprint == all.fingerprint
                    && 2 * own.records == all.records
                    && all.rows > 2 * own.rows
                    && HiddenTotals.isBeyondChance(evidence, buckets.size())) {
                throw InputException.of(
                        "The rows with %s in column %s hold exactly the counts of all the others together, so they seem to be totals. Leave them or the others out with {where}.",
                        own.first.isEmpty() ? "nothing" : Labels.quote(own.first), Labels.quote(column));
            }
        }
    }
}
