package io.binrank.internal.job;

import io.binrank.InputException;
import io.binrank.internal.Limits;
import io.binrank.internal.source.cell.Header;
import io.binrank.internal.source.cell.Identifiers;
import io.binrank.internal.source.cell.Labels;
import io.binrank.internal.source.cell.UserLabels;
import io.binrank.internal.source.file.Locations;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Reads a codebook: a table in any format, with the columns column, code and label. A row without a code labels the column itself. */
final class CodebookFile {
    private static final List<String> COLUMNS = List.of("column", "code", "label");

    private final Map<String, Map<String, String>> codes = new HashMap<>();
    private final Map<String, String> titles = new HashMap<>();
    private final Map<String, String> spellings = new HashMap<>();
    private int size;

    private CodebookFile() {}

    static UserLabels read(String path, ExecutionContext context) {
        CodebookFile book = new CodebookFile();
        SmallFile.read(path, COLUMNS, List.of(), context, style -> book::add);
        if (book.size == 0) {
            throw InputException.of(
                    "{codebook} %s has no labels. Give a table with the columns column, code and label.",
                    Locations.withoutPassword(path));
        }
        return new UserLabels(book.codes, book.titles);
    }

    private void add(@Nullable Object[] cells, Function<String, InputException> error) {
        String name = Labels.of(cells[0]);
        String code = Identifiers.of(cells[1]);
        String label = Labels.of(cells[2]);
        if (name.isEmpty() || label.isEmpty() || label.length() > Limits.LABEL_CHARACTERS) {
            throw error.apply("a row of a codebook needs a column, and a label of up to 1,000 characters");
        }
        if (++size > Limits.VALUE_LABELS) {
            throw InputException.of("{codebook} is past the limit of %,d labels.", Limits.VALUE_LABELS);
        }
        String column = spellings.computeIfAbsent(Header.looseForm(name), unused -> name);
        String other = code.isEmpty()
                ? titles.put(column, label)
                : codes.computeIfAbsent(column, unused -> new HashMap<>()).put(code, label);
        if (other != null && !other.equals(label)) {
            throw error.apply(Labels.quote(code.isEmpty() ? name : name + "=" + code) + " has the labels "
                    + Labels.quote(other) + " and " + Labels.quote(label) + ". Keep one");
        }
    }
}
