package io.binrank.internal.inference.survey;

import io.binrank.internal.inference.RankEffect;
import io.binrank.internal.math.Matrices;
import io.binrank.internal.math.Vectors;
import io.binrank.internal.math.Whitening;
import io.binrank.internal.table.survey.Leverage;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The regressors of a design-based comparison: the groups' indicators, or one score for each group, centred within the strata. They give
 * each cluster's leverage, from which {@link SmallSamples} judges and corrects the sandwich variance.
 */
final class Regressors implements Leverage {
    private static final long serialVersionUID = 1L;

    /**
     * A statistic has three terms under a model: a cluster's part in its variance, what fitting leaves of that, and its part in the variance of
     * the estimated variance. In the first model all records vary alike. In the second a record's variance is inverse to its weight.
     */
    static final int TERMS = 3;

    /** A cluster with so nearly all the leverage has no residual. */
    private static final double WHOLE = 1 - 1e-9;

    private final int[] positions;
    private final int[] components;
    private final List<int[]> pairs;
    private final double @Nullable [] groupScores;
    private final double[][] shares;
    private final double[] stratumWeights;
    private final double[] groupWeights;
    private final double totalWeight;
    private final boolean unequalWeights;
    private final double[] sharesOfComponents;
    private final double[][] information;

    /** A generalised inverse of the information. */
    private final Centred inverse;

    /** Coordinates in which the information is the identity, and those in which the covariance of independent records is. */
    private final Centred byWeight;

    private final Centred byVariance;

    /** A linear function of the regressors: its value for each group's indicator, and its mean in each stratum. */
    private record Centred(double[][] ofGroups, double[][] ofStrata) implements Serializable {
        static Centred of(double[][] rows, double[][] shares) {
            return new Centred(
                    Matrices.ofRows(shares[0].length, k -> Vectors.of(rows.length, i -> rows[i][k])),
                    Matrices.ofRows(shares.length, s -> Vectors.times(rows, shares[s])));
        }

        double[] at(int stratum, int group) {
            return Vectors.plus(ofGroups[group], -1, ofStrata[stratum]);
        }
    }

    /** The groups' indicators if there are no scores of the groups. The pairs are those whose differences are to be estimated. */
    Regressors(WeightedGroups groups, double @Nullable [] groupScores, List<int[]> pairs) {
        this.pairs = pairs;
        this.groupScores = groupScores;
        int size = groups.size();
        positions = groups.positions();
        components = groups.components();
        shares = Matrices.ofRows(groups.strata(), groups::shares);
        stratumWeights =
                Vectors.of(shares.length, s -> Arrays.stream(groups.sizes(s)).sum());
        groupWeights = Vectors.of(size, groups::weight);
        totalWeight = Arrays.stream(groupWeights).sum();
        long[] records = groups.table().records().groupTotals();
        unequalWeights = IntStream.range(0, size)
                .anyMatch(k -> (double) records[groups.inTable(k)] > 1.01 * groups.effectiveSize(k));
        sharesOfComponents = RankEffect.sharesOfComponents(groupWeights, components);
        information = groups.information();
        double[][] basis = groupScores == null ? Whitening.of(information).basis() : standardised(groupScores);
        byWeight = Centred.of(basis, shares);
        inverse =
                Centred.of(Matrices.ofRows(size, k -> Vectors.times(byWeight.ofGroups, byWeight.ofGroups[k])), shares);
        byVariance = basis.length > 1
                ? Centred.of(Whitening.of(groups.independentCovariance()).basis(), shares)
                : byWeight;
    }

    private double[][] standardised(double[] groupScores) {
        double squares = Vectors.sum(
                groupScores.length,
                k -> Vectors.sum(k, l -> -information[k][l] * Math.pow(groupScores[k] - groupScores[l], 2)));
        return squares > 0 ? new double[][] {Vectors.scaled(groupScores, 1 / Math.sqrt(squares))} : new double[0][];
    }

    /** The same regressors under other weights. */
    Regressors on(WeightedGroups others) {
        return new Regressors(others, groupScores, List.of());
    }

    /** The number of coefficients that can be estimated. */
    int rank() {
        return byWeight.ofGroups[0].length;
    }

    /** Whether the weights vary within some group. */
    boolean hasUnequalWeights() {
        return unequalWeights;
    }

    double[][] information() {
        return information;
    }

    double[][] inverse() {
        return inverse.ofGroups;
    }

    /** By stratum, each group's share of the weight. */
    double[][] shares() {
        return shares;
    }

    /** For each group, a number that it shares with those that strata link it to. */
    int[] components() {
        return components;
    }

    /** Each group's share of the weight of its component. */
    double[] sharesOfComponents() {
        return sharesOfComponents;
    }

    List<int[]> pairs() {
        return pairs;
    }

    /** The first term is the loss to the strata. Then come those of the test, each group's mean, each group's effect, and each pair. */
    @Override
    public int size() {
        return ofPair(pairs.size());
    }

    int ofTest() {
        return 1;
    }

    int ofMean(int group) {
        return 1 + 2 * TERMS * (1 + group);
    }

    int ofEffect(int group) {
        return ofMean(groupWeights.length + group);
    }

    int ofPair(int pair) {
        return ofEffect(groupWeights.length + pair);
    }

