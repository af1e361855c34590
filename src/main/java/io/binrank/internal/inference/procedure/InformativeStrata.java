package io.binrank.internal.inference.procedure;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.inference.Covariance;
import io.binrank.inference.UndefinedTestException;
import io.binrank.internal.Limits;
import io.binrank.internal.Message;
import io.binrank.internal.inference.interval.ExpectedStatistics;
import io.binrank.internal.inference.interval.ExpectedStratum;
import io.binrank.internal.inference.interval.IntervalScores;
import io.binrank.internal.inference.interval.RobustStatistics;
import io.binrank.internal.inference.interval.StrataBias;
import io.binrank.internal.inference.interval.Turnbull;
import io.binrank.internal.math.Matrices;
import io.binrank.internal.math.Vectors;
import io.binrank.internal.permutation.statistic.FlatTables;
import io.binrank.internal.table.OrderedCounts;
import io.binrank.internal.table.Overlaps;
import io.binrank.internal.table.StratifiedTable;
import io.binrank.score.Scores;
import io.binrank.table.CountTable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The input of a {@link Procedure}: the count tables of one analysis, without the strata that have only one group or one level, since
 * no permutation changes those. Unstratified data are one stratum. It caches moments, and is not thread-safe.
 */
@Internal
public final class InformativeStrata {
    private final StratifiedTable table;
    private final List<OrderedCounts> strata;
    private final CovarianceChoice choice;
    private final Map<Scores, ScoreMoments> moments = new HashMap<>();
    private final IdentityHashMap<OrderedCounts, Turnbull> fits = new IdentityHashMap<>();
    private final Map<Scores, List<IntervalScores>> intervalScores = new HashMap<>();
    private final Map<Scores, RobustRankTest> robust = new HashMap<>();
    private final Map<Scores, ExpectedRankTest> expected = new HashMap<>();
    private @Nullable List<Message> biasWarning;
    private List<Message> derivationWarnings = List.of();

    /** Picks out the informative strata, for the covariance that the table calls for. */
    public InformativeStrata(StratifiedTable table) {
        this(table, Covariance.AUTO);
    }

    /** Picks out the informative strata. It throws {@link UndefinedTestException} if there are none. */
    public InformativeStrata(StratifiedTable table, Covariance covariance) {
        this.table = table;
        choice = CovarianceChoice.of(table, covariance);
        if (table.groups().size() < 2) {
            throw UndefinedTestException.of(
                    table.groups().size() == 0 ? "There are no records." : "Only one group has records.");
        }
        strata = table.strata().stream()
                .filter(InformativeStrata::isInformative)
                .filter(stratum ->
                        !table.overlaps() || fit(stratum).distribution().masses().length > 1)
                .toList();
        if (table.overlaps() && strata.stream().noneMatch(this::placesTwoGroups)) {
            throw UndefinedTestException.of(
                    "The intervals leave nothing to compare: %s, all groups but at most one have only intervals that hold every value which was told apart.",
                    Message.name(table.strata().size() == 1 ? "in this table" : "in each stratum"));
        }
        if (strata.isEmpty()) {
            throw UndefinedTestException.of(
                    table.strata().size() == 1
                            ? "All records are in one level, so there is nothing to rank."
                            : "No stratum has both two groups and two levels.");
        }
    }

    /** Counts of something derived from the values, such as distances, with warnings about the values that they no longer show. */
    static InformativeStrata derived(StratifiedTable table, List<Message> warnings) {
        InformativeStrata derived = new InformativeStrata(table);
        derived.derivationWarnings = warnings;
        return derived;
    }

    List<Message> derivationWarnings() {
        return derivationWarnings;
    }

    private static boolean isInformative(OrderedCounts stratum) {
        long groups = Arrays.stream(stratum.groupTotals()).filter(n -> n > 0).count();
        return groups > 1 && stratum.nonEmptyLevelCount() > 1;
    }

    private boolean placesTwoGroups(OrderedCounts stratum) {
        Set<Integer> placed = new HashSet<>();
        int[] next = {0};
        stratum.sum(0, (level, sums) -> {
            if (!fit(stratum).holdsEverything(next[0]++)) {
                IntStream.range(0, groupCount()).filter(k -> level.count(k) > 0).forEach(placed::add);
            }
        });
        return placed.size() > 1;
    }

