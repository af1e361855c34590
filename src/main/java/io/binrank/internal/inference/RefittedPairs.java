package io.binrank.internal.inference;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.inference.Alternative;
import io.binrank.inference.UndefinedTestException;
import io.binrank.internal.Message;
import io.binrank.internal.table.OrderedCounts;
import io.binrank.internal.table.StratifiedTable;
import io.binrank.permutation.Workers;
import io.binrank.score.Scores;
import io.binrank.table.CountTable;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * The pairs of an analysis whose intervals overlap, each tested on its own two groups. Scores from the fit of all groups would place a
 * pair's non-detects by a third group's values, and so tell apart two equal groups whose limits differ.
 */
@Internal
public final class RefittedPairs {
    /** The most levels that the fits of one analysis's pairs may have in all. */
    private static final double MOST_LEVELS = 5e7;

    private final StratifiedTable table;
    private final Scores scores;
    private final TestSettings settings;
    private final String key;
    private final Workers workers;
    private final Set<Message> warnings = new LinkedHashSet<>();

    /** The alternative of the settings is that of the pairs. */
    RefittedPairs(StratifiedTable table, Scores scores, TestSettings settings, String key, Workers workers) {
        this.table = table;
        this.scores = scores;
        this.settings = settings;
        this.key = key;
        this.workers = workers;
    }

    /** Refuses more pairs of a table than can be fitted. */
    public static void checkWork(StratifiedTable table, int pairs) {
        if ((double) pairs
                        * table.strata().stream()
                                .mapToLong(OrderedCounts::nonEmptyLevelCount)
                                .sum()
                > MOST_LEVELS) {
            throw InputException.of(
                    "Each pair needs a fit of its own where intervals overlap, and these are too many. Compare with a control, pick fewer {groups}, or round the values.");
        }
    }

    /** The contrast of each pair. One whose intervals leave nothing to compare is undefined. */
    List<PairContrast> contrasts(List<int[]> positions) {
        checkWork(table, positions.size());
        return positions.stream().map(pair -> contrast(pair[0], pair[1])).toList();
    }

    private PairContrast contrast(int a, int b) {
        try {
            PairContrast own = contrastOf(alone(a, b));
            return new PairContrast(a, b, own.scale(), own.z(), own.approximation());
        } catch (UndefinedTestException e) {
            return new PairContrast(a, b, Double.NaN, Double.NaN, new NormalApproximationCheck(0, 0, 0));
        }
    }

    /** One for each of these contrasts, which are all defined. Of those whose normal limit is in doubt, the most extreme are permuted. */
    List<Significance> pValues(List<PairContrast> contrasts) {
        Alternative side = settings.alternative();
        Set<PairContrast> permuted = contrasts.stream()
                .filter(pair -> pair.isDoubtful(side))
                .sorted(Comparator.comparingDouble(pair -> -side.orient(pair.z())))
                .limit(PairPValues.MAX_SEPARATE_TESTS)
                .collect(Collectors.toSet());
        return contrasts.stream()
                .map(pair -> permuted.contains(pair) ? permutedP(pair) : normalP(pair))
                .toList();
    }

    List<Message> warnings() {
        return List.copyOf(warnings);
    }

    private Significance permutedP(PairContrast pair) {
        InformativeStrata data = alone(pair.a(), pair.b());
        PairPValues own = new PairPValues(data, data.moments(scores), settings, key, workers);
        Significance found = own.of(List.of(contrastOf(data))).get(0);
        warnings.addAll(own.warnings());
        return found;
    }

    private Significance normalP(PairContrast pair) {
        Significance found = pair.normalP(settings.alternative());
        found.warnings().forEach(text -> warnings.add(PairPValues.ofPairs(text)));
        return found;
    }

    private InformativeStrata alone(int a, int b) {
        return new InformativeStrata(StratifiedTable.of(table.strata().stream()
                .map(stratum -> ((CountTable) stratum).select(a, b))
                .toList()));
    }

    private PairContrast contrastOf(InformativeStrata pair) {
        return pair.robust(scores)
                .standardised(List.of(PairContrast.of(pair.moments(scores), 0, 1)))
                .get(0);
    }
}
