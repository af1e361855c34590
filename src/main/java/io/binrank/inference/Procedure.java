package io.binrank.inference;

import io.binrank.permutation.Statistic;
import io.binrank.permutation.Tables;
import java.io.Serializable;
import java.util.function.Function;

/** What sets one test apart: its statistic. P-values of every kind come from {@link Inference}. */
interface Procedure extends Serializable {
    /** The statistic on the data, and the same statistic on other tables with the data's margins. */
    record Fit(Observed observed, Function<Tables, Statistic> permuted) {}

    /** The name in flags and results. */
    String name();

    /** Whether the test has a direction, with so many groups. */
    default boolean isDirectional(int groups) {
        return false;
    }

    /**
     * Computes the statistic. The alternative is two-sided unless the test has a direction.
     *
     * @throws UndefinedTestException if it has no value on these data
     */
    Fit fit(Sample sample, Alternative alternative);
}
