package io.binrank.score;

import static java.util.Objects.requireNonNull;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.internal.math.Quadrature;
import io.binrank.internal.score.ClosedForms;
import io.binrank.internal.score.RankScores;
import io.binrank.internal.score.ShareScores;
import io.binrank.internal.table.LevelCursor;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/**
 * The scores of a linear rank test. The score of a level is the mean of a function phi over the level's share of (0, 1)
 * (Park and Kim 2009; docs/method.md, "Scores and the statistic"). The named scores keep about twelve digits, even for a
 * level of one record in 10^15. Instances are immutable.
 */
public final class Scores implements Serializable {
    private static final long serialVersionUID = 1L;

    /** phi(u) = u. Best against a logistic shift; the test is the tie-corrected Kruskal-Wallis test. */
    public static final Scores WILCOXON =
            new Scores("wilcoxon", Sensitivity.LOCATION, ClosedForms::wilcoxon, (i, n) -> (double) i / n);

    /** phi is the standard normal quantile function. Best against a normal shift. */
    public static final Scores NORMAL =
            new Scores("normal", Sensitivity.LOCATION, ClosedForms::normal, ClosedForms::quantile);

    /** phi(u) = sign(u - 1/2). Best against a double-exponential shift. */
    public static final Scores LAPLACE =
            new Scores("laplace", Sensitivity.LOCATION, ClosedForms::laplace, (i, n) -> Long.signum(2 * i - n));

    /** 1 for levels up to the pooled median and 0 above it, so high values score low. For heavy tails. */
    public static final Scores MEDIAN = new Scores(
            "median",
            Sensitivity.LOCATION,
            (below, count, total) -> 2 * below < total ? 1 : 0,
            (i, n) -> 2 * i <= n ? 1 : 0,
            Ties.INTEGRAL,
            -1);

    /** phi(u) = -ln(1 - u) - 1. Best against proportional hazards. */
    public static final Scores SAVAGE = new Scores(
            "savage", Sensitivity.LOCATION, ClosedForms::savage, (i, n) -> -StrictMath.log((double) (n - i) / n) - 1);

    /** phi(u) = (u - 1/2)^2. For a difference in scale. */
    public static final Scores MOOD =
            new Scores("mood", Sensitivity.SCALE, ClosedForms::mood, (i, n) -> Math.pow((2.0 * i - n) / (2.0 * n), 2));

    /** phi(u) = |u - 1/2|. For a difference in scale. */
    public static final Scores ANSARI =
            new Scores("ansari", Sensitivity.SCALE, ClosedForms::ansari, (i, n) -> Math.abs(2.0 * i - n) / (2.0 * n));

    /** phi is the squared normal quantile function. For a difference in scale. */
    public static final Scores KLOTZ = new Scores(
            "klotz", Sensitivity.SCALE, ClosedForms::klotz, (i, n) -> Math.pow(ClosedForms.quantile(i, n), 2));

    /**
     * The half-normal quantile function, for distances from a centre.
     *
     * @hidden
     */
    @Internal
    public static final Scores HALF_NORMAL = new Scores(
            "fligner", Sensitivity.UNKNOWN, ClosedForms::halfNormal, (i, n) -> ClosedForms.quantile(n + i, 2 * n));

    /**
     * phi(u) = u^2, for distances from a centre.
     *
     * @hidden
     */
    @Internal
    public static final Scores SQUARED =
            new Scores("conover", Sensitivity.UNKNOWN, ClosedForms::square, (i, n) -> Math.pow((double) i / n, 2));

    /** A function of one number. It is serializable, to run on Spark's executors, and must be safe for several threads. */
    @FunctionalInterface
    public interface Function extends Serializable {
        /** The value at x. */
        double at(double x);
    }

    /**
     * The kind of difference that scores detect.
     *
     * @hidden
     */
    @Internal
    public enum Sensitivity {
        /** The scores are monotone. */
        LOCATION,
        /** The scores are high at both ends. */
        SCALE,
        /** The caller chose the scores. */
        UNKNOWN
    }

    private final String name;
    private final Sensitivity sensitivity;
    private final ShareScores.Mean mean;
    private final RankScores.@Nullable Phi phi;
    private final Ties ties;
    private final int sign;
    private final double[] given;

    private Scores(String name, Sensitivity sensitivity, ShareScores.Mean mean, RankScores.@Nullable Phi phi) {
        this(name, sensitivity, mean, phi, Ties.INTEGRAL, 1);
    }

    private Scores(
            String name,
            Sensitivity sensitivity,
            ShareScores.Mean mean,
            RankScores.@Nullable Phi phi,
            Ties ties,
            int sign,
            double... given) {
        this.phi = phi;
        this.ties = ties;
        this.sign = sign;
        this.name = name;
        this.sensitivity = sensitivity;
        this.mean = mean;
        this.given = given;
    }

    /**
     * The built-in scores, which can be chosen by name.
     *
     * @hidden
     */
    @Internal
    public static List<Scores> builtIn() {
        return List.of(WILCOXON, NORMAL, LAPLACE, MEDIAN, SAVAGE, MOOD, ANSARI, KLOTZ);
    }

