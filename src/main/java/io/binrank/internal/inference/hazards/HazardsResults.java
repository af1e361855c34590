package io.binrank.internal.inference.hazards;

import io.binrank.Internal;
import io.binrank.internal.inference.model.Coefficients;
import io.binrank.internal.inference.model.DesignMatrix;
import io.binrank.internal.math.Matrices;
import io.binrank.internal.math.Vectors;
import io.binrank.internal.table.PooledLevels;
import io.binrank.internal.table.ResponseCounts;
import io.binrank.internal.table.StratifiedTable;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What {@code hazards} finds in one analysis.
 *
 * @param coefficients of each response in turn, and within it by term
 * @param power null unless it was asked for
 */
@Internal
public record HazardsResults(
        DesignMatrix design, Coefficients coefficients, List<Response> responses, Coefficients.@Nullable Power power)
        implements Serializable {
    private static final int CURVE_POINTS = 60;

    /**
     * One response's counts, starting values and survival curves.
     *
     * @param tables its observed records, and if it has any, its censored ones
     * @param modelStandardErrors standard errors that assume the model; empty under censoring
     * @param followUp null without censoring
     * @param levels some of the levels, at which each group's observed and fitted survival is given
     */
    public record Response(
            String name,
            List<StratifiedTable> tables,
            double[] meanScores,
            double[] initialEstimates,
            double[] modelStandardErrors,
            @Nullable FollowUp followUp,
            List<String> levels,
            double[][] observedSurvival,
            double[][] fittedSurvival)
            implements Serializable {}

    static Response response(ResponseCounts data, int index, RankEstimator.Fit fit) {
        KaplanMeierCurves curves = fit.estimator().curves;
        String name = data.names().get(index);
        PooledLevels times = curves.riskSets.times();
        List<String> labels = IntStream.range(0, times.size())
                .mapToObj(x -> times.label(x, value -> data.naming().name(index, value)))
                .toList();
        int groups = curves.groups();

        List<StratifiedTable> tables = new ArrayList<>(
                List.of(data.withLevels(name, labels, Matrices.ofRows(groups, curves.riskSets::events))));
        if (data.censored()) {
            tables.add(
                    data.withLevels(name + " (censored)", labels, Matrices.ofRows(groups, curves.riskSets::censored)));
        }
        int[] cuts = IntStream.range(0, CURVE_POINTS)
                .map(i -> (int) ((i + 0.5) * curves.cuts() / CURVE_POINTS))
                .distinct()
                .toArray();
        return new Response(
                name,
                tables,
                fit.estimator().meanScores,
                fit.initial(),
                Vectors.of(data.censored() ? 0 : fit.beta().length, t -> Math.sqrt(fit.modelVariances()[t])),
                data.censored() ? FollowUp.of(curves, labels.get(curves.lastColumn)) : null,
                Arrays.stream(cuts)
                        .mapToObj(l -> data.naming().name(index, times.highest()[curves.columnOfCut[l]]))
                        .toList(),
                Matrices.ofRows(groups, r -> Vectors.of(cuts.length, i -> curves.survival[r][cuts[i]])),
                Matrices.ofRows(groups, r -> Vectors.of(cuts.length, i -> fit.expected().survival[cuts[i]][r])));
    }
}
