package io.binrank.internal.inference.estimate;

import io.binrank.Internal;
import java.io.Serializable;

/**
 * A smooth function of a sample, with its influence: its derivative by the weight of one record (Binder 1983). Over all records, the
 * weighted influences add up to zero. An instance is sent to executors.
 *
 * @param group the position of the group whose records move it, or {@link #ALL} if those of any group can
 * @param versus the position of a second such group; else the same as {@code group}. With {@code ALL}, it may be the one group whose records decide the degrees of freedom
 */
@Internal
public record Statistic(int group, int versus, double value, RecordInfluence influence) implements Serializable {
    /** Stands for all groups. */
    public static final int ALL = -1;

    /** How one record moves a statistic. It is asked only about the statistic's groups. */
    @FunctionalInterface
    public interface RecordInfluence extends Serializable {
        /** The influence of a record of weight 1. Its level is a number that {@link Sample#meanings} turns into values. */
        double of(int stratum, int group, double level);
    }
}
