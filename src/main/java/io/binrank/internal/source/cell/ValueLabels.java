package io.binrank.internal.source.cell;

import static java.util.Objects.requireNonNull;

import io.binrank.Internal;
import java.io.Serializable;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The labels of one column's codes, in the order of the codes. No two codes share a label, and a code without one is kept apart from a label that is spelt like it. */
@Internal
public final class ValueLabels implements Serializable {
    private static final long serialVersionUID = 1L;

    /** The labels of a column that has none. */
    public static final ValueLabels NONE = new ValueLabels(Map.of());

    private final List<LabelledCode> entries = new ArrayList<>();
    private final Map<Object, LabelledCode> byCell = new HashMap<>();
    private final Map<String, LabelledCode> byText = new HashMap<>();

    /** The codes without a label that are spelt like the label of another. */
    private final Map<String, LabelledCode> twins = new HashMap<>();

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
        for (LabelledCode entry : entries) {
            BigDecimal number = NumberStyle.POINT.parse(entry.label());
            Object twin =
                    entry.code() instanceof Double && number != null ? (Object) number.doubleValue() : entry.label();
            if (Labels.of(twin).equals(entry.label()) && !byText.containsKey(entry.label())) {
                byCell.put(twin, LabelledCode.unlabelled(twin));
                twins.put(entry.label(), LabelledCode.unlabelled(twin));
            }
        }
    }

    /** The labels of ordered categories. They label no cell, since the reader gives each its {@link Category}. */
    public static ValueLabels ofCategories(List<String> texts, boolean ordered) {
        ValueLabels all = new ValueLabels(Map.of());
        for (String text : texts) {
            if (!Labels.of(text).isEmpty()) {
                all.entries.add(new LabelledCode(new Category(text, all.entries.size() + 1, ordered), Labels.of(text)));
            }
        }
        return all;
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
        if (cell instanceof LabelledCode own) {
            // A category keeps its rank under a new label.
            return labelled == null
                    ? own
                    : own.code() instanceof Category ? new LabelledCode(own.code(), labelled.label()) : labelled;
        }
        if (labelled != null) {
            return labelled;
        }
        // A word that is spelt like a label is that label, but a number is a code.
        String text = Labels.of(cell);
        LabelledCode twin = twins.get(text);
        return twin != null && NumberStyle.POINT.parse(text) != null ? twin : cell;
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
