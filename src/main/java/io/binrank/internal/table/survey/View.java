package io.binrank.internal.table.survey;

import io.binrank.Internal;
import java.io.Serializable;
import java.util.List;

/**
 * Records of a survey that are analysed together, with the statistics whose variances are wanted. They are those of one table, perhaps
 * recoded, or of a domain that spans several.
 *
 * @param groups its number of groups; if that is 1, it holds the records of all its parts
 */
@Internal
public record View(int groups, List<Part> parts, List<Influence> influences) implements Serializable {
    /**
     * The records that a view takes from one table.
     *
     * @param group the one group that is taken, or {@link #ALL}
     * @param firstStratum the number that the table's first stratum has in the view
     */
    public record Part(int table, int group, int firstStratum, Recoding recoding) implements Serializable {
        /** Stands for all groups. */
        public static final int ALL = -1;
    }
}
