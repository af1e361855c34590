package io.binrank.internal.aggregate;

import io.binrank.Internal;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.util.Base64;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How the values of a row are counted together, as the responses of one record. A record that lacks any is excluded.
 *
 * @param design columns of numbers that, with the factors and the group column, set the groups apart
 * @param events for each value, the column that says whether it was observed; empty if all were
 * @param limit the column at which all of a record's responses are capped
 */
@Internal
public record Joint(
        Form form,
        List<String> design,
        List<String> factors,
        List<String> events,
        @Nullable String limit) implements Serializable {
    /** The most responses of a record. */
    public static final int MOST_RESPONSES = 100;

    /** What is kept of the values. The less that is, the fewer cells there are. */
    public enum Form {
        /** Each value, on its own scale. */
        VALUES,
        /** Each value less the first, which needs numbers. */
        DIFFERENCES,
        /** Only their order within the record. */
        RANKS
    }

    /** The values of a cell as the label of a {@link Key}. */
    static String packed(double[] values) {
        ByteBuffer bytes = ByteBuffer.allocate(Double.BYTES * values.length);
        bytes.asDoubleBuffer().put(values);
        return Base64.getEncoder().encodeToString(bytes.array());
    }

    /** The values in the label of a {@link Key}. */
    public static double[] unpacked(String label) {
        byte[] bytes = Base64.getDecoder().decode(label);
        double[] values = new double[bytes.length / Double.BYTES];
        ByteBuffer.wrap(bytes).asDoubleBuffer().get(values);
        return values;
    }
}
