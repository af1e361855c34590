package io.binrank.internal.source.cell;

import io.binrank.Internal;
import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A cell whose code has a value label, as in SPSS and Stata. Its text is the label, and its number is the code.
 *
 * @param code a Double or a String
 */
@Internal
public record LabelledCode(Object code, String label) implements Serializable {
    /** The code of a labelled cell, and any other cell as it is. */
    public static @Nullable Object codeOf(@Nullable Object cell) {
        return cell instanceof LabelledCode labelled ? labelled.code : cell;
    }

    /** The texts by which a user may name any cell. */
    public static List<String> namesOf(@Nullable Object cell) {
        return cell instanceof LabelledCode labelled ? labelled.names() : List.of(Labels.of(cell));
    }

    /** The texts by which a user may name it: its label and, unless that is a number too, its code. */
    public List<String> names() {
        return NumberStyle.POINT.parse(label) == null ? List.of(label, Labels.of(code)) : List.of(label);
    }

    @Override
    public String toString() {
        return label;
    }
}
