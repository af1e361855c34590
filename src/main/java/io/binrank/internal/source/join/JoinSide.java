package io.binrank.internal.source.join;

import io.binrank.internal.source.InputFile;
import io.binrank.internal.source.InputSplit;
import io.binrank.internal.source.SourceTable;
import io.binrank.internal.source.cell.Header;
import io.binrank.internal.source.cell.NumberStyle;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** One input of a join: the files of one path, which together must have each key once. */
record JoinSide(String name, List<Part> parts) implements Serializable {

    /** A file, as far as a task needs to know it. */
    record Part(InputFile file, List<String> names, List<String> nonText, NumberStyle style, List<InputSplit> splits)
            implements Serializable {
        SourceTable table() {
            return new SourceTable(
                    file, names, new SourceTable.Types(List.of(), nonText), style, List.of(), bytes -> splits);
        }
    }

    static JoinSide of(List<SourceTable> tables) {
        return new JoinSide(
                tables.get(0).file().name() + (tables.size() > 1 ? " and " + (tables.size() - 1) + " more" : ""),
                tables.stream()
                        .map(table -> new Part(
                                table.file(),
                                table.names(),
                                table.types().nonText(),
                                table.style(),
                                List.copyOf(table.splits().apply(Long.MAX_VALUE))))
                        .toList());
    }

    /** The columns of any of its files. */
    Header header() {
        List<String> names = new ArrayList<>(parts.get(0).table().header().names());
        Set<String> known = names.stream().map(Header::looseForm).collect(Collectors.toSet());
        parts.forEach(part -> part.table().header().names().stream()
                .filter(column -> known.add(Header.looseForm(column)))
                .forEach(names::add));
        return new Header(name, names);
    }
}
