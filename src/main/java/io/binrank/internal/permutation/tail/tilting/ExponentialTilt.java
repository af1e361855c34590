package io.binrank.internal.permutation.tail.tilting;

import io.binrank.internal.math.Matrices;
import io.binrank.internal.math.Vectors;
import io.binrank.internal.permutation.PermutationProblem;
import io.binrank.internal.permutation.statistic.ScoreStatistic;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The exponential tilt along a direction that centres the tables on the edge of the tail (docs/method.md, "The far tail").
 * In the statistic's whitened coordinates that edge lies at distance {@link #radius}. An instance belongs to one thread.
 */
final class ExponentialTilt {
    // The constants only steer the sampler. A poor tilt costs precision, and cannot bias the estimate.
    private static final int MAX_FITS = 16;

    /** The centre stays this far inside the edge, in units of the tail's own depth, so that the search has a root. */
    private static final double MARGIN = 0.3;

    /** The search ends when the residual would change a typical weight by less than this, in logarithms. */
    private static final double TOLERANCE = 0.2;

    /** A secant step stays this share of the bracket away from its ends, so that the bracket keeps shrinking. */
    private static final double GUARD = 0.02;

    /** The fitted cells of all strata. */
    final double[] fitted;

    final double radius;

    /** The slope of each group's tilt. */
    double[] slopes;

    /** The strength of the tilt. Were the statistic exactly chi-square, it would be about the radius. */
    double strength;

    /** The coordinates of the fitted tables. */
    double[] centre;

    private final ScoreStatistic statistic;
    private final double[][] basis;
    private final List<TiltedTableFit> strata;

    ExponentialTilt(PermutationProblem problem, ScoreStatistic statistic) {
        this.statistic = statistic;
        basis = statistic.form().basis();
        radius = statistic.form().squared() ? Math.sqrt(problem.observed()) : problem.observed();
        fitted = new double[problem.tables().cells().length];
        strata = IntStream.range(0, statistic.strata().size())
                .mapToObj(s ->
                        new TiltedTableFit(statistic.strata().get(s), statistic.scores()[s], fitted))
                .toList();
        slopes = new double[problem.tables().groupCount()];
        centre = new double[basis.length];
    }

    /** The coordinates of any cells. */
    double[] coordinates(double[] cells) {
        return Vectors.times(basis, statistic.sums(cells));
    }

    /**
     * Finds the strength by a guarded secant search. The centre stays a little short of the edge, because noise across the
     * direction adds to a drawn table's distance, and because the very last table is reached only in the limit.
     *
     * @param logCutoff a {@link #logBound} below which the direction does not matter, and the search may stop
     */
    void solve(double[] direction, double guess, double logCutoff) {
        double[] unitSlopes = Matrices.transposeTimes(basis, direction);
        double shortfall = (basis.length - 1) / 2.0 + MARGIN;
        double low = 0;
        double lowResidual = -radius / 2;
        double high = Double.POSITIVE_INFINITY;
        double highResidual = 0;
        strength = 0;
        double next = radius < 1 ? 0 : guess;
        for (int fit = 0; fit < MAX_FITS; fit++) {
            fit(unitSlopes, next);
            double reached = Vectors.dot(direction, centre);
            double target = Math.max(radius / 2, radius - shortfall / strength);
            double residual = reached - target;
            if (strength == 0
                    || Math.abs(residual) * strength < TOLERANCE
                    || (residual < 0 && logBound(direction) < logCutoff)) {
                return;
            }
            double slope = low > 0 ? (residual - lowResidual) / (strength - low) : reached / strength;
            if (residual < 0) {
                low = strength;
                lowResidual = residual;
            } else {
                high = strength;
                highResidual = residual;
            }
            if (low > 0 && Double.isFinite(high)) {
                next = low
                        + (high - low)
                                * Math.max(GUARD, Math.min(1 - GUARD, lowResidual / (lowResidual - highResidual)));
            } else {
                next = Math.max(
                        strength / 4, Math.min(2 * strength, slope > 0 ? strength - residual / slope : 2 * strength));
            }
        }
    }

    /** Chernoff's bound, by the last fit, on the log-probability of passing the edge in this direction. */
    double logBound(double[] direction) {
        return strength * (Vectors.dot(direction, centre) - radius)
                - strata.stream().mapToDouble(TiltedTableFit::divergence).sum();
    }

    private void fit(double[] unitSlopes, double next) {
        slopes = Vectors.scaled(unitSlopes, next);
        for (TiltedTableFit stratum : strata) {
            stratum.fit(slopes, strength > 0 ? next / strength : 0);
        }
        strength = next;
        centre = coordinates(fitted);
    }
}
