package io.binrank.internal.inference.survey;

import io.binrank.internal.inference.interval.Turnbull;
import io.binrank.internal.math.Matrices;
import io.binrank.internal.math.Vectors;
import io.binrank.internal.table.Interval;
import io.binrank.internal.table.survey.WeightedTable;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Some groups of a weighted table, which are scored among themselves. They are known by their positions in that choice. */
final class WeightedGroups {
    private final WeightedTable table;
    private final int[] groups;
    private final double[][] sizes;
    private final double[][] levelWeights;
    private final Map<Integer, Turnbull> fits = new HashMap<>();

    /** All groups. */
    WeightedGroups(WeightedTable table) {
        this(table, IntStream.range(0, table.groupCount()).toArray());
    }

    WeightedGroups(WeightedTable table, int[] groups) {
        this.table = table;
        this.groups = groups;
        sizes = Matrices.ofRows(
                strata(), s -> Vectors.of(size(), k -> table.strata().get(s).weightOf(groups[k])));
        levelWeights = Matrices.ofRows(
                strata(),
                s -> IntStream.range(1, size())
                        .mapToObj(k -> weights(s, k))
                        .reduce(weights(s, 0), (sum, more) -> Vectors.plus(sum, 1, more)));
    }

    WeightedTable table() {
        return table;
    }

    int size() {
        return groups.length;
    }

    int strata() {
        return table.strata().size();
    }

    /** For each group of the table, its position here, or -1. */
    int[] positions() {
        int[] positions = new int[table.groupCount()];
        Arrays.fill(positions, -1);
        IntStream.range(0, size()).forEach(k -> positions[groups[k]] = k);
        return positions;
    }

    /** A group's weight at each level of a stratum. */
    double[] weights(int stratum, int group) {
        return table.strata().get(stratum).weights()[groups[group]];
    }

    /** The weight of these groups at each level of a stratum. */
    double[] levelWeights(int stratum) {
        return levelWeights[stratum];
    }

    /** The weight of each group in a stratum. */
    double[] sizes(int stratum) {
        return sizes[stratum];
    }

    /** The share of each group in a stratum; all 0 if it has none of them. */
    double[] shares(int stratum) {
        double total = Arrays.stream(sizes[stratum]).sum();
        return Vectors.of(size(), k -> total > 0 ? sizes[stratum][k] / total : 0);
    }

    /** The weight of a group in all strata. */
    double weight(int group) {
        return Vectors.sum(strata(), s -> sizes[s][group]);
    }

    /** Whether every group has some weight, and no cell a negative one. A replicate may fail this. */
    boolean hasPositiveWeights() {
        return IntStream.range(0, size())
                .allMatch(k -> weight(k) > 0
                        && IntStream.range(0, strata())
                                .allMatch(s -> Arrays.stream(weights(s, k)).allMatch(weight -> weight >= 0)));
    }

    /** The number of independent records of equal weight that would be as precise as a group's (Kish 1965). */
    double effectiveSize(int group) {
        return Math.pow(weight(group), 2) / table.squaredWeights()[groups[group]];
    }

    /** Whether a stratum has two groups, and two values that are told apart. */
    boolean isInformative(int stratum) {
        return Arrays.stream(sizes[stratum]).filter(size -> size > 0).count() > 1
                && (table.records().overlaps()
                        ? fit(stratum).distribution().masses().length > 1
                        : Arrays.stream(levelWeights[stratum])
                                        .filter(weight -> weight > 0)
                                        .limit(2)
                                        .count()
                                > 1);
    }

    /** The positions of the levels of a stratum that hold any of these groups. */
    int[] filled(int stratum) {
        return IntStream.range(0, levelWeights[stratum].length)
                .filter(j -> levelWeights[stratum][j] > 0)
                .toArray();
    }

    /** The distribution in a stratum, from each filled level's share of the weight. */
    Turnbull fit(int stratum) {
        return fits.computeIfAbsent(stratum, unused -> {
            int[] levels = table.strata().get(stratum).levels();
            return Turnbull.fit(
                    Arrays.stream(filled(stratum))
                            .mapToObj(j -> table.records().overlaps()
                                    ? table.intervals().get(levels[j])
                                    : Interval.point(j))
                            .toList(),
                    filledShares(stratum, levelWeights[stratum]));
        });
    }

    /** Some weights at the filled levels, as shares of the stratum's. */
    double[] filledShares(int stratum, double[] weights) {
        double total = Arrays.stream(sizes[stratum]).sum();
        return Arrays.stream(filled(stratum))
                .mapToDouble(j -> weights[j] / total)
                .toArray();
    }

    /** A, the weighted sum of squares and products of the groups' indicators about their means in each stratum. */
    double[][] information() {
        double[][] information = new double[size()][size()];
        for (int s = 0; s < strata(); s++) {
            double[] shares = shares(s);
            for (int k = 0; k < size(); k++) {
                for (int l = 0; l < k && shares[k] > 0; l++) {
                    double both = sizes[s][k] * shares[l];
                    information[k][l] -= both;
                    information[l][k] -= both;
                    information[k][k] += both;
                    information[l][l] += both;
                }
            }
        }
        return information;
    }

    /** The covariance that the groups' sums would have if the records were independent, with scores of unit variance. */
    double[][] independentCovariance() {
        double[][] covariance = new double[size()][size()];
        for (int s = 0; s < strata(); s++) {
            double[] shares = shares(s);
            double[] squares = squaredWeights(s);
            double all = Arrays.stream(squares).sum();
            for (int k = 0; k < size(); k++) {
                for (int l = 0; l < k && shares[k] > 0; l++) {
                    double both = all * shares[k] * shares[l] - squares[k] * shares[l] - squares[l] * shares[k];
                    covariance[k][l] += both;
                    covariance[l][k] += both;
                    covariance[k][k] -= both;
                    covariance[l][l] -= both;
                }
            }
        }
        return covariance;
    }

    /** The sum of each group's squared weights in a stratum. */
    double[] squaredWeights(int stratum) {
        return Vectors.of(size(), k -> table.strata().get(stratum).squaredWeights()[groups[k]]);
    }

    /** The position in the table of one of these groups. */
    int inTable(int group) {
        return groups[group];
    }

    /** A number for each group, which two share if strata link them, so that their difference can be estimated. */
    int[] components() {
        int[] components = IntStream.range(0, size()).toArray();
        for (double[] own : sizes) {
            Set<Integer> linked = IntStream.range(0, size())
                    .filter(k -> own[k] > 0)
                    .mapToObj(k -> components[k])
                    .collect(Collectors.toSet());
            if (linked.size() > 1) {
                int least = Collections.min(linked);
                Arrays.setAll(components, k -> linked.contains(components[k]) ? least : components[k]);
            }
        }
        return components;
    }
}
