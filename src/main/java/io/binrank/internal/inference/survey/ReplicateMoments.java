package io.binrank.internal.inference.survey;

import static java.util.Objects.requireNonNull;

import io.binrank.internal.table.survey.DesignMoments;
import io.binrank.internal.table.survey.Influence;
import io.binrank.internal.table.survey.Replication;
import io.binrank.internal.table.survey.WeightedTable;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.function.Function;

/** The covariances of one table's statistics from its replicate weights, about their values in the full sample. */
final class ReplicateMoments {
    private ReplicateMoments() {}

    /** The moments. Replicates are never corrected for few clusters, as a design with survey strata is not. A group that some replicate lacks counts as one cluster. */
    static DesignMoments of(WeightedTable table, List<Influence> influences, Replication replication) {
        IdentityHashMap<Influence, double[][]> found = new IdentityHashMap<>();
        influences.forEach(one -> found.put(one, new double[one.isJoint() ? one.size() : 1][one.size()]));
        long[] clusters = table.records().groupTotals().clone();
        for (int r = 0; r < replication.replicates(); r++) {
            WeightedTable replicate = table.replicate(r);
            double[] weights = replicate.groupWeights();
            Arrays.setAll(clusters, k -> weights[k] == 0 ? Math.min(1, clusters[k]) : clusters[k]);
            found.forEach((influence, sums) -> {
                double[] change = influence.change(table, replicate);
                for (int a = 0; a < sums.length; a++) {
                    for (int b = 0; b < change.length; b++) {
                        sums[a][b] += replication.scale() * change[influence.isJoint() ? a : b] * change[b];
                    }
                }
            });
        }
        Function<Influence, double[][]> covariances = influence -> requireNonNull(found.get(influence));
        return new DesignMoments(
                replication.df() + 1,
                1,
                clusters,
                table.squaredWeights(),
                /* hasSurveyStrata= */ true,
                (double) replication.df() + 1,
                /* replicated= */ true,
                covariances,
                covariances,
                leverage -> new double[leverage.size()]);
    }
}