    @Override
    public double ofCluster(List<Cell> all, double[] terms) {
        List<Cell> cells = new ArrayList<>(all.size());
        for (Cell cell : all) {
            if (positions[cell.group()] >= 0) {
                cells.add(new Cell(cell.stratum(), positions[cell.group()], cell.weight(), cell.squaredWeight()));
            }
        }
        setMeans(cells, terms);
        double[] ofWeights = traces(cells, byWeight, Cell::weight);
        if (!(ofWeights[0] > 0)) {
            return 1;
        }
        double[] ofStrata = lossToStrata(cells);
        double leverage = (ofStrata[0] + ofWeights[1]) / ofWeights[0];
        double[] ofVariances = traces(cells, byVariance, Cell::squaredWeight);
        terms[0] = ofVariances[0] * (ofStrata[0] - ofStrata[1]) / ofWeights[0];
        set(terms, ofTest(), ofVariances[0], (ofVariances[0] * ofVariances[0] + ofVariances[1]) / 2, leverage);
        set(terms, ofTest() + TERMS, ofWeights[0], (ofWeights[0] * ofWeights[0] + ofWeights[1]) / 2, leverage);
        double[][] variances = new double[2][groupWeights.length + pairs.size()];
        for (Cell cell : cells) {
            double[] moved =
                    RankEffect.centred(inverse.at(cell.stratum(), cell.group()), sharesOfComponents, components);
            for (int i = 0; i < variances[0].length; i++) {
                int[] pair = i < moved.length ? null : pairs.get(i - moved.length);
                add(variances, i, cell, pair == null ? moved[i] : moved[pair[0]] - moved[pair[1]]);
            }
        }
        for (int i = 0; i < variances[0].length; i++) {
            setBoth(terms, ofEffect(i), variances, i, leverage);
        }
        return leverage < WHOLE ? 1 / (1 - leverage) : 0;
    }

    /** Adds a cell to the variance of a statistic under both models. A unit of its weight changes the statistic so much. */
    static void add(double[][] variances, int statistic, Cell cell, double change) {
        variances[0][statistic] += cell.squaredWeight() * change * change;
        variances[1][statistic] += cell.weight() * change * change;
    }

    static void setBoth(double[] terms, int at, double[][] variances, int statistic, double leverage) {
        for (int model = 0; model < 2; model++) {
            double variance = variances[model][statistic];
            set(terms, at + model * TERMS, variance, variance * variance, leverage);
        }
    }

    private static void set(double[] terms, int at, double variance, double square, double leverage) {
        terms[at] = variance;
        terms[at + 1] = leverage < WHOLE ? variance * (1 - leverage) : 0;
        terms[at + 2] = leverage < WHOLE ? square / (1 - leverage) : square;
    }

    /** Sets the terms of each group's mean with the strata pooled. */
    private void setMeans(List<Cell> cells, double[] terms) {
        double[][] variances = new double[2][groupWeights.length];
        cells.forEach(cell -> add(variances, cell.group(), cell, 1 / groupWeights[cell.group()]));
        for (int k = 0; k < groupWeights.length; k++) {
            setBoth(terms, ofMean(k), variances, k, variances[1][k] * groupWeights[k]);
        }
    }

    /** The traces of a cluster's weighted sum of products of some coordinates, and of the square of that matrix. */
    private static double[] traces(List<Cell> cells, Centred coordinates, ToDoubleFunction<Cell> weights) {
        int rank = coordinates.ofGroups[0].length;
        double[][] scaled = new double[cells.size()][];
        for (int i = 0; i < scaled.length; i++) {
            Cell cell = cells.get(i);
            scaled[i] = Vectors.scaled(
                    coordinates.at(cell.stratum(), cell.group()), Math.sqrt(weights.applyAsDouble(cell)));
        }
        // Both traces are those of the products of the rows, and of the columns, so the fewer are taken.
        double[][] rows = scaled.length <= rank
                ? scaled
                : Matrices.ofRows(rank, a -> Vectors.of(scaled.length, i -> scaled[i][a]));
        double[] traces = new double[2];
        for (int a = 0; a < rows.length; a++) {
            for (int b = 0; b <= a; b++) {
                double product = Vectors.dot(rows[a], rows[b]);
                traces[0] += a == b ? product : 0;
                traces[1] += (a == b ? 1 : 2) * product * product;
            }
        }
        return traces;
    }

    /** The loss in a cluster's sum of squares from centring within the strata, and the loss from centring on one overall mean. */
    private double[] lossToStrata(List<Cell> cells) {
        double loss = 0;
        double[] ofAll = new double[rank()];
        double[] ofStratum = new double[rank()];
        for (int i = 0; i < cells.size(); i++) {
            Cell cell = cells.get(i);
            ofStratum = Vectors.plus(ofStratum, cell.weight(), byWeight.at(cell.stratum(), cell.group()));
            if (i + 1 == cells.size() || cells.get(i + 1).stratum() != cell.stratum()) {
                loss += Vectors.dot(ofStratum, ofStratum) / stratumWeights[cell.stratum()];
                ofAll = Vectors.plus(ofAll, 1, ofStratum);
                ofStratum = new double[rank()];
            }
        }
        return new double[] {loss, Vectors.dot(ofAll, ofAll) / totalWeight};
    }
}
