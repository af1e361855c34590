package io.binrank.inference;

import io.binrank.Internal;
import java.io.Serializable;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The named vectors, in order, and the covariance that a statistic was computed from. */
@Internal
public record Details(
        Map<String, double[]> vectors, @Nullable Covariance covariance) implements Serializable {
    /** Nothing. */
    public static final Details NONE = new Details(Map.of(), null);

    /** The same, and one more vector. */
    public Details with(String name, double[] vector) {
        Map<String, double[]> more = new LinkedHashMap<>(vectors);
        more.put(name, vector);
        return new Details(more, covariance);
    }

    Details with(Covariance matrix) {
        return new Details(vectors, matrix);
    }
}
