package io.binrank.internal.job.sample;

import io.binrank.internal.source.cell.Header;
import io.binrank.internal.source.cell.Spellings;
import java.util.List;
import java.util.Map;
import java.util.function.BiPredicate;
import java.util.stream.Collectors;

/**
 * Tells by their names which columns of flags, units and limits belong to a column of values. {@code zinc_flag} belongs to {@code zinc},
 * and {@code unit} to {@code result} or, if there is no such column, to any.
 */
final class ColumnNames {
    private static final int MOST_CANDIDATES = 10;
    private static final List<Spellings> MARKS =
            List.of(Spellings.NAME_OF_UNIT, Spellings.NAME_OF_FLAG, Spellings.NAME_OF_LIMIT);

    private final List<String> names;
    private final Map<String, String> words;

    ColumnNames(Header header) {
        names = header.names();
        words = names.stream().collect(Collectors.toMap(name -> name, Spellings::wordsOf));
    }

    /** The columns of one kind that may belong to a column. If some are named after it, they alone do. */
    List<String> of(String column, Spellings kind) {
        String own = stem(Spellings.wordsOf(column));
        List<String> marked = names.stream()
                .filter(name -> !name.equals(column) && kindOf(name) == MARKS.indexOf(kind))
                .toList();
        for (BiPredicate<String, String> test :
                List.<BiPredicate<String, String>>of(String::equals, ColumnNames::fits)) {
            List<String> named = marked.stream()
                    .filter(name -> test.test(subject(name, kind), own))
                    .limit(MOST_CANDIDATES)
                    .toList();
            if (marked.isEmpty() || !named.isEmpty()) {
                return named;
            }
        }
        List<String> others = names.stream()
                .filter(name -> !isFlagOrUnit(name) && (kind == Spellings.NAME_OF_UNIT || kindOf(name) < 0))
                .map(name -> words.getOrDefault(name, ""))
                .filter(name -> !stem(name).isEmpty() || Spellings.NAME_OF_RESULT.isIn(name))
                .map(ColumnNames::stem)
                .toList();
        // A limit is in the unit of the result, unless it has one of its own.
        boolean limit = Spellings.NAME_OF_LIMIT.isIn(Spellings.wordsOf(column));
        return marked.stream()
                .limit(10 * MOST_CANDIDATES)
                .filter(name -> {
                    String subject = subject(name, kind);
                    return (limit && subject.isEmpty()) || others.stream().noneMatch(other -> fits(subject, other));
                })
                .limit(MOST_CANDIDATES)
                .toList();
    }

    /** Whether the name of a flag has no subject but this column. {@code screen_detected} has another. */
    boolean speaksOf(String flag, String column) {
        String subject = subject(flag, Spellings.NAME_OF_FLAG);
        return subject.isEmpty() || fits(subject, stem(Spellings.wordsOf(column)));
    }

    boolean isFlagOrUnit(String name) {
        return kindOf(name) == 0 || kindOf(name) == 1;
    }

    /** The position of the first mark that a name has, or -1. */
    private int kindOf(String name) {
        String own = words.getOrDefault(name, "");
        return MARKS.stream()
                .filter(mark -> mark.isIn(own))
                .findFirst()
                .map(MARKS::indexOf)
                .orElse(-1);
    }

    private String subject(String name, Spellings kind) {
        String rest = kind.matcher(words.getOrDefault(name, "")).replaceAll(" ");
        return stem(
                kind == Spellings.NAME_OF_FLAG
                        ? Spellings.NAME_OF_LIMIT.matcher(rest).replaceAll(" ")
                        : rest);
    }

    private static String stem(String words) {
        return Spellings.NAME_FILLER.matcher(words).replaceAll("").replace(" ", "");
    }

    private static boolean fits(String subject, String stem) {
        return subject.isEmpty() ? stem.isEmpty() : stem.contains(subject);
    }
}
