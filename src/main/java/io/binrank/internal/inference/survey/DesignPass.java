package io.binrank.internal.inference.survey;

import io.binrank.Internal;
import io.binrank.internal.inference.estimate.EstimateTable;
import io.binrank.internal.inference.estimate.Estimation;
import io.binrank.internal.inference.estimate.Estimator;
import io.binrank.internal.table.survey.ClusterSample;
import io.binrank.internal.table.survey.DesignMoments;
import io.binrank.internal.table.survey.Influence;
import io.binrank.internal.table.survey.Recoding;
import io.binrank.internal.table.survey.Replication;
import io.binrank.internal.table.survey.View;
import io.binrank.internal.table.survey.WeightedTable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One design-based analysis, on the two sides of the pass over the clusters that all analyses of a run share.
 *
 * @param influences the statistics whose variances it needs
 * @param result finishes the analysis with those variances
 */
@Internal
public record DesignPass<R>(List<Influence> influences, Function<DesignMoments, R> result) {
    /** The analyses of a run that wait for the pass. */
    public static final class Queue {
        private final ClusterSample sample;
        private final List<View> views = new ArrayList<>();
        private @Nullable List<DesignMoments> moments;

        public Queue(ClusterSample sample) {
            this.sample = sample;
        }

        /** Adds the analysis of a table, which is one of the sample's or a recoding of it. The first result that is asked for starts the pass. */
        public <R> Supplier<R> add(int index, Recoding recoding, WeightedTable table, DesignPass<R> pass) {
            Replication replication = sample.replication().orElse(null);
            if (replication != null) {
                R result = pass.result.apply(ReplicateMoments.of(table, pass.influences, replication));
                return () -> result;
            }
            int position = views.size();
            views.add(new View(
                    table.groupCount(), List.of(new View.Part(index, View.Part.ALL, 0, recoding)), pass.influences));
            return () -> {
                moments = moments != null ? moments : sample.moments(views);
                return pass.result.apply(moments.get(position));
            };
        }
    }

    static DesignPass<EstimateTable> ofGroups(WeightedTable table, List<Estimator> estimators, double alpha) {
        if (table.groupCount() == 0) {
            return new DesignPass<>(List.of(), design -> EstimateTable.EMPTY);
        }
        WeightedGroups groups = new WeightedGroups(table);
        return of(new WeightedSample(groups, alpha), estimators, new Regressors(groups, null, List.of()));
    }

    /** The rows for the groups of a sample, and for the pairs of these regressors. */
    static DesignPass<EstimateTable> of(WeightedSample sample, List<Estimator> estimators, Regressors regressors) {
        Estimation estimation = new Estimation(estimators, sample, regressors.pairs());
        Linearisation variances = new Linearisation(estimation.statistics(), regressors, sample.alpha());
        return new DesignPass<>(List.of(variances.influence()), design -> estimation.finish(variances.given(design)));
    }
}
