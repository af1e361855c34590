package io.binrank.internal.table;

import io.binrank.Internal;
import java.util.List;

/** Whether a time was observed. Tables of times to an event have its label as that of their last column of strata. */
@Internal
public enum EventStatus {
    /** The event happened at the time, or in its band. */
    EVENT("1"),
    /** Follow-up ended at the time, or somewhere inside its band. */
    CENSORED("0"),
    /** Follow-up ended on a cut. The record is in the band that ends there, and was at risk through all of it. */
    CENSORED_AT_END("0 at the end");

    /** The label in tables and in saved counts. */
    public final String label;

    EventStatus(String label) {
        this.label = label;
    }

    /** The status of a stratum that has these labels. */
    public static EventStatus of(List<String> stratum) {
        String last = stratum.get(stratum.size() - 1);
        return last.equals(EVENT.label) ? EVENT : last.equals(CENSORED.label) ? CENSORED : CENSORED_AT_END;
    }

    /** The share of such a record that is at risk in its own level: half if it is censored inside a band, by the actuarial rule. */
    public double exposure(Interval level) {
        return this == CENSORED && !level.isPoint() ? 0.5 : 1;
    }

    /** The status of a time that was observed, or else censored. */
    public static EventStatus of(boolean observed) {
        return observed ? EVENT : CENSORED;
    }
}
