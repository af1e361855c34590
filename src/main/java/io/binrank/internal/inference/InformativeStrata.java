package io.binrank.internal.inference;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.inference.UndefinedTestException;
import io.binrank.internal.permutation.FlatTables;
import io.binrank.internal.table.OrderedCounts;
import io.binrank.internal.table.StratifiedTable;
import io.binrank.score.Scores;
import io.binrank.table.CountTable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * The input of a {@link Procedure}: the count tables of one analysis, without the strata that have only one group or one level, since
 * no permutation changes those. Unstratified data are one stratum. It caches moments, and is not thread-safe.
 */
@Internal
public final class InformativeStrata {
    private final StratifiedTable table;
    private final List<OrderedCounts> strata;
    private final Map<Scores, ScoreMoments> moments = new HashMap<>();

    /** Picks out the informative strata. It throws {@link UndefinedTestException} if there are none. */
    public InformativeStrata(StratifiedTable table) {
        this.table = table;
        if (table.groups().size() < 2) {
            throw UndefinedTestException.of(
                    table.groups().size() == 0 ? "There are no records." : "Only one group has records.");
        }
        strata =
                table.strata().stream().filter(InformativeStrata::isInformative).toList();
        if (strata.isEmpty()) {
            throw UndefinedTestException.of(
                    table.strata().size() == 1
                            ? "All records are in one level, so there is nothing to rank."
                            : "No stratum has both two groups and two levels.");
        }
    }

    private static boolean isInformative(OrderedCounts stratum) {
        long groups = Arrays.stream(stratum.groupTotals()).filter(n -> n > 0).count();
        return groups > 1 && stratum.nonEmptyLevelCount() > 1;
    }

    /** The number of groups that have records anywhere in a run. It fails if no analysis has two. */
    static int groupsOfRun(List<StratifiedTable> counts) {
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
    static double cellCount(StratifiedTable table) {
        return table.table()
                .map(pooled -> (double) pooled.groups().size()
                        * pooled.levels().size()
                        * table.strata().size())
                .orElse(Double.POSITIVE_INFINITY);
    }

    /** The whole table, with its labels and its uninformative strata. */
    StratifiedTable table() {
        return table;
    }

    /** The number of groups that have records in this analysis, at least 2. */
    int groupCount() {
        return table.groups().size();
    }

    /** The counts of each informative stratum. They may be on executors, so a test reads them with {@link OrderedCounts#sum}. */
    List<OrderedCounts> strata() {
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
    ScoreMoments moments(Scores scores) {
        return moments.computeIfAbsent(scores, unused -> ScoreMoments.of(this, scores));
    }

    /** The counts as permutation methods take them. It is empty if they are too many to be on the driver. */
    Optional<FlatTables> flatTables() {
        return strata.stream().allMatch(CountTable.class::isInstance)
                ? Optional.of(FlatTables.of(
                        strata.stream().map(CountTable.class::cast).toList()))
                : Optional.empty();
    }
}
