package io.binrank.internal.source.filter;

import io.binrank.Internal;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Locale;

/**
 * The names whose values some SQL puts in order.
 *
 * @param surely those that are compared by size, or sorted, as they are
 * @param perhaps those that go into a function or a CASE, in SQL that compares or sorts anything
 */
@Internal
public record OrderedNames(List<String> surely, List<String> perhaps) {
    private static final String COMPARING = "[<>]=?|between";
    private static final String SORTING = "greatest|least|max|min";
    private static final String MATCHING = "==?|<=?>|!=|is|in|not|[ir]?like";

    /** Finds them. */
    public static OrderedNames in(String sql) {
        OrderedNames found = new OrderedNames(new ArrayList<>(), new ArrayList<>());
        Tokens tokens = new Tokens(sql);
        Deque<String> functions = new ArrayDeque<>();
        boolean orders = false;
        String before = "";
        while (!tokens.peek().isEmpty()) {
            String token = tokens.next();
            if (tokens.accept(".") || (token.equalsIgnoreCase("by") && before.equals("order"))) {
                continue;
            }
            String word = token.toLowerCase(Locale.ROOT);
            String after = tokens.peek().toLowerCase(Locale.ROOT);
            String function = functions.isEmpty() ? "" : functions.peek();
            orders |= word.matches(COMPARING + "|order|m(ax|in)_by|" + SORTING);
            if (word.equals("(")) {
                functions.push(before);
            } else if (word.equals(")")) {
                functions.poll();
            } else if (Tokens.isName(token)
                    && !after.matches(MATCHING + "|\\(")
                    && !before.matches(MATCHING + "|case")) {
                if (before.matches(COMPARING + "|order")
                        || after.matches(COMPARING + "|asc|desc")
                        || (function.matches(SORTING) && after.matches("[,)]"))) {
                    found.surely.add(Tokens.name(token));
                } else if (!function.matches("|from|join|as|count") || before.matches("then|else|and")) {
                    found.perhaps.add(Tokens.name(token));
                }
            }
            before = word;
        }
        return orders ? found : new OrderedNames(List.of(), List.of());
    }
}
