package io.binrank.internal.job;

import io.binrank.internal.Lists;
import io.binrank.internal.aggregate.spec.OnePer;
import io.binrank.internal.aggregate.spec.RowLayout;
import io.binrank.internal.source.cell.Header;
import io.binrank.internal.source.filter.Tokens;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/**
 * The names that a run may look up among the columns of its source.
 *
 * @param layout the cells that are counted, of which some may be derived
 * @param typed the names in expressions and queries, not all of which need be columns
 * @param keys the columns of any join, and of any rule that keeps one record for each key
 * @param derived the names of the new columns
 */
record ColumnsInUse(RowLayout layout, List<String> typed, List<String> keys, List<String> derived) {
    static ColumnsInUse of(Source source, RowLayout layout) {
        Preparation steps = source.preparation();
        OnePer rule = steps.onePer();
        List<String> typed = Stream.concat(
                        expressions(source).flatMap(sql -> Tokens.namesIn(sql).stream()),
                        Stream.ofNullable(rule == null ? null : rule.column()))
                .distinct()
                .toList();
        return new ColumnsInUse(
                layout,
                typed,
                Lists.concat(
                        rule == null ? List.of() : rule.keys(),
                        source.origin() instanceof Source.Join join ? join.keys() : List.of()),
                steps.derivedNames());
    }

    /** All the SQL of a source. */
    static Stream<String> expressions(Source source) {
        OnePer rule = source.preparation().onePer();
        return Stream.concat(
                source.preparation().derived().stream().map(Preparation.Derived::sql),
                Stream.of(
                                source.where(),
                                source.origin() instanceof Source.Query query ? query.sql() : null,
                                rule == null ? null : rule.prefer())
                        .filter(Objects::nonNull));
    }

    /** These names, without those of derived columns. */
    List<String> stored(List<String> names) {
        return names.stream()
                .filter(name -> !new Header("", derived).has(name))
                .distinct()
                .toList();
    }

    /** The columns that the source must have. */
    List<String> required() {
        return stored(Lists.concat(layout.names(), keys));
    }

    /** All names but those of derived columns. */
    List<String> all() {
        return stored(Lists.concat(required(), typed));
    }

    /** The columns whose cells are labels or keys, and not numbers. */
    List<String> labels() {
        return Lists.concat(
                keys,
                layout.names(
                        RowLayout.Role.BY,
                        RowLayout.Role.STRATUM,
                        RowLayout.Role.GROUP,
                        RowLayout.Role.CLUSTER,
                        RowLayout.Role.SURVEY_STRATUM));
    }

    /** The columns whose cells are numbers or intervals. */
    List<String> numbers() {
        return layout.names().stream().filter(name -> !labels().contains(name)).toList();
    }
}
