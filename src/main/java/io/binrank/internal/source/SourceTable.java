package io.binrank.internal.source;

import io.binrank.Internal;
import io.binrank.internal.Message;
import io.binrank.internal.source.cell.Header;
import io.binrank.internal.source.cell.NumberStyle;
import io.binrank.internal.source.cell.ValueLabels;
import io.binrank.internal.source.file.InputFile;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.LongFunction;
import java.util.stream.Stream;

/**
 * A file whose table has been found.
 *
 * @param names the columns that are stored in the file
 * @param detected notes on what was detected, such as a separator other than the comma
 */
@Internal
public record SourceTable(
        InputFile file, List<String> names, Types types, NumberStyle style, List<Message> detected, Divider splits)
        implements Serializable {
    /** Divides a table into splits of about so many bytes, where it can be divided. */
    @FunctionalInterface
    public interface Divider extends LongFunction<List<InputSplit>>, Serializable {}

    /**
     * What a format says of its columns.
     *
     * @param nested the columns that hold lists or structures
     * @param nonText the columns that cannot hold words, including the nested ones
     * @param labels the value labels by column, and {@code titles} the variable labels
     */
    public record Types(
            List<String> nested, List<String> nonText, Map<String, ValueLabels> labels, Map<String, String> titles)
            implements Serializable {
        /** The types of a format without labels. */
        public Types(List<String> nested, List<String> nonText) {
            this(nested, nonText, Map.of(), Map.of());
        }
    }

    /** A table whose columns have no types. */
    public SourceTable(InputFile file, List<String> names, NumberStyle style, List<Message> detected, Divider splits) {
        this(file, names, new Types(List.of(), List.of()), style, detected, splits);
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
        return types.nested.contains(header().names().get(header().indexOf(column)));
    }

    /** The columns that may hold words. */
    public List<String> textColumns() {
        Set<String> nonText = new HashSet<>(types.nonText);
        return header().names().stream().filter(name -> !nonText.contains(name)).toList();
    }

    /** The value labels of a column, if the table has it. */
    public ValueLabels labelsOf(String column) {
        return ofColumn(types.labels, column).orElse(ValueLabels.NONE);
    }

    /** The variable label of a column, if the table has the column and that has one. */
    public Optional<String> titleOf(String column) {
        return ofColumn(types.titles, column);
    }

    private <T> Optional<T> ofColumn(Map<String, T> byName, String column) {
        return byName.isEmpty() ? Optional.empty() : header().spelling(column).map(byName::get);
    }

    /** Finds the requested columns by name. A column that is read only for total marks is empty if this file lacks it. */
    Projection project(ScanRequest request) {
        Header header = header();
        int[] columns = new int[request.columns().size()];
        for (int c = 0; c < columns.length; c++) {
            String name = request.columns().get(c);
            if (request.rules().get(c) instanceof NumberRule.Unused) {
                int found = header.firstSpelt(name);
                columns[c] = found < 0 || types.nonText.contains(header.names().get(found))
                        ? header.names().size()
                        : found;
            } else {
                columns[c] = header.indexOf(name);
            }
        }
        return project(request, columns);
    }

    Projection project(ScanRequest request, int[] columns) {
        String[] constants = Stream.concat(
                        header().names().stream().skip(names.size()).map(file.partitions()::get), Stream.of(""))
                .toArray(String[]::new);
        return new Projection(request, names.size(), columns, constants, style);
    }
}
