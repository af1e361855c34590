package io.binrank.internal.source;

import io.binrank.Internal;
import io.binrank.internal.Message;
import io.binrank.internal.source.cell.Header;
import io.binrank.internal.source.cell.NumberStyle;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongFunction;

/**
 * A file whose table has been found.
 *
 * @param names the columns that are stored in the file
 * @param nested those of them that hold lists or structures
 * @param detected notes on what was detected, such as a separator other than the comma
 * @param splits divides the table into splits of about so many bytes, where it can be divided
 */
@Internal
public record SourceTable(
        InputFile file,
        List<String> names,
        List<String> nested,
        NumberStyle style,
        List<Message> detected,
        LongFunction<List<InputSplit>> splits) {
    /** A table without nested columns. */
    public SourceTable(
            InputFile file,
            List<String> names,
            NumberStyle style,
            List<Message> detected,
            LongFunction<List<InputSplit>> splits) {
        this(file, names, List.of(), style, detected, splits);
    }

    /** The stored columns, and after them those that the file's folders give. */
    public Header header() {
        List<String> all = new ArrayList<>(names);
        file.partitions().keySet().stream()
                .filter(name -> !names.contains(name))
                .forEach(all::add);
        return new Header(file.name(), all);
    }

    /** Whether the column of this name holds lists or structures. */
    public boolean isNested(String column) {
        return nested.contains(header().names().get(header().indexOf(column)));
    }

    /** Finds the requested columns by name. */
    Projection project(ScanRequest request) {
        return project(
                request, request.columns().stream().mapToInt(header()::indexOf).toArray());
    }

    Projection project(ScanRequest request, int[] columns) {
        String[] constants = header().names().stream()
                .skip(names.size())
                .map(file.partitions()::get)
                .toArray(String[]::new);
        return new Projection(request, names.size(), columns, constants, style);
    }
}
