package io.binrank.internal.aggregate.survey;

import static java.util.Objects.requireNonNull;

import io.binrank.internal.aggregate.merged.MergedState;
import io.binrank.internal.aggregate.state.SumVectors;
import io.binrank.internal.table.ExactSums;
import io.binrank.internal.table.IndexSort;
import io.binrank.internal.table.survey.DesignMoments;
import io.binrank.internal.table.survey.Influence;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The pass over the clusters that gives design-based variances (docs/surveys.md, "The method"). It finds each cluster's totals of
 * the influences, from its cells in a fixed order, and adds them and their products up exactly.
 *
 * @param influences the influences of each analysis
 * @param groups the number of groups of each analysis
 * @param clustersInStrata the clusters of each survey stratum in the whole input
 */
record ClusterPass(
        CellIndex index, List<List<Influence>> influences, int[] groups, Map<String, Double> clustersInStrata)
        implements MergedState.Coarsening<SurveyState, SumVectors<ClusterPass.Key>> {

    /** A centred variance below this fraction of the raw one is treated as zero. */
    private static final double CANCELLED = 1e-13;

    /** The key of an analysis's totals in one survey stratum. Two reserved names hold its sums over all strata, and its corrected sums. */
    record Key(long analysis, String stratum) {
        static final String ALL = " ";
        static final String CORRECTED = "  ";
    }

    static SumVectors<Key> newSums() {
        return new SumVectors<>(Key.class);
    }

    @Override
    public SumVectors<Key> apply(SurveyState block) {
        ClusterCells cells = block.cells();
        int[] rows = index.rowsOf(cells);
        int[] byCluster = IndexSort.byKey(
                IntStream.range(0, cells.size).toArray(),
                i -> cells.clusterOf[i],
                cells.clusters.entries().size());
        // Each entry has its pooled cell in the high 32 bits, and its position in the block in the low 32.
        long[] order = new long[cells.size];
        Arrays.setAll(
                order,
                at -> (long) index.cell(rows[cells.rowOf[byCluster[at]]], cells.numbers[byCluster[at]]) << Integer.SIZE
                        | byCluster[at]);
        SumVectors<Key> sums = newSums();
        Totals[] analyses = new Totals[groups.length];
        for (int from = 0, to = 1; to <= order.length; to++) {
            if (to == order.length || cells.clusterOf[byCluster[to]] != cells.clusterOf[byCluster[from]]) {
                long[] own = Arrays.copyOfRange(order, from, to);
                Arrays.sort(own);
                addCluster(
                        cells,
                        rows,
                        own,
                        analysis -> analyses[analysis] =
                                analyses[analysis] != null ? analyses[analysis] : new Totals(analysis, sums));
                from = to;
            }
        }
        return sums;
    }

    private void addCluster(ClusterCells cells, int[] rows, long[] entries, IntFunction<Totals> analyses) {
        ClusterCells.Cluster cluster = cells.clusters.entries().get(cells.clusterOf[(int) entries[0]]);
        IntFunction<CellIndex.Place> places = at -> index.places()[rows[cells.rowOf[(int) entries[at]]]];
        for (int at = 0; at < entries.length; ) {
            int analysis = places.apply(at).analysis();
            Totals totals = analyses.apply(analysis);
            totals.start(cluster.stratum());
            for (; at < entries.length && places.apply(at).analysis() == analysis; at++) {
                int i = (int) entries[at];
                double weight = cells.weights.value(2 * i);
                totals.add(
                        places.apply(at),
                        index.levels()[(int) (entries[at] >>> Integer.SIZE)],
                        cluster.isRecords() ? 1 : weight);
                double squares = cells.weights.value(2 * i + 1);
                if (cluster.isRecords()) {
                    // Records of unequal weight stand as fewer records of equal weight, with the same two sums.
                    double each = squares / weight;
                    totals.corrected.add(places.apply(at), each, each * each);
                    totals.finish(cells.records[i], weight, squares, weight / each);
                } else {
                    totals.corrected.add(places.apply(at), weight, squares);
                }
            }
            if (!cluster.isRecords()) {
                totals.finish(1, 1, 1, 1);
            }
        }
    }

    /** The moments of each analysis, from the sums of all blocks. */
    List<DesignMoments> moments(SumVectors<Key> sums) {
        Map<Long, List<Key>> strata = sums.vectors().keySet().stream()
                .filter(key -> !key.stratum.equals(Key.ALL) && !key.stratum.equals(Key.CORRECTED))
                .collect(Collectors.groupingBy(Key::analysis));
        double allClusters = clustersInStrata.values().stream()
                .mapToDouble(Double::doubleValue)
                .sum();
        return IntStream.range(0, groups.length)
                .mapToObj(analysis -> new Totals(analysis, sums)
                        .moments(strata.getOrDefault((long) analysis, List.of()), allClusters))
                .toList();
    }

    /**
     * The influence totals of one analysis in the current cluster. Its vector of sums over all strata holds the number of clusters, each
     * group's number of clusters, each group's sum of squared cluster weights, and then each influence's products: the lower triangle if it is
     * joint, and otherwise the squares.
     */
    private final class Totals {
        private final int analysis;
        private final SumVectors<Key> sums;
        private final Influence[] own;
        private final double[][] totals;
        private final double[] groupWeights;
        private final int size;
        private final ExactSums ofAll;
        private final CorrectedSums corrected;
        private final ExactSums ofCorrected;
        private ExactSums ofStratum = new ExactSums(0);
        private double factor;

        Totals(int analysis, SumVectors<Key> sums) {
            this.analysis = analysis;
            this.sums = sums;
            own = influences.get(analysis).toArray(Influence[]::new);
            totals = Arrays.stream(own).map(one -> new double[one.size()]).toArray(double[][]::new);
            groupWeights = new double[groups[analysis]];
            size = Arrays.stream(own).mapToInt(Influence::size).sum();
            ofAll = sums.of(
                    new Key(analysis, Key.ALL),
                    firstProduct()
                            + Arrays.stream(own).mapToInt(Totals::products).sum());
            corrected = new CorrectedSums(own);
            ofCorrected = sums.of(new Key(analysis, Key.CORRECTED), corrected.size());
        }

        private static int products(Influence one) {
            return one.isJoint() ? one.size() * (one.size() + 1) / 2 : one.size();
        }

        private int firstProduct() {
            return 1 + 2 * groupWeights.length;
        }

        void start(String stratum) {
            double clusters = requireNonNull(clustersInStrata.get(stratum));
            factor = clusters > 1 ? clusters / (clusters - 1) : 1;
            ofStratum = sums.of(new Key(analysis, stratum), size);
        }

        void add(CellIndex.Place place, int level, double weight) {
            groupWeights[place.group()] += weight;
            for (int f = 0; f < own.length; f++) {
                own[f].addTo(totals[f], place.stratum(), place.group(), level, weight);
            }
        }

        /**
         * Adds the current totals to the sums and clears them. They are one cluster's, or unit-weight totals of several one-record clusters
         * with these sums of weights.
         */
        void finish(double clusters, double weight, double squaredWeight, double effectiveClusters) {
            corrected.finish(effectiveClusters, squaredWeight, totals, ofCorrected);
            ofAll.add(0, clusters);
            for (int k = 0; k < groupWeights.length; k++) {
                if (groupWeights[k] > 0) {
                    ofAll.add(1 + k, clusters);
                    ofAll.add(1 + groupWeights.length + k, squaredWeight * groupWeights[k] * groupWeights[k]);
                    groupWeights[k] = 0;
                }
            }
            addProducts(factor * squaredWeight, ofAll);
            int at = 0;
            for (double[] some : totals) {
                for (int a = 0; a < some.length; a++) {
                    ofStratum.add(at++, weight * some[a]);
                    some[a] = 0;
                }
            }
        }

        private void addProducts(double scale, ExactSums target) {
            int at = firstProduct();
            for (int f = 0; f < own.length; f++) {
                double[] some = totals[f];
                boolean joint = own[f].isJoint();
                for (int a = 0; a < some.length; a++) {
                    for (int b = joint ? 0 : a; b <= a; b++) {
                        target.add(at++, scale * some[a] * some[b]);
                    }
                }
            }
        }

        /** Centres the products on each stratum's mean. A lonely cluster is centred on the mean of all, which is zero. */
        DesignMoments moments(List<Key> strata, double allClusters) {
            double[] uncentred =
                    IntStream.range(0, ofAll.size()).mapToDouble(ofAll::value).toArray();
            for (Key stratum : strata) {
                double clusters = requireNonNull(clustersInStrata.get(stratum.stratum));
                ExactSums found = sums.of(stratum, size);
                int at = 0;
                for (double[] some : totals) {
                    for (int a = 0; a < some.length; a++) {
                        some[a] = found.value(at++);
                    }
                }
                addProducts(clusters > 1 ? -1 / (clusters - 1) : 0, ofAll);
            }
            IdentityHashMap<Influence, double[][]> found = new IdentityHashMap<>();
            int at = firstProduct();
            for (Influence one : own) {
                found.put(
                        one,
                        one.isJoint() ? covariance(one.size(), at, uncentred) : variances(one.size(), at, uncentred));
                at += products(one);
            }
            int count = groupWeights.length;
            return new DesignMoments(
                    (long) uncentred[0],
                    strata.size(),
                    Arrays.stream(uncentred, 1, 1 + count)
                            .mapToLong(clusters -> (long) clusters)
                            .toArray(),
                    Arrays.copyOfRange(uncentred, 1 + count, 1 + 2 * count),
                    clustersInStrata.size() > 1,
                    allClusters,
                    influence -> requireNonNull(found.get(influence)),
                    corrected.covariances(ofCorrected),
                    corrected.terms(ofCorrected));
        }

        private double variance(int at, double[] uncentred) {
            double variance = ofAll.value(at);
            return variance > CANCELLED * uncentred[at] ? variance : 0;
        }

        private double[][] variances(int count, int first, double[] uncentred) {
            return new double[][] {
                IntStream.range(first, first + count)
                        .mapToDouble(at -> variance(at, uncentred))
                        .toArray()
            };
        }

        private double[][] covariance(int count, int first, double[] uncentred) {
            double[][] matrix = new double[count][count];
            for (int a = 0, row = first; a < count; row += ++a) {
                matrix[a][a] = variance(row + a, uncentred);
                for (int b = 0; b < a; b++) {
                    matrix[a][b] = matrix[a][a] > 0 && matrix[b][b] > 0 ? ofAll.value(row + b) : 0;
                    matrix[b][a] = matrix[a][b];
                }
            }
            return matrix;
        }
    }
}
