package io.binrank.internal.inference.hazards;

import io.binrank.internal.inference.model.RiskSets;
import io.binrank.internal.math.Matrices;
import io.binrank.internal.math.Vectors;
import io.binrank.internal.table.PooledLevels;
import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * Each group's Kaplan-Meier curve of one response, over common levels (docs/method.md, "The other procedures"). Without
 * censoring they are the plain proportions. Position l of an array stands for the cut above level l.
 */
final class KaplanMeierCurves {
    /**
     * The share of the model's variance under which the empirical one counts as collapsed. A floor at all of it would always take
     * the greater of two noisy estimates, and so halve the size of the test in small groups.
     */
    private static final double MIN_VARIANCE_RATIO = 0.5;

    final RiskSets riskSets;
    final double[] sizes;
    /** For each column of the counts, how many cuts have a level at or below it. */
    private final int[] cutsUpTo;
    /** For each cut, the column of its level. */
    final int[] columnOfCut;

    /** The last column at which every group is still followed, or has no record left to follow. */
    final int lastColumn;

    /** Whether only a last level with no upper end is left out. Its records tell no more than that they outlived the level before. */
    final boolean endsAtOpenLevel;

    /** Each group's share above each cut. */
    final double[][] survival;

    /**
     * For each cut, the share of the subjects who are not censored before its level. It is the harmonic mean of the groups'
     * shares, in which small groups count most, since a contrast is as uncertain as its smaller side.
     */
    final double[] uncensoredShares;

    /**
     * The counts have two rows for each group: its observed records, and then its censored ones.
     *
     * @param openAbove whether these are times to an event, and the last column has no upper end
     */
    KaplanMeierCurves(PooledLevels columns, boolean openAbove) {
        riskSets = new RiskSets(columns);
        int groups = riskSets.groups();
        sizes = Vectors.of(groups, r -> riskSets.atRisk(r, 0));
        int top = columns.size() - 1;
        int last = IntStream.range(0, top)
                .filter(x -> IntStream.range(0, groups).anyMatch(r -> runsOut(r, x)))
                .findFirst()
                .orElse(top);
        endsAtOpenLevel = openAbove && top > 0 && last >= top - 1;
        lastColumn = endsAtOpenLevel ? top - 1 : last;
        int[] levels = IntStream.rangeClosed(0, lastColumn)
                .filter(x -> IntStream.range(0, groups).anyMatch(r -> riskSets.events(r)[x] > 0))
                .toArray();
        double[][] curves = new double[groups][levels.length];
        for (int r = 0; r < groups; r++) {
            double share = 1;
            for (int l = 0; l < levels.length; l++) {
                double risk = riskSets.atRisk(r, levels[l]);
                share *= risk == 0 ? 1 : (risk - riskSets.events(r)[levels[l]]) / risk;
                curves[r][l] = share;
            }
        }
        boolean massRemains =
                levels.length > 0 && Arrays.stream(curves).anyMatch(curve -> curve[levels.length - 1] > 0);
        columnOfCut = Arrays.copyOf(levels, Math.max(0, levels.length - (massRemains ? 0 : 1)));
        survival = Matrices.ofRows(groups, r -> Arrays.copyOf(curves[r], columnOfCut.length));

        cutsUpTo = IntStream.range(0, columns.size())
                .map(x -> Math.abs(Arrays.binarySearch(columnOfCut, x) + 1))
                .toArray();
        uncensoredShares = harmonicUncensoredShares();
    }

    int groups() {
        return sizes.length;
    }

    int cuts() {
        return columnOfCut.length;
    }

    /** The first group with a record censored at the last column that is used, and none after it. Follow-up must have been cut. */
    int groupThatRunsOut() {
        return IntStream.range(0, groups())
                .filter(r -> runsOut(r, lastColumn))
                .findFirst()
                .orElseThrow();
    }

    /** Whether a group's last records are at this column, and one of them is censored. */
    private boolean runsOut(int group, int column) {
        return riskSets.censored(group)[column] > 0 && riskSets.atRisk(group, column + 1) == 0;
    }

    private double[] harmonicUncensoredShares() {
        double total = Vectors.sum(sizes);
        double[] inverses = new double[cuts()];
        double weights = 0;
        for (int r = 0; r < sizes.length; r++) {
            double weight = 1 - sizes[r] / total;

            double uncensored = 1;
            for (int x = 0, l = 0; l < inverses.length; x++) {
                if (columnOfCut[l] == x) {
                    inverses[l++] += weight / uncensored;
                }
                double left = riskSets.atRisk(r, x) - riskSets.events(r)[x];
                uncensored *= riskSets.censored(r)[x] > 0 ? 1 - riskSets.censored(r)[x] / left : 1;
            }
            weights += weight;
        }
        double sum = weights;
        return Vectors.map(inverses, inverse -> sum / inverse);
    }

