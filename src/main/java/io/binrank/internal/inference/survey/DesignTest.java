package io.binrank.internal.inference.survey;

import io.binrank.Internal;
import io.binrank.inference.Alternative;
import io.binrank.inference.TestResult;
import io.binrank.inference.UndefinedTestException;
import io.binrank.internal.inference.TestDefinition;
import io.binrank.internal.inference.estimate.Variance;
import io.binrank.internal.inference.pvalue.ObservedStatistic;
import io.binrank.internal.inference.pvalue.Significance;
import io.binrank.internal.inference.pvalue.StatisticDetails;
import io.binrank.internal.table.survey.DesignMoments;

/** The reference distribution of a design-based test, for a model or a statistic that finds its own covariance. */
@Internal
public final class DesignTest {
    private final SmallSamples.Reference reference;

    private DesignTest(SmallSamples.Reference reference) {
        this.reference = reference;
    }

    /** The reference on the design's own degrees of freedom. */
    public static DesignTest plain(DesignMoments design) {
        return new DesignTest(SmallSamples.Reference.plain(design, design.df(), false));
    }

    /**
     * The reference of so many coefficients, which is corrected if they rest on few clusters.
     *
     * @param sums over the clusters, of each one's share v of the variance, of {@code v (1 - leverage)} and of {@code v^2 / (1 - leverage)}: first if all records
     *     have one variance, and then if that falls with their weight
     */
    public static DesignTest of(DesignMoments design, double[] sums, int coefficients, boolean unequalWeights) {
        return new DesignTest(SmallSamples.reference(design, sums, coefficients, design.df(), unequalWeights, false));
    }

    /** This reference, for a statistic on the covariance that the null hypothesis expects. */
    public DesignTest onExpectedCovariance() {
        return new DesignTest(
                new SmallSamples.Reference(reference.df(), 1, Significance.DesignBased.Variance.EXPECTED, false));
    }

    /** Whether it would have been corrected but for the survey strata. */
    public boolean isDoubtful() {
        return reference.doubtful();
    }

    /** Whether it is corrected for few clusters. */
    public boolean isCorrected() {
        return reference.corrected();
    }

    /** An uncorrected variance with this reference. */
    public Variance variance(double uncorrected, double alpha) {
        return reference.variance(uncorrected, alpha);
    }

    /** The test of a Wald statistic from the uncorrected covariance. It is undefined if the design has too few degrees of freedom. */
    public TestResult wald(TestDefinition test, double uncorrected, int rank, double alpha) {
        if (reference.df() < rank) {
            throw UndefinedTestException.of(
                    "The design has %.0f degrees of freedom, which are too few to test %d effects together.",
                    reference.df(), rank);
        }
        double statistic = reference.kept() * uncorrected;
        Significance found = DesignReference.ofWald(statistic, rank, reference, alpha);
        return new TestResult(
                test.key(),
                ObservedStatistic.of(
                        statistic,
                        new ObservedStatistic.OwnPValue(Alternative.TWO_SIDED, found.p(), found.criticalValue(), rank),
                        new StatisticDetails.None()),
                found);
    }

    /** The test of a z from the uncorrected variance. */
    public TestResult z(TestDefinition test, double uncorrected, Alternative side, double alpha) {
        if (reference.df() < 1) {
            throw UndefinedTestException.of("The design has no degrees of freedom here.");
        }
        double z = Math.sqrt(reference.kept()) * uncorrected;
        return new TestResult(
                test.key(),
                ObservedStatistic.student(z, reference.df(), side),
                DesignReference.ofZ(z, reference, side, alpha));
    }
}
