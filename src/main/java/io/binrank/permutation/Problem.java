package io.binrank.permutation;

import io.binrank.InputException;
import io.binrank.Internal;
import java.io.Serializable;

/** The question behind every permutation p-value: how often do tables with these margins reach the observed value? */
@Internal
public record Problem(Tables tables, Statistic statistic, double observed) implements Serializable {
    private static final double TIE = 1e-11;

    /** Takes the observed value from the code that evaluates every other table, so that they round alike. */
    public Problem(Tables tables, Statistic statistic) {
        this(tables, statistic, statistic.of(tables.cells()));
    }

    /** How far from a value another may lie and still tie with it. Close to zero this stops shrinking. */
    public double tolerance(double value) {
        return TIE * Math.max(Math.abs(value), 0.01 * statistic.scale());
    }

    /** The least value that counts as an exceedance. Ties do. */
    public double threshold() {
        return observed - tolerance(observed);
    }

    /** The least value that is above the observed one, and no tie. */
    public double pastTies() {
        return Math.nextUp(observed + tolerance(observed));
    }

    /** The error for a statistic that fails on some table. */
    public static InputException notANumber() {
        return new InputException("The statistic is not a finite number on some table with these margins. "
                + "Define it for all of them, empty cells included.");
    }
}