    /** Whether subjects are lost between the levels, which one limit for all does not do. */
    boolean hasLossToFollowUp() {
        return cuts() > 0 && uncensoredShares[cuts() - 1] < 1;
    }

    private double atRisk(int group, int cut) {
        return riskSets.atRisk(group, columnOfCut[cut]);
    }

    /**
     * When a group's last subjects at risk all have the event, its curve falls to 0, and Greenwood's formula calls that certain. Yet
     * under censoring one subject can stand for most of the group. So the fall counts as an error of its own: one subject's share
     * in it, times the root of the share that censoring took.
     *
     * @return the error of a linear function of the curve, as {@link #influence} takes it; 0 without such a fall or censoring
     */
    double[] finalJumpError(int group, IntFunction<double[]> slope, int dimension) {
        double[] slopes = new double[dimension];
        for (int k = cuts() - 1; k >= 0 && survival[group][k] == 0; k--) {
            slopes = Vectors.plus(slopes, 1, slope.apply(k));
            double before = k == 0 ? 1 : survival[group][k - 1];
            double whole = sizes[group] * before;
            double risk = atRisk(group, k);
            if (whole > risk * (1 + 1e-9)) {
                return Vectors.scaled(slopes, -before / risk * Math.sqrt(1 - risk / whole));
            }
        }
        return new double[dimension];
    }

    /**
     * The factor that brings a group's errors up to a floor, set by what the fitted model expects of its subjects at risk.
     * A few late events can make the empirical variance far too small, which the model's is not.
     *
     * @param increments of the scores, whose mean is the function that is judged
     * @param fitted the model's survival, by cut and then by group
     */
    double errorInflation(int group, double[] increments, double[][] fitted) {
        double empirical = Math.pow(finalJumpError(group, l -> new double[] {increments[l]}, 1)[0], 2);
        double expected = 0;
        double later = 0;
        double laterFitted = 0;
        for (int k = cuts() - 1; k >= 0; k--) {
            later += increments[k] * survival[group][k];
            laterFitted += increments[k] * fitted[k][group];
            double risk = atRisk(group, k);
            double events = riskSets.events(group)[columnOfCut[k]];
            if (events > 0 && risk > events) {
                empirical += Math.pow(later, 2) * events / (risk * (risk - events));
            }
            if (risk > 0 && fitted[k][group] > 0) {
                expected +=
                        laterFitted * laterFitted * ((k == 0 ? 1 : fitted[k - 1][group]) / fitted[k][group] - 1) / risk;
            }
        }
        return empirical > 0 ? Math.sqrt(Math.max(1, MIN_VARIANCE_RATIO * expected / empirical)) : 1;
    }

    /**
     * The influence function: how one record moves a linear function of its group's curve, times the group's size.
     *
     * @param slope for each cut, the function's derivative by the survival there
     * @return by twice the record's column, plus 1 if it is censored
     */
    double[][] influence(int group, IntFunction<double[]> slope, int dimension) {
        double[][] jumps = new double[cuts()][];
        double[] later = new double[dimension];
        for (int k = cuts() - 1; k >= 0; k--) {
            later = Vectors.plus(later, survival[group][k], slope.apply(k));
            double events = riskSets.events(group)[columnOfCut[k]];
            if (events > 0) {
                double risk = atRisk(group, k);
                jumps[k] = Vectors.scaled(later, risk > events ? sizes[group] / (risk - events) : 0);
            }
        }
        double[][] influence = new double[2 * cutsUpTo.length][];
        double[] exposure = new double[dimension];
        for (int x = 0; x < cutsUpTo.length; x++) {
            int k = cutsUpTo[x] - 1;
            boolean jumped = k >= 0 && columnOfCut[k] == x && riskSets.events(group)[x] > 0;
            exposure =
                    jumped ? Vectors.plus(exposure, riskSets.events(group)[x] / atRisk(group, k), jumps[k]) : exposure;
            influence[2 * x] = jumped ? Vectors.plus(exposure, -1, jumps[k]) : exposure;
            influence[2 * x + 1] = exposure;
        }
        return influence;
    }
}
