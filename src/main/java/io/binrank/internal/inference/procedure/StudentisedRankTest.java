package io.binrank.internal.inference.procedure;

import io.binrank.Internal;
import io.binrank.inference.Alternative;
import io.binrank.inference.UndefinedTestException;
import io.binrank.internal.inference.interval.RobustMoments;
import io.binrank.internal.inference.pvalue.ObservedStatistic;
import org.jspecify.annotations.Nullable;

/** The linear rank tests of one set of scores, standardised by a covariance that comes from the records' influences. */
@Internal
public interface StudentisedRankTest {
    /** The test of all groups. */
    Procedure.Evaluation ofAllGroups();

    /** The test of one contrast of the groups' sums. Only a trend test has scores of the groups. */
    Procedure.Evaluation contrast(double[] coefficients, Alternative alternative, double @Nullable [] groupScores);

    /** How many standard errors a group's sum lies above its mean. */
    double zOfGroup(int group);

    /** The statistic of all groups, in doubt if the scores call for that. It is undefined without degrees of freedom. */
    static ObservedStatistic chiSquare(RobustMoments.Form form, ScoreMoments moments, RobustMoments used) {
        requireVariance(form.rank() > 0);
        return ObservedStatistic.chiSquare(form.statistic(), form.rank(), moments.details(null, used))
                .withAsymptoticsDoubtful(moments.isChiSquareDoubtful(form.statistic(), form.rank()))
                .robust();
    }

    /** Throws the reason why such a test can be undefined, unless it has a variance. */
    static void requireVariance(boolean hasVariance) {
        if (!hasVariance) {
            throw UndefinedTestException.of(
                    "No record could move the groups' scores apart, so the statistic has no variance.");
        }
    }
}
