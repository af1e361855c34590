package io.binrank.internal.aggregate.survey;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.internal.Limits;
import io.binrank.internal.aggregate.Dictionary;
import io.binrank.internal.aggregate.IntervalText;
import io.binrank.internal.aggregate.RowLabels;
import io.binrank.internal.aggregate.TableRow;
import io.binrank.internal.aggregate.state.MergeableState;
import io.binrank.internal.aggregate.state.ShardReader;
import io.binrank.internal.aggregate.state.ShardWriter;
import io.binrank.internal.source.cell.Identifiers;
import io.binrank.internal.source.cell.NumberStyle;
import io.binrank.internal.table.ExactSums;
import io.binrank.internal.table.IndexSort;
import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The records, the sum of their weights and that of their squared weights, by cluster, table row and value. It also knows clusters
 * that have no cell. When it is sent as shards, all cells of a cluster go to one.
 */
@Internal
public final class ClusterCells implements MergeableState<ClusterCells> {
    /** The most cells that one shard may grow to. Only a single cluster can make it so large. */
    private static final int MOST_IN_A_SHARD = Limits.FILLED_CELLS / 2;

    /** A cluster within its survey stratum. With an empty label it stands for records that are each a cluster of their own. */
    public record Cluster(String stratum, String label) {
        boolean isRecords() {
            return label.isEmpty();
        }

        Cluster skeleton() {
            return new Cluster(stratum, Identifiers.skeleton(label));
        }

        /** A hash that clusters with look-alike names share, so that they meet in one block. */
        long hash() {
            return 0x100000001B3L * stratum.hashCode()
                    + Identifiers.skeleton(label).hashCode();
        }
    }

    /** A row of a table, either at its numbers or, unless the text is empty, at one interval label. */
    public record Row(String value, RowLabels labels, String text, NumberStyle style) implements Serializable {
        static Row ofNumbers(TableRow row) {
            return new Row(row.value(), row.labels(), "", NumberStyle.POINT);
        }

        Optional<IntervalText> interval() {
            return text.isEmpty() ? Optional.empty() : Optional.of(new IntervalText(value, labels.by(), text, style));
        }
    }

    final Dictionary<Cluster> clusters = new Dictionary<>();
    final Dictionary<Row> rows = new Dictionary<>();
    int size;
    int[] clusterOf = {};
    int[] rowOf = {};
    double[] numbers = {};
    double[] records = {};

    /** For cell i, the weights at 2i and their squares at 2i + 1. */
    final ExactSums weights = new ExactSums(0);

    /** For each cell, the sum of each replicate weight; null without any. */
    @Nullable
    ExactSums[] replicates = {};

    private long replicateSums;
    /** One more than the position of a cell, or 0 in a free slot. At most half are taken. */
    private int[] slots = {0, 0};

    /** The position of a cell, which is made if it is new. Cluster and row are given by their ids. */
    int cell(int cluster, int row, double number) {
        if (size == numbers.length) {
            grow();
        }
        int slot = slotOf(cluster, row, number);
        if (slots[slot] == 0) {
            clusterOf[size] = cluster;
            rowOf[size] = row;
            numbers[size] = number;
            slots[slot] = ++size;
        }
        return slots[slot] - 1;
    }

    /** Adds {@code times} copies of {@code count} records, whose summed weights and squared weights are one pair of {@code sums}. */
    void add(int cell, double count, ExactSums sums, int pair, double times) {
        records[cell] += count * times;
        weights.add(2 * cell, sums, 2 * pair, times);
        weights.add(2 * cell + 1, sums, 2 * pair + 1, times);
    }

    /** The sums of a cell's replicate weights, of which there are so many. */
    ExactSums replicatesOf(int cell, int count) {
        ExactSums sums = replicates[cell];
        if (sums == null) {
            replicateSums += count;
            if (replicateSums > Limits.REPLICATE_SUMS) {
                throw InputException.of(
                        "With %,d replicate weights, the tables are past the limit of %,d filled cells that this memory holds. Round the values with {derive}, use {cuts}, or give the run more memory.",
                        count, Limits.REPLICATE_SUMS / count);
            }
            sums = new ExactSums(count);
            replicates[cell] = sums;
        }
        return sums;
    }

