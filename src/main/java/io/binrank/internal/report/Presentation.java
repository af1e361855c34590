package io.binrank.internal.report;

import io.binrank.Internal;
import org.jspecify.annotations.Nullable;

/**
 * How a report is presented, apart from what it says.
 *
 * @param title null for one that is made from the columns
 * @param chartFiles whether the output folder gets each chart as a file
 */
@Internal
public record Presentation(@Nullable String title, boolean chartFiles) {
    /** No title of the user's, and no files of charts. */
    public static final Presentation PLAIN = new Presentation(null, false);
}
