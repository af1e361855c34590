package io.binrank.internal.inference.procedure;

import io.binrank.Internal;
import io.binrank.inference.Alternative;
import io.binrank.internal.inference.interval.RobustMoments;
import io.binrank.internal.inference.interval.RobustStatistics;
import io.binrank.internal.inference.pairwise.PairContrast;
import io.binrank.internal.inference.pvalue.NormalApproximationCheck;
import io.binrank.internal.inference.pvalue.ObservedStatistic;
import io.binrank.internal.math.Vectors;
import io.binrank.internal.permutation.CellMaxT;
import io.binrank.internal.permutation.JointTest;
import io.binrank.internal.permutation.PermutationProblem;
import io.binrank.internal.permutation.statistic.FlatTables;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The linear rank tests of one set of scores, standardised by the robust covariance. A permuted table gets a covariance of its own. */
@Internal
public record RobustRankTest(
        RobustStatistics statistics, FlatTables tables, ScoreMoments moments, RobustMoments observed)
        implements StudentisedRankTest {

    @Override
    public Procedure.Evaluation ofAllGroups() {
        RobustMoments.Form form = statistics.form(observed);
        ObservedStatistic found = StudentisedRankTest.chiSquare(form, moments, observed);
        // A variance that is too small shifts a chi-square further, the more degrees of freedom it has.
        boolean doubtful = new NormalApproximationCheck(0, 0, 0, statistics.shortfall() * Math.sqrt(form.rank()))
                .isChiSquareDoubtful(form.statistic(), form.rank());
        RobustStatistics own = statistics;
        return Procedure.Evaluation.permuting(
                found.withAsymptoticsDoubtful(doubtful),
                unused -> own.permuted(cells -> own.form(own.moments(cells)).statistic()));
    }

    @Override
    public Procedure.Evaluation contrast(
            double[] coefficients, Alternative alternative, double @Nullable [] groupScores) {
        NormalApproximationCheck approximation =
                moments.approximation(moments.standardised(coefficients)).withShortfall(statistics.shortfall());
        double z = statistics.z(observed, coefficients);
        StudentisedRankTest.requireVariance(!Double.isNaN(z));
        RobustStatistics own = statistics;
        return Procedure.Evaluation.permuting(
                ObservedStatistic.normal(z, alternative, moments.details(groupScores, observed))
                        .withAsymptoticsDoubtful(approximation.isDoubtful(z, alternative))
                        .robust(),
                unused -> own.permuted(cells -> alternative.orient(own.z(own.moments(cells), coefficients))));
    }

    @Override
    public double zOfGroup(int group) {
        return statistics.standardised(observed.sums()[group], observed.matrix()[group][group]);
    }

    /** These pairs, each with its robust z. A pair that has no variance is undefined. */
    public List<PairContrast> standardised(List<PairContrast> pairs) {
        double[] z = statistics.pairs(tables.cells(), positions(pairs));
        double shortfall = statistics.shortfall();
        return IntStream.range(0, z.length)
                .mapToObj(i -> {
                    PairContrast pair = pairs.get(i);
                    double scale = Double.isNaN(z[i]) ? Double.NaN : pair.scale();
                    NormalApproximationCheck check = pair.approximation().withShortfall(shortfall);
                    return new PairContrast(pair.a(), pair.b(), scale, pair.isDefined() ? z[i] : Double.NaN, check);
                })
                .toList();
    }

    /** One pair's permutation test. */
    public PermutationProblem problem(PairContrast pair, Alternative alternative) {
        RobustStatistics own = statistics;
        List<int[]> one = positions(List.of(pair));
        return new PermutationProblem(tables, own.permuted(cells -> alternative.orient(own.pairs(cells, one)[0])));
    }

    /** The test of all these pairs on the same draws. */
    public JointTest jointTest(List<PairContrast> pairs, Alternative alternative) {
        RobustStatistics own = statistics;
        List<int[]> all = positions(pairs);
        return new CellMaxT(
                tables,
                cells -> Vectors.map(own.pairs(cells, all), z -> Double.isNaN(z) ? 0 : alternative.orient(z)),
                own.steps() + (5.0 + 5.0 * tables.strata().size()) * all.size());
    }

    private static List<int[]> positions(List<PairContrast> pairs) {
        return pairs.stream().map(pair -> new int[] {pair.a(), pair.b()}).toList();
    }
}
