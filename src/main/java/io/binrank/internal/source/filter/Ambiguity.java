package io.binrank.internal.source.filter;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.internal.Message;
import io.binrank.internal.source.cell.Labels;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/**
 * A comparison that could have been meant otherwise. Those of a whole input are gathered, and judged at its end.
 *
 * @param quoted the text in the condition, and {@code cell} that in the column; either may be empty
 */
@Internal
public record Ambiguity(Kind kind, String column, String quoted, String cell) {
    /** How the comparison was resolved. */
    public enum Kind {
        /** A quoted number matched a cell as a number. */
        MATCHED,
        /** A quoted number did not match a cell that spells the same number otherwise. */
        KEPT_APART,
        /** Cells and a quoted number were ordered as numbers, and are in another order as text. */
        ORDERED,
        /** A word that often means a missing value was taken as a label. */
        LABEL,
        /** A word such as NA was taken as NULL, since the column seemed to hold numbers. It matters only if the column has {@link #WORDS} too. */
        NULL,
        /** A column that seemed to hold numbers has words. */
        WORDS
    }

    /** Fails if a quoted number matched two spellings, and otherwise tells of each choice that mattered. */
    public static void failOrNote(Collection<Ambiguity> found, Consumer<Message> notes) {
        List<Ambiguity> sorted = found.stream()
                .sorted(Comparator.comparing(Ambiguity::column)
                        .thenComparing(Ambiguity::quoted)
                        .thenComparing(Ambiguity::cell)
                        .thenComparing(Ambiguity::kind))
                .toList();
        Map<List<String>, String> spellings = new HashMap<>();
        for (Ambiguity one : sorted) {
            String other = one.kind == Kind.MATCHED ? spellings.put(List.of(one.column, one.quoted), one.cell) : null;
            if (other != null) {
                throw InputException.of(
                        "%s in {where} is the same number as both %s and %s in column %s. Drop the quotes to match both, or write string(%s) to match the text.",
                        Labels.quote(one.quoted),
                        Labels.quote(other),
                        Labels.quote(one.cell),
                        Labels.quote(one.column),
                        one.column);
            }
        }
        sorted.stream()
                .filter(one -> switch (one.kind) {
                    case MATCHED -> !one.quoted.equals(one.cell);
                    case NULL -> found.contains(new Ambiguity(Kind.WORDS, one.column, "", ""));
                    default -> one.kind != Kind.WORDS;
                })
                .limit(5)
                .map(Ambiguity::note)
                .forEach(notes);
    }

    private Message note() {
        String name = Labels.quote(column);
        return switch (kind) {
            case MATCHED ->
                Message.notice(
                        "input-where-compared-as-number",
                        "{where} takes %s in column %s for %s, the same number. Write string(%s) to match the text.",
                        Labels.quote(cell),
                        name,
                        Labels.quote(quoted),
                        column);
            case KEPT_APART ->
                Message.notice(
                        "input-where-compared-as-text",
                        "{where} does not take %s in column %s for %s. Drop the quotes to compare numbers.",
                        Labels.quote(cell),
                        name,
                        Labels.quote(quoted));
            case ORDERED ->
                Message.notice(
                        "input-where-compared-as-number",
                        "{where} compares column %s with %s as numbers. Write string(%s) for the order of text.",
                        name,
                        Labels.quote(quoted),
                        column);
            case NULL, WORDS ->
                Message.notice(
                        "input-where-word-as-missing",
                        "{where} takes %s in column %s as missing, since the first rows hold no words. Later ones do. If it is a label, name it in quotes in the condition.",
                        Labels.quote(cell),
                        name);
            case LABEL ->
                Message.notice(
                        "input-where-word-as-label",
                        "{where} takes %s in column %s as a label. If it means missing, add {missing=%s}.",
                        Labels.quote(cell),
                        name,
                        cell);
        };
    }
}
