package io.binrank.internal.report.published;

import static java.util.Objects.requireNonNull;

import io.binrank.inference.TestResult;
import io.binrank.internal.inference.ObservedStatistic;
import io.binrank.internal.inference.Significance;
import java.math.BigDecimal;
import java.math.MathContext;

/**
 * Withholds the degrees of freedom of a design whose clusters are records or persons, since they count those. A statistic beside its
 * p-value would give them away, so it is rounded to two digits.
 */
final class DesignDf {
    /** Clusters that hold fewer records than this, on average, are taken for persons. */
    private static final int RECORDS_OF_A_PERSON = 4;

    private DesignDf() {}

    /** Whether those of an analysis that is not yet suppressed would reveal its size. */
    static boolean revealSize(PublishedAnalysis<?> all) {
        return all.estimates() instanceof PublishedEstimates.Compare compare
                && compare.survey() != null
                && RECORDS_OF_A_PERSON * compare.survey().clusters()
                        > all.counts().orElseThrow().total();
    }

    static TestResult withheld(TestResult result) {
        ObservedStatistic all = result.observed();
        ObservedStatistic kept = new ObservedStatistic(
                rounded(all.statistic()),
                new ObservedStatistic.OwnPValue(
                        all.side(), result.significance().p(), null, all.df()),
                all.details(),
                all.z() == null ? null : rounded(all.z()),
                null,
                all.warnings(),
                all.caveats());
        return new TestResult(result.name(), kept, withheld(result.significance()));
    }

    static Significance withheld(Significance all) {
        return new Significance(
                all.method(),
                all.p(),
                null,
                null,
                null,
                null,
                all.warnings(),
                new Significance.DesignBased(null, requireNonNull(all.design()).variance()));
    }

    static double rounded(double statistic) {
        return Double.isFinite(statistic)
                ? BigDecimal.valueOf(statistic).round(new MathContext(2)).doubleValue()
                : statistic;
    }
}
