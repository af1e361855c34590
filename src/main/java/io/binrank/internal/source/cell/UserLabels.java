package io.binrank.internal.source.cell;

import io.binrank.Internal;
import java.io.Serializable;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/**
 * The labels that a user gives to codes and to columns. They replace those that a file has for the same codes.
 *
 * @param codes for each column, the label of each code
 * @param titles the label of each column that has one
 */
@Internal
public record UserLabels(Map<String, Map<String, String>> codes, Map<String, String> titles) implements Serializable {
    /** No labels. */
    public static final UserLabels NONE = new UserLabels(Map.of(), Map.of());

    /** A copy in which one column's codes have these labels. */
    public UserLabels with(String column, Map<String, String> labels) {
        Map<String, Map<String, String>> all = new HashMap<>(codes);
        all.keySet().removeIf(name -> Header.looseForm(name).equals(Header.looseForm(column)));
        all.put(column, Map.copyOf(labels));
        return new UserLabels(all, titles);
    }

    /** The value labels of a column, in any spelling of its name. */
    public ValueLabels of(String column) {
        Map<Object, String> labels = new HashMap<>();
        find(codes, column).orElse(Map.of()).forEach((code, label) -> {
            String text = Identifiers.of(code);
            BigDecimal number = NumberStyle.POINT.parse(text);
            labels.put(
                    number != null && Labels.of(number.doubleValue()).equals(text)
                            ? (Object) number.doubleValue()
                            : Labels.of(code),
                    label);
        });
        return labels.isEmpty() ? ValueLabels.NONE : new ValueLabels(labels);
    }

    /** The label of a column itself. */
    public Optional<String> title(String column) {
        return find(titles, column);
    }

    /** The entry of a column, in any spelling of its name. */
    public static <T> Optional<T> find(Map<String, T> byColumn, String column) {
        return byColumn.keySet().stream()
                .filter(name -> Header.looseForm(name).equals(Header.looseForm(column)))
                .findFirst()
                .map(byColumn::get);
    }
}
