package io.binrank.internal.aggregate.model;

import static java.util.Objects.requireNonNull;

import io.binrank.Internal;
import io.binrank.internal.table.IndexSort;
import io.binrank.internal.table.model.PatternBlock;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Turns a state's rows into blocks: it replaces hashes by positions, and sorts the rows by their content. It is sent to executors.
 *
 * @param heads by the hash of a head, where its rows belong
 * @param levels for each factor, the position of each level by its hash
 */
@Internal
public record PatternCoder(Map<Long, Place> heads, List<Codes> levels, int analyses) implements Serializable {
    /** A block has this many rows, or more if a cluster goes on. */
    private static final int BLOCK = 4_096;

    /** The positions of some hashes, in a table with linear probing that is so sparse that the first slot nearly always has them. */
    record Codes(long[] hashes, int[] positions) implements Serializable {
        static Codes among(long[] all) {
            int size = Integer.highestOneBit(64 * all.length + 1);
            Codes codes = new Codes(new long[size], new int[size]);
            for (int j = 0; j < all.length; j++) {
                int slot = codes.slotOf(all[j], 0);
                codes.hashes[slot] = all[j];
                codes.positions[slot] = j;
            }
            return codes;
        }

        int of(long hash) {
            return positions[slotOf(hash, hash)];
        }

        private int slotOf(long hash, long sought) {
            int slot = (int) hash & (hashes.length - 1);
            while (hashes[slot] != sought) {
                slot = (slot + 1) & (hashes.length - 1);
            }
            return slot;
        }
    }

    /** The analysis and the survey stratum of a head, with its values in ascending order and the outcome of each. */
    record Place(int analysis, int surveyStratum, double[] values, int[] outcomes) implements Serializable {}

    /**
     * The blocks of each analysis.
     *
     * @param byUnit whether the cells are a part of all, so that no block may span two {@link PatternCells#unit units}
     * @param only the one analysis that is wanted, or -1 for all
     */
    public List<List<PatternBlock>> blocks(PatternCells cells, boolean byUnit, int only) {
        Place[] places = new Place[cells.size];
        int[] outcomes = new int[cells.size];
        IntStream.range(0, cells.size).parallel().forEach(row -> {
            places[row] = requireNonNull(heads.get(cells.word(row, PatternCells.HEAD)));
            outcomes[row] = places[row]
                    .outcomes[
                    Arrays.binarySearch(
                            places[row].values, Double.longBitsToDouble(cells.word(row, PatternCells.VALUE)))];
        });
        int[] parts = parts(cells, byUnit);
        int[] byPart = sorted(byOutcomeAndHash(cells, outcomes), parts);
        int[] order = analyses == 1 ? byPart : IndexSort.byKey(byPart, row -> places[row].analysis, analyses);
        List<int[]> ranges = new ArrayList<>();
        for (int from = 0, to = 1; to <= order.length; to++) {
            if (to == order.length
                    || (analyses > 1 && places[order[to]].analysis != places[order[from]].analysis)
                    || (byUnit && cells.unit(order[to]) != cells.unit(order[from]))
                    || (to - from >= BLOCK
                            && (cells.word(0, PatternCells.CLUSTER) == 0
                                    || parts[order[to]] != parts[order[to - 1]]))) {
                ranges.add(Arrays.copyOfRange(order, from, to));
                from = to;
            }
        }
        Map<Integer, List<PatternBlock>> blocks = ranges.parallelStream()
                .filter(rows -> only < 0 || places[rows[0]].analysis == only)
                .collect(Collectors.groupingBy(
                        rows -> places[rows[0]].analysis,
                        Collectors.mapping(rows -> block(cells, rows, places, outcomes), Collectors.toList())));
        return IntStream.range(0, analyses)
                .mapToObj(analysis -> blocks.getOrDefault(analysis, List.of()))
                .toList();
    }

