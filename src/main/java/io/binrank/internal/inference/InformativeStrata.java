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

/** The counts of one analysis as tests see them: only the strata that can tell groups apart. It belongs to one thread. */
@Internal
public final class InformativeStrata {
    private final StratifiedTable counted;
    private final List<OrderedCounts> strata;
    private final Map<Scores, ScoreMoments> moments = new HashMap<>();

    /**
     * Picks out the informative strata.
     *
     * @throws UndefinedTestException if there are none
     */
    public InformativeStrata(StratifiedTable counted) {
        this.counted = counted;
        if (counted.groups().size() < 2) {
            throw UndefinedTestException.of(
                    counted.groups().size() == 0 ? "There are no records." : "Only one group has records.");
        }
        strata = counted.strata().stream()
                .filter(stratum -> stratum.filledLevels() > 1
                        && Arrays.stream(stratum.groupTotals())
                                        .filter(n -> n > 0)
                                        .count()
                                > 1)
                .toList();
        if (strata.isEmpty()) {
            throw UndefinedTestException.of(
                    counted.strata().size() == 1
                            ? "All records are in one level, so there is nothing to rank."
                            : "No stratum has both two groups and two levels.");
        }
    }

    /** The number of groups that have records anywhere in a run. It fails if no analysis has two. */
    static int groupsOfRun(List<StratifiedTable> counts) {
        if (counts.stream().noneMatch(counted -> counted.groups().size() > 1)) {
            throw InputException.of("No analysis has two groups with records, so there is nothing to compare. "
                    + "Check {group}, {groups}, {by} and {where}.");
        }
        return (int) counts.stream()
                .flatMapToInt(counted -> Arrays.stream(counted.groups().positions()))
                .distinct()
                .count();
    }

    /** About how many cells an analysis has on the driver; infinitely many if they stay on executors. */
    static double cells(StratifiedTable counted) {
        return counted.table()
                .map(table -> (double) table.groups().size()
                        * table.levels().size()
                        * counted.strata().size())
                .orElse(Double.POSITIVE_INFINITY);
    }

    StratifiedTable counted() {
        return counted;
    }

    int groups() {
        return counted.groups().size();
    }

    List<OrderedCounts> strata() {
        return strata;
    }

    /** The counts, for a test that has no stratified form. */
    OrderedCounts unstratified(String test) {
        if (counted.strata().size() > 1) {
            throw InputException.of("The %s test has no stratified form. Drop {strata}, or use {by} instead.", test);
        }
        return strata.get(0);
    }

    ScoreMoments moments(Scores scores) {
        return moments.computeIfAbsent(scores, unused -> ScoreMoments.of(this, scores));
    }

    /** The cells, unless they are too many to be on the driver. */
    Optional<FlatTables> tables() {
        return strata.stream().allMatch(CountTable.class::isInstance)
                ? Optional.of(FlatTables.of(
                        strata.stream().map(CountTable.class::cast).toList()))
                : Optional.empty();
    }
}
