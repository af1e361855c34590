package io.binrank.internal.permutation.exact;

import io.binrank.internal.math.Vectors;
import io.binrank.internal.permutation.PermutationProblem;
import io.binrank.internal.permutation.statistic.ScoreStatistic;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/**
 * The network algorithm (Mehta and Patel 1983; docs/method.md, "The permutation distribution"). It builds the whole null distribution
 * level by level, merging partial tables whose groups have the same counts and sums of scores, and so needs a {@link ScoreLattice}.
 * Parallel parts could not merge, so it runs as one task, and only where its states fit in memory.
 */
final class NetworkAlgorithm {
    private static final double MAX_BYTES = 6e8;
    private static final double BYTES_OF_A_HASHED_STATE = 28;
    private static final double MAX_NODES = 1e6;
    private static final double STEPS_OF_AN_EDGE = 300;

    /** A node's states as columns, {@code sums[group][state]}, so that each of its many edges is a few tight loops. */
    private record Unpacked(long[][] sums, double[] masses) {}

    private final PermutationProblem problem;
    private final ScoreStatistic statistic;
    private final ScoreLattice lattice;
    private final NetworkLayers layout;
    private final int groups;

    /** A key holds the sums of all groups but the last, each in this many bits. */
    private final int[] bits;

    private final List<Map<Long, NetworkNode>> nodes = new ArrayList<>();
    private double steps;

    private NetworkAlgorithm(PermutationProblem problem, ScoreStatistic statistic, ScoreLattice lattice) {
        this.problem = problem;
        this.statistic = statistic;
        this.lattice = lattice;
        layout = new NetworkLayers(statistic, lattice);
        groups = layout.order.length;
        bits = new int[groups - 1];
    }

    /** The planned network, if the problem is of its kind, fits in memory and takes no more than this many steps. */
    static Optional<NetworkAlgorithm> of(PermutationProblem problem, double budget) {
        if (!(problem.statistic() instanceof ScoreStatistic statistic)) {
            return Optional.empty();
        }
        return ScoreLattice.of(statistic.scores())
                .map(lattice -> new NetworkAlgorithm(problem, statistic, lattice))
                .filter(network -> network.worthPlanning(budget) && network.plan(budget));
    }

    double steps() {
        return steps;
    }

    /** Rules out far too large problems by formula, since planning itself visits every edge. */
    private boolean worthPlanning(double budget) {
        double edges = 0;
        double seen = 0;
        double totalScore = 0;
        for (NetworkLayers.Layer layer : layout.layers) {
            double[] sizes = Vectors.toDoubles(layer.groups());
            double before = SearchSpace.splitCount(seen, sizes) / layout.symmetryCount(layer.groups());
            edges += before * (layer.last() ? 1 : SearchSpace.splitCount((double) layer.size(), sizes));
            totalScore += (double) layer.size() * (double) layer.score();
            if (Arrays.stream(sizes, 0, groups - 1).reduce(1, (a, b) -> a * (b + 1)) > 0x1p62) {
                return false;
            }
            seen = layer.last() ? 0 : seen + (double) layer.size();
        }
        return totalScore < 0x1p62 && edges * STEPS_OF_AN_EDGE < Math.min(4 * budget, 2e10);
    }

    /** Lays out the nodes, and estimates their states from their bounds. */
    private boolean plan(double budget) {
        NetworkNode root = new NetworkNode(new long[groups]);
        Arrays.fill(root.least, 0);
        root.incoming = 1;
        nodes.add(Map.of(0L, root));
        double allNodes = 0;
        for (NetworkLayers.Layer layer : layout.layers) {
            Map<Long, NetworkNode> next = new LinkedHashMap<>();
            double bytes = 0;
            for (NetworkNode parent : nodes.get(nodes.size() - 1).values()) {
                double states = estimatedStates(parent);
                double stepsOfAState = isDense(parent) ? 1.5 * parent.boxVolume() / states : 12.0 + 6 * groups;
                // Parents are freed as their children fill, so on average half of them are alive.
                bytes += bytes(parent) / 2;
                NetworkLayers.forEachSplit(layer, parent.counts, split -> {
                    link(layer, parent, split, next).incoming += states;
                    steps += STEPS_OF_AN_EDGE + states * stepsOfAState;
                });
                if (steps > budget || allNodes + next.size() > MAX_NODES) {
                    return false;
                }
            }
            // The last layer is turned into values, which are sorted.
            bytes += next.values().stream().mapToDouble(this::bytes).sum() * (layer.last() ? 2 : 1);
            if (bytes > MAX_BYTES) {
                return false;
            }
            allNodes += next.size();
            nodes.add(next);
        }
        NetworkNode end = terminalNode();
        steps += 200 * estimatedStates(end);
        // Interchangeable groups trade places as they are sorted, so each needs bits for the greatest sum of any.
        Arrays.setAll(
                bits, k -> Long.SIZE - Long.numberOfLeadingZeros(layout.greatestInterchangeable(end.greatest, k)));
        return Arrays.stream(bits).sum() < Long.SIZE - 1 && steps <= budget;
    }

