package io.binrank.internal.job;

import io.binrank.InputException;
import io.binrank.internal.Message;
import io.binrank.internal.source.cell.Category;
import io.binrank.internal.source.cell.LabelledCode;
import io.binrank.internal.source.cell.Labels;
import io.binrank.internal.source.cell.NumberStyle;
import io.binrank.internal.source.filter.OrderedNames;
import io.binrank.internal.source.filter.Tokens;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Guards against SQL that puts categories in order. It sees their text, and so would go by the alphabet. */
final class CategoriesInSql {
    /** The advice spells out this many categories at most. */
    private static final int MOST_SHOWN = 12;

    private CategoriesInSql() {}

    /** Fails where an expression surely does so, and returns a warning for each column with which one may. */
    static List<Message> check(Source source, OpenedInput input) {
        if (ColumnsInUse.expressions(source)
                .flatMap(sql -> Tokens.namesIn(sql).stream())
                .noneMatch(column -> asNumber(column, input).isPresent())) {
            return List.of();
        }
        List<OrderedNames> all =
                ColumnsInUse.expressions(source).map(OrderedNames::in).toList();
        for (String column :
                all.stream().flatMap(names -> names.surely().stream()).toList()) {
            asNumber(column, input).ifPresent(sql -> {
                throw InputException.of(
                        "SQL would put column %s in alphabetical order, and not in that of its categories. Write this in its place: %s",
                        Labels.quote(column), sql);
            });
        }
        List<String> doubtful = new ArrayList<>();
        all.forEach(names -> doubtful.addAll(names.perhaps()));
        // A derived column that is put in order may hold the text of any column that goes into it.
        List<Preparation.Derived> derived = source.preparation().derived();
        for (int i = derived.size() - 1; i >= 0; i--) {
            String name = derived.get(i).name();
            if (all.stream().anyMatch(names -> names.has(name))
                    || doubtful.stream().anyMatch(name::equalsIgnoreCase)) {
                doubtful.addAll(OrderedNames.in(derived.get(i).sql()).passed());
            }
        }
        return doubtful.stream()
                .distinct()
                .flatMap(column -> asNumber(column, input).stream()
                        .map(sql -> Message.notice(
                                "categories-in-sql",
                                "SQL sees only the text of the categories of column %s. If the expression compares or sorts them, write this in its place: %s",
                                Message.quoteName(column),
                                Message.name(sql))))
                .toList();
    }

    /** The SQL for the rank of a column's category, unless it has none, or they are numbers, or their text is in order. */
    private static Optional<String> asNumber(String column, OpenedInput input) {
        List<String> texts = input.files().all().stream()
                .flatMap(table -> table.labelsOf(column).entries().stream())
                .filter(entry -> entry.code() instanceof Category)
                .map(LabelledCode::label)
                .distinct()
                .toList();
        if (texts.equals(texts.stream().sorted().toList())
                || texts.stream().allMatch(text -> NumberStyle.POINT.parse(text) != null)) {
            return Optional.empty();
        }
        return Optional.of(IntStream.range(0, Math.min(MOST_SHOWN, texts.size()))
                .mapToObj(i -> " WHEN " + Tokens.literal(texts.get(i)) + " THEN " + (i + 1))
                .collect(Collectors.joining(
                        "", "CASE " + Tokens.identifier(column), texts.size() > MOST_SHOWN ? " ... END" : " END")));
    }
}
