package io.binrank.internal.inference.regress;

import io.binrank.internal.inference.likelihood.Profile;
import io.binrank.internal.inference.likelihood.Quadratic;
import io.binrank.internal.inference.likelihood.Quantity;
import io.binrank.internal.math.Vectors;
import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;

/** The log likelihood of one model on one table. It is concave in its parameters: those of the coded terms, and then any nuisance ones. */
interface Likelihood {
    /** What one record adds to the efficient scores. An instance is sent to executors. */
    @FunctionalInterface
    interface Scores extends Serializable {
        /**
         * Adds a multiple of a record's efficient scores for the terms, followed by its influences on the {@link #anchors} at fixed terms.
         *
         * @return minus the second derivative of its log likelihood by the sum of its terms' effects
         */
        double add(int outcome, Terms.Row row, double weight, double[] totals);
    }

    /** A point that is feasible, at which the terms have no effect. */
    double[] start();

    /** The value and the derivatives at a point, unless that is not feasible. */
    Optional<Quadratic> at(double[] parameters);

    /** The records' scores at a point, given {@link Profile#passedOn} there. */
    Scores scores(double[] parameters, double[][] passedOn);

    /** The nuisance parameters that may rise to the next one, though not above it. */
    default BitSet bounded() {
        return new BitSet();
    }

    /** The nuisance parameters that estimates depend on. The gradient of a {@link Quantity} is by the terms and then by these. */
    default int[] anchors() {
        return new int[0];
    }

    /** The effect that is this linear function of the terms. */
    default Quantity effect(double[] parameters, double[] function) {
        return new Quantity(
                Vectors.dot(function, Arrays.copyOf(parameters, function.length)),
                Arrays.copyOf(function, function.length + anchors().length),
                0);
    }

    /** The point on the link's scale that divides the values at or above a threshold from the rest, if the data determine one. */
    default Optional<Quantity> boundary(double[] parameters, double threshold) {
        return Optional.empty();
    }
}