    private NetworkNode link(NetworkLayers.Layer layer, NetworkNode parent, long[] split, Map<Long, NetworkNode> next) {
        long[] counts = countsAfter(parent, split);
        int[] source = layout.sort(counts);
        NetworkNode child = next.computeIfAbsent(
                NetworkNode.key(counts, layer.groups()),
                key -> new NetworkNode(layer.last() ? new long[groups] : counts));
        for (int k = 0; k < groups; k++) {
            long gain = split[source[k]] * layer.score();
            child.least[k] = Math.min(child.least[k], parent.least[source[k]] + gain);
            child.greatest[k] = Math.max(child.greatest[k], parent.greatest[source[k]] + gain);
        }
        return child;
    }

    /** The estimated number of states. The fixed total cuts off the corners of the bounding box, and symmetry folds the rest. */
    private double estimatedStates(NetworkNode node) {
        double filled = node.boxVolume() * (groups == 2 ? 1 : 1.9 / groups) / layout.symmetryCount(node.counts);
        return Math.max(1, Math.min(node.incoming, filled));
    }

    private boolean isDense(NetworkNode node) {
        return groups == 2 && node.boxVolume() <= 8 * node.incoming;
    }

    private double bytes(NetworkNode node) {
        return isDense(node) ? Double.BYTES * node.boxVolume() : BYTES_OF_A_HASHED_STATE * estimatedStates(node);
    }

    /** The statistic of every distinct vector of sums, with its probability. */
    PointMasses run() {
        statesOf(nodes.get(0).values().iterator().next()).add(0, 1);
        long total = 0;
        for (int i = 0; i < layout.layers.size(); i++) {
            NetworkLayers.Layer layer = layout.layers.get(i);
            Map<Long, NetworkNode> next = nodes.get(i + 1);

            List<NetworkNode> parents = new ArrayList<>(nodes.get(i).values());
            if (groups == 2) {
                Collections.reverse(parents);
            }
            for (NetworkNode parent : parents) {
                if (groups == 2) {
                    pushTwoGroups(layer, parent, next);
                } else {
                    Unpacked unpacked = unpack(statesOf(parent), total);
                    NetworkLayers.forEachSplit(
                            layer, parent.counts, split -> push(layer, parent, unpacked, split, next));
                }
                parent.states = null;
            }
            total += layer.size() * layer.score();
        }
        return statisticValues(total);
    }

    /**
     * Parents come fullest first, and the split that gives the first group nothing comes last. Its child is then still
     * empty, and takes over the parent's array without a pass over it.
     */
    private void pushTwoGroups(NetworkLayers.Layer layer, NetworkNode parent, Map<Long, NetworkNode> next) {
        Deque<long[]> splits = new ArrayDeque<>();
        NetworkLayers.forEachSplit(layer, parent.counts, split -> splits.push(split.clone()));
        StateProbabilities from = statesOf(parent);
        for (long[] split : splits) {
            NetworkNode child =
                    Objects.requireNonNull(next.get(NetworkNode.key(countsAfter(parent, split), layer.groups())));
            double probability = NetworkLayers.probability(layer, parent.counts, split);
            if (split[0] == 0
                    && child.states == null
                    && isDense(child)
                    && from.reuseInPlace(child.least[0], child.greatest[0], probability)) {
                child.states = from;
            } else {
                statesOf(child).addShifted(from, split[0] * layer.score(), probability);
            }
        }
    }

