package io.binrank.internal.inference;

import io.binrank.Internal;
import io.binrank.inference.Adjustment;
import io.binrank.internal.Message;
import io.binrank.internal.table.Groups;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Finds the pairs in which the other groups have swayed Dunn's contrast, by comparing it with the test of each pair alone. */
@Internal
public final class DunnCheck {
    /** Verdicts differ plainly if the z of the test that shows nothing is under this share of the other's. */
    private static final double PLAINLY = 0.7;

    private DunnCheck() {}

    /** The warning, if a pair's two z disagree in sign or plainly in verdict. Pairs that lack either z have NaN. */
    public static List<Message> warnings(
            List<String> groups,
            List<int[]> pairs,
            double[] dunn,
            double[] own,
            Adjustment adjustment,
            TestSettings settings) {
        int[] known = IntStream.range(0, dunn.length)
                .filter(i -> !Double.isNaN(dunn[i] + own[i]))
                .toArray();
        List<Boolean> byDunn = verdicts(dunn, known, adjustment, settings);
        List<Boolean> byOwn = verdicts(own, known, adjustment, settings);
        List<String> swayed = IntStream.range(0, known.length)
                .filter(i -> (byDunn.get(i) && own[known[i]] / dunn[known[i]] < (byOwn.get(i) ? 0 : PLAINLY))
                        || (byOwn.get(i) && !byDunn.get(i) && dunn[known[i]] / own[known[i]] < PLAINLY))
                .mapToObj(i -> groups.get(pairs.get(known[i])[0]) + " against " + groups.get(pairs.get(known[i])[1]))
                .toList();
        return swayed.isEmpty()
                ? List.of()
                : List.of(Message.of(
                        "pairs: Dunn's contrast depends on the other groups, and disagrees with the test of the pair alone for %s. Use {pair-test=wilcoxon}, or {pair-test=brunner-munzel}.",
                        Message.name(Groups.listed(swayed))));
    }

    private static List<Boolean> verdicts(double[] z, int[] known, Adjustment adjustment, TestSettings settings) {
        return (adjustment == Adjustment.MAX_T ? Adjustment.HOLM : adjustment)
                        .apply(Arrays.stream(known)
                                .mapToObj(i -> settings.alternative().normalP(z[i]))
                                .toList())
                        .stream()
                        .map(p -> p.value() <= settings.alpha())
                        .toList();
    }
}
