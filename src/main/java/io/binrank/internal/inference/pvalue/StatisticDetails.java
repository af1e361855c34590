package io.binrank.internal.inference.pvalue;

import io.binrank.Internal;
import java.io.Serializable;
import java.lang.reflect.Method;
import java.lang.reflect.RecordComponent;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The quantities that a statistic is computed from. Each test has a record of them, whose components are numbers or
 * {@code double[]}. Their names, in snake case, are the keys of {@code details} in the JSON result, so they must not change.
 */
@Internal
public interface StatisticDetails extends Serializable {

    /** The details of a test that has none. */
    record None() implements StatisticDetails {}

    /** The numbers and vectors that are not null, by their keys and in order. */
    default Map<String, double[]> vectors() {
        Map<String, double[]> vectors = new LinkedHashMap<>();
        for (RecordComponent component : getClass().getRecordComponents()) {
            String key = component.getName().replaceAll("[A-Z]", "_$0").toLowerCase(Locale.ROOT);
            Object value = valueOf(component);
            if (value instanceof double[] vector) {
                vectors.put(key, vector);
            } else if (value instanceof Number number) {
                vectors.put(key, new double[] {number.doubleValue()});
            } else if (value != null && !(value instanceof SumCovariance)) {
                throw new IllegalStateException("The detail " + key + " is neither a number nor a double[]");
            }
        }
        return vectors;
    }

    /** The covariance of the groups' sums, if the statistic rests on one. */
    default @Nullable SumCovariance covariance() {
        return null;
    }

    private @Nullable Object valueOf(RecordComponent component) {
        try {
            Method accessor = component.getAccessor();
            accessor.setAccessible(true);
            return accessor.invoke(this);
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("The details of a test cannot be read", e);
        }
    }
}