    private void push(
            NetworkLayers.Layer layer, NetworkNode parent, Unpacked from, long[] split, Map<Long, NetworkNode> next) {
        long[] counts = countsAfter(parent, split);
        int[] source = layout.sort(counts);

        StateProbabilities to = statesOf(Objects.requireNonNull(next.get(NetworkNode.key(counts, layer.groups()))));
        double probability = NetworkLayers.probability(layer, parent.counts, split);

        long[][] sums = new long[groups][];
        for (int k = 0; k < groups; k++) {
            sums[k] = plus(from.sums[source[k]], split[source[k]] * layer.score());
            for (int at = k; layout.likePrevious[at] && counts[at] == counts[at - 1]; at--) {
                putInOrder(sums[at - 1], sums[at]);
            }
        }
        long[] keys = sums[0];
        for (int k = 1; k < bits.length; k++) {
            for (int i = 0; i < keys.length; i++) {
                keys[i] = keys[i] << bits[k] | sums[k][i];
            }
        }
        for (int i = 0; i < keys.length; i++) {
            to.add(keys[i], from.masses[i] * probability);
        }
    }

    private static long[] plus(long[] values, long gain) {
        long[] result = new long[values.length];
        for (int i = 0; i < values.length; i++) {
            result[i] = values[i] + gain;
        }
        return result;
    }

    private static void putInOrder(long[] lower, long[] higher) {
        for (int i = 0; i < lower.length; i++) {
            long swap = (higher[i] - lower[i]) & ((higher[i] - lower[i]) >> 63);
            lower[i] += swap;
            higher[i] -= swap;
        }
    }

    /** Measures each vector of sums from the observed one, so that the observed table ties with itself exactly. */
    private PointMasses statisticValues(long total) {
        double[] observed = statistic.sums(problem.tables().cells());
        long[] observedMultiples = new long[groups];
        int cell = 0;
        for (long[] stratum : lattice.multiples()) {
            for (long score : stratum) {
                for (int k = 0; k < groups; k++) {
                    observedMultiples[k] += score * (long) problem.tables().cells()[cell++];
                }
            }
        }
        Unpacked states = unpack(statesOf(terminalNode()), total);
        terminalNode().states = null;
        PointMasses masses = new PointMasses();
        double[] sums = new double[groups];
        for (int i = 0; i < states.masses.length; i++) {
            for (int k = 0; k < groups; k++) {
                int group = layout.order[k];
                sums[group] =
                        observed[group] + lattice.unit() * (double) (states.sums[k][i] - observedMultiples[group]);
            }
            masses.add(statistic.form().of(sums), states.masses[i]);
        }
        return masses;
    }

    private Unpacked unpack(StateProbabilities states, long total) {
        int[] slots = states.filledSlots();
        Unpacked unpacked = new Unpacked(new long[groups][slots.length], new double[slots.length]);
        for (int i = 0; i < slots.length; i++) {
            long key = states.key(slots[i]);
            long rest = total;
            for (int k = bits.length - 1; k >= 0; k--) {
                unpacked.sums[k][i] = key & ((1L << bits[k]) - 1);
                rest -= unpacked.sums[k][i];
                key >>>= bits[k];
            }
            unpacked.sums[bits.length][i] = rest;
            unpacked.masses[i] = states.mass(slots[i]);
        }
        return unpacked;
    }

    private StateProbabilities statesOf(NetworkNode node) {
        StateProbabilities states = node.states;
        if (states == null) {
            states = isDense(node)
                    ? StateProbabilities.dense(node.least[0], node.greatest[0])
                    : StateProbabilities.hashed(1.5 * estimatedStates(node));
            node.states = states;
        }
        return states;
    }

    private NetworkNode terminalNode() {
        return nodes.get(nodes.size() - 1).values().iterator().next();
    }

    private long[] countsAfter(NetworkNode parent, long[] split) {
        long[] counts = new long[groups];
        Arrays.setAll(counts, k -> parent.counts[k] + split[k]);
        return counts;
    }
}
