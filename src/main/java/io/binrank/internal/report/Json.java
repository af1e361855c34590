package io.binrank.internal.report;

import com.google.gson.FormattingStyle;
import com.google.gson.stream.JsonWriter;
import io.binrank.Internal;
import io.binrank.internal.aggregate.row.RowAccount;
import io.binrank.internal.math.Probability;
import java.io.IOException;
import java.io.Writer;
import java.util.Arrays;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.commons.io.output.StringBuilderWriter;
import org.jspecify.annotations.Nullable;

/**
 * A JSON object whose keys keep their order. Values are text, numbers, booleans, null, objects, maps, arrays of numbers,
 * lists, or streams, which are made only as they are written. A number that is not finite is written as null.
 */
@Internal
public final class Json {
    private static final FormattingStyle ONE_LINE = FormattingStyle.COMPACT.withSpaceAfterSeparators(true);

    private final Map<String, @Nullable Object> members = new LinkedHashMap<>();

    private boolean oneLine;

    /** The row accounting. */
    public static Json of(RowAccount rows) {
        return new Json().put("read", rows.read()).put("used", rows.used()).put("excluded", rows.excluded());
    }

    /** Marks the object to be written on one line. */
    Json onOneLine() {
        oneLine = true;
        return this;
    }

    /** Sets a key, even to null. */
    public Json put(String key, @Nullable Object value) {
        members.put(key, value);
        return this;
    }

    /** Sets a key, unless the value is null. */
    public Json putIfPresent(String key, @Nullable Object value) {
        return value == null ? this : put(key, value);
    }

    /** Sets all keys of another object. */
    public Json putAll(Json other) {
        members.putAll(other.members);
        return this;
    }

    /** Sets a probability and its logarithm. One below the range of a double is null, and never 0. */
    public Json putProbability(String key, String logKey, @Nullable Probability p) {
        return put(key, value(p)).put(logKey, p == null ? null : p.log10());
    }

    /** The value of a key. */
    public @Nullable Object get(String key) {
        return members.get(key);
    }

    public static @Nullable Double value(@Nullable Probability p) {
        return p == null || p.underflows() ? null : p.value();
    }

    /** Writes the object, and a line end. */
    public void write(Writer out) throws IOException {
        Output output = new Output(out);
        output.write(this);
        out.append(output.pending).write('\n');
        out.flush();
    }

    /** Writes values in large pieces, since the JDK's buffered writer takes a lock for every token. */
    private static final class Output {
        private static final int PIECE = 1 << 16;

        private final StringBuilder pending = new StringBuilder();
        private final JsonWriter out = new JsonWriter(new StringBuilderWriter(pending));
        private final Writer target;

        Output(Writer target) {
            this.target = target;
            out.setFormattingStyle(FormattingStyle.PRETTY);
        }

        void write(@Nullable Object value) throws IOException {
            if (value == null || value instanceof String) {
                out.value((String) value);
            } else if (value instanceof Double number) {
                out.jsonValue(Double.isFinite(number) ? Double.toString(number + 0.0) : null);
            } else if (value instanceof Number || value instanceof Boolean) {
                out.jsonValue(value.toString());
            } else if (value instanceof Json object) {
                writeObject(object.members, object.oneLine);
            } else if (value instanceof double[] numbers) {
                writeArray(Arrays.stream(numbers).iterator(), true);
            } else if (value instanceof long[] numbers) {
                writeArray(Arrays.stream(numbers).iterator(), true);
            } else if (value instanceof Object[] rows) {
                writeArray(Arrays.asList(rows).iterator(), false);
            } else if (value instanceof List<?> list) {
                writeArray(
                        list.iterator(),
                        list.isEmpty()
                                || list.stream().noneMatch(item -> item instanceof Json || item instanceof List));
            } else if (value instanceof Map<?, ?> map) {
                writeObject(map, false);
            } else if (value instanceof Stream<?> stream) {
                writeArray(stream.iterator(), false);
            } else {
                out.value(value.toString());
            }
        }

        private void writeObject(Map<?, ?> members, boolean onOneLine) throws IOException {
            FormattingStyle outer = out.getFormattingStyle();
            out.beginObject().setFormattingStyle(onOneLine ? ONE_LINE : outer);
            for (Map.Entry<?, ?> member : members.entrySet()) {
                out.name(member.getKey().toString());
                write(member.getValue());
            }
            out.endObject().setFormattingStyle(outer);
        }

        private void writeArray(Iterator<?> items, boolean onOneLine) throws IOException {
            FormattingStyle outer = out.getFormattingStyle();
            out.beginArray().setFormattingStyle(onOneLine ? ONE_LINE : outer);
            while (items.hasNext()) {
                write(items.next());
                if (pending.length() > PIECE) {
                    target.append(pending);
                    pending.setLength(0);
                }
            }
            out.endArray().setFormattingStyle(outer);
        }
    }
}
