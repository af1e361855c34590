package io.binrank.internal.permutation.tail;

import io.binrank.internal.math.Matrices;

import io.binrank.internal.math.Vectors;
import io.binrank.internal.permutation.PermutationProblem;
import io.binrank.internal.permutation.ScoreStatistic;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Tilts the tables along a direction until they are centred on the edge of the tail. In the coordinates of the
 * statistic's basis, that edge lies at distance {@link #radius} from the origin. An instance belongs to one thread.
 */
final class ExponentialTilt {
    // These only steer the sampler. A poor aim costs precision, and cannot bias the estimate.
    private static final int MOST_FITS = 16;

    /** The centre stays this far inside the edge, in units of the tail's own depth, so that the search has a root. */
    private static final double MARGIN = 0.3;

    /** The search ends when the miss would change a typical weight by less than this, in logarithms. */
    private static final double CLOSE_ENOUGH = 0.2;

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
    private final List<Tilt> tilts;

    ExponentialTilt(PermutationProblem problem, ScoreStatistic statistic) {
        this.statistic = statistic;
        basis = statistic.form().basis();
        radius = statistic.form().squared() ? Math.sqrt(problem.observed()) : problem.observed();
        double[] cells = new double[problem.tables().cells().length];
        fitted = cells;
        tilts = IntStream.range(0, statistic.strata().size())
                .mapToObj(s -> new Tilt(statistic.strata().get(s), statistic.scores()[s], cells))
                .toList();
        slopes = new double[problem.tables().groups()];
        centre = new double[basis.length];
    }

    /** The coordinates of any cells. */
    double[] coordinates(double[] cells) {
        return Vectors.times(basis, statistic.sums(cells));
    }

    /**
     * Finds the strength by a guarded secant search. The centre stays a little short of the edge, because noise across
     * the direction adds to a drawn table's distance, and because the very last table is reached only in the limit.
     *
     * @param hopeless a {@link #logBound} below which the direction does not matter, and the search may stop
     */
    void solve(double[] direction, double guess, double hopeless) {
        double[] unitSlopes = Matrices.transposeTimes(basis, direction);
double shortfall = (basis.length - 1) / 2.0 + MARGIN;
        double weak = 0;
        double weakMiss = -radius / 2;
        double strong = Double.POSITIVE_INFINITY;
        double strongMiss = 0;
        strength = 0;
        double next = radius < 1 ? 0 : guess;
        for (int fit = 0; fit < MOST_FITS; fit++) {
            fit(unitSlopes, next);
            double reached = Vectors.dot(direction, centre);
            double target = Math.max(radius / 2, radius - shortfall / strength);
            double miss = reached - target;
            if (strength == 0
                    || Math.abs(miss) * strength < CLOSE_ENOUGH
                    || (miss < 0 && logBound(direction) < hopeless)) {
                return;
            }
            double slope = weak > 0 ? (miss - weakMiss) / (strength - weak) : reached / strength;
            if (miss < 0) {
                weak = strength;
                weakMiss = miss;
            } else {
                strong = strength;
                strongMiss = miss;
            }
            if (weak > 0 && Double.isFinite(strong)) {
                next = weak
                        + (strong - weak) * Math.max(GUARD, Math.min(1 - GUARD, weakMiss / (weakMiss - strongMiss)));
            } else {
                next = Math.max(
                        strength / 4, Math.min(2 * strength, slope > 0 ? strength - miss / slope : 2 * strength));
            }
        }
    }

    /** Chernoff's bound, by the last fit, on the log-probability of passing the edge in this direction. */
    double logBound(double[] direction) {
        return strength * (Vectors.dot(direction, centre) - radius)
                - tilts.stream().mapToDouble(Tilt::divergence).sum();
    }

    private void fit(double[] unitSlopes, double next) {
        slopes = Vectors.scaled(unitSlopes, next);
        for (Tilt tilt : tilts) {
            tilt.fit(slopes, strength > 0 ? next / strength : 0);
        }
        strength = next;
        centre = coordinates(fitted);
    }
}
