package io.binrank.internal.inference.lifetime;

import io.binrank.internal.inference.pvalue.NormalApproximationCheck;
import io.binrank.internal.inference.pvalue.StatisticDetails;
import io.binrank.internal.math.Matrices;
import io.binrank.internal.math.Vectors;
import io.binrank.internal.math.Whitening;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The groups' weighted sums of observed and expected events, with the hypergeometric covariance of their differences.
 *
 * @param contrast the coefficients of the one sum that is tested, which is positive for longer times; none if all groups are tested
 */
record LogRankSums(
        List<EventTable> tables, double[] observed, double[] expected, double[][] covariance, double[] contrast) {
    /** The figures of a test, for its result. */
    record Details(double[] observed, double[] expected, double[] variances) implements StatisticDetails {}

    static LogRankSums of(List<EventTable> tables, int groups, double[] contrast) {
        double[] observed = new double[groups];
        double[] expected = new double[groups];
        double[] products = new double[groups * groups];
        for (EventTable table : tables) {
            for (int j = 0; j < table.weights().length; j++) {
                double[] shares = table.shares(j);
                Vectors.addTo(observed, table.weights()[j], table.events()[j]);
                Vectors.addTo(expected, table.weights()[j] * Vectors.sum(table.events()[j]), shares);
                double spread = table.weights()[j] * table.weights()[j] * spread(table, j);
                for (int k = 0; spread > 0 && k < groups; k++) {
                    for (int l = 0; shares[k] > 0 && l < k; l++) {
                        products[k * groups + l] += spread * shares[k] * shares[l];
                    }
                }
            }
        }
        double[][] covariance = Matrices.ofRows(
                groups, k -> Vectors.of(groups, l -> -products[Math.max(k, l) * groups + Math.min(k, l)]));
        IntStream.range(0, groups).forEach(k -> covariance[k][k] = 0 - Vectors.sum(covariance[k]));
        return new LogRankSums(tables, observed, expected, covariance, contrast);
    }

    /** The events of a time, times the finite-population correction. */
    private static double spread(EventTable table, int time) {
        double events = Vectors.sum(table.events()[time]);
        double atRisk = Vectors.sum(table.atRisk()[time]);
        return atRisk > 1 ? events * (atRisk - events) / (atRisk - 1) : 0;
    }

    double[] differences() {
        return Vectors.plus(observed, -1, expected);
    }

    Details details() {
        return new Details(observed, expected, Vectors.of(observed.length, k -> covariance[k][k]));
    }

    /** The rows that turn the differences into uncorrelated coordinates of unit variance under a covariance. There are none if nothing varies. */
    double[][] basis(double[][] of) {
        if (contrast.length == 0) {
            return Whitening.of(of).basis();
        }
        double variance = Vectors.dot(contrast, Vectors.times(of, contrast));
        return variance > 1e-12 * Vectors.sum(contrast.length, k -> contrast[k] * contrast[k] * of[k][k])
                ? new double[][] {Vectors.scaled(contrast, 1 / Math.sqrt(variance))}
                : new double[0][];
    }

    /** The checks of the normal law: that of the contrast, or those of each group against the others. */
    List<NormalApproximationCheck> checks() {
        int count = contrast.length == 0 ? observed.length : 1;
        double[][] moments = new double[count][3];
        for (EventTable table : tables) {
            for (int j = 0; j < table.weights().length; j++) {
                double[] shares = table.shares(j);
                double weight = table.weights()[j];
                double spread = spread(table, j);
                double mean = contrast.length == 0 ? 0 : Vectors.dot(shares, contrast);
                for (int k = 0; k < shares.length; k++) {
                    if (contrast.length > 0) {
                        add(moments[0], weight * (contrast[k] - mean), spread * shares[k]);
                    } else {
                        add(moments[k], weight * (1 - shares[k]), spread * shares[k]);
                        add(moments[k], -weight * shares[k], spread * (1 - shares[k]));
                    }
                }
            }
        }
        double step = contrast.length == 0
                ? 1
                : (Vectors.max(contrast) + Vectors.max(Vectors.scaled(contrast, -1))) / (contrast.length - 1);
        return Arrays.stream(moments)
                .filter(own -> own[0] > 0)
                .map(own -> new NormalApproximationCheck(
                        own[1] / Math.pow(own[0], 1.5), own[2] / own[0] / own[0], step / Math.sqrt(own[0])))
                .toList();
    }

    private static void add(double[] moments, double jump, double events) {
        moments[0] += events * jump * jump;
        moments[1] += events * jump * jump * jump;
        moments[2] += events * jump * jump * jump * jump;
    }
}
