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

/**
 * Turns a state's rows into blocks: it replaces hashes by positions, and sorts the rows by their content. It is sent to executors.
 *
 * @param heads by the hash of a head, where its rows belong
 * @param levels for each factor, the position of each level by its hash
 */
@Internal
public record PatternCoder(Map<Long, Place> heads, List<Map<Long, Integer>> levels, int analyses)
        implements Serializable {
    /** A block has this many rows, or more if a cluster goes on. */
    private static final int BLOCK = 4_096;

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
        int[] order = byHash(cells);
        order = sorted(sorted(order, outcomes), parts);
        order = analyses == 1 ? order : IndexSort.byKey(order, row -> places[row].analysis, analyses);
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

    /** The rows in the order of their hashes. A counting sort by the leading bits leaves few to put in order by insertion. */
    private static int[] byHash(PatternCells cells) {
        int bits = Integer.SIZE - Integer.numberOfLeadingZeros(cells.size | 1);
        int[] leading = new int[cells.size];
        Arrays.setAll(leading, row ->
                (int) ((cells.word(row, PatternCells.HASH) ^ Long.MIN_VALUE) >>> (Long.SIZE - bits)));
        int[] order = sorted(IntStream.range(0, cells.size).toArray(), leading);
        for (int next = 1; next < order.length; next++) {
            int row = order[next];
            int at = next;
            for (;
                    at > 0
                            && leading[order[at - 1]] == leading[row]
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
        int numbers = width - levels.size();
        PatternBlock block =
                new PatternBlock(rows.length, width, 1 + cells.depth, cells.word(0, PatternCells.CLUSTER) != 0);
        for (int i = 0; i < rows.length; i++) {
            int row = rows[i];
            block.outcomes[i] = outcomes[row];
            block.setAmount(i, PatternBlock.RECORDS, cells.records[row]);
            for (int v = 0; v < width; v++) {
                long word = cells.word(row, PatternCells.VALUE + 1 + v);
                block.variables[i * width + v] = v < numbers
                        ? Double.longBitsToDouble(word)
                        : requireNonNull(levels.get(v - numbers).get(word));
            }
            for (int sum = 0; sum < cells.depth; sum++) {
                block.setAmount(i, PatternBlock.WEIGHT + sum, cells.weights.value(row * cells.depth + sum));
            }
            if (cells.depth > 0) {
                block.surveyStrata[i] = places[row].surveyStratum;
            }
            if (block.clusters.length > 0) {
                block.clusters[i] = cells.word(row, PatternCells.CLUSTER);
            }
        }
        return block;
    }
}
