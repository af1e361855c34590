package io.binrank.internal.aggregate;

import static java.util.Objects.requireNonNull;

import io.binrank.Internal;
import io.binrank.internal.Message;
import io.binrank.internal.aggregate.spec.Binning;
import io.binrank.internal.aggregate.spec.Selection;
import io.binrank.internal.source.cell.Category;
import io.binrank.internal.source.cell.IntervalLabel;
import io.binrank.internal.source.cell.LabelledCode;
import io.binrank.internal.source.cell.Labels;
import io.binrank.internal.source.cell.NumberStyle;
import io.binrank.internal.source.cell.ValueLabels;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Decides where the order of a column's {@link Category categories} applies, and warns where that may not be what was meant. */
@Internal
public final class Categories {
    private Categories() {}

    /** A column's stored labels under the user's, without categories whose ranks do not apply. */
    static List<LabelledCode> relabelled(
            List<LabelledCode> stored, ValueLabels given, boolean values, Binning binning) {
        List<LabelledCode> all = stored.stream()
                .map(entry -> (LabelledCode) requireNonNull(given.applyToAny(entry)))
                .distinct()
                .toList();
        List<LabelledCode> own =
                all.stream().filter(entry -> entry.code() instanceof Category).toList();
        boolean ordered = ranksApply(own, values, binning);
        Set<String> ranked = ordered ? own.stream().map(LabelledCode::label).collect(Collectors.toSet()) : Set.of();
        return Stream.concat(
                        given.entries().stream().filter(entry -> !ranked.contains(entry.label())),
                        all.stream().filter(entry -> ordered || !(entry.code() instanceof Category)))
                .distinct()
                .toList();
    }

    /** Whether the ranks of a column's ordered categories apply: to values that are words, and to groups if all files agree on them. */
    private static boolean ranksApply(List<LabelledCode> own, boolean values, Binning binning) {
        if (values) {
            // Files that disagree are kept, for the check of their codes to refuse.
            return !(binning instanceof Binning.AtCuts)
                    && (Category.areWords(own)
                            || (!agree(own) && own.stream().anyMatch(entry -> Category.areWords(List.of(entry)))));
        }
        return agree(own);
    }

    private static boolean agree(List<LabelledCode> categories) {
        return categories.stream().map(LabelledCode::label).distinct().count() == categories.size()
                && categories.stream()
                                .map(entry -> entry.ranked().code())
                                .distinct()
                                .count()
                        == categories.size();
    }

    /** Warns of each value column that is ranked by unordered categories, or against the order of ordered ones. */
    public static Stream<Message> warnings(Function<String, Stream<LabelledCode>> storedLabels, Selection selection) {
        return selection.values().stream()
                .filter(column -> selection.binning() instanceof Binning.Distinct)
                .flatMap(column ->
                        warning(column, storedLabels.apply(column).distinct().toList()).stream());
    }

    private static Optional<Message> warning(String column, List<LabelledCode> entries) {
        Object listed = Message.name(Labels.quoteAll(
                entries.stream().map(LabelledCode::label).distinct().toList()));
        if (Category.areWords(entries)) {
            return entries.stream().anyMatch(entry -> entry.code() instanceof Category own && !own.ordered())
                    ? Optional.of(Message.notice(
                            "categories-unordered",
                            "Column %s is ranked as it lists its categories, although they are not marked as ordered: %s. Mark them so, or give the order with {levels}.",
                            Message.quoteName(column),
                            listed))
                    : Optional.empty();
        }
        return IntStream.range(1, entries.size()).anyMatch(i -> descends(entries.get(i - 1), entries.get(i)))
                ? Optional.of(Message.notice(
                        "categories-overruled",
                        "Column %s is ranked by the numbers in its categories, and not in their order, which is %s. To rank it in that order, give it with {levels}.",
                        Message.quoteName(column),
                        listed))
                : Optional.empty();
    }

    /** Whether an ordered category is followed by one whose number is lower, or the same. */
    private static boolean descends(LabelledCode first, LabelledCode next) {
        return first.code() instanceof Category a
                && next.code() instanceof Category b
                && b.ordered()
                && b.rank() > a.rank()
                && IntervalLabel.parse(first.label(), NumberStyle.POINT)
                        .flatMap(before -> IntervalLabel.parse(next.label(), NumberStyle.POINT)
                                .map(after -> after.precedes(before)
                                        || after.interval().equals(before.interval())))
                        .orElse(false);
    }
}
