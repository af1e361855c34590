package io.binrank.input.file;

import io.binrank.Internal;
import io.binrank.input.cell.Header;
import io.binrank.input.cell.NumberStyle;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongFunction;

/**
 * A file whose table has been found.
 *
 * @param names the columns that are stored in the file
 * @param sample the first few rows, as text
 * @param detected what is not the plain default, in a few words each
 * @param pieces divides the table into pieces of about so many bytes, where it can be divided
 */
@Internal
public record Sheet(
        InputFile file,
        List<String> names,
        NumberStyle style,
        List<String[]> sample,
        List<String> detected,
        LongFunction<List<Piece>> pieces) {

    /** The stored columns, and after them those that the file's folders give. */
    public Header header() {
        List<String> all = new ArrayList<>(names);
        file.partitions().keySet().stream()
                .filter(name -> !names.contains(name))
                .forEach(all::add);
        return new Header(file.name(), all);
    }

    /** The same, without the memory that its sample takes. */
    public Sheet withoutSample() {
        return new Sheet(file, names, style, List.of(), detected, pieces);
    }
}
