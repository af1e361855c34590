package io.binrank.internal.inference.hazards;

import io.binrank.internal.math.Matrices;
import io.binrank.internal.math.Vectors;

import io.binrank.Internal;
import io.binrank.internal.table.ResponseCounts;
import io.binrank.internal.table.StratifiedTable;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The estimates of one analysis.
 *
 * @param coefficients of each response in turn, and within it by term
 * @param power the noncentrality and the power, if they were asked for
 */
@Internal
public record HazardsEstimates(Design design, Estimates coefficients, List<Response> responses, double[] power)
        implements Serializable {
    private static final int POINTS_OF_A_CURVE = 60;

    /**
     * One response.
     *
     * @param tables its observed records, and if it has any, its censored ones
     * @param modelErrors standard errors that assume the model; empty under censoring
     * @param followUp null without censoring
     * @param levels some of the levels, at which each group's {@code observed} and {@code fitted} survival is given
     */
    public record Response(
            String name,
            List<StratifiedTable> tables,
            double[] meanScores,
            double[] initial,
            double[] modelErrors,
            @Nullable FollowUp followUp,
            List<String> levels,
            double[][] observed,
            double[][] fitted)
            implements Serializable {}

    static Response response(ResponseCounts data, int index, Estimator estimator, Estimator.Fit fit) {
        Marginal marginal = estimator.marginal();
        String name = data.names().get(index);
        List<String> labels = IntStream.range(0, marginal.columns().size())
                .mapToObj(x ->
                        marginal.columns().label(x, value -> data.naming().name(index, value)))
                .toList();
        int groups = marginal.groups();
List<StratifiedTable> tables =
                new ArrayList<>(List.of(data.tabulated(name, labels, Matrices.ofRows(groups, marginal::observed))));
        if (data.censored()) {
            tables.add(data.tabulated(name + " (censored)", labels, Matrices.ofRows(groups, marginal::censored)));
        }
        int[] cuts = IntStream.range(0, POINTS_OF_A_CURVE)
                .map(i -> (int) ((i + 0.5) * marginal.cuts() / POINTS_OF_A_CURVE))
                .distinct()
                .toArray();
        return new Response(
                name,
                tables,
                estimator.meanScores(),
                fit.initial(),
                data.censored()
                        ? new double[0]
                        : Arrays.stream(fit.modelVariances()).map(Math::sqrt).toArray(),
                data.censored() ? FollowUp.of(marginal, labels.get(marginal.lastColumn())) : null,
                Arrays.stream(cuts)
                        .mapToObj(l ->
                                data.naming().name(index, marginal.columns().highest()[marginal.columnOfCut(l)]))
                        .toList(),
                Matrices.ofRows(groups, r -> Vectors.of(cuts.length, i -> marginal.survival()[r][cuts[i]])),
                Matrices.ofRows(groups, r -> Vectors.of(cuts.length, i -> fit.expected().survival[cuts[i]][r])));
    }
}
