package io.binrank.internal.inference.survey;

import io.binrank.inference.Adjustment;
import io.binrank.inference.Alternative;
import io.binrank.internal.inference.PairResult;
import io.binrank.internal.inference.PairwiseComparisons;
import io.binrank.internal.inference.RefittedPairs;
import io.binrank.internal.inference.Significance;
import io.binrank.internal.inference.Superiority;
import io.binrank.internal.inference.TestSettings;
import io.binrank.internal.math.Probability;
import io.binrank.internal.math.Vectors;
import io.binrank.internal.table.StratifiedTable;
import io.binrank.internal.table.survey.DesignMoments;
import io.binrank.internal.table.survey.Influence;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The design-based pairs of one analysis: differences of the coefficients of the regression on all groups. Where intervals overlap,
 * each pair has a regression of its own, for the reason that {@link RefittedPairs} gives.
 */
final class SurveyPairs {
    private final List<int[]> positions;
    private final ScoreRegression ofAll;
    private final List<ScoreRegression> refitted;
    private final @Nullable WeightedSuperiority superiority;
    private final Adjustment adjustment;
    private final Alternative side;

    SurveyPairs(PairwiseComparisons asked, TestSettings settings, ScoreRegression ofAll) {
        this.ofAll = ofAll;
        WeightedGroups groups = ofAll.scores().groups();
        StratifiedTable records = groups.table().records();
        positions = asked.positions(records.groups().names());
        adjustment = asked.adjustment();
        side = asked.side(settings, records.groups());

        RefittedPairs.checkWork(records, records.overlaps() ? positions.size() : 0);
        refitted = records.overlaps()
                ? positions.stream()
                        .map(pair -> new ScoreRegression(
                                new WeightedScores(
                                        new WeightedGroups(groups.table(), pair),
                                        ofAll.scores().scores()),
                                null))
                        .toList()
                : List.of();
        superiority = records.overlaps() ? null : WeightedSuperiority.ofRanks(groups, positions);
    }

    Stream<Influence> influences() {
        return superiority == null
                ? refitted.stream().map(ScoreRegression::influence)
                : Stream.of(ofAll.influence(), superiority);
    }

    List<PairResult> results(DesignMoments design, WeightedEstimates values) {
        int[] components = ofAll.scores().groups().components();
        double[] z = Vectors.of(positions.size(), i -> {
            int[] pair = positions.get(i);
            if (design.df() < 1 || design.df(pair) < 1 || components[pair[0]] != components[pair[1]]) {
                return Double.NaN;
            }
            return refitted.isEmpty()
                    ? ofAll.zOfPair(pair[0], pair[1], design)
                    : refitted.get(i).zOfPair(0, 1, design);
        });
        List<Probability> raw = Arrays.stream(z)
                .filter(one -> !Double.isNaN(one))
                .mapToObj(one -> DesignReference.p(one, design.df(), side))
                .toList();
        List<Probability> adjusted = adjustment.apply(raw);

        List<PairResult> results = new ArrayList<>();
        for (int i = 0, next = 0; i < z.length; i++) {
            int[] pair = positions.get(i);
            Superiority over = superiority == null
                    ? Superiority.UNKNOWN
                    : superiority.of(i, design, values.critical(design, pair));
            if (Double.isNaN(z[i])) {
                results.add(new PairResult(pair[0], pair[1], z[i], null, null, false, 0, over));
            } else {
                results.add(new PairResult(
                        pair[0],
                        pair[1],
                        z[i],
                        Significance.designBased(raw.get(next), null, design.df()),
                        adjusted.get(next++),
                        false,
                        0,
                        over));
            }
        }
        return results;
    }
}