    /** The pooled distribution of a stratum on the driver. */
    Turnbull fit(OrderedCounts stratum) {
        return fits.computeIfAbsent(
                stratum, unused -> Turnbull.fit((CountTable) stratum, ((CountTable) stratum).levelTotals()));
    }

    /** The number of groups that have records anywhere in a run. It fails if no analysis has two. */
    public static int groupsOfRun(List<StratifiedTable> counts) {
        if (counts.stream().noneMatch(table -> table.groups().size() > 1)) {
            throw InputException.of("No analysis has two groups with records, so there is nothing to compare. "
                    + "Check {group}, {groups}, {by} and {where}.");
        }
        return (int) counts.stream()
                .flatMapToInt(table -> Arrays.stream(table.groups().positions()))
                .distinct()
                .count();
    }

    /** About how many cells an analysis has on the driver; infinitely many if they stay on executors. */
    public static double cellCount(StratifiedTable table) {
        return table.pooled() instanceof CountTable pooled
                ? (double) pooled.groups().size()
                        * pooled.levels().size()
                        * table.strata().size()
                : Double.POSITIVE_INFINITY;
    }

    /** The whole table, with its labels and its uninformative strata. */
    public StratifiedTable table() {
        return table;
    }

    /** The number of groups that have records in this analysis, at least 2. */
    public int groupCount() {
        return table.groups().size();
    }

    /** The counts of each informative stratum. They may be on executors, so a test reads them with {@link OrderedCounts#sum}. */
    public List<OrderedCounts> strata() {
        return strata;
    }

    /** The one table, for a test that has no stratified form. It throws an error that names the test if there are strata. */
    OrderedCounts requireOneStratum(String test) {
        if (table.strata().size() > 1) {
            throw InputException.of("The %s test has no stratified form. Drop {strata}, or use {by} instead.", test);
        }
        return strata.get(0);
    }

    /** The groups' sums of these scores, with their permutation mean and covariance. */
    public ScoreMoments moments(Scores scores) {
        return moments.computeIfAbsent(scores, unused -> ScoreMoments.of(this, scores));
    }

    /** Which covariance the linear rank tests have. */
    public CovarianceChoice choice() {
        return choice;
    }

    /** Refuses intervals that overlap, for a test that needs the levels in order. */
    public void requireCommonOrder(String test) {
        if (table.overlaps()) {
            CountTable pooled = (CountTable) table.pooled();
            List<String> names = firstOverlap(pooled);
            throw InputException.of(
                    "The %s test needs levels with a common order, but '%s' and '%s' overlap. %s {compare-test=wilcoxon} takes them as they are.",
                    test, names.get(0), names.get(1), Overlaps.advice(pooled.intervals()));
        }
    }

    /** Refuses custom scores unless there is one for each level, and the levels are in order. */
    public void requireLevelsFor(Scores scores) {
        if (scores.customLevelCount().isPresent()) {
            requireCommonOrder(scores.name());
            ScoreMoments.checkLevels(scores, table.pooled());
        }
    }

    /** The names of the first two levels that overlap. */
    public static List<String> firstOverlap(CountTable table) {
        int first = Overlaps.first(table.intervals()).orElse(0);
        return List.of(
                table.levels().get(first),
                table.levels().get(Math.min(first + 1, table.levels().size() - 1)));
    }

    /** The score of each level of a stratum. */
    ScoreMoments.LevelScores levelScores(int stratum, Scores scores) {
        long total = Arrays.stream(strata.get(stratum).groupTotals()).sum();
        if (!table.overlaps()) {
            return scores.isLogRank() ? logRankScores(strata.get(stratum), total) : level -> scores.of(level, total);
        }
        IntervalScores own = intervalScores(scores).get(stratum);
        double[] byIndex =
                new double[((CountTable) strata.get(stratum)).levels().size()];
        int[] next = {0};
        strata.get(stratum).sum(0, (level, sums) -> byIndex[(int) level.index()] = own.of(next[0]++));
        return level -> byIndex[(int) level.index()];
    }

    /** The Nelson-Aalen cumulative hazard, less 1. */
    private static ScoreMoments.LevelScores logRankScores(OrderedCounts stratum, long total) {
        if (!(stratum instanceof CountTable counts)) {
            throw InputException.of(
                    "Savage scores with {ties=midranks} are past the limit of %,d levels. Use {ties=average}, which without ties is the same.",
                    Limits.LEVELS);
        }
        double[] hazards = new double[counts.levels().size()];
        counts.sum(0, (level, sums) -> hazards[(int) level.index()] = (double) level.count() / (total - level.below()));
        double[] cumulative = Vectors.cumulativeSums(hazards);
        return level -> cumulative[(int) level.index()] - 1;
    }