    /** Adds other cells, with their clusters renamed by a function. */
    void addAll(ClusterCells other, UnaryOperator<Cluster> renamed) {
        int[] clusterIds = other.clusters.entries().stream()
                .map(renamed)
                .mapToInt(clusters::id)
                .toArray();
        int[] rowIds = other.rows.entries().stream().mapToInt(rows::id).toArray();
        for (int i = 0; i < other.size; i++) {
            int cell = cell(clusterIds[other.clusterOf[i]], rowIds[other.rowOf[i]], other.numbers[i]);
            add(cell, other.records[i], other.weights, i, 1);
            ExactSums more = other.replicates[i];
            for (int r = 0; more != null && r < more.size(); r++) {
                replicatesOf(cell, more.size()).add(r, more, r, 1);
            }
        }
    }

    @Override
    public void merge(ClusterCells other) {
        addAll(other, cluster -> cluster);
    }

    @Override
    public long size() {
        return (long) size + clusters.entries().size();
    }

    @Override
    public long bytes() {
        return 100L * size
                + 17 * replicateSums
                + 200L * clusters.entries().size()
                + 400L * rows.entries().size();
    }

    @Override
    public void write(ShardWriter out) {
        BitSet filled = new BitSet();
        int row = -1;
        for (int i : IndexSort.byKey(
                IntStream.range(0, size).toArray(),
                cell -> rowOf[cell],
                rows.entries().size())) {
            if (rowOf[i] != row) {
                row = rowOf[i];
                out.key(rows.entries().get(row));
            }
            Cluster cluster = clusters.entries().get(clusterOf[i]);
            filled.set(clusterOf[i]);
            if (cluster.isRecords()) {
                out.entry(cluster.hash() + Double.doubleToRawLongBits(numbers[i]));
            } else {
                out.entryWith(cluster.hash());
            }
            out.value(cluster.stratum);
            out.value(cluster.label);
            out.number(numbers[i]).number(records[i]);
            out.sum(weights, 2 * i);
            out.sum(weights, 2 * i + 1);
            ExactSums more = replicates[i];
            out.number(more == null ? 0 : more.size());
            for (int r = 0; more != null && r < more.size(); r++) {
                out.sum(more, r);
            }
        }
        out.endSection();
        for (int c = filled.nextClearBit(0); c < clusters.entries().size(); c = filled.nextClearBit(c + 1)) {
            out.key(clusters.entries().get(c))
                    .entryWith(clusters.entries().get(c).hash());
        }
        out.endSection();
    }

    @Override
    public void read(ShardReader in) {
        while (in.nextEntry()) {
            int row = rows.id(in.value(Row.class));
            do {
                int cell = cell(
                        clusters.id(new Cluster(in.value(String.class), in.value(String.class))), row, in.number());
                records[cell] += in.number();
                in.addSum(weights, 2 * cell);
                in.addSum(weights, 2 * cell + 1);
                for (int r = 0, count = (int) in.number(); r < count; r++) {
                    in.addSum(replicatesOf(cell, count), r);
                }
            } while (in.nextEntryOfKey());
            if (size > MOST_IN_A_SHARD) {
                throw SurveySample.tooManyCells();
            }
        }
        while (in.nextEntry()) {
            clusters.id(in.value(Cluster.class));
        }
    }

    private int slotOf(int cluster, int row, double number) {
        long bits = Double.doubleToRawLongBits(number);
        long hash = ((bits ^ (bits >>> 32)) + ((long) cluster << 24) + row) * 0x9E3779B97F4A7C15L;
        hash = (hash ^ (hash >>> 32)) * 0xBF58476D1CE4E5B9L;
        for (int slot = (int) (hash >>> Long.numberOfLeadingZeros(slots.length - 1L));
                ;
                slot = (slot + 1) & (slots.length - 1)) {
            int i = slots[slot] - 1;
            if (i < 0 || (numbers[i] == number && clusterOf[i] == cluster && rowOf[i] == row)) {
                return slot;
            }
        }
    }

    private void grow() {
        int capacity = Math.max(4, 2 * size);
        clusterOf = Arrays.copyOf(clusterOf, capacity);
        rowOf = Arrays.copyOf(rowOf, capacity);
        numbers = Arrays.copyOf(numbers, capacity);
        records = Arrays.copyOf(records, capacity);
        weights.resize(2 * capacity);
        replicates = Arrays.copyOf(replicates, capacity);
        slots = new int[2 * capacity];
        for (int i = 0; i < size; i++) {
            slots[slotOf(clusterOf[i], rowOf[i], numbers[i])] = i + 1;
        }
    }
}
