package io.binrank.internal.inference.interval;

import io.binrank.Internal;
import io.binrank.internal.math.Vectors;
import io.binrank.internal.permutation.statistic.CellStatistic;
import io.binrank.internal.permutation.statistic.Margins;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** The robust statistics of any table with the observed margins. The scores and their derivatives depend on those margins alone. */
@Internal
public final class RobustStatistics implements Serializable {
    private static final long serialVersionUID = 1L;

    /** A variance below this fraction of the scores' sum of squares is treated as zero. */
    static final double NOISE = 1e-17;

    private final List<Margins> strata;
    private final List<IntervalScores> scores;
    private final int groups;
    private final int sign;
    private final double noise;

    /** Takes the scores of each stratum, and their {@link Scores#sign}. */
    public RobustStatistics(List<Margins> strata, List<IntervalScores> scores, int sign) {
        this.strata = strata;
        this.scores = scores;
        this.sign = sign;
        groups = strata.get(0).groupTotals().length;
        noise = NOISE
                * scores.stream().mapToDouble(RobustStatistics::sumOfSquares).sum();
    }

    /** U and V, summed over the strata. */
    public RobustMoments moments(double[] cells) {
        RobustMoments total = new RobustMoments(new double[groups], new double[groups][groups]);
        for (int s = 0; s < strata.size(); s++) {
            add(s, cells, total);
        }
        return total;
    }

    /**
     * About the largest share by which a group's variance is too small. A stratum of n records loses 1 / n of its own, since they are
     * compared with their own mean, and many small strata do not make up for that.
     */
    public double shortfall() {
        double[] variances = new double[groups];
        double[] lost = new double[groups];
        for (int s = 0; s < strata.size(); s++) {
            double n = strata.get(s).total();
            double[] sizes = strata.get(s).groupTotals();
            double squares = sumOfSquares(scores.get(s));
            for (int k = 0; k < groups; k++) {
                double variance = squares * sizes[k] / n * (1 - sizes[k] / n);
                variances[k] += variance;
                lost[k] += variance / n;
            }
        }
        return IntStream.range(0, groups)
                .filter(k -> variances[k] > 0)
                .mapToDouble(k -> lost[k] / variances[k])
                .max()
                .orElse(0);
    }

    private static double sumOfSquares(IntervalScores own) {
        return Vectors.sum(own.counts().length, j -> own.counts()[j] * own.centred()[j] * own.centred()[j]);
    }

    /** W and its degrees of freedom. */
    public RobustMoments.Form form(RobustMoments moments) {
        return moments.form(noise);
    }

    /** A contrast of the sums over its standard error, which rises with the values. It is NaN if there is no variance. */
    public double z(RobustMoments moments, double[] contrast) {
        double largest = Vectors.maxAbs(contrast);
        return standardised(
                Vectors.dot(contrast, moments.sums()) / largest, moments.varianceOf(contrast) / largest / largest);
    }

    /** The z of the difference between the mean scores of each pair, within the strata that hold both. */
    public double[] pairs(double[] cells, List<int[]> pairs) {
        double[] differences = new double[pairs.size()];
        double[] variances = new double[pairs.size()];
        for (int s = 0; s < strata.size(); s++) {
            RobustMoments own = new RobustMoments(new double[groups], new double[groups][groups]);
            add(s, cells, own);
            double[] n = strata.get(s).groupTotals();
            double[][] v = own.matrix();
            for (int i = 0; i < differences.length; i++) {
                int a = pairs.get(i)[0];
                int b = pairs.get(i)[1];
                if (n[a] > 0 && n[b] > 0) {
                    double ofA = n[b] / (n[a] + n[b]);
                    double ofB = -n[a] / (n[a] + n[b]);
                    differences[i] += ofA * own.sums()[a] + ofB * own.sums()[b];
                    variances[i] += ofA * ofA * v[a][a] + 2 * ofA * ofB * v[a][b] + ofB * ofB * v[b][b];
                }
            }
        }
        return Vectors.of(differences.length, i -> standardised(differences[i], variances[i]));
    }

    /** A sum over its standard error, which rises with the values. It is NaN if there is no variance. */
    public double standardised(double sum, double variance) {
        return variance > noise ? sign * sum / Math.sqrt(variance) : Double.NaN;
    }

