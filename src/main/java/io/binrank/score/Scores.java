package io.binrank.score;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.internal.Limits;
import io.binrank.internal.math.Quadrature;
import io.binrank.internal.table.CompensatedSums;
import io.binrank.internal.table.LevelCursor;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;

/**
 * The scores of a linear rank test. The score of a level is the mean of a function phi over the level's share of (0, 1)
 * (Park and Kim 2009; docs/method.md, "Scores and the statistic"). The named scores keep about twelve digits, even for a
 * level of one record in 10^15. Instances are immutable.
 */
public final class Scores implements Serializable {
    private static final long serialVersionUID = 1L;

    /** phi(u) = u. Best against a logistic shift; the test is the tie-corrected Kruskal-Wallis test. */
    public static final Scores WILCOXON = new Scores("wilcoxon", Sensitivity.LOCATION, ClosedForms::wilcoxon);

    /** phi is the standard normal quantile function. Best against a normal shift. */
    public static final Scores NORMAL = new Scores("normal", Sensitivity.LOCATION, ClosedForms::normal);

    /** phi(u) = sign(u - 1/2). Best against a double-exponential shift. */
    public static final Scores LAPLACE = new Scores("laplace", Sensitivity.LOCATION, ClosedForms::laplace);

    /** 1 for levels up to the pooled median and 0 above it, so high values score low. For heavy tails. */
    public static final Scores MEDIAN =
            new Scores("median", Sensitivity.LOCATION, (below, count, total) -> 2 * below < total ? 1 : 0, -1);

    /** phi(u) = -ln(1 - u) - 1. Best against proportional hazards. */
    public static final Scores SAVAGE = new Scores("savage", Sensitivity.LOCATION, ClosedForms::savage);

    /** phi(u) = (u - 1/2)^2. For a difference in scale. */
    public static final Scores MOOD = new Scores("mood", Sensitivity.SCALE, ClosedForms::mood);

    /** phi(u) = |u - 1/2|. For a difference in scale. */
    public static final Scores ANSARI = new Scores("ansari", Sensitivity.SCALE, ClosedForms::ansari);

    /** phi is the squared normal quantile function. For a difference in scale. */
    public static final Scores KLOTZ = new Scores("klotz", Sensitivity.SCALE, ClosedForms::klotz);

    /** A function of one number. It is serializable, to run on Spark's executors, and must be safe for several threads. */
    @FunctionalInterface
    public interface Function extends Serializable {
        /** The value at x. */
        double at(double x);
    }

    @FunctionalInterface
    private interface Mean extends Serializable {
        double over(long below, long count, long total);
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
    private final Mean mean;
    private final int sign;
    private final double[] given;

    private Scores(String name, Sensitivity sensitivity, Mean mean) {
        this(name, sensitivity, mean, 1);
    }

    private Scores(String name, Sensitivity sensitivity, Mean mean, int sign, double... given) {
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
        return new Scores("custom", Sensitivity.UNKNOWN, (below, count, total) -> Double.NaN, 1, levelScores.clone());
    }

    /**
     * The scores of any score function, by adaptive quadrature to about twelve digits. A test throws {@link InputException}
     * if phi has no finite mean over one of its levels.
     *
     * @param name the name under which results are reported
     * @param phi an integrable function on (0, 1); it may be unbounded towards either end
     */
    public static Scores integrating(String name, Function phi) {
        return new Scores(
                name,
                Sensitivity.UNKNOWN,
                (below, count, total) ->
                        Quadrature.adaptiveMean(phi::at, (double) below / total, (double) (below + count) / total));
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
        return new Scores(name, Sensitivity.UNKNOWN, (below, count, total) -> {
            double from = (double) below / total;
            double to = (double) (below + count) / total;
            // A difference over a very narrow level would be all rounding error, so such a level is widened.
            double pad = Math.max(0, 1e-5 * Math.min(from, 1 - to) - (to - from)) / 2;
            return (height.at(from - pad) - height.at(to + pad)) / ((to + pad) - (from - pad));
        });
    }

    /** The name under which results are reported. */
    public String name() {
        return name;
    }

    /**
     * The score of a level, among {@code total} records.
     *
     * @hidden
     */
    @Internal
    public double of(LevelCursor level, long total) {
        return given.length > 0 ? given[(int) level.index()] : mean.over(level.below(), level.count(), total);
    }

    /**
     * The custom score of the level at a position.
     *
     * @hidden
     */
    @Internal
    public double given(int level) {
        return given[level];
    }

    /**
     * The mean of phi between two shares of a population. Not for custom or median scores.
     *
     * @hidden
     */
    @Internal
    public double meanOver(double from, double to) {
        long total = Limits.RECORDS;
        long below = Math.min(total - 1, Math.round(from * total));
        return mean.over(below, Math.max(1, Math.round(to * total) - below), total);
    }

    /**
     * The value of phi inside (0, 1), as its mean over a narrow window. At a jump it lies halfway.
     *
     * @hidden
     */
    @Internal
    public double at(double u) {
        long total = Limits.RECORDS;
        long middle = Math.max(1, Math.min(total - 1, Math.round(u * total)));
        long reach = Math.max(1, Math.min(middle, total - middle) >> 40);
        return mean.over(middle - reach, 2 * reach, total);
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
     * The scores of levels that hold these shares of a population. A level of less than 10^-15 scores 0.
     *
     * @hidden
     */
    @Internal
    public double[] ofShares(double[] shares) {
        long total = Limits.RECORDS;
        double[] values = new double[shares.length];
        long below = 0;
        CompensatedSums upTo = new CompensatedSums(1);
        for (int j = 0; j < shares.length; j++) {
            upTo.add(0, shares[j]);
            double share = upTo.values()[0];
            // Rounding must not decide on which side of the median a cut at the median lies.
            long reached = j == shares.length - 1
                    ? total
                    : Math.abs(share - 0.5) < 1e-13 ? total / 2 : Math.min(total, Math.round(share * total));
            values[j] = given.length > 0 ? given[j] : reached > below ? mean.over(below, reached - below, total) : 0;
            below = Math.max(below, reached);
        }
        return values;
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
