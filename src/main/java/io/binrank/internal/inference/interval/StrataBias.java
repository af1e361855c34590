package io.binrank.internal.inference.interval;

import io.binrank.Internal;
import io.binrank.inference.UndefinedTestException;
import io.binrank.internal.Message;
import io.binrank.internal.math.Binomials;
import io.binrank.internal.math.Matrices;
import io.binrank.internal.math.RandomStreams;
import io.binrank.internal.math.Vectors;
import io.binrank.internal.table.Interval;
import io.binrank.internal.table.OrderedCounts;
import io.binrank.internal.table.Overlaps;
import io.binrank.internal.table.SortedRun;
import io.binrank.internal.table.StratifiedTable;
import io.binrank.score.Scores;
import io.binrank.table.CountTable;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * The bias of sums of scores that are fitted in many small strata (docs/intervals.md, "Strata and intervals that cross"). Limits and other nested
 * intervals have none. Intervals that cross leave each stratum's sums a little off centre if the groups report differently, and the strata add that up.
 * The bias is found by fitting strata of the same sizes, drawn from one distribution with each group's own way of reporting.
 */
@Internal
public final class StrataBias {
    /** This many simulated studies give the bias to an eighth of a standard error. */
    private static final int STUDIES = 64;

    /** The most levels that the simulated strata may have in all. */
    private static final double MOST_LEVELS = 3e5;

    /** Biases in standard errors. NOTABLE raises a test's size from 5% to 6.5%, and INTOLERABLE to 11%. */
    private static final double NOTABLE = 0.35;

    private static final double INTOLERABLE = 0.7;

    /** Strata of more records than this, on average, are trusted if they cannot be simulated. */
    private static final double LARGE_STRATA = 100;

    /** The intervals that were reported, and then those that carry the pooled masses. */
    private final List<Interval> sets;

    /** By group, the cumulative probabilities of reporting each of the sets. */
    private final double[][] chances;

    private final UniformRandomProvider random = RandomStreams.forBlock(1, 0);

    private StrataBias(CountTable pooled) {
        int[] filled = pooled.filledLevels();
        Turnbull fit = Turnbull.fit(pooled, pooled.levelTotals());
        double[] masses = fit.distribution().masses();
        sets = Stream.concat(reported(pooled).stream(), fit.distribution().intervals().stream())
                .toList();
        chances = Matrices.ofRows(pooled.groups().size(), k -> {
            double[] reported =
                    fit.reportingChances(Vectors.of(filled.length, j -> (double) pooled.count(k, filled[j])));
            double[] covered = fit.held().transposeTimes(reported);
            return Vectors.cumulativeSums(Vectors.of(
                    sets.size(),
                    j -> j < filled.length
                            ? reported[j] * fit.probabilities()[j]
                            : Math.max(0, 1 - covered[j - filled.length]) * masses[j - filled.length]));
        });
    }

    /**
     * The warning, if the bias may be notable.
     *
     * @throws UndefinedTestException if it is surely too large for any test
     */
    public static List<Message> check(StratifiedTable table) {
        List<OrderedCounts> strata = table.strata().stream()
                .filter(stratum ->
                        Arrays.stream(stratum.groupTotals()).filter(n -> n > 0).count() > 1)
                .toList();
        if (!table.overlaps() || strata.size() < 2 || !cross(reported((CountTable) table.pooled()))) {
            return List.of();
        }
        CountTable pooled = (CountTable) table.pooled();
        double levels = strata.stream()
                .mapToDouble(OrderedCounts::nonEmptyLevelCount)
                .average()
                .orElseThrow();
        int draws = (int) Math.max(2, Math.min((double) STUDIES * strata.size(), MOST_LEVELS / levels));
        double error = Math.sqrt((double) strata.size() / draws);
        double bias = new StrataBias(pooled).greatest(strata, draws);
        Message advice = Message.of(
                "Use fewer and larger {strata}, or give the intervals a common order. %s",
                Overlaps.advice(reported(pooled)));
        if (bias - 2 * error > INTOLERABLE) {
            throw UndefinedTestException.of(
                    "The groups report intervals that cross each other, and the strata are too small to fit them: groups that are alike would seem to differ. %s",
                    advice);
        }
        boolean unknown = error > NOTABLE
                && (double) pooled.total() < LARGE_STRATA * table.strata().size();
        return unknown || bias > Math.max(NOTABLE, 3 * error)
                ? List.of(Message.notice(
                        "small-strata-bias",
                        "The groups report intervals that cross each other, and in strata this small that can make groups that are alike seem to differ. %s",
                        advice))
                : List.of();
    }

