package io.binrank.internal.source.dataset;

import io.binrank.internal.Message;
import io.binrank.internal.source.cell.ValueLabels;
import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Rows whose columns are described by metadata, and not by a header row. Only the cells that are asked for are decoded. */
interface DataSet extends Closeable {
    /** A column. It is numeric unless it holds short texts. Its title is its variable label, or is empty. */
    record Variable(String name, String title, boolean numeric, ValueLabels labels) {}

    List<Variable> variables();

    /** Moves to the next row, if there is one. It fails if the rows are fewer than the file says. */
    boolean next() throws IOException;

    /** A cell of this row, without its label: a String, a Double, or null if it is missing. */
    @Nullable
    Object cell(int column) throws IOException;

    /** What the user should know of the file. */
    default List<Message> notes() {
        return List.of();
    }
}
