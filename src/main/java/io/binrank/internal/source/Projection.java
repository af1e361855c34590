package io.binrank.internal.source;

import io.binrank.Internal;
import io.binrank.table.Cuts;
import java.io.Serializable;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The cells that a sink wants from each row of a file.
 *
 * @param width the number of columns stored in the file
 * @param columns the position of each wanted cell; from {@code width} on, it is one of the constants
 * @param constants the values of the partition columns
 * @param binned which wanted cells a reader may replace by their level, when they are plain numbers
 * @param missing the numeric missing-value codes, ascending, which are never binned
 * @param inOrder whether each row must come on its own and in order, without pre-aggregation
 */
@Internal
public record Projection(
        int width,
        int[] columns,
        String[] constants,
        boolean[] binned,
        @Nullable Cuts cuts,
        double[] missing,
        boolean inOrder)
        implements Serializable {

    /** The wanted cells of a row. */
    public @Nullable Object[] pick(@Nullable Object[] row) {
        return Arrays.stream(columns)
                .mapToObj(column -> column < width ? row[column] : constants[column - width])
                .toArray();
    }
}
