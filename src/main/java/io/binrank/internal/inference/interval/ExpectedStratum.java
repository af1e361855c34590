package io.binrank.internal.inference.interval;

import io.binrank.Internal;
import io.binrank.internal.math.Vectors;
import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * The table that the null hypothesis expects in one stratum, and the influence of a record in each of its cells (docs/intervals.md, "The
 * method"). Each group has the pooled distribution, and its own way of reporting values. A column is one mass of the pooled fit, or a run of them.
 */
@Internal
public final class ExpectedStratum implements Serializable {
    private static final long serialVersionUID = 1L;

    /** A chance of an exact report below this is an error of the group's fit, and is treated as zero. */
    private static final double UNFITTED = 1e-9;

    /** The groups that have records. Arrays by group have entries for these alone. */
    final int[] present;

    final int largest;

    /** By group, the number of records, and what each of them weighs. */
    final long[] records;

    final double[] units;

    /** By group and column, the expected share of the group's records. */
    final double[][] shares;

    /** The centred score of each column. */
    final double[] scores;

    /** By group and column, how a record there changes the group's sum by moving the scores. */
    final double[][] indirect;

    /** By group, the columns in which it has records. */
    final BitSet[] observed;

    /**
     * Finds the expected table.
     *
     * @param counts by group, the records or their weights at each level of the fit
     * @param sizes by group, the number of records; of weighted ones, the number of independent records that would be as precise
     * @param oneOfSeveral whether there are other strata, so that the variance lost to each one's own mean adds up and must be restored
     */
    public ExpectedStratum(
            Turnbull fit, IntervalScores scored, double[][] counts, double[] sizes, boolean oneOfSeveral) {
        int groups = counts.length;
        double[] weights = Vectors.of(groups, k -> Vectors.sum(counts[k]));
        present = Vectors.indicesWhere(groups, k -> weights[k] > 0);
        largest = Vectors.sortedIndices(weights)[groups - 1];
        double total =
                Arrays.stream(present).mapToDouble(k -> Math.max(1, sizes[k])).sum();
        double factor = oneOfSeveral ? total / (total - 1) : 1;
        records = Arrays.stream(sizes)
                .mapToLong(size -> Math.max(1, Math.round(size)))
                .toArray();
        units = Vectors.of(
                groups, k -> weights[k] > 0 ? weights[k] * Math.sqrt(factor / sizes[k] / (double) records[k]) : 0);

        double[] masses = fit.distribution().masses();
        int[] columnOfLevel = new int[fit.held().rows()];
        Runs columns = columns(fit.held(), columnOfLevel);
        double[] probabilities = columns.times(masses);
        double[] sums = columns.times(Vectors.of(masses.length, s -> masses[s] * scored.ofMasses()[s]));
        scores = Vectors.of(sums.length, j -> j < masses.length ? scored.ofMasses()[j] : sums[j] / probabilities[j]);
        shares = new double[groups][];
        observed = new BitSet[groups];
        double[] totals = new double[scores.length];
        for (int k : present) {
            double[] chances = fit.reportingChances(counts[k]);
            double[] covered = fit.held().transposeTimes(chances);
            shares[k] = Vectors.of(
                    scores.length,
                    s -> s < masses.length && 1 - covered[s] > UNFITTED ? (1 - covered[s]) * masses[s] : 0);
            observed[k] = new BitSet();
            for (int j = 0; j < chances.length; j++) {
                shares[k][columnOfLevel[j]] += chances[j] * probabilities[columnOfLevel[j]];
                if (chances[j] > 0) {
                    observed[k].set(columnOfLevel[j]);
                }
            }
            totals = Vectors.plus(totals, weights[k], shares[k]);
        }
        double[] all = totals;
        Information information =
                new Information(columns, Vectors.of(all.length, j -> all[j] / probabilities[j] / probabilities[j]));
        // A group's expected sum is zero under any distribution, so moving the scores undoes what moving the counts
        // does.
        indirect = RobustStatistics.indirect(present, largest, scores, groups, k -> {
            double[] shifts = information.solve(columns.atEnds(
                    Vectors.of(all.length, j -> -weights[k] * shares[k][j] * scores[j] / probabilities[j])));
            return Vectors.of(
                    all.length, j -> (shifts[columns.to()[j]] - shifts[columns.from()[j]]) / probabilities[j]);
        });
    }

    /** Each mass alone, and then each longer run that some level holds. It sets the column of each level. */
    private static Runs columns(Runs levels, int[] columnOfLevel) {
        int masses = levels.columns();
        int[] from = IntStream.range(0, masses + levels.rows()).toArray();
        int[] to = IntStream.rangeClosed(1, from.length).toArray();
        Map<Long, Integer> runs = new HashMap<>();
        for (int j = 0; j < levels.rows(); j++) {
            int start = levels.from()[j];
            int end = levels.to()[j];
            int column = end == start + 1
                    ? start
                    : runs.computeIfAbsent((long) start * masses + end, unused -> masses + runs.size());
            from[column] = start;
            to[column] = end;
            columnOfLevel[j] = column;
        }
        return new Runs(Arrays.copyOf(from, masses + runs.size()), Arrays.copyOf(to, masses + runs.size()), masses);
    }

    /** Adds the covariance of the groups' sums to a matrix, and returns the sum of squares of the scores. */
    double addCovariance(double[][] matrix) {
        double[][] squares = new double[shares.length][];
        double[] all = new double[scores.length];
        for (int k : present) {
            squares[k] = Vectors.scaled(shares[k], (double) records[k] * units[k] * units[k]);
            all = Vectors.plus(all, 1, squares[k]);
        }
        RobustStatistics.addProducts(present, all, squares, scores, indirect, matrix);
        return Vectors.dot(all, Vectors.of(scores.length, j -> scores[j] * scores[j]));
    }

    /** Adds the second, third and fourth moments of the records' influences on a contrast of the sums. */
    void addMoments(double[] contrast, double[] moments) {
        double[] shared = new double[scores.length];
        for (int k : present) {
            shared = contrast[k] == 0 ? shared : Vectors.plus(shared, contrast[k], indirect[k]);
        }
        for (int k : present) {
            for (int j = 0; j < scores.length; j++) {
                double influence = units[k] * (contrast[k] * scores[j] + shared[j]);
                double square = (double) records[k] * shares[k][j] * influence * influence;
                moments[0] += square;
                moments[1] += square * influence;
                moments[2] += square * influence * influence;
            }
        }
    }

    /** The greatest length of an observed record's influence, in the coordinates that a linear function gives to the sums. */
    double longestStep(UnaryOperator<double[]> coordinates) {
        double[][] ofOwnScore = new double[shares.length][];
        Arrays.stream(present).forEach(k -> ofOwnScore[k] = coordinates.apply(Vectors.axis(shares.length, k)));
        double longest = 0;
        double[] moved = new double[shares.length];
        for (int j = 0; j < scores.length; j++) {
            for (int k : present) {
                moved[k] = indirect[k][j];
            }
            double[] shared = coordinates.apply(moved);
            for (int k : present) {
                if (observed[k].get(j)) {
                    longest =
                            Math.max(longest, units[k] * Vectors.norm(Vectors.plus(shared, scores[j], ofOwnScore[k])));
                }
            }
        }
        return longest;
    }
}
