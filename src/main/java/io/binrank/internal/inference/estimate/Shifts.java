package io.binrank.internal.inference.estimate;

import io.binrank.Internal;
import io.binrank.internal.Message;
import io.binrank.internal.inference.GroupSample;
import io.binrank.internal.math.Tails;
import io.binrank.internal.table.OrderedCounts;
import io.binrank.internal.table.StratifiedTable;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/** The shift of Hodges and Lehmann (1963) for pairs of an analysis: the median of all differences, within strata (docs/estimates.md). */
@Internal
public record Shifts() implements Estimator {
    /** The median of all differences between the two groups of a pair. */
    public static final Measure SHIFT = new Measure("shift", "shift", Measure.Unit.VALUE);

    /** The most levels, summed over the pairs, that are searched. That is about a minute. */
    private static final double MOST_WORK = 2e8;

    /** Below this size of both groups, an interval without ties is exact. */
    private static final int EXACT_BELOW = 50;

    private static final Message NOT_NUMBERS = Message.of("A shift needs numbers, and not bands, limits or words.");
    private static final Message UNBOUNDED = Message.of("The data are too few to bound the shift at this level.");

    /** Independent records get the interval of shifts that Wilcoxon's test does not reject, and a survey design that of Woodruff (1952). */
    @Override
    public List<Draft> estimate(Sample sample, List<int[]> pairs) {
        Optional<Message> refusal = refusal(sample.records(), pairs.size());
        List<List<GroupSample>> strata = refusal.isEmpty() && !pairs.isEmpty() ? sample.numbers() : List.of();
        Exceedances exceedances =
                sample.isIndependent() || strata.isEmpty() ? null : new Exceedances(strata, sample.meanings());
        return pairs.stream()
                .map(pair -> {
                    Function<Estimate, EstimateRow> row =
                            shift -> SHIFT.row(sample.name(pair[0]), sample.name(pair[1]), Double.NaN, shift)
                                    .because(shift.interval() == null ? UNBOUNDED : null);
                    Optional<Message> obstacle = refusal.or(() -> obstacle(strata, pair[0], pair[1]));
                    if (obstacle.isPresent()) {
                        return Draft.of(row.apply(Estimate.UNKNOWN).because(obstacle.get()));
                    }
                    if (exceedances == null) {
                        List<PairDifferences.Stratum> own = weighted(strata, pair, 1);
                        return Draft.of(row.apply(
                                new PairDifferences(own).interval(critical(own, sample.alpha()), "wilcoxon")));
                    }
                    PairDifferences differences = new PairDifferences(weighted(strata, pair, 0));
                    return Draft.of(
                            exceedances.of(pair[0], pair[1], differences.median()),
                            variance -> row.apply(differences.interval(
                                    variance.withoutRoundingError().reach() * differences.total(), "woodruff")));
                })
                .toList();
    }

    /** Why no pair of a table has a shift, if none has. */
    private static Optional<Message> refusal(StratifiedTable table, int pairs) {
        if (!table.meanings().known() || table.overlaps()) {
            return Optional.of(NOT_NUMBERS);
        }
        long levels = table.strata().stream()
                .mapToLong(OrderedCounts::nonEmptyLevelCount)
                .sum();
        return levels > GroupSample.MOST_LEVELS
                        || 2.0 * pairs * (double) levels / table.groups().size() > MOST_WORK
                ? Optional.of(Message.of(
                        "There are too many distinct values to search for shifts. Round them, or compare fewer pairs."))
                : Optional.empty();
    }

    /** Why one pair has no shift, if it has none. */
    private static Optional<Message> obstacle(List<List<GroupSample>> strata, int a, int b) {
        if (strata.stream().anyMatch(own -> own.get(a).hasBands() || own.get(b).hasBands())) {
            return Optional.of(NOT_NUMBERS);
        }
        if (shared(strata, a, b).isEmpty()) {
            return Optional.of(Message.of("No stratum holds both groups, so they have no shift."));
        }
        boolean finite = strata.stream()
                .flatMap(own -> Stream.of(own.get(a).values(), own.get(b).values()))
                .allMatch(values ->
                        values.length == 0 || Math.max(-values[0], values[values.length - 1]) < Double.MAX_VALUE / 2);
        return finite ? Optional.empty() : Optional.of(Message.of("The values are too large to have differences."));
    }

    private static List<List<GroupSample>> shared(List<List<GroupSample>> strata, int a, int b) {
        return strata.stream()
                .filter(own -> own.get(a).values().length > 0 && own.get(b).values().length > 0)
                .toList();
    }

    /** The strata that hold both groups. A stratum's differences weigh one over its size plus {@code more}, as in van Elteren (1960). */
    private static List<PairDifferences.Stratum> weighted(List<List<GroupSample>> strata, int[] pair, double more) {
        List<List<GroupSample>> shared = shared(strata, pair[0], pair[1]);
        return shared.stream()
                .map(own -> new PairDifferences.Stratum(
                        own.get(pair[0]),
                        own.get(pair[1]),
                        shared.size() == 1
                                ? 1
                                : 1
                                        / (own.get(pair[0]).size()
                                                + own.get(pair[1]).size()
                                                + more)))
                .toList();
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
