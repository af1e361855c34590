package io.binrank.internal.permutation.tail.particle;

import io.binrank.internal.math.DiscreteDistributions;
import io.binrank.internal.permutation.PermutationProblem;
import io.binrank.internal.permutation.statistic.AdditiveStatistic;
import io.binrank.internal.permutation.statistic.CellStatistic;
import io.binrank.internal.permutation.statistic.Margins;
import io.binrank.internal.permutation.statistic.ScoreStatistic;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The state of a Markov chain on tables: cells that change around 2 x 2 subtables, which keeps the margins, and a journal
 * to roll a rejected proposal back. Sums are kept up to date, so that most statistics need no pass over the cells.
 */
final class ChainState {
    private static final int JOURNAL_STRIDE = 4;

    private final CellStatistic statistic;
    private final @Nullable ScoreStatistic scored;
    private final @Nullable AdditiveStatistic additive;
    private final int groups;

    /** The score of each cell's level; zeros if the statistic is not built on scores. */
    private final double[] scores;

    private final double evaluationSteps;
    private double[] cells;
    private int[] journal = new int[16 * JOURNAL_STRIDE];
    private double[] amounts = new double[16];
    private int changes;
    private double[] sums;
    private double sum;
    private double committedSum;

    ChainState(PermutationProblem problem) {
        statistic = problem.statistic();
        additive = statistic instanceof AdditiveStatistic summed ? summed : null;
        groups = problem.tables().groupCount();
        cells = problem.tables().cells();
        sums = new double[groups];
        scores = new double[cells.length];
        scored = statistic instanceof ScoreStatistic linear ? linear : null;
        if (scored != null) {
            for (int s = 0; s < scored.strata().size(); s++) {
                Margins margins = scored.strata().get(s);
                for (int j = 0; j < margins.levelTotals().length; j++) {
                    Arrays.fill(scores, margins.cellIndex(0, j), margins.cellIndex(0, j + 1), scored.scores()[s][j]);
                }
            }
            evaluationSteps = 5 + groups * (double) scored.form().passes();
        } else {

            evaluationSteps =
                    additive != null ? additive.stepsPerChange() : 100 + statistic.stepsPerCell() * cells.length;
        }
    }

    /** The estimated work of {@link #value}. */
    double evaluationSteps() {
        return evaluationSteps;
    }

    /** Whether {@link #value} needs a pass over the cells, or over many groups, which several moves had better share. */
    boolean isCostly() {
        return additive == null;
    }

    /** Works on these cells from now on, in place. */
    void load(double[] own) {
        cells = own;
        sum = additive != null ? additive.sum(cells) : 0;
        sums = scored != null ? scored.sums(cells) : sums;
        commit();
    }

    /** The records of a group in a level. Here a level is named by the place of its first cell. */
    double count(int group, int level) {
        return cells[level + group];
    }

    /** The statistic. */
    double value() {
        double value =
                scored != null ? scored.form().of(sums) : additive != null ? additive.ofSum(sum) : statistic.of(cells);
        if (Double.isNaN(value)) {
            throw PermutationProblem.nonFiniteStatistic();
        }
        return value;
    }

    /** The logarithm of the factor by which {@link #exchange} would change the table's null probability. */
    double logRatio(int a, int b, int from, int to, double amount) {
        double aFrom = cells[from + a];
        double aTo = cells[to + a];
        double bFrom = cells[from + b];
        double bTo = cells[to + b];
        return amount == 1
                ? Math.log(aFrom * bTo / ((aTo + 1) * (bFrom + 1)))
                : DiscreteDistributions.logRisingProduct(aFrom - amount, amount)
                        + DiscreteDistributions.logRisingProduct(bTo - amount, amount)
                        - DiscreteDistributions.logRisingProduct(aTo, amount)
                        - DiscreteDistributions.logRisingProduct(bFrom, amount);
    }

    /** Moves this many records of group a from one level to another, and as many of group b the other way. */
    void exchange(int a, int b, int from, int to, double amount) {
        if (changes == amounts.length) {
            amounts = Arrays.copyOf(amounts, 2 * changes);
            journal = Arrays.copyOf(journal, 2 * changes * JOURNAL_STRIDE);
        }
        int at = changes * JOURNAL_STRIDE;
        journal[at] = a;
        journal[at + 1] = b;
        journal[at + 2] = from;
        journal[at + 3] = to;
        amounts[changes++] = amount;
        sum += additive != null ? additive.sumChange(cells, a, b, from, to, amount) : 0;
        shift(a, b, from, to, amount);
    }

    /** Whether anything was exchanged since the last {@link #commit} or {@link #rollBack}. */
    boolean changed() {
        return changes > 0;
    }

    void commit() {
        committedSum = sum;
        changes = 0;
    }

    void rollBack() {
        sum = committedSum;
        while (changes > 0) {
            int at = --changes * JOURNAL_STRIDE;
            shift(journal[at], journal[at + 1], journal[at + 2], journal[at + 3], -amounts[changes]);
        }
    }

    private void shift(int a, int b, int from, int to, double amount) {
        cells[from + a] -= amount;
        cells[to + a] += amount;
        cells[to + b] -= amount;
        cells[from + b] += amount;
        double gain = amount * (scores[to] - scores[from]);
        sums[a] += gain;
        sums[b] -= gain;
    }
}
