package io.binrank.internal.inference.paired;

import io.binrank.internal.math.Binomials;
import io.binrank.internal.math.Vectors;
import io.binrank.internal.math.Whitening;
import io.binrank.internal.permutation.exact.Convolution;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import org.apache.commons.numbers.combinatorics.Factorial;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.ArraySampler;
import org.jspecify.annotations.Nullable;

/**
 * The null distribution of a sum of quadratic forms in sums of scores, when each record's scores are permuted among its
 * responses (Sen 1983, section 5; docs/method.md, "The other procedures").
 *
 * @param size the length of a sum of scores
 */
record WithinRecordPermutations(List<Part> parts, int size, double observed) implements IndependentSum {
    private static final int MAX_ENUMERATED = 8;
    private static final int MAX_STATES = 1_000_000;
    private static final double STEPS_PER_STATE = 150;
    private static final double STEPS_PER_ORDER = 1_000;

    /** One quadratic form, and the records that go into it. */
    record Part(Whitening form, List<Pattern> patterns) implements Serializable {}

    /** The number of records that have these scores, in any order, in the subset of responses that starts at an offset. The scores ascend. */
    record Pattern(int offset, double[] scores, long count) implements Serializable {
        Pattern plus(Pattern same) {
            return new Pattern(offset, scores, count + same.count);
        }

        Pattern times(double weight) {
            return new Pattern(offset, Vectors.scaled(scores, weight), count);
        }

        /** The work of one multinomial draw over the orders, in place of shuffling each. */
        double multinomialSteps() {
            return scores.length > MAX_ENUMERATED
                    ? Double.POSITIVE_INFINITY
                    : STEPS_PER_ORDER * Factorial.doubleValue(scores.length);
        }

        double shuffleSteps() {
            return 5.0 * scores.length * (double) count;
        }

        /** The different orders of the scores, which are equally likely. */
        List<double[]> orders() {
            List<double[]> orders = new ArrayList<>();
            double[] order = scores.clone();
            while (true) {
                orders.add(order.clone());
                int pivot = order.length - 2;
                while (pivot >= 0 && order[pivot] >= order[pivot + 1]) {
                    pivot--;
                }
                if (pivot < 0) {
                    return orders;
                }
                int next = order.length - 1;
                while (order[next] <= order[pivot]) {
                    next--;
                }
                double moved = order[pivot];
                order[pivot] = order[next];
                order[next] = moved;
                Arrays.sort(order, pivot + 1, order.length);
            }
        }

        void addTo(double[] sum, double[] order, double times) {
            for (int j = 0; j < order.length; j++) {
                sum[offset + j] += times * order[j];
            }
        }
    }

    @Override
    public double stepsPerDraw() {
        ToDoubleFunction<Pattern> steps = pattern -> 15 + Math.min(pattern.multinomialSteps(), pattern.shuffleSteps());
        return parts.stream()
                .mapToDouble(part ->
                        20.0 * size + part.patterns.stream().mapToDouble(steps).sum())
                .sum();
    }

    @Override
    public double draw(UniformRandomProvider random) {
        double statistic = 0;
        for (Part part : parts) {
            double[] sum = new double[size];
            for (Pattern pattern : part.patterns) {
                if (pattern.multinomialSteps() < pattern.shuffleSteps()) {
                    List<double[]> orders = pattern.orders();
                    long left = pattern.count;
                    for (int i = 0; i < orders.size(); i++) {
                        long drawn = Binomials.draw(random, left, 1.0 / (orders.size() - i));
                        pattern.addTo(sum, orders.get(i), (double) drawn);
                        left -= drawn;
                    }
                } else {
                    double[] order = pattern.scores.clone();
                    for (long record = 0; record < pattern.count; record++) {
                        pattern.addTo(sum, ArraySampler.shuffle(random, order), 1);
                    }
                }
            }
            statistic += part.form.quadraticForm(sum);
        }
        return statistic;
    }

    @Override
    public boolean convolve(Convolution sum, double budget) {
        return parts.stream()
                .allMatch(part -> distribution(part, budget / parts.size())
                        .filter(distribution -> sum.add(distribution, 0))
                        .isPresent());
    }

    /** A sum of scores. Sums that differ by rounding alone are nearly always one state, and it does no harm if they are not. */
    private record State(double[] sum, double unit) {
        @Override
        public boolean equals(@Nullable Object other) {
            for (int j = 0; other instanceof State state && j <= sum.length; j++) {
                if (j == sum.length || rounded(j) != state.rounded(j)) {
                    return j == sum.length;
                }
            }
            return false;
        }

        @Override
        public int hashCode() {
            long hash = 0;
            for (int j = 0; j < sum.length; j++) {
                hash = (hash + rounded(j)) * 0x9E3779B97F4A7C15L;
            }
            return (int) (hash >>> 32);
        }

        private long rounded(int j) {
            return Math.round(sum[j] / unit);
        }
    }

    private Optional<Convolution.Pmf> distribution(Part part, double budget) {
        double left = part.patterns.stream().mapToDouble(Pattern::count).sum();
        double range = part.patterns.stream()
                .mapToDouble(pattern -> -pattern.scores[0] * (double) pattern.count)
                .sum();
        double unit = 1e-12 * range + Double.MIN_NORMAL;
        double steps = 0;
        Map<State, Double> states = new LinkedHashMap<>(Map.of(new State(new double[size], unit), 1.0));
        for (Pattern pattern : part.patterns) {
            if (pattern.scores.length > MAX_ENUMERATED) {
                return Optional.empty();
            }
            List<double[]> orders = pattern.orders();
            for (long record = 0; record < pattern.count; record++) {
                double work = STEPS_PER_STATE * states.size() * orders.size();
                if (steps + work * left-- > budget) {
                    return Optional.empty();
                }
                steps += work;
                Map<State, Double> next = new LinkedHashMap<>();
                for (Map.Entry<State, Double> state : states.entrySet()) {
                    for (double[] order : orders) {
                        double[] sum = state.getKey().sum.clone();
                        pattern.addTo(sum, order, 1);
                        next.merge(new State(sum, unit), state.getValue() / orders.size(), Double::sum);
                    }
                    if (next.size() > MAX_STATES) {
                        return Optional.empty();
                    }
                }
                states = next;
            }
        }
        return Optional.of(Convolution.Pmf.sorted(
                states.keySet().stream()
                        .mapToDouble(state -> part.form.quadraticForm(state.sum))
                        .toArray(),
                states.values().stream().mapToDouble(Double::doubleValue).toArray()));
    }
}
