package io.binrank.internal.inference.survey;

import io.binrank.internal.inference.estimate.Variance;
import io.binrank.internal.inference.pvalue.Significance;
import io.binrank.internal.table.survey.DesignMoments;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/**
 * Judges from the design alone whether the sandwich variance of a statistic is too small or too unsteady, and gives the reference that
 * mends it (Bell and McCaffrey 2002; Pustejovsky and Tipton 2018; docs/surveys.md, "Few clusters and small strata").
 */
record SmallSamples(Regressors regressors, DesignMoments design) {
    /** A variance that is expected to be too small by more than this share is corrected. */
    private static final double SHORTFALL = 0.05;

    /** A variance is also corrected if its 5% test is expected to have a greater size than this, which a shortfall of 5% gives. */
    private static final double MOST_SIZE = 0.056;

    /** With unequal weights the limit is higher, so that an ordinary weighted sample keeps the result that survey software gives. */
    private static final double MOST_SIZE_WITH_WEIGHTS = 0.062;

    /**
     * The reference distribution of one statistic.
     *
     * @param df the degrees of freedom of t; for several coefficients, of the Wishart distribution of their covariance
     * @param kept the share of the true variance that the uncorrected one is expected to be, if it is corrected; else 1
     * @param doubtful whether it would have been corrected but for the survey strata
     */
    record Reference(double df, double kept, Significance.DesignBased.Variance method, boolean doubtful) {
        /** The reference of a variance that is not corrected. */
        static Reference plain(DesignMoments design, long df, boolean doubtful) {
            return new Reference(
                    (double) df,
                    1,
                    design.replicated()
                            ? Significance.DesignBased.Variance.REPLICATE
                            : Significance.DesignBased.Variance.SANDWICH,
                    doubtful);
        }

        boolean corrected() {
            return method == Significance.DesignBased.Variance.CR2;
        }

        /** An uncorrected variance with this reference, for intervals at the level 1 - alpha. */
        Variance variance(double uncorrected, double alpha) {
            return Variance.of(uncorrected, kept, df, alpha);
        }
    }

    /** The reference of the test of all coefficients. */
    Reference ofTest() {
        return reference(regressors.ofTest(), regressors.rank(), design.df(), true);
    }

    /** The reference of a pair's test. */
    Reference ofPairTest(int pair) {
        return reference(regressors.ofPair(pair), 1, design.df(), true);
    }

    /** The reference of a pair's intervals. */
    Reference ofPair(int pair) {
        return reference(
                regressors.ofPair(pair), 1, intervalDf(regressors.pairs().get(pair)), true);
    }

    /** The reference of a group's effect. Where it can be corrected, it starts from the degrees of freedom of the test. */
    Reference ofEffect(int group) {
        return design.hasSurveyStrata() || intervalDf(group) == 0
                ? ofMeanRank(group)
                : reference(regressors.ofEffect(group), 1, design.df(), true);
    }

    /** The reference of a group's mean percentile. */
    Reference ofMeanRank(int group) {
        return reference(regressors.ofEffect(group), 1, intervalDf(group), true);
    }

    /** The reference of a group's shares, which pool the strata. */
    Reference ofMean(int group) {
        return reference(regressors.ofMean(group), 1, intervalDf(group), false);
    }

    /** The degrees of freedom of an interval for some groups: none if one lies in a single cluster, which shows no variance. */
    private long intervalDf(int... groups) {
        return Arrays.stream(groups).anyMatch(k -> design.df(k) < 1) ? 0 : design.df(groups);
    }

    private Reference reference(int at, int coefficients, long df, boolean withinStrata) {
        double[] sums = design.leverages().apply(regressors);
        return reference(
                design,
                Arrays.copyOfRange(sums, at, at + 2 * Regressors.TERMS),
                coefficients,
                df,
                regressors.hasUnequalWeights(),
                withinStrata && sums[0] > SHORTFALL * sums[regressors.ofTest()]);
    }

    /** The reference of a statistic whose leverages have these sums. With survey strata, it is corrected only if the strata of the comparison are tiny. */
    static Reference reference(
            DesignMoments design,
            double[] sums,
            int coefficients,
            long df,
            boolean unequalWeights,
            boolean tinyStrata) {
        if (df < Math.max(1, coefficients) || !(sums[1] > 0)) {
            return Reference.plain(design, df, false);
        }
        double clusters = design.hasSurveyStrata() ? (double) design.clusters() : design.allClusters();
        IntToDoubleFunction kept = model -> sums[model + 1] / sums[model] * clusters / (clusters - 1);
        IntToDoubleFunction own = model -> Math.max(
                coefficients,
                Math.min(
                        design.clusters() - 1.0,
                        (coefficients + 1.0) / (2 * coefficients) * sums[model] * sums[model] / sums[model + 2]));
        // The model of equal variances overstates what unequal weights do to the size, so the other one decides.
        int milder = Regressors.TERMS;
        boolean needed = kept.applyAsDouble(milder) < 1 - SHORTFALL
                || DesignReference.sizeOfPlainTest(
                                coefficients,
                                df,
                                Math.min((double) df, own.applyAsDouble(milder)),
                                kept.applyAsDouble(milder))
                        > (unequalWeights ? MOST_SIZE_WITH_WEIGHTS : MOST_SIZE);
        return needed && (!design.hasSurveyStrata() || tinyStrata)
                ? new Reference(
                        own.applyAsDouble(0), kept.applyAsDouble(0), Significance.DesignBased.Variance.CR2, false)
                : Reference.plain(design, df, needed);
    }
}
