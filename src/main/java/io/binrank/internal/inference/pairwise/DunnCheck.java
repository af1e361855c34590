package io.binrank.internal.inference.pairwise;

import io.binrank.Internal;
import io.binrank.inference.Adjustment;
import io.binrank.inference.Alternative;
import io.binrank.inference.PValue;
import io.binrank.internal.Message;
import io.binrank.internal.inference.TestSettings;
import io.binrank.internal.inference.pvalue.Significance;
import io.binrank.internal.math.Probability;
import io.binrank.internal.math.Tails;
import io.binrank.internal.math.Vectors;
import io.binrank.internal.table.Groups;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Finds the pairs in which the other groups have swayed Dunn's contrast, by comparing it with the test of each pair alone. */
@Internal
public final class DunnCheck {
    /** Verdicts differ plainly if the z of the test that is not significant is below this fraction of the other's. */
    private static final double PLAINLY = 0.7;

    /** Verdicts also differ plainly if one p-value is this many times the other, and over twice alpha after adjustment. */
    private static final double P_RATIO = 10;

    private DunnCheck() {}

    /** The z whose normal p-value equals a test's exact or sampled p-value. */
    static double equivalentZ(double z, Significance significance, Alternative side) {
        double p = significance.p().value();
        return significance.method() == PValue.Method.ASYMPTOTIC || significance.isUpperBound() || p < 1e-300
                ? z
                : side == Alternative.TWO_SIDED
                        ? Math.copySign(Tails.normalCritical(p / 2), z)
                        : side.sign() * Tails.normalCritical(Math.min(p, 1 - 1e-9));
    }

    /** The warning, if a pair's two z disagree in sign or plainly in verdict. Pairs without a finite z are passed over. */
    public static List<Message> warnings(
            List<String> groups,
            List<int[]> pairs,
            double[] dunn,
            double[] own,
            Adjustment adjustment,
            TestSettings settings) {
        int[] known = Vectors.indicesWhere(dunn.length, i -> Double.isFinite(dunn[i] + own[i]));
        double[] byDunn = adjusted(dunn, known, adjustment, settings);
        double[] byOwn = adjusted(own, known, adjustment, settings);
        List<String> swayed = IntStream.range(0, known.length)
                .filter(i -> disagree(dunn[known[i]], byDunn[i], own[known[i]], byOwn[i], settings.alpha()))
                .mapToObj(i -> groups.get(pairs.get(known[i])[0]) + " against " + groups.get(pairs.get(known[i])[1]))
                .toList();
        return swayed.isEmpty()
                ? List.of()
                : List.of(Message.notice(
                        "pair-tests-disagree",
                        "pairs: Dunn's contrast depends on the other groups, and disagrees with the test of the pair alone for %s. Use {pair-test=wilcoxon}, or {pair-test=brunner-munzel}.",
                        Message.name(Groups.listed(swayed))));
    }

    private static boolean disagree(double z, double p, double otherZ, double otherP, double alpha) {
        return contradicts(z, p, otherZ, otherP, alpha) || contradicts(otherZ, otherP, z, p, alpha);
    }

    /** Whether one test is significant, and the other plainly says otherwise. */
    private static boolean contradicts(double z, double p, double otherZ, double otherP, double alpha) {
        return p <= alpha
                && (otherZ / z < (otherP <= alpha ? 0 : PLAINLY) || otherP > Math.max(2 * alpha, P_RATIO * p));
    }

    private static double[] adjusted(double[] z, int[] known, Adjustment adjustment, TestSettings settings) {
        List<Probability> raw = Arrays.stream(known)
                .mapToObj(i -> settings.alternative().normalP(z[i]))
                .toList();
        List<Probability> adjusted = (adjustment == Adjustment.MAX_T ? Adjustment.HOLM : adjustment).apply(raw);
        return Vectors.of(known.length, i -> adjusted.get(i).value());
    }
}