    /** A statistic for the permutation methods. Where it has no variance it is 0, since its sums then are. */
    public CellStatistic permuted(CellStatistic value) {
        CellStatistic defined = cells -> {
            double statistic = value.of(cells);
            return Double.isNaN(statistic) ? 0 : statistic;
        };
        return new CellStatistic.Costed(
                defined,
                steps() / strata.stream().mapToDouble(Margins::cellCount).sum());
    }

    /** About the work of the moments of one table. */
    public double steps() {
        double steps = 100 + Math.pow(groups, 3) / 6;
        for (int s = 0; s < strata.size(); s++) {
            double present = present(strata.get(s)).length;
            steps += 100
                    + (present - 1) * scores.get(s).steps()
                    + 2 * present * present * strata.get(s).levelTotals().length;
        }
        return steps;
    }

    private static int[] present(Margins margins) {
        int[] present = new int[margins.groupTotals().length];
        int count = 0;
        for (int k = 0; k < present.length; k++) {
            present[count] = k;
            count += margins.groupTotals()[k] > 0 ? 1 : 0;
        }
        return Arrays.copyOf(present, count);
    }

    /** Adds one stratum. */
    private void add(int stratum, double[] cells, RobustMoments total) {
        Margins margins = strata.get(stratum);
        double[] centred = scores.get(stratum).centred();
        int[] present = present(margins);
        int largest = present[0];
        double[][] counts = new double[groups][];
        for (int k : present) {
            largest = margins.groupTotals()[k] > margins.groupTotals()[largest] ? k : largest;
            counts[k] = new double[centred.length];
            for (int j = 0; j < centred.length; j++) {
                counts[k][j] = cells[margins.cellIndex(k, j)];
            }
            total.sums()[k] += Vectors.dot(counts[k], centred);
        }
        IntervalScores own = scores.get(stratum);
        double[][] indirect = indirect(present, largest, centred, groups, k -> own.indirectInfluence(counts[k]));
        addProducts(present, margins.levelTotals(), counts, centred, indirect, total.matrix());
    }

    /** By group, the indirect influences. A record's influences on all sums add up to nothing, which saves solving for the largest group's. */
    static double[][] indirect(int[] present, int largest, double[] centred, int groups, IntFunction<double[]> solve) {
        double[][] indirect = new double[groups][];
        indirect[largest] = Vectors.scaled(centred, -1);
        for (int k : present) {
            if (k != largest) {
                indirect[k] = solve.apply(k);
                indirect[largest] = Vectors.plus(indirect[largest], -1, indirect[k]);
            }
        }
        return indirect;
    }

    /** Adds to a matrix the products of the influences of a table's records. The groups' counts add up to {@code all}. */
    static void addProducts(
            int[] present, double[] all, double[][] counts, double[] centred, double[][] indirect, double[][] matrix) {
        for (int a = 0; a < present.length; a++) {
            for (int b = 0; b <= a; b++) {
                int k = present[a];
                int l = present[b];
                matrix[k][l] += k == l
                        ? variance(all, centred, counts[k], indirect[k])
                        : covariance(all, centred, counts[k], indirect[k], counts[l], indirect[l]);
                matrix[l][k] = matrix[k][l];
            }
        }
    }

    /** The variance of one group's sum. Its own records add their score to their indirect influence. */
    private static double variance(double[] all, double[] score, double[] own, double[] indirect) {
        double sum = 0;
        for (int j = 0; j < all.length; j++) {
            double whole = score[j] + indirect[j];
            sum += own[j] * whole * whole + (all[j] - own[j]) * indirect[j] * indirect[j];
        }
        return sum;
    }

    private static double covariance(
            double[] all, double[] score, double[] first, double[] onFirst, double[] second, double[] onSecond) {
        double sum = 0;
        for (int j = 0; j < all.length; j++) {
            sum += first[j] * (score[j] + onFirst[j]) * onSecond[j]
                    + second[j] * onFirst[j] * (score[j] + onSecond[j])
                    + (all[j] - first[j] - second[j]) * onFirst[j] * onSecond[j];
        }
        return sum;
    }
}
