package io.binrank.internal.source.cell;

import static java.util.Objects.requireNonNull;

import io.binrank.Internal;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The labels of one column's codes, in the order of the codes. No two codes share a label. */
@Internal
public final class ValueLabels implements Serializable {
    private static final long serialVersionUID = 1L;

    /** The labels of a column that has none. */
    public static final ValueLabels NONE = new ValueLabels(Map.of());

    private final List<LabelledCode> entries = new ArrayList<>();
    private final Map<Object, LabelledCode> byCell = new HashMap<>();
    private final Map<String, LabelledCode> byText = new HashMap<>();

    /** Takes a label for each code, a Double or a String. A label that several codes have gets each one's code added. */
    public ValueLabels(Map<Object, String> labels) {
        Map<String, Long> uses =
                labels.values().stream().collect(Collectors.groupingBy(Labels::of, Collectors.counting()));
        Map<String, Object> codes = new HashMap<>();
        labels.keySet().forEach(code -> codes.put(Labels.of(code), code));
        codes.remove("");
        for (String text : LabelOrder.sorted(codes.keySet())) {
            Object code = requireNonNull(codes.get(text));
            String label = Labels.of(labels.get(code));
            if (!label.isEmpty()) {
                LabelledCode cell =
                        new LabelledCode(code, uses.getOrDefault(label, 1L) > 1 ? label + " (" + text + ")" : label);
                entries.add(cell);
                byCell.put(code, cell);
                byText.put(text, cell);
            }
        }
    }

    /** The {@link #entries} of several files, whether or not they agree. It labels no cell, since each file has labelled its own. */
    public static ValueLabels union(List<ValueLabels> files) {
        ValueLabels all = new ValueLabels(Map.of());
        files.forEach(file -> all.entries.addAll(file.entries));
        return all;
    }

    /** The cell with its label, if it has one. */
    public @Nullable Object apply(@Nullable Object cell) {
        LabelledCode labelled = byCell.isEmpty() ? null : byCell.get(cell);
        return labelled == null ? cell : labelled;
    }

    /** Labels a cell of any format, in which the code may be written as text or have a label already. */
    public @Nullable Object applyToAny(@Nullable Object cell) {
        if (byText.isEmpty() || cell == null) {
            return cell;
        }
        Object code = LabelledCode.codeOf(cell);
        LabelledCode labelled = byText.getOrDefault(Labels.of(code), byText.get(Identifiers.of(code)));
        return labelled == null ? cell : labelled;
    }

    /** The labelled codes, in order. */
    public List<LabelledCode> entries() {
        return List.copyOf(entries);
    }

    /** Whether no code has a label. */
    public boolean isEmpty() {
        return entries.isEmpty();
    }
}