    /** The scores of each stratum under its fitted distribution. */
    public List<IntervalScores> intervalScores(Scores scores) {
        if (scores.customLevelCount().isPresent()) {
            requireCommonOrder(scores.name());
        }
        return intervalScores.computeIfAbsent(
                scores,
                unused -> strata.stream()
                        .map(stratum -> new IntervalScores(fit(stratum), scores, (CountTable) stratum))
                        .toList());
    }

    /** The tests with these scores under the robust or the expected covariance, if the choice is one of those. */
    public Optional<StudentisedRankTest> studentised(Scores scores) {
        return switch (choice.covariance()) {
            case ROBUST -> Optional.of(robust(scores));
            case EXPECTED -> Optional.of(expected.computeIfAbsent(scores, this::expected));
            case PERMUTATION, AUTO -> Optional.empty();
        };
    }

    /** The robust form of the tests with these scores. */
    public RobustRankTest robust(Scores scores) {
        return robust.computeIfAbsent(scores, unused -> {
            requireDriver();
            FlatTables tables = flatTables().orElseThrow();
            RobustStatistics statistics = new RobustStatistics(tables.strata(), intervalScores(scores), scores.sign());
            return new RobustRankTest(statistics, tables, moments(scores), statistics.moments(tables.cells()));
        });
    }

    private ExpectedRankTest expected(Scores scores) {
        requireDriver();
        List<ExpectedStratum> own = IntStream.range(0, strata.size())
                .mapToObj(s -> new ExpectedStratum(
                        fit(strata.get(s)),
                        intervalScores(scores).get(s),
                        filledCounts(strata.get(s)),
                        Vectors.toDoubles(strata.get(s).groupTotals()),
                        strata.size() > 1))
                .toList();
        return new ExpectedRankTest(
                new ExpectedStatistics(own, moments(scores).deviations(), scores.sign()), moments(scores));
    }

    private void requireDriver() {
        if (!strata.stream().allMatch(CountTable.class::isInstance)) {
            throw InputException.of(
                    "This {score-covariance} needs the table on the driver, and it is past the limit of %,d levels. Use {cuts}, such as {cuts=quantiles:1000}.",
                    Limits.LEVELS);
        }
    }

    /** By group, the counts at the levels of a stratum on the driver that have records. */
    public static double[][] filledCounts(OrderedCounts stratum) {
        CountTable counts = (CountTable) stratum;
        int[] filled = counts.filledLevels();
        return Matrices.ofRows(
                counts.groups().size(), k -> Vectors.of(filled.length, j -> (double) counts.count(k, filled[j])));
    }

    /** The warning of {@link StrataBias#check}, which throws if no test can be trusted. */
    public List<Message> biasWarning() {
        if (biasWarning == null) {
            biasWarning = StrataBias.check(table);
        }
        return biasWarning;
    }

    /** Whether the groups' effects put them in order. Under overlap, a group with coarse reports borrows its scores from the others. */
    public boolean effectsAreOrdered() {
        return !table.overlaps()
                || groupCount() == 2
                || !fit(table.pooled()).isReportedUnlike(filledCounts(table.pooled()));
    }

    /** The warning that a covariance which was asked for does not allow for the limits and bands of these groups. */
    List<Message> limitWarning() {
        return choice.overlaps()
                        && choice.covariance() != Covariance.EXPECTED
                        && strata.stream().anyMatch(stratum -> fit(stratum).isReportedUnlike(filledCounts(stratum)))
                ? List.of(Message.notice(
                        "limits-differ",
                        "The groups' limits or bands differ, so this p-value can be far off, even if it is called exact. "
                                + "{score-covariance=expected}, with {p=auto}, allows for that."))
                : List.of();
    }

    /** The counts as permutation methods take them. It is empty if they are too many to be on the driver. */
    public Optional<FlatTables> flatTables() {
        return strata.stream().allMatch(CountTable.class::isInstance)
                ? Optional.of(FlatTables.of(
                        strata.stream().map(CountTable.class::cast).toList()))
                : Optional.empty();
    }
}
