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
        JsonWriter writer = new JsonWriter(out);
        writer.setFormattingStyle(FormattingStyle.PRETTY);
        write(writer, this);
        out.write('\n');
        out.flush();
    }

    private static void write(JsonWriter out, @Nullable Object value) throws IOException {
        if (value instanceof Json object) {
            writeObject(out, object.members, object.oneLine);
        } else if (value instanceof Map<?, ?> map) {
            writeObject(out, map, false);
        } else if (value instanceof double[] numbers) {
            write(out, Arrays.stream(numbers).boxed().toList());
        } else if (value instanceof long[] numbers) {
            write(out, Arrays.stream(numbers).boxed().toList());
        } else if (value instanceof Object[] rows) {
            writeArray(out, Arrays.stream(rows), false);
        } else if (value instanceof List<?> list) {
            writeArray(
                    out, list.stream(), list.stream().noneMatch(item -> item instanceof Json || item instanceof List));
        } else if (value instanceof Stream<?> stream) {
            writeArray(out, stream, false);
        } else if (value instanceof Double number) {
            out.value(Double.isFinite(number) ? (Number) (number + 0.0) : null);
        } else if (value instanceof Number number) {
            out.value(number);
        } else if (value instanceof Boolean flag) {
            out.value(flag);
        } else {
            out.value(value == null ? null : value.toString());
        }
    }

    private static void writeObject(JsonWriter out, Map<?, ?> members, boolean onOneLine) throws IOException {
        FormattingStyle outer = out.getFormattingStyle();
        out.beginObject();
        out.setFormattingStyle(onOneLine ? ONE_LINE : outer);
        for (Map.Entry<?, ?> member : members.entrySet()) {
            write(out.name(member.getKey().toString()), member.getValue());
        }
        out.endObject();
        out.setFormattingStyle(outer);
    }

    private static void writeArray(JsonWriter out, Stream<?> items, boolean onOneLine) throws IOException {
        FormattingStyle outer = out.getFormattingStyle();
        out.beginArray();
        out.setFormattingStyle(onOneLine ? ONE_LINE : outer);
        for (Iterator<?> item = items.iterator(); item.hasNext(); ) {
            write(out, item.next());
        }
        out.endArray();
        out.setFormattingStyle(outer);
    }
}
