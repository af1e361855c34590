package io.binrank.internal.source.filter;

import io.binrank.Internal;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/**
 * The names whose values some SQL puts in order.
 *
 * @param surely those that are compared by size, or sorted, as they are
 * @param perhaps those that go into a function or a CASE, in SQL that compares or sorts anything, and those whose alias is put in order
 * @param passed all whose values go into the result, or into anything but a test of equality
 */
@Internal
public record OrderedNames(List<String> surely, List<String> perhaps, List<String> passed) {
    private static final String COMPARING = "[<>]=?|between";
    private static final String SORTING = "greatest|least|max|min";
    private static final String MATCHING = "==?|<=?>|!=|is|in|not|[ir]?like";

    private static final String CLAUSE = "(?i)from|where|group|order|having|and|or|then|else|when|end";

    /** Finds them. */
    public static OrderedNames in(String sql) {
        OrderedNames found = new OrderedNames(new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
        Set<Map.Entry<String, String>> aliases = new LinkedHashSet<>();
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
            orders |= word.matches(COMPARING + "|order|m(ax|in)_by|array_(max|min|sort)|sort_array|" + SORTING);
            if (word.equals("(")) {
                functions.push(before);
            } else if (word.equals(")")) {
                functions.poll();
            } else if (Tokens.isName(token)
                    && !after.matches(MATCHING + "|\\(")
                    && !before.matches(MATCHING + "|case")) {
                found.passed.add(Tokens.name(token));
                tokens.accept("as");
                aliases.add(Map.entry(Tokens.name(tokens.peek()), Tokens.name(token)));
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
        found.follow(aliases);
        return orders ? found : new OrderedNames(List.of(), List.of(), found.passed);
    }

    /** Adds each name whose alias is put in order, until there is no more. An entry is an alias and its name. */
    private void follow(Set<Map.Entry<String, String>> aliases) {
        int known;
        do {
            known = perhaps.size();
            for (Map.Entry<String, String> alias : aliases) {
                if (has(alias.getKey())
                        && !has(alias.getValue())
                        && !alias.getKey().matches(CLAUSE)) {
                    perhaps.add(alias.getValue());
                }
            }
        } while (perhaps.size() > known);
    }

    /** Whether the SQL may put this name in order. */
    public boolean has(String name) {
        return Stream.concat(surely.stream(), perhaps.stream()).anyMatch(name::equalsIgnoreCase);
    }
}
