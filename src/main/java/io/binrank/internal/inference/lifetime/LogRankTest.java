package io.binrank.internal.inference.lifetime;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.inference.Alternative;
import io.binrank.internal.inference.Hypothesis;
import io.binrank.internal.inference.procedure.InformativeStrata;
import io.binrank.internal.inference.procedure.Procedure;
import java.util.Locale;

/** The tests of times to an event. They sum over the risk sets, and so hold under censoring that differs between the groups. */
@Internal
public enum LogRankTest implements Procedure {
    /** Every event has the same weight. */
    LOGRANK("the log-rank test (Mantel 1966)"),
    /** An event has the weight of the pooled survival just before it. */
    PETO("the generalised Wilcoxon test of Peto and Peto (1972)");

    private final String citation;

    LogRankTest(String citation) {
        this.citation = citation;
    }

    @Override
    public String key() {
        return name().toLowerCase(Locale.ROOT);
    }

    @Override
    public String citation() {
        return citation;
    }

    @Override
    public Hypothesis hypothesis() {
        return Hypothesis.LOCATION;
    }

    @Override
    public boolean isDirectional(int groups) {
        return groups == 2;
    }

    @Override
    public Evaluation evaluate(InformativeStrata data, Alternative alternative) {
        throw withoutEvents();
    }

    /** The error for values that have no column of events. */
    public InputException withoutEvents() {
        return InputException.of(
                "The %s test needs times with a column that says which were observed. Name it with {event}, or if none is censored, use {compare-test=%s}.",
                key(), this == PETO ? "wilcoxon" : "savage");
    }
}
