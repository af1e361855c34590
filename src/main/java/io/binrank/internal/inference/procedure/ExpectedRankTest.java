package io.binrank.internal.inference.procedure;

import io.binrank.inference.Alternative;
import io.binrank.internal.inference.interval.ExpectedStatistics;
import io.binrank.internal.inference.interval.RobustMoments;
import io.binrank.internal.inference.pvalue.NormalApproximationCheck;
import io.binrank.internal.inference.pvalue.ObservedStatistic;
import org.jspecify.annotations.Nullable;

/** The linear rank tests of one set of scores, standardised by the expected covariance, with bootstrap p-values. */
record ExpectedRankTest(ExpectedStatistics statistics, ScoreMoments moments) implements StudentisedRankTest {
    @Override
    public Procedure.Evaluation ofAllGroups() {
        RobustMoments.Form form = statistics.form();
        ObservedStatistic observed = StudentisedRankTest.chiSquare(form, moments, statistics.moments())
                .withAsymptoticsDoubtful(statistics.isChiSquareDoubtful(form.statistic(), form.rank()));
        return new Procedure.Evaluation(observed, unused -> statistics.bootstrap());
    }

    @Override
    public Procedure.Evaluation contrast(
            double[] coefficients, Alternative alternative, double @Nullable [] groupScores) {
        NormalApproximationCheck ofScores = moments.approximation(moments.standardised(coefficients));
        double z = statistics.z(coefficients);
        StudentisedRankTest.requireVariance(!Double.isNaN(z));
        return new Procedure.Evaluation(
                ObservedStatistic.normal(z, alternative, moments.details(groupScores, statistics.moments()))
                        .withAsymptoticsDoubtful(ofScores.isDoubtful(z, alternative)
                                || statistics.approximation(coefficients).isDoubtful(z, alternative))
                        .robust(),
                unused -> statistics.bootstrap(coefficients, alternative));
    }

    @Override
    public double zOfGroup(int group) {
        return statistics.zOfGroup(group);
    }
}