    private static List<Interval> reported(CountTable table) {
        return Arrays.stream(table.filledLevels())
                .mapToObj(table.intervals()::get)
                .toList();
    }

    /** Whether two intervals overlap although neither holds all the innermost intervals of the other. */
    private static boolean cross(List<Interval> sets) {
        Runs held = InnermostIntervals.of(sets).held();
        Deque<Integer> openEnds = new ArrayDeque<>();
        for (int j : Vectors.sortedIndices(
                Vectors.of(held.rows(), i -> (held.columns() + 1.0) * held.from()[i] - held.to()[i]))) {
            while (!openEnds.isEmpty() && openEnds.peek() <= held.from()[j]) {
                openEnds.pop();
            }
            if (!openEnds.isEmpty() && openEnds.peek() < held.to()[j]) {
                return true;
            }
            openEnds.push(held.to()[j]);
        }
        return false;
    }

    /** The greatest bias of any group's sum over all strata, in its standard errors, from this many simulated strata. */
    private double greatest(List<OrderedCounts> strata, int draws) {
        double[] sums = new double[chances.length];
        double[] squares = new double[chances.length];
        for (int i = 0; i < draws; i++) {
            double[] drawn =
                    sums(strata.get((int) ((long) i * strata.size() / draws)).groupTotals());
            for (int k = 0; k < drawn.length; k++) {
                sums[k] += drawn[k];
                squares[k] += drawn[k] * drawn[k];
            }
        }
        return IntStream.range(0, sums.length)
                .filter(k -> squares[k] > RobustStatistics.NOISE * draws)
                .mapToDouble(k -> Math.abs(sums[k]) / Math.sqrt(squares[k] * draws / strata.size()))
                .max()
                .orElse(0);
    }

    /** The groups' sums of centred Wilcoxon scores in one random stratum. */
    private double[] sums(long[] sizes) {
        Map<Interval, double[]> counts = new TreeMap<>(Interval.ORDER);
        for (int k = 0; k < sizes.length; k++) {
            double[] upTo = chances[k];
            if (sizes[k] > sets.size()) {
                long[] row = Binomials.drawMultinomial(
                        random, sizes[k], Vectors.of(upTo.length, j -> upTo[j] - (j == 0 ? 0 : upTo[j - 1])));
                for (int j = 0; j < row.length; j++) {
                    if (row[j] > 0) {
                        counts.computeIfAbsent(sets.get(j), unused -> new double[sizes.length])[k] += (double) row[j];
                    }
                }
            } else {
                for (long i = 0; i < sizes[k]; i++) {
                    int j = SortedRun.firstAtLeast(upTo, (1 - random.nextDouble()) * upTo[upTo.length - 1]);
                    counts.computeIfAbsent(sets.get(j), unused -> new double[sizes.length])[k]++;
                }
            }
        }
        double[][] byLevel = counts.values().toArray(double[][]::new);
        Turnbull fit =
                Turnbull.fit(List.copyOf(counts.keySet()), Vectors.of(byLevel.length, j -> Vectors.sum(byLevel[j])));
        double[] scores = new IntervalScores(fit, Scores.WILCOXON, () -> new double[0]).centred();
        return Vectors.of(sizes.length, k -> Vectors.sum(scores.length, j -> byLevel[j][k] * scores[j]));
    }
}
