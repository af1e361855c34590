package io.binrank.internal.permutation.exact;

import io.binrank.internal.math.Vectors;
import io.binrank.internal.permutation.PermutationProblem;
import io.binrank.internal.permutation.ScoreStatistic;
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
 * Builds the whole distribution level by level, merging partial tables whose groups have the same counts and sums of
 * scores (Mehta and Patel 1983). It needs scores on a {@link Lattice}. Its gain lies in the merging, which parts would
 * lose, so it runs as one piece, and is planned only where its states fit in memory.
 */
final class Network {
    private static final double MOST_BYTES = 6e8;
    private static final double BYTES_OF_A_HASHED_STATE = 28;
    private static final double MOST_NODES = 1e6;
    private static final double STEPS_OF_AN_EDGE = 300;

    /** A node's states as columns, {@code sums[group][state]}, so that each of its many edges is a few tight loops. */
    private record Unpacked(long[][] sums, double[] masses) {}

    private final PermutationProblem problem;
    private final ScoreStatistic statistic;
    private final Lattice lattice;
    private final Layers shape;
    private final int groups;

    /** A key holds the sums of all groups but the last, each in so many bits. */
    private final int[] bits;

    private final List<Map<Long, Node>> nodes = new ArrayList<>();
    private double steps;

    private Network(PermutationProblem problem, ScoreStatistic statistic, Lattice lattice) {
        this.problem = problem;
        this.statistic = statistic;
        this.lattice = lattice;
        shape = new Layers(statistic, lattice);
        groups = shape.order.length;
        bits = new int[groups - 1];
    }

    /** The planned network, if the problem is of its kind, fits in memory and takes no more than so many steps. */
    static Optional<Network> of(PermutationProblem problem, double budget) {
        if (!(problem.statistic() instanceof ScoreStatistic statistic)) {
            return Optional.empty();
        }
        return Lattice.of(statistic.scores())
                .map(lattice -> new Network(problem, statistic, lattice))
                .filter(network -> network.worthPlanning(budget) && network.plan(budget));
    }

    double steps() {
        return steps;
    }

