package io.binrank.internal.inference.regress;

import io.binrank.internal.inference.likelihood.LogSum;
import io.binrank.internal.math.GaussLegendre;

/**
 * The sums over the events of one time that the partial likelihood needs. By Efron's (1977) rule the m-th last of d events has the share f = m / d of their
 * risk in its risk set, and by Breslow's each has all of it. With s the events' share of all the risk, that set has the risk {@code x = 1 - s + f s}.
 * An instance belongs to one thread.
 */
final class TiedEvents {
    /** The sum over later events is an integral, with the first correction of Euler and Maclaurin. That leaves an error of about 1e-13. */
    private static final int ADDED_ONE_BY_ONE = 1_000;

    private static final GaussLegendre RULE = GaussLegendre.of(10);

    /** The means over the events of 1 / x, of f / x, and of 1, f and f^2 over x^2. */
    double inverse;

    double ownInverse;
    double square;
    double mixedSquare;
    double ownSquare;

    /** The mean of the logarithm of x. */
    double log;

    private double events;
    private double others;
    private double share;
    private LogSum logs = new LogSum();

    /** Takes so many events, with the survivors' and their own shares of the risk. */
    void of(double count, double ofOthers, double ofEvents, boolean efron) {
        events = efron ? count : 1;
        if (events == 1) {
            inverse = ownInverse = square = mixedSquare = ownSquare = 1;
            log = 0;
            return;
        }
        others = ofOthers;
        share = ofEvents;
        inverse = ownInverse = square = mixedSquare = ownSquare = 0;
        logs = new LogSum();
        for (int m = 1; m <= Math.min(events, ADDED_ONE_BY_ONE); m++) {
            add(m, 1);
        }
        for (double from = ADDED_ONE_BY_ONE + 0.5; from < events + 0.5; from *= 2) {
            double width = Math.min(2 * from, events + 0.5) - from;
            for (int i = 0; i < RULE.nodes().length; i++) {
                add(from + width * RULE.nodes()[i], width * RULE.weights()[i]);
            }
        }
        if (events > ADDED_ONE_BY_ONE) {
            add(ADDED_ONE_BY_ONE, -1.0 / 24);
            add(ADDED_ONE_BY_ONE + 1, 1.0 / 24);
            add(events, 1.0 / 24);
            add(events + 1, -1.0 / 24);
        }
        log = logs.value() / events;
    }

    private void add(double m, double times) {
        double f = m / events;
        double risk = others + f * share;
        double own = times / events / risk;
        logs.add(risk, times);
        inverse += own;
        ownInverse += own * f;
        square += own / risk;
        mixedSquare += own * f / risk;
        ownSquare += own * f * f / risk;
    }
}
