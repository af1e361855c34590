package io.binrank.internal.aggregate;

import io.binrank.Internal;
import java.io.Serializable;
import java.util.List;

/** The labels that place a row in an analysis, a stratum and a group. Each list has one label for each of its columns. */
@Internal
public record RowLabels(List<String> by, List<String> stratum, List<String> group) implements Serializable {
    /** The name of the group with these labels. */
    public static String groupName(List<String> labels) {
        return labels.isEmpty() ? "all" : String.join(", ", labels);
    }
}
