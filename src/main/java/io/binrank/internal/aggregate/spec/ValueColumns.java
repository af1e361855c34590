package io.binrank.internal.aggregate.spec;

import io.binrank.Internal;
import io.binrank.internal.aggregate.level.TiedLimits;
import io.binrank.table.Cuts;
import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Which columns hold the values, and whether a row's values are counted apart or together. */
@Internal
public sealed interface ValueColumns extends Serializable {
    /** The most responses of a record. */
    int MOST_RESPONSES = 100;

    /** The names of the value columns. */
    List<String> names();

    /** The column of qualifiers or upper ends that goes with each value column; empty if there are none. */
    default List<String> companions() {
        return List.of();
    }

    /** Whether an interval with one blank end holds its limit on this side, though the user may not mean it to. See {@link TiedLimits}. */
    default boolean mayHoldLimitByMistake(Cuts.Closed side) {
        return false;
    }

    /** The column of detection limits that goes with each value column; empty if there are none. */
    default List<String> detectionLimits() {
        return List.of();
    }

    /** Whether other columns complete the values. */
    default boolean spansColumns() {
        return !companions().isEmpty() || !detectionLimits().isEmpty();
    }

    /**
     * Each column is an analysis of its own. Only saved counts can do without names.
     *
     * @param companions for each, a column of flags such as {@code <}
     * @param yesIsDetected whether yes, among those flags, means a measured value and not a non-detect
     */
    record Separate(List<String> names, List<String> companions, boolean yesIsDetected, List<String> detectionLimits)
            implements ValueColumns {
        /** Columns without flags or limits. */
        public Separate(List<String> names) {
            this(names, List.of(), false, List.of());
        }
    }

    /**
     * Each record has an interval, whose ends are in two columns. The lower stands for both where a value column is named.
     *
     * @param closedUnspecified whether the user left open which end is closed
     */
    record Bounds(String lower, String upper, Cuts.Closed closed, boolean closedUnspecified) implements ValueColumns {
        @Override
        public boolean mayHoldLimitByMistake(Cuts.Closed side) {
            return side == closed && (closedUnspecified || closed == Cuts.Closed.RIGHT);
        }

        @Override
        public List<String> names() {
            return List.of(lower);
        }

        @Override
        public List<String> companions() {
            return List.of(upper);
        }
    }

    /** A table with a row for each group, and a column of counts for each level. No column names its values. */
    record Wide() implements ValueColumns {
        @Override
        public List<String> names() {
            return List.of("value");
        }
    }

    /**
     * The responses of one record, which are compared with each other.
     *
     * @param limit the column at which all of a record's responses are capped, if any
     */
    record Paired(List<String> names, Form form, @Nullable String limit) implements ValueColumns {
        /** What is kept of a record's responses. Ranks give fewer cells than differences. */
        public enum Form {
            /** Each response minus the first, which needs numbers. */
            DIFFERENCES,
            /** Only the ranks of the responses within the record. */
            RANKS
        }
    }

    /**
     * The responses of one record, each on its own scale, for a regression on covariates.
     *
     * @param design columns of numbers that, with the factors and the group column, set the groups apart
     * @param factors columns of labels that do so
     * @param events for each response, the column that says whether it was observed; empty if all were
     */
    record Hazards(List<String> names, List<String> design, List<String> factors, List<String> events)
            implements ValueColumns {}
}