    /** For each row, the rank of its cluster if clusters are named, and otherwise any unit. Clusters of one unit have neighbouring ranks. */
    private static int[] parts(PatternCells cells, boolean byUnit) {
        int[] parts = new int[cells.size];
        if (cells.size > 0 && cells.word(0, PatternCells.CLUSTER) != 0) {
            long[] clusters = IntStream.range(0, cells.size)
                    .mapToLong(row -> cells.word(row, PatternCells.CLUSTER))
                    .sorted()
                    .toArray();
            Arrays.setAll(parts, row -> Arrays.binarySearch(clusters, cells.word(row, PatternCells.CLUSTER)));
        } else if (byUnit) {
            Arrays.setAll(parts, cells::unit);
        }
        return parts;
    }

    private static int[] sorted(int[] order, int[] keys) {
        int most = Arrays.stream(keys).max().orElse(0);
        return most == 0 ? order : IndexSort.byKey(order, row -> keys[row], most + 1);
    }

    /** The rows in the order of their outcomes, and then of their hashes. Each is sorted as one word, whose middle has as much of the hash as fits. */
    private static int[] byOutcomeAndHash(PatternCells cells, int[] outcomes) {
        int rowBits = Integer.SIZE - Integer.numberOfLeadingZeros(cells.size);
        int outcomeBits = 1
                + Integer.SIZE
                - Integer.numberOfLeadingZeros(Arrays.stream(outcomes).max().orElse(0));
        long[] keys = new long[cells.size];
        Arrays.setAll(
                keys,
                row -> (long) outcomes[row] << (Long.SIZE - outcomeBits)
                        | (cells.word(row, PatternCells.HASH) ^ Long.MIN_VALUE) >>> (outcomeBits + rowBits) << rowBits
                        | row);
        Arrays.parallelSort(keys);
        int[] order = new int[keys.length];
        for (int next = 0; next < keys.length; next++) {
            int row = (int) (keys[next] & ((1L << rowBits) - 1));
            int at = next;
            for (;
                    at > 0
                            && keys[at - 1] >>> rowBits == keys[next] >>> rowBits
                            && cells.word(order[at - 1], PatternCells.HASH) > cells.word(row, PatternCells.HASH);
                    at--) {
                order[at] = order[at - 1];
            }
            order[at] = row;
        }
        return order;
    }

    private PatternBlock block(PatternCells cells, int[] rows, Place[] places, int[] outcomes) {
        int width = cells.width - PatternCells.VALUE - 1;
        PatternBlock block =
                new PatternBlock(rows.length, width, 1 + cells.depth, cells.word(0, PatternCells.CLUSTER) != 0);
        // The rows lie far apart. Short loops that fetch one thing of each let their cache misses overlap.
        Arrays.setAll(block.outcomes, i -> outcomes[rows[i]]);
        Arrays.setAll(block.surveyStrata, i -> places[rows[i]].surveyStratum);
        Arrays.setAll(block.clusters, i -> cells.word(rows[i], PatternCells.CLUSTER));
        for (int i = 0; i < rows.length; i++) {
            block.setAmount(i, PatternBlock.RECORDS, cells.records[rows[i]]);
        }
        for (int i = 0; i < rows.length * cells.depth; i++) {
            block.setAmount(
                    i / cells.depth,
                    PatternBlock.WEIGHT + i % cells.depth,
                    cells.weights.value(rows[i / cells.depth] * cells.depth + i % cells.depth));
        }
        long[] words = new long[rows.length];
        for (int v = 0; v < width; v++) {
            fetch(cells, rows, PatternCells.VALUE + 1 + v, words);
            decode(words, v < width - levels.size() ? null : levels.get(v - width + levels.size()), block, v);
        }
        return block;
    }

    private static void fetch(PatternCells cells, int[] rows, int position, long[] words) {
        for (int i = 0; i < rows.length; i++) {
            words[i] = cells.word(rows[i], position);
        }
    }

    private static void decode(long[] words, @Nullable Codes codes, PatternBlock block, int variable) {
        for (int i = 0; i < words.length; i++) {
            block.variables[i * block.width + variable] =
                    codes == null ? Double.longBitsToDouble(words[i]) : codes.of(words[i]);
        }
    }
}
