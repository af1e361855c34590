package io.binrank.internal.permutation.exact;

import io.binrank.internal.math.DiscreteDistributions;
import io.binrank.internal.permutation.statistic.Margins;
import java.util.List;
import java.util.function.DoubleSupplier;

/** Visits every table with given margins in lexicographic order, with its null probability, or one parallel part of them. */
final class TableTraversal {
    /** A probability is computed afresh this often, so that the recurrence between cannot drift. */
    private static final int RECOMPUTE_EVERY = 32;

    /** Receives each table. The cells are reused. */
    @FunctionalInterface
    interface Visitor {
        void visit(double[] cells, double logProbability);
    }

    private final int groups;

    // By cell: the totals that start a group, a level and a level's pool, or NaN where they follow from earlier cells.
    private final double[] groupStart;
    private final double[] levelStart;
    private final double[] poolStart;

    // By cell: the parameters of its hypergeometric distribution, given the cells before it.
    private final double[] pool;
    private final double[] successes;
    private final double[] sample;

    private final double[] cells;
    private final double[] logUpTo;

    TableTraversal(List<Margins> strata) {
        groups = strata.get(0).groupTotals().length;
        int size = strata.stream().mapToInt(Margins::cellCount).sum();
        groupStart = new double[size];
        levelStart = new double[size];
        poolStart = new double[size];
        pool = new double[size];
        successes = new double[size];
        sample = new double[size];
        cells = new double[size];
        logUpTo = new double[size + 1];
        for (Margins margins : strata) {
            double left = margins.total();
            for (int j = 0; j < margins.levelTotals().length; j++) {
                for (int k = 0; k < groups; k++) {
                    groupStart[margins.cellIndex(k, j)] = j == 0 ? margins.groupTotals()[k] : Double.NaN;
                    levelStart[margins.cellIndex(k, j)] = k == 0 ? margins.levelTotals()[j] : Double.NaN;
                    poolStart[margins.cellIndex(k, j)] = left;
                }
                left -= margins.levelTotals()[j];
            }
        }
    }

    /** Visits the tables of one part. Settings of the first few cells are dealt out to the parts in turn. */
    void forEach(int part, int parts, Visitor visitor) {
        int dealtAt = parts == 1 ? -1 : cellToDealAt(256.0 * parts);
        long settings = 0;
        int at = 0;
        start(0);
        while (true) {
            if (at != dealtAt || settings++ % parts == part) {
                if (at == dealtAt) {
                    recomputeProbability(at);
                }
                if (at < cells.length - 1) {
                    start(++at);
                    continue;
                }
                visitor.visit(cells, logUpTo[cells.length]);
            }
            while (at >= 0 && cells[at] >= maxCount(at)) {
                at--;
            }
            if (at < 0) {
                return;
            }
            cells[at]++;
            if (at != dealtAt) {
                advance(at);
            }
        }
    }

    /** The first cell by which a typical path has had this many choices. */
    private int cellToDealAt(double wanted) {
        double choices = 1;
        int lastFree = 0;
        for (int at = 0; at < cells.length && choices < wanted; at++) {
            start(at);
            if (maxCount(at) > cells[at]) {
                choices *= maxCount(at) - cells[at] + 1;
                lastFree = at;
                cells[at] =
                        Math.max(cells[at], Math.min(maxCount(at), Math.rint(successes[at] * sample[at] / pool[at])));
            }
        }
        return lastFree;
    }

    /** Knuth's (1975) estimate of the number of tables: the product of the numbers of choices on a random path of uniform draws. */
    double estimateCount(DoubleSupplier uniform) {
        double tables = 1;
        for (int at = 0; at < cells.length; at++) {
            setParameters(at);
            double choices = maxCount(at) - cells[at] + 1;
            cells[at] += Math.floor(uniform.getAsDouble() * choices);
            tables *= choices;
        }
        return tables;
    }

    private void start(int at) {
        setParameters(at);
        if (cells[at] == maxCount(at)) {
            logUpTo[at + 1] = logUpTo[at];
        } else {
            recomputeProbability(at);
        }
    }

    private void setParameters(int at) {
        boolean startsLevel = !Double.isNaN(levelStart[at]);
        successes[at] = Double.isNaN(groupStart[at]) ? successes[at - groups] - cells[at - groups] : groupStart[at];
        sample[at] = startsLevel ? levelStart[at] : sample[at - 1] - cells[at - 1];
        pool[at] = startsLevel ? poolStart[at] : pool[at - 1] - successes[at - 1];
        double forced = successes[at] + sample[at] - pool[at];
        cells[at] = forced > 0 ? forced : 0;
    }

    private void advance(int at) {
        if ((long) cells[at] % RECOMPUTE_EVERY == 0) {
            recomputeProbability(at);
        } else {
            logUpTo[at + 1] += Math.log(
                    DiscreteDistributions.hypergeometricRatio(cells[at] - 1, pool[at], successes[at], sample[at]));
        }
    }

    private void recomputeProbability(int at) {
        logUpTo[at + 1] =
                logUpTo[at] + DiscreteDistributions.logHypergeometric(cells[at], pool[at], successes[at], sample[at]);
    }

    private double maxCount(int at) {
        return successes[at] < sample[at] ? successes[at] : sample[at];
    }
}
