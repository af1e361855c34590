package io.binrank.inference;

import static java.util.Objects.requireNonNull;

import io.binrank.math.Vectors;
import io.binrank.permutation.Form;
import io.binrank.score.Scores;
import java.util.Arrays;
import java.util.List;
import java.util.Set;

/** Park and Kim's M_n for any scores, or its signed root for a one-sided test of two groups. */
record ScoreTest(Scores scores) implements Procedure {
    private static final Set<String> OF_SCALE = Set.of("mood", "ansari", "klotz");

    /** The p-value of the sign scores under which medians are suspected to differ. It is lax, as a check of an assumption is. */
    private static final double SUSPECT = 0.1;

    @Override
    public String name() {
        return scores.name();
    }

    @Override
    public boolean isDirectional(int groups) {
        return groups == 2;
    }

    @Override
    public Fit fit(Sample sample, Alternative alternative) {
        Moments moments = varying(sample, scores);
        Form form = moments.covariance().inverseForm();
        double statistic = form.of(moments.excess());
        double records = Arrays.stream(moments.covariance().sizes())
                .mapToDouble(sizes -> Arrays.stream(sizes).sum() - 1)
                .sum();
        int df = form instanceof Form.Projected projected ? projected.basis().length : sample.groups() - 1;
        Observed observed = Observed.chiSquare(statistic, df, moments.details())
                .withLimitInDoubt(moments.doubtsChiSquare(statistic, df))
                .withWarnings(doubtsOfLocation(sample));
        if (sample.groups() == 2) {
            Fit directed = contrast(moments, new double[] {1, 0}, alternative);
            if (alternative != Alternative.TWO_SIDED) {
                return new Fit(
                        directed.observed().withEffect(statistic / records).withWarnings(observed.warnings()),
                        directed.permuted());
            }
            observed = observed.withZ(directed.observed().statistic());
        }
        return new Fit(observed.withEffect(statistic / records), tables -> moments.statistic(tables, form));
    }

    /** Scale scores are high at both ends of the pooled values, so a group that is merely shifted looks spread out. */
    private List<String> doubtsOfLocation(Sample sample) {
        if (!OF_SCALE.contains(scores.name()) || !sample.moments(Scores.LAPLACE).vary()) {
            return List.of();
        }
        Observed common =
                new ScoreTest(Scores.LAPLACE).fit(sample, Alternative.TWO_SIDED).observed();
        // Shifts that point opposite ways in different strata cancel in the common statistic, so the strata's own are
        // added up too.
        double least = Math.min(
                requireNonNull(common.asymptotic()).value(),
                sample.moments(Scores.LAPLACE).pOfStrataApart());
        return least * Math.min(2, sample.strata().size()) < SUSPECT
                ? List.of(
                        Observed.MEDIANS + " seem to differ. The test assumes one location, and can take a shift for a "
                                + "difference in spread, or miss one. Centre each group on its median first.")
                : List.of();
    }

    /** The moments of scores that are not all equal. */
    static Moments varying(Sample sample, Scores scores) {
        Moments moments = sample.moments(scores);
        if (!moments.vary()) {
            throw new UndefinedTestException(
                    "Every level has the same " + scores.name() + " score, so the statistic has no variance.");
        }
        return moments;
    }

    /** The test of one contrast of the groups' sums. */
    static Fit contrast(Moments moments, double[] coefficients, Alternative alternative) {
        double[] row = moments.standardised(coefficients);
        if (row == null) {
            throw new UndefinedTestException("The groups that can be compared all have the same group score.");
        }
        Form form = new Form.Projected(
                new double[][] {Vectors.scaled(row, alternative == Alternative.LESS ? -1 : 1)},
                alternative == Alternative.TWO_SIDED);
        double z = Vectors.dot(row, moments.excess());
        return new Fit(
                Observed.normal(z, alternative, moments.details())
                        .withLimitInDoubt(moments.limit(row).isDoubtful(z, alternative)),
                tables -> moments.statistic(tables, form));
    }
}
