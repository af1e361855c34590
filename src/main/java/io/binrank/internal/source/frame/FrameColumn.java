package io.binrank.internal.source.frame;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.Gson;
import io.binrank.InputException;
import io.binrank.internal.Limits;
import io.binrank.internal.source.cell.Category;
import io.binrank.internal.source.cell.ColumnType;
import io.binrank.internal.source.cell.LabelOrder;
import io.binrank.internal.source.cell.Labels;
import io.binrank.internal.source.cell.NumberStyle;
import io.binrank.internal.source.cell.Time;
import io.binrank.internal.source.cell.ValueLabels;
import java.io.IOException;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.apache.hadoop.fs.FSDataInputStream;
import org.jspecify.annotations.Nullable;

/**
 * A column of a {@link FrameFile}, as its footer describes it.
 *
 * @param at the offset of its values
 * @param textBytes the length of the JSON list of its distinct texts, which follows the values
 * @param order {@code ordered}, {@code unordered} or {@code alphabetical} if its texts are categories, and otherwise null
 * @param labels the label of each code, where a code is written as a number unless the column holds text
 * @param title its variable label; of a column of another kind, what it holds
 * @param zones the time zones in which the client shows its instants. An empty one is the machine's
 */
record FrameColumn(
        String name,
        Kind kind,
        long at,
        int textBytes,
        @Nullable String order,
        @Nullable Map<String, String> labels,
        @Nullable String title,
        @Nullable List<String> zones)
        implements Serializable {
    /** How values are stored. All are little-endian. */
    enum Kind {
        /** NaN is missing. */
        DOUBLE(Double.BYTES, ColumnType.DOUBLE),
        FLOAT(Float.BYTES, ColumnType.DOUBLE),
        /** The least number is missing. */
        LONG(Long.BYTES, ColumnType.WHOLE),
        INTEGER(Integer.BYTES, ColumnType.WHOLE),
        /** An integer, which is missing if it is negative. */
        BOOLEAN(Integer.BYTES, ColumnType.BOOLEAN),
        /** The position of a text, which is missing if it is negative. */
        TEXT(Integer.BYTES, ColumnType.TEXT),
        /** A double: the microseconds of a wall clock since the start of 1970. */
        DATE(Double.BYTES, ColumnType.of(ColumnType.Kind.DATE)),
        TIMESTAMP(Double.BYTES, ColumnType.of(ColumnType.Kind.LOCAL_TIMESTAMP)),
        /** A double: the microseconds since the start of 1970 in UTC. */
        INSTANT(Double.BYTES, ColumnType.of(ColumnType.Kind.INSTANT)),
        /** Nothing is stored. */
        OTHER(0, ColumnType.OTHER);

        final int bytes;

        @SuppressWarnings("ImmutableEnumChecker") // It is a record of an enum and numbers.
        final ColumnType type;

        Kind(int bytes, ColumnType type) {
            this.bytes = bytes;
            this.type = type;
        }
    }

    /** The distinct texts of the column. A number among them is a Double. */
    List<Object> texts(FSDataInputStream in, long rows) throws IOException {
        if (textBytes == 0) {
            return List.of();
        }
        in.seek(at + rows * kind.bytes);
        return List.of(new Gson().fromJson(new String(in.readNBytes(textBytes), UTF_8), Object[].class));
    }

    /** The value labels, or the categories.  Those that are only sorted tell nothing. */
    ValueLabels valueLabels(FSDataInputStream in, long rows) throws IOException {
        if (labels != null) {
            Map<Object, String> byCode = new HashMap<>();
            labels.forEach(
                    (code, label) -> byCode.put(kind == Kind.TEXT ? code : (Object) Double.valueOf(code), label));
            return new ValueLabels(byCode);
        }
        List<String> categories = categories(in, rows);
        return categories.size() > Limits.VALUE_LABELS || isOnlySorted(categories)
                ? ValueLabels.NONE
                : ValueLabels.ofCategories(categories, "ordered".equals(order));
    }

    List<String> categories(FSDataInputStream in, long rows) throws IOException {
        return order == null
                ? List.of()
                : texts(in, rows).stream().map(Labels::of).distinct().toList();
    }

    /** Whether its categories are in the order that they get when nobody chooses one. */
    boolean isOnlySorted(List<String> categories) {
        return "alphabetical".equals(order) || ("unordered".equals(order) && LabelOrder.isAlphabetical(categories));
    }

    /** The function that takes the next value out of the column's bytes, as a cell. */
    Function<ByteBuffer, @Nullable Object> decoder(FSDataInputStream in, long rows, ZoneId ofRun) throws IOException {
        ValueLabels own = valueLabels(in, rows);
        Map<String, Object> categories = new HashMap<>();
        if (labels == null && Category.areWords(own.entries())) {
            own.entries().forEach(entry -> categories.put(entry.label(), entry));
        }
        List<@Nullable Object> cells = new ArrayList<>();
        texts(in, rows)
                .forEach(text -> cells.add(
                        categories.isEmpty() ? own.apply(text) : categories.getOrDefault(Labels.of(text), text)));
        return switch (kind) {
            case DOUBLE -> bytes -> own.apply(unlessNaN(bytes.getDouble()));
            case FLOAT -> bytes -> unlessNaN(NumberStyle.asWritten(bytes.getFloat()));
            case LONG -> bytes -> unless(Long.MIN_VALUE, bytes.getLong());
            case INTEGER -> bytes -> unless(Integer.MIN_VALUE, bytes.getInt());
            case BOOLEAN -> bytes -> item(List.of("false", "true"), bytes.getInt());
            case TEXT -> bytes -> item(cells, bytes.getInt());
            case DATE, TIMESTAMP, INSTANT ->
                bytes -> {
                    double micros = bytes.getDouble();
                    return Double.isFinite(micros)
                            ? new Time(
                                    kind.type.kind(), Math.round(micros), kind == Kind.INSTANT ? ofRun : ZoneOffset.UTC)
                            : null;
                };
            case OTHER ->
                throw InputException.of(
                        "Column %s of the data frame holds %s, which are neither numbers nor labels. Convert it to one of those.",
                        Labels.quote(name), title);
        };
    }

    private static @Nullable Double unlessNaN(double number) {
        return Double.isNaN(number) ? null : number + 0.0;
    }

    private static @Nullable Long unless(long missing, long number) {
        return number == missing ? null : number;
    }

    private static @Nullable Object item(List<? extends @Nullable Object> cells, int position) {
        return position < 0 ? null : cells.get(position);
    }
}
