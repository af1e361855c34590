package io.binrank.internal.inference.likelihood;

import io.binrank.Internal;
import io.binrank.internal.math.Vectors;
import java.util.Arrays;
import java.util.Optional;

/**
 * A log likelihood with its gradient and its information at one point. The parameters are those of the terms, and then the nuisance ones, such as intercepts.
 * The nuisance block of the information is held as a graph, so that eliminating it subtracts nothing: the ends of narrow levels would otherwise cancel.
 *
 * @param ofTerms the terms' block of the information
 * @param cross for each nuisance parameter in turn, its row of the information in the terms' columns
 * @param rowSums for each nuisance parameter, the sum of its row within the nuisance block
 * @param gross the information on each term before anything is taken from it, which sets the size of its rounding errors
 */
@Internal
public record Quadratic(
        double logLikelihood,
        double[] gradient,
        double[][] ofTerms,
        double[] cross,
        double[] rowSums,
        Edges edges,
        double[] gross) {
    /** The quadratic of a model whose terms' block has had nothing taken from it. */
    public Quadratic(
            double logLikelihood,
            double[] gradient,
            double[][] ofTerms,
            double[] cross,
            double[] rowSums,
            Edges edges) {
        this(logLikelihood, gradient, ofTerms, cross, rowSums, edges, Vectors.of(ofTerms.length, t -> ofTerms[t][t]));
    }

    /** Minus the entries above the diagonal of the nuisance block, with their rows and columns. */
    public record Edges(int[] from, int[] to, double[] weights) {
        public static final Edges NONE = new Edges(new int[0], new int[0], new double[0]);
    }

    public int terms() {
        return ofTerms.length;
    }

    /** This, unless a figure has overflowed or a record has no chance. */
    public Optional<Quadratic> ifFinite() {
        return Optional.of(this)
                .filter(unused -> Double.isFinite(logLikelihood
                        + Vectors.sum(gradient)
                        + Vectors.sum(terms(), t -> ofTerms[t][t])
                        + Vectors.sum(rowSums)));
    }

    /** The gradient that this approximation has after a move. */
    public double[] gradientAfter(double[] move) {
        int p = terms();
        double[] after = gradient.clone();
        for (int t = 0; t < p; t++) {
            after[t] -= Vectors.dot(ofTerms[t], Arrays.copyOf(move, p));
        }
        for (int i = 0; i < rowSums.length; i++) {
            after[p + i] -= rowSums[i] * move[p + i];
            for (int t = 0; t < p; t++) {
                after[t] -= cross[i * p + t] * move[p + i];
                after[p + i] -= cross[i * p + t] * move[t];
            }
        }
        for (int e = 0; e < edges.from.length; e++) {
            double pull = edges.weights[e] * (move[p + edges.to[e]] - move[p + edges.from[e]]);
            after[p + edges.to[e]] -= pull;
            after[p + edges.from[e]] += pull;
        }
        return after;
    }
}
