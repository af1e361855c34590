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
 * @param sample the first few rows, as text
 * @param detected notes on what was detected, such as a separator other than the comma
 * @param splits divides the table into splits of about so many bytes, where it can be divided
 */
@Internal
public record SourceTable(
        InputFile file,
        List<String> names,
        NumberStyle style,
        List<String[]> sample,
        List<Message> detected,
        LongFunction<List<InputSplit>> splits) {

    /** The stored columns, and after them those that the file's folders give. */
    public Header header() {
        List<String> all = new ArrayList<>(names);
        file.partitions().keySet().stream()
                .filter(name -> !names.contains(name))
                .forEach(all::add);
        return new Header(file.name(), all);
    }

    /** The same, without the memory that its sample takes. */
    public SourceTable withoutSample() {
        return new SourceTable(file, names, style, List.of(), detected, splits);
    }
}