    /**
     * Explicit scores, reported as "custom". A test throws {@link InputException} if the numbers of levels differ.
     *
     * @param levelScores one for each level, lowest first, empty levels included; the array is copied
     * @throws InputException if there is none, or one is NaN or has a magnitude of 1e100 or more
     */
    public static Scores custom(double... levelScores) {
        if (levelScores.length == 0 || !Arrays.stream(levelScores).allMatch(score -> Math.abs(score) < 1e100)) {
            throw InputException.of("Level scores must be finite numbers below 1e100, one for each level.");
        }
        ShareScores.Mean none = (below, count, total) -> Double.NaN;
        return new Scores("custom", Sensitivity.UNKNOWN, none, null, Ties.INTEGRAL, 1, levelScores.clone());
    }

    /**
     * The scores of any score function, by adaptive quadrature to about twelve digits. A test throws {@link InputException}
     * if phi has no finite mean over one of its levels.
     *
     * @param name the name under which results are reported
     * @param phi an integrable function on (0, 1); it may be unbounded towards either end
     */
    public static Scores integrating(String name, Function phi) {
        ShareScores.Mean mean = (below, count, total) ->
                Quadrature.adaptiveMean(phi::at, (double) below / total, (double) (below + count) / total);
        return new Scores(name, Sensitivity.UNKNOWN, mean, null);
    }

    /**
     * The locally most powerful scores against a shift of a density: {@code phi(u) = -f'(Q(u)) / f(Q(u))}.
     *
     * @param name the name under which results are reported
     * @param density f, which must vanish at both ends of its range; this is not checked
     * @param quantile Q, the quantile function of f, which is called only inside (0, 1)
     */
    public static Scores optimalFor(String name, Function density, Function quantile) {
        Function height = u -> u <= 0 || u >= 1 ? 0 : density.at(quantile.at(u));
        ShareScores.Mean mean = (below, count, total) -> {
            double from = (double) below / total;
            double to = (double) (below + count) / total;
            // A difference over a very narrow level would be all rounding error, so such a level is widened.
            double pad = Math.max(0, 1e-5 * Math.min(from, 1 - to) - (to - from)) / 2;
            return (height.at(from - pad) - height.at(to + pad)) / ((to + pad) - (from - pad));
        };
        return new Scores(name, Sensitivity.UNKNOWN, mean, null);
    }

    /**
     * This score function, with another rule for ties. Any but the default needs whole ranks, so a test refuses it for intervals that
     * overlap, the robust covariance or a survey design, and so does a plan of power.
     *
     * @throws InputException for any but the default, if these are not one of the named scores
     */
    public Scores with(Ties rule) {
        if (rule == ties) {
            return this;
        }
        if (phi == null) {
            throw InputException.of(
                    "{ties} applies to the named score functions, and not to %s scores. Drop it.", name);
        }
        return new Scores(name, sensitivity, mean, phi, rule, sign);
    }

    /**
     * The rule for ties.
     *
     * @hidden
     */
    @Internal
    public Ties ties() {
        return ties;
    }

    /** The name under which results are reported. */
    public String name() {
        return name;
    }

    /**
     * The score of a level, among {@code total} records. Not for {@link #isLogRank log-rank} scores.
     *
     * @hidden
     */
    @Internal
    public double of(LevelCursor level, long total) {
        if (given.length > 0) {
            return given[(int) level.index()];
        }
        return switch (ties) {
            case INTEGRAL -> mean.over(level.below(), level.count(), total);
            case MIDRANKS -> RankScores.atMidrank(requireNonNull(phi), level.below(), level.count(), total);
            case AVERAGE ->
                name.equals(SAVAGE.name)
                        ? RankScores.savage(level.below(), level.count(), total)
                        : RankScores.average(requireNonNull(phi), mean, level.below(), level.count(), total);
        };
    }

    /**
     * Whether a level's score is the cumulative hazard up to it, less 1, and so depends on the ties below it.
     *
     * @hidden
     */
    @Internal
    public boolean isLogRank() {
        return ties == Ties.MIDRANKS && name.equals(SAVAGE.name);
    }

    /**
     * This score function, over shares of a population.
     *
     * @hidden
     */
    @Internal
    public ShareScores ofShares() {
        if (ties != Ties.INTEGRAL) {
            throw InputException.of(
                    "{ties} needs whole ranks, which intervals that overlap, the robust covariance, survey designs and plans of power do not have. Drop it.");
        }
        return new ShareScores(mean, given);
    }

    /**
     * Whether these are the median scores, whose function depends on where the pooled median lies.
     *
     * @hidden
     */
    @Internal
    public boolean isMedian() {
        return sensitivity == Sensitivity.LOCATION && name.equals(MEDIAN.name);
    }

    /**
     * 1, or -1 for the median scores, which fall as values rise. Times this, a high sum means high values.
     *
     * @hidden
     */
    @Internal
    public int sign() {
        return sign;
    }

    /**
     * The kind of difference that the scores detect.
     *
     * @hidden
     */
    @Internal
    public Sensitivity sensitivity() {
        return sensitivity;
    }

    /**
     * The number of levels that custom scores were given for.
     *
     * @hidden
     */
    @Internal
    public OptionalInt customLevelCount() {
        return given.length > 0 ? OptionalInt.of(given.length) : OptionalInt.empty();
    }

    @Override
    public String toString() {
        return name;
    }
}
