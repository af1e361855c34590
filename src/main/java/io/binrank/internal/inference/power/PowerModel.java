package io.binrank.internal.inference.power;

import io.binrank.internal.Message;
import java.io.Serializable;
import java.util.Map;
import java.util.Optional;
import org.apache.commons.rng.UniformRandomProvider;

/** The alternative that a power calculation assumes, and one kind of test's power against it. */
interface PowerModel extends Serializable {
    /** The number of groups, or 0 if the plan says nothing of them. */
    int groups();

    /** The large-sample power at these sizes. */
    double power(double[] sizes);

    /** The figures behind the power, by their keys in the result. */
    Map<String, Double> figures(double[] sizes);

    /** Draws one study, and tells whether its asymptotic test rejects. */
    boolean simulateRejection(long[] sizes, UniformRandomProvider random);

    /** The estimated work of simulating one study. */
    double simulationSteps(long[] sizes);

    /** Each named score function's noncentrality, up to a common factor. */
    default Map<String, Double> efficacies(double[] sizes) {
        return Map.of();
    }

    /** Why a study of these sizes cannot be tested, if it cannot. */
    default Optional<Message> sizeError(long[] sizes) {
        return Optional.empty();
    }
}
