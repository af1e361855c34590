package io.binrank.internal.inference.regress;

import io.binrank.internal.inference.likelihood.Profile;
import io.binrank.internal.inference.likelihood.Quadratic;
import io.binrank.internal.math.Matrices;
import io.binrank.internal.math.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** A fitted model. It knows which functions of its parameters the data determine. */
final class Fit {
    /** Each step towards a maximum at infinity multiplies the variance in that direction by about e. */
    private static final double GROWTH = 1.5;

    /**
     * The likelihood where the search began.
     *
     * @param score by the terms
     * @param gross as in {@link Quadratic}
     * @param information on the terms, and {@code inverse} its inverse
     * @param curvature the information on an effect that all records share
     */
    record Start(
            double logLikelihood,
            double[] score,
            double[] gross,
            double[][] information,
            double[][] inverse,
            double curvature) {}

    final Likelihood model;
    final double logLikelihood;

    /** The terms that are not aliased. The others' parameters stay where they began. */
    final int[] kept;

    final Start start;
    final Profile profile;

    /** The inverse of the observed information, for the terms and the anchors. */
    final double[][] covariance;

    /** The last step, whether or not it was taken. */
    final double[] move;

    private final double[] parameters;
    private final boolean converged;
    private final double[][] earlier;

    /** A fit whose last two steps were these. */
    Fit(
            Likelihood model,
            double[] parameters,
            double logLikelihood,
            int[] kept,
            Start start,
            Newton.Step last,
            Newton.Step before,
            double[] move,
            boolean converged) {
        this.model = model;
        this.parameters = parameters;
        this.logLikelihood = logLikelihood;
        this.kept = kept;
        this.start = start;
        this.move = move;
        this.converged = converged;
        profile = last.profile();
        covariance = covariance(last);
        earlier = covariance(before);
    }

    private double[][] covariance(Newton.Step step) {
        int p = step.inverse().length;
        int[] anchors = model.anchors();
        double[][] ofAnchors = Matrices.ofRows(anchors.length, a -> {
            double[] column = step.profile().solve(Vectors.axis(parameters.length, p + anchors[a]), step.inverse());
            return Vectors.of(p + anchors.length, i -> column[i < p ? i : p + anchors[i - p]]);
        });
        return Matrices.ofRows(
                p + anchors.length,
                a -> a >= p
                        ? ofAnchors[a - p]
                        : Vectors.of(p + anchors.length, b -> b < p ? step.inverse()[a][b] : ofAnchors[b - p][a]));
    }

    double[] parameters() {
        return parameters;
    }

    boolean converged() {
        return converged;
    }

    /** The number of terms and anchors. */
    int width() {
        return covariance.length;
    }

    /** The variance of a function that has this gradient, for independent records. */
    double variance(double[] gradient) {
        return Vectors.dot(gradient, Vectors.times(covariance, gradient));
    }

    /** Whether a function with this gradient has settled, and is not on its way to infinity. */
    boolean isFinite(double[] gradient) {
        return variance(gradient) <= GROWTH * Vectors.dot(gradient, Vectors.times(earlier, gradient));
    }

    /** For each aliased term, a change of the terms that leaves every difference between the records as it is. */
    List<double[]> aliases() {
        int p = start.gross.length;
        return IntStream.range(0, p)
                .filter(t -> Arrays.binarySearch(kept, t) < 0)
                .mapToObj(t -> Vectors.plus(Vectors.axis(p, t), -1, Vectors.times(start.inverse, start.information[t])))
                .toList();
    }

    /** The matrix that turns sums of {@link Likelihood.Scores} into changes of the terms and the anchors. */
    double[][] gain() {
        int p = start.gross.length;
        return Matrices.ofRows(width(), a -> Vectors.of(width(), b -> b < p ? covariance[a][b] : a == b ? 1 : 0));
    }
}