    /** Rules out hopeless problems by formula, since planning itself visits every edge. */
    private boolean worthPlanning(double budget) {
        double edges = 0;
        double seen = 0;
        double totalScore = 0;
        for (Layers.Layer layer : shape.layers) {
            double[] sizes = Vectors.doubles(layer.groups());
            double before = Counting.splits(seen, sizes) / shape.symmetry(layer.groups());
            edges += before * (layer.last() ? 1 : Counting.splits((double) layer.size(), sizes));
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
        Node root = new Node(new long[groups]);
        Arrays.fill(root.least, 0);
        root.incoming = 1;
        nodes.add(Map.of(0L, root));
        double allNodes = 0;
        for (Layers.Layer layer : shape.layers) {
            Map<Long, Node> next = new LinkedHashMap<>();
            double bytes = 0;
            for (Node parent : nodes.get(nodes.size() - 1).values()) {
                double states = states(parent);
                double stepsOfAState = isDense(parent) ? 1.5 * parent.box() / states : 12.0 + 6 * groups;
                // Parents are freed as their children fill, so on average half of them are alive.
                bytes += bytes(parent) / 2;
                Layers.eachSplit(layer, parent.counts, split -> {
                    link(layer, parent, split, next).incoming += states;
                    steps += STEPS_OF_AN_EDGE + states * stepsOfAState;
                });
                if (steps > budget || allNodes + next.size() > MOST_NODES) {
                    return false;
                }
            }
            // The last layer is turned into values, which are sorted.
            bytes += next.values().stream().mapToDouble(this::bytes).sum() * (layer.last() ? 2 : 1);
            if (bytes > MOST_BYTES) {
                return false;
            }
            allNodes += next.size();
            nodes.add(next);
        }
        Node end = end();
        steps += 200 * states(end);
        // Interchangeable groups trade places as they are sorted, so each needs room for the greatest sum of any of
        // them.
        Arrays.setAll(bits, k -> Long.SIZE - Long.numberOfLeadingZeros(shape.greatestAmongTwins(end.greatest, k)));
        return Arrays.stream(bits).sum() < Long.SIZE - 1 && steps <= budget;
    }

    private Node link(Layers.Layer layer, Node parent, long[] split, Map<Long, Node> next) {
        long[] counts = countsAfter(parent, split);
        int[] source = shape.sort(counts);
        Node child = next.computeIfAbsent(
                Node.key(counts, layer.groups()), key -> new Node(layer.last() ? new long[groups] : counts));
        for (int k = 0; k < groups; k++) {
            long gain = split[source[k]] * layer.score();
            child.least[k] = Math.min(child.least[k], parent.least[source[k]] + gain);
            child.greatest[k] = Math.max(child.greatest[k], parent.greatest[source[k]] + gain);
        }
        return child;
    }

    /** The fixed total cuts off the corners of the box, and symmetry folds the rest. */
    private double states(Node node) {
        double filled = node.box() * (groups == 2 ? 1 : 1.9 / groups) / shape.symmetry(node.counts);
        return Math.max(1, Math.min(node.incoming, filled));
    }

    private boolean isDense(Node node) {
        return groups == 2 && node.box() <= 8 * node.incoming;
    }

    private double bytes(Node node) {
        return isDense(node) ? Double.BYTES * node.box() : BYTES_OF_A_HASHED_STATE * states(node);
    }

    /** The statistic of every distinct vector of sums, with its probability. */
    Atoms run() {
        statesOf(nodes.get(0).values().iterator().next()).add(0, 1);
        long total = 0;
        for (int i = 0; i < shape.layers.size(); i++) {
            Layers.Layer layer = shape.layers.get(i);
            Map<Long, Node> next = nodes.get(i + 1);

            List<Node> parents = new ArrayList<>(nodes.get(i).values());
            if (groups == 2) {
                Collections.reverse(parents);
            }
            for (Node parent : parents) {
                if (groups == 2) {
                    pushTwoGroups(layer, parent, next);
                } else {
                    Unpacked unpacked = unpack(statesOf(parent), total);
                    Layers.eachSplit(layer, parent.counts, split -> push(layer, parent, unpacked, split, next));
                }
                parent.states = null;
            }
            total += layer.size() * layer.score();
        }
        return values(total);
    }

    /**
     * Parents come fullest first, and the split that gives the first group nothing comes last. Its child is then still
     * empty, and takes over the parent's array without a pass over it.
     */
    private void pushTwoGroups(Layers.Layer layer, Node parent, Map<Long, Node> next) {
        Deque<long[]> splits = new ArrayDeque<>();
        Layers.eachSplit(layer, parent.counts, split -> splits.push(split.clone()));
        States from = statesOf(parent);
        for (long[] split : splits) {
            Node child = Objects.requireNonNull(next.get(Node.key(countsAfter(parent, split), layer.groups())));
            double probability = Layers.probability(layer, parent.counts, split);
            if (split[0] == 0
                    && child.states == null
                    && isDense(child)
                    && from.carryOver(child.least[0], child.greatest[0], probability)) {
                child.states = from;
            } else {
                statesOf(child).addShifted(from, split[0] * layer.score(), probability);
            }
        }
    }

    private void push(Layers.Layer layer, Node parent, Unpacked from, long[] split, Map<Long, Node> next) {
        long[] counts = countsAfter(parent, split);
        int[] source = shape.sort(counts);

        States to = statesOf(Objects.requireNonNull(next.get(Node.key(counts, layer.groups()))));
        double probability = Layers.probability(layer, parent.counts, split);

        long[][] sums = new long[groups][];
        for (int k = 0; k < groups; k++) {
            sums[k] = plus(from.sums[source[k]], split[source[k]] * layer.score());
            for (int at = k; shape.twin[at] && counts[at] == counts[at - 1]; at--) {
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
    private Atoms values(long total) {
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
        Unpacked states = unpack(statesOf(end()), total);
        end().states = null;
        Atoms atoms = new Atoms();
        double[] sums = new double[groups];
        for (int i = 0; i < states.masses.length; i++) {
            for (int k = 0; k < groups; k++) {
                int group = shape.order[k];
                sums[group] =
                        observed[group] + lattice.unit() * (double) (states.sums[k][i] - observedMultiples[group]);
            }
            atoms.add(statistic.form().of(sums), states.masses[i]);
        }
        return atoms;
    }

    private Unpacked unpack(States states, long total) {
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

    private States statesOf(Node node) {
        States states = node.states;
        if (states == null) {
            states = isDense(node) ? States.dense(node.least[0], node.greatest[0]) : States.hashed(1.5 * states(node));
            node.states = states;
        }
        return states;
    }

    private Node end() {
        return nodes.get(nodes.size() - 1).values().iterator().next();
    }

    private long[] countsAfter(Node parent, long[] split) {
        long[] counts = new long[groups];
        Arrays.setAll(counts, k -> parent.counts[k] + split[k]);
        return counts;
    }
}
