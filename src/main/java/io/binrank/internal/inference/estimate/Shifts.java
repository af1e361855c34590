package io.binrank.internal.inference.estimate;

import io.binrank.Internal;
import io.binrank.internal.Message;
import io.binrank.internal.inference.Estimate;
import io.binrank.internal.inference.GroupSample;
import io.binrank.internal.math.Tails;
import io.binrank.internal.table.OrderedCounts;
import io.binrank.internal.table.StratifiedTable;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The shift of Hodges and Lehmann (1963) for pairs of an analysis: the median of all differences, within strata (docs/estimates.md). */
@Internal
public final class Shifts {
    /** The most levels, summed over the pairs, that are searched. That is about a minute. */
    private static final double MOST_WORK = 2e8;

    /** Below this size of both groups, an interval without ties is exact. */
    private static final int EXACT_BELOW = 50;

    private final List<List<GroupSample>> strata;
    private final @Nullable Message refusal;

    /** Prepares so many pairs of a table. The supplier gives the groups' samples in each stratum, and is called only if they are needed. */
    public Shifts(StratifiedTable table, int pairs, Supplier<List<List<GroupSample>>> samples) {
        long levels = table.strata().stream()
                .mapToLong(OrderedCounts::nonEmptyLevelCount)
                .sum();
        refusal = !table.meanings().known() || table.overlaps()
                ? notNumbers()
                : levels > GroupSample.MOST_LEVELS
                                || 2.0
                                                * pairs
                                                * (double) levels
                                                / table.groups().size()
                                        > MOST_WORK
                        ? Message.of(
                                "There are too many distinct values to search for shifts. Round them, or compare fewer pairs.")
                        : null;
        strata = refusal == null && pairs > 0 ? samples.get() : List.of();
    }

    /** Prepares so many pairs of a table of records. */
    public static Shifts ofRecords(StratifiedTable table, int pairs) {
        return new Shifts(
                table,
                pairs,
                () -> table.strata().stream()
                        .map(stratum -> GroupSample.of(stratum, table.meanings().in(stratum)))
                        .toList());
    }

    private static Message notNumbers() {
        return Message.of("A shift needs numbers, and not bands, limits or words.");
    }

    /** Why a pair has no shift, if it has none. */
    public Optional<Message> obstacle(int a, int b) {
        if (refusal != null
                || strata.stream()
                        .anyMatch(own -> own.get(a).hasBands() || own.get(b).hasBands())) {
            return Optional.of(refusal != null ? refusal : notNumbers());
        }
        if (shared(a, b).isEmpty()) {
            return Optional.of(Message.of("No stratum holds both groups, so they have no shift."));
        }
        boolean finite = strata.stream()
                .flatMap(own -> Stream.of(own.get(a).values(), own.get(b).values()))
                .allMatch(values ->
                        values.length == 0 || Math.max(-values[0], values[values.length - 1]) < Double.MAX_VALUE / 2);
        return finite ? Optional.empty() : Optional.of(Message.of("The values are too large to have differences."));
    }

    private List<List<GroupSample>> shared(int a, int b) {
        return strata.stream()
                .filter(own -> own.get(a).values().length > 0 && own.get(b).values().length > 0)
                .toList();
    }

    /** The differences of a pair that has no obstacle. A stratum's weigh one over its size and so much more, as in van Elteren (1960). */
    public PairDifferences differences(int a, int b, double more) {
        return new PairDifferences(weighted(a, b, more));
    }

    private List<PairDifferences.Stratum> weighted(int a, int b, double more) {
        List<List<GroupSample>> shared = shared(a, b);
        return shared.stream()
                .map(own -> new PairDifferences.Stratum(
                        own.get(a),
                        own.get(b),
                        shared.size() == 1
                                ? 1
                                : 1 / (own.get(a).size() + own.get(b).size() + more)))
                .toList();
    }

    /** The estimates of a pair without a shift. */
    public static ValueEstimates.Pair without(Message reason, List<ValueEstimates.Ratio> ratios) {
        return new ValueEstimates.Pair(Estimate.UNKNOWN, reason, ratios);
    }

    /** The estimates of a pair with a shift, which say why if that has no interval. */
    public static ValueEstimates.Pair with(Estimate shift, List<ValueEstimates.Ratio> ratios) {
        return new ValueEstimates.Pair(
                shift,
                shift.interval() != null ? null : Message.of("The data are too few to bound the shift at this level."),
                ratios);
    }

    /** The estimates of a pair of groups of independent records, with the interval of shifts that Wilcoxon's test does not reject. */
    public ValueEstimates.Pair of(int a, int b, double alpha, List<ValueEstimates.Ratio> ratios) {
        return obstacle(a, b).map(reason -> without(reason, ratios)).orElseGet(() -> {
            List<PairDifferences.Stratum> own = weighted(a, b, 1);
            return with(new PairDifferences(own).interval(critical(own, alpha)), ratios);
        });
    }

    /** The least distance of the Mann-Whitney count from its mean at which the test rejects. Between shifts, only values of one group can tie. */
    private static double critical(List<PairDifferences.Stratum> strata, double alpha) {
        GroupSample a = strata.get(0).a();
        GroupSample b = strata.get(0).b();
        if (strata.size() == 1
                && Stream.of(a, b)
                        .allMatch(own -> own.values().length < EXACT_BELOW && own.size() == own.values().length)) {
            return exactCritical(a.values().length, b.values().length, alpha);
        }
        double variance = 0;
        for (PairDifferences.Stratum own : strata) {
            double size = own.a().size() + own.b().size();
            double untied = Stream.of(own.a(), own.b())
                    .flatMapToDouble(sample -> Arrays.stream(sample.weights()))
                    .map(tied -> tied * (size - tied) * (size + tied))
                    .sum();
            variance +=
                    own.weight() * own.weight() * own.a().size() * own.b().size() * untied / (12 * size * (size - 1));
        }
        return Tails.normalCritical(alpha / 2) * Math.sqrt(variance) + (strata.size() == 1 ? 0.5 : 0);
    }

    /** The counts of the statistic's values are the coefficients of a Gaussian binomial (Harding 1984). */
    private static double exactCritical(int m, int n, double alpha) {
        BigInteger[] ways = new BigInteger[m * n / 2 + 1];
        Arrays.setAll(ways, u -> u == 0 ? BigInteger.ONE : BigInteger.ZERO);
        double all = 1;
        for (int i = 1; i <= m; i++) {
            for (int u = ways.length - 1; u >= n + i; u--) {
                ways[u] = ways[u].subtract(ways[u - n - i]);
            }
            for (int u = i; u < ways.length; u++) {
                ways[u] = ways[u].add(ways[u - i]);
            }
            all *= (double) (n + i) / i;
        }
        int rejected = 0;
        for (double tail = ways[0].doubleValue();
                tail < all * alpha / 2 * (1 - 1e-12) && rejected + 1 < ways.length; ) {
            tail += ways[++rejected].doubleValue();
        }
        return m * n / 2.0 - (rejected - 1);
    }
}
