package io.binrank.internal.aggregate.survey;

import static java.util.Objects.requireNonNull;

import io.binrank.internal.aggregate.merged.MergedState;
import io.binrank.internal.aggregate.state.SumVectors;
import io.binrank.internal.table.ExactSums;
import io.binrank.internal.table.IndexSort;
import io.binrank.internal.table.survey.DesignMoments;
import io.binrank.internal.table.survey.Influence;
import io.binrank.internal.table.survey.Recoding;
import io.binrank.internal.table.survey.View;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The pass over the clusters that gives design-based variances (docs/surveys.md, "The method"). It finds each cluster's totals of
 * the influences, from its cells in a fixed order, and adds them and their products up exactly.
 *
 * @param clustersInStrata the clusters of each survey stratum in the whole input
 * @param unsampled the share of each survey stratum's clusters that were not drawn; empty if they were drawn with replacement
 */
record ClusterPass(
        CellIndex index, List<View> views, Map<String, Double> clustersInStrata, Map<String, Double> unsampled)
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
        Totals[] totals = new Totals[views.size()];
        Member[][] members = members(rows);
        for (int from = 0, to = 1; to <= order.length; to++) {
            if (to == order.length || cells.clusterOf[byCluster[to]] != cells.clusterOf[byCluster[from]]) {
                long[] own = Arrays.copyOfRange(order, from, to);
                Arrays.sort(own);
                addCluster(
                        cells,
                        members,
                        own,
                        view -> totals[view] = totals[view] != null ? totals[view] : new Totals(view, sums));
                from = to;
            }
        }
        return sums;
    }

    /** A view that takes a row of the tables, and the row's place in it. */
    private record Member(CellIndex.Place place, int stratumInTable, Recoding recoding) {}

    /** For each of a block's rows, the views that take it. */
    private Member[][] members(int[] rows) {
        Map<List<Integer>, List<Map.Entry<Integer, View.Part>>> parts = new HashMap<>();
        for (int v = 0; v < views.size(); v++) {
            for (View.Part part : views.get(v).parts()) {
                parts.computeIfAbsent(List.of(part.table(), part.group()), unused -> new ArrayList<>())
                        .add(Map.entry(v, part));
            }
        }
        return Arrays.stream(rows)
                .mapToObj(row -> index.places()[row])
                .map(place -> Stream.of(View.Part.ALL, place.group())
                        .flatMap(group -> parts.getOrDefault(List.of(place.analysis(), group), List.of()).stream())
                        .map(entry -> new Member(
                                new CellIndex.Place(
                                        entry.getKey(),
                                        entry.getValue().firstStratum() + place.stratum(),
                                        views.get(entry.getKey()).groups() == 1
                                                ? 0
                                                : entry.getValue().recoding().group(place.group())),
                                place.stratum(),
                                entry.getValue().recoding()))
                        .toArray(Member[]::new))
                .toArray(Member[][]::new);
    }

    private void addCluster(ClusterCells cells, Member[][] members, long[] entries, IntFunction<Totals> ofViews) {
        ClusterCells.Cluster cluster = cells.clusters.entries().get(cells.clusterOf[(int) entries[0]]);
        List<Totals> started = new ArrayList<>();
        for (long entry : entries) {
            int i = (int) entry;
            double weight = cells.weights.value(2 * i);
            double squares = cells.weights.value(2 * i + 1);
            for (Member member : members[cells.rowOf[i]]) {
                Totals totals = ofViews.apply(member.place.analysis());
                if (!totals.open) {
                    totals.start(cluster.stratum());
                    started.add(totals);
                }
                totals.add(
                        member.place,
                        member.recoding.level(member.stratumInTable, index.levels()[(int) (entry >>> Integer.SIZE)]),
                        cluster.isRecords() ? 1 : weight);
                if (cluster.isRecords()) {
                    // Records of unequal weight stand as fewer records of equal weight, with the same two sums.
                    double each = squares / weight;
                    totals.corrected.add(member.place, each, each * each);
                    totals.finish(cells.records[i], weight, squares, weight / each);
                } else {
                    totals.corrected.add(member.place, weight, squares);
                }
            }
        }
        for (Totals totals : started) {
            if (!cluster.isRecords()) {
                totals.finish(1, 1, 1, 1);
            }
            totals.open = false;
        }
    }

    /** The moments of each view, from the sums of all blocks. */
    List<DesignMoments> moments(SumVectors<Key> sums) {
        Map<Long, List<Key>> strata = sums.vectors().keySet().stream()
                .filter(key -> !key.stratum.equals(Key.ALL) && !key.stratum.equals(Key.CORRECTED))
                .collect(Collectors.groupingBy(Key::analysis));
        double allClusters = clustersInStrata.values().stream()
                .mapToDouble(Double::doubleValue)
                .sum();
        return IntStream.range(0, views.size())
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
        private double finite;
        /** Whether the current cluster has records here. */
        private boolean open;

        Totals(int analysis, SumVectors<Key> sums) {
            this.analysis = analysis;
            this.sums = sums;
            own = views.get(analysis).influences().toArray(Influence[]::new);
            totals = Arrays.stream(own).map(one -> new double[one.size()]).toArray(double[][]::new);
            groupWeights = new double[views.get(analysis).groups()];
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
            open = true;
            finite = unsampled.getOrDefault(stratum, 1.0);
            factor = finite * (clusters > 1 ? clusters / (clusters - 1) : 1);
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
            corrected.finish(effectiveClusters, finite * squaredWeight, totals, ofCorrected);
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

        /** Adds a multiple of the products of a vector that holds all the statistics. */
        private void addProductsOf(double[] vector, double scale) {
            int at = 0;
            for (double[] some : totals) {
                System.arraycopy(vector, at, some, 0, some.length);
                at += some.length;
            }
            addProducts(scale, ofAll);
        }

        /** Centres the products on each stratum's mean, and those of a lonely cluster on the mean of all clusters. */
        private void centre(List<Key> strata, double allClusters) {
            ExactSums all = new ExactSums(size);
            strata.forEach(stratum -> IntStream.range(0, size).forEach(i -> all.add(i, sums.of(stratum, size), i, 1)));
            double[] mean = IntStream.range(0, size)
                    .mapToDouble(i -> all.value(i) / allClusters)
                    .toArray();
            for (Key stratum : strata) {
                double clusters = requireNonNull(clustersInStrata.get(stratum.stratum));
                double share = unsampled.getOrDefault(stratum.stratum, 1.0);
                double[] sum = IntStream.range(0, size)
                        .mapToDouble(sums.of(stratum, size)::value)
                        .toArray();
                addProductsOf(sum, -share / Math.max(1, clusters - 1));
                if (clusters == 1) {
                    addProductsOf(
                            IntStream.range(0, size)
                                    .mapToDouble(i -> sum[i] - mean[i])
                                    .toArray(),
                            share);
                }
            }
        }

        DesignMoments moments(List<Key> strata, double allClusters) {
            double[] uncentred =
                    IntStream.range(0, ofAll.size()).mapToDouble(ofAll::value).toArray();
            centre(strata, allClusters);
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
                    false,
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
