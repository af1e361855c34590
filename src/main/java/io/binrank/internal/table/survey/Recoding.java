package io.binrank.internal.table.survey;

import io.binrank.Internal;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * A merging of the groups or the levels of a {@link WeightedTable}.
 *
 * @param groups the new position of each group; null if they stay
 * @param levels for each stratum, the new position of each of its levels among those that hold records there; null if they stay
 */
@Internal
public record Recoding(int @Nullable [] groups, int @Nullable [][] levels) implements Serializable {
    /** The recoding that merges nothing. */
    public static final Recoding NONE = new Recoding(null, null);

    /** The new position of a group. */
    public int group(int group) {
        return groups == null ? group : groups[group];
    }

    /** The new position of a stratum's level. */
    public int level(int stratum, int level) {
        return levels == null ? level : levels[stratum][level];
    }
}
