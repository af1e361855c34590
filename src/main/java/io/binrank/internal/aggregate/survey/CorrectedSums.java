package io.binrank.internal.aggregate.survey;

import static java.util.Objects.requireNonNull;

import io.binrank.internal.table.ExactSums;
import io.binrank.internal.table.survey.Influence;
import io.binrank.internal.table.survey.Leverage;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/** The sums behind the small-sample correction of one analysis: the terms of each leverage, and the products of the joint influences that it scales. */
final class CorrectedSums {
    private final Influence[] influences;
    private final List<Leverage> leverages = new ArrayList<>();
    private final double[][] terms;

    /** For each influence, the index of the leverage that scales its products; -1 if they are not corrected. */
    private final int[] scaledBy;

    /** Where the terms of each leverage start among the sums, and then the products of each influence. */
    private final int[] starts;

    private final List<Leverage.Cell> cells = new ArrayList<>();

    CorrectedSums(Influence[] influences) {
        this.influences = influences;
        IdentityHashMap<Leverage, Integer> positions = new IdentityHashMap<>();
        scaledBy = new int[influences.length];
        for (int f = 0; f < influences.length; f++) {
            int position = influences[f]
                    .leverage()
                    .map(one -> positions.computeIfAbsent(one, unused -> leverages.size()))
                    .orElse(-1);
            if (position == leverages.size()) {
                leverages.add(influences[f].leverage().orElseThrow());
            }
            scaledBy[f] = influences[f].isJoint() ? position : -1;
        }
        terms = leverages.stream().map(one -> new double[one.size()]).toArray(double[][]::new);
        starts = new int[terms.length + influences.length + 1];
        for (int i = 0; i + 1 < starts.length; i++) {
            int f = i - terms.length;
            starts[i + 1] = starts[i]
                    + (f < 0
                            ? terms[i].length
                            : scaledBy[f] < 0 ? 0 : influences[f].size() * (influences[f].size() + 1) / 2);
        }
    }

    /** The number of sums. */
    int size() {
        return starts[starts.length - 1];
    }

    /** Adds records to the current cluster. */
    void add(CellIndex.Place place, double weight, double squaredWeight) {
        for (int i = cells.size() - 1; i >= 0 && cells.get(i).stratum() == place.stratum(); i--) {
            Leverage.Cell known = cells.get(i);
            if (known.group() == place.group()) {
                cells.set(
                        i,
                        new Leverage.Cell(
                                place.stratum(),
                                place.group(),
                                known.weight() + weight,
                                known.squaredWeight() + squaredWeight));
                return;
            }
        }
        cells.add(new Leverage.Cell(place.stratum(), place.group(), weight, squaredWeight));
    }

    /** Adds the current cluster to the sums as this many equal clusters. The products of its influence totals are multiplied by {@code scale}. */
    void finish(double clusters, double scale, double[][] totals, ExactSums sums) {
        double[] factors = new double[terms.length];
        for (int i = 0; i < terms.length; i++) {
            factors[i] = leverages.get(i).ofCluster(cells, terms[i]);
            for (int t = 0; t < terms[i].length; t++) {
                if (terms[i][t] != 0) {
                    sums.add(starts[i] + t, clusters * terms[i][t]);
                    terms[i][t] = 0;
                }
            }
        }
        for (int f = 0; f < influences.length; f++) {
            for (int a = 0, at = starts[terms.length + f]; scaledBy[f] >= 0 && a < totals[f].length; a++) {
                for (int b = 0; b <= a; b++) {
                    sums.add(at++, scale * factors[scaledBy[f]] * totals[f][a] * totals[f][b]);
                }
            }
        }
        cells.clear();
    }

    /** Maps each leverage to the sums of its terms over all clusters. */
    Function<Leverage, double[]> terms(ExactSums sums) {
        IdentityHashMap<Leverage, double[]> found = new IdentityHashMap<>();
        for (int i = 0; i < terms.length; i++) {
            found.put(
                    leverages.get(i),
                    IntStream.range(starts[i], starts[i + 1])
                            .mapToDouble(sums::value)
                            .toArray());
        }
        return leverage -> requireNonNull(found.get(leverage));
    }

    /** Maps each joint influence to its corrected covariance, which is not centred within survey strata. */
    Function<Influence, double[][]> covariances(ExactSums sums) {
        IdentityHashMap<Influence, double[][]> found = new IdentityHashMap<>();
        for (int f = 0; f < influences.length; f++) {
            double[][] matrix = new double[scaledBy[f] < 0 ? 0 : influences[f].size()][influences[f].size()];
            for (int a = 0, at = starts[terms.length + f]; a < matrix.length; a++) {
                for (int b = 0; b <= a; b++) {
                    matrix[a][b] = sums.value(at++);
                    matrix[b][a] = matrix[a][b];
                }
            }
            found.put(influences[f], matrix);
        }
        return influence -> requireNonNull(found.get(influence));
    }
}
