package io.binrank.internal.source.filter;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The words, numbers, quoted texts and symbols of a condition, and a position among them. */
final class Tokens {
    /** Thrown at anything outside the part of SQL that is evaluated here. */
    static final class Unsupported extends Exception {
        private static final long serialVersionUID = 1L;
    }

    private static final Pattern TOKEN = Pattern.compile(
            "(?s)\\s*+(?!--|/\\*)([\\p{L}_][\\p{L}\\d_]*+|(?:\\d++\\.?+\\d*+|\\.\\d++)(?:[eE][-+]?\\d{1,3})?+(?![\\w.])"
                    + "|'(?:[^'\\\\]++|''|\\\\.)*+'|\"(?:[^\"\\\\]++|\\\\.)*+\"|`(?:[^`]++|``)*+`|<=>|<>|[<>!=]=|[-+*/%<>=(),])\\s*+");

    private final List<String> tokens = new ArrayList<>();
    private int position;

    Tokens(String text) throws Unsupported {
        Matcher next = TOKEN.matcher(text);
        for (int at = 0; at < text.length(); at = next.end()) {
            if (!next.region(at, text.length()).lookingAt()) {
                throw new Unsupported();
            }
            tokens.add(next.group(1));
        }
    }

    /** The next token, without moving past it; empty at the end. */
    String peek() {
        return position < tokens.size() ? tokens.get(position) : "";
    }

    String next() throws Unsupported {
        if (position == tokens.size()) {
            throw new Unsupported();
        }
        return tokens.get(position++);
    }

    /** Moves past the next token if it is one of these, in any case. */
    boolean accept(String... any) {
        boolean found = Arrays.stream(any).anyMatch(peek()::equalsIgnoreCase);
        position += found ? 1 : 0;
        return found;
    }

    void expect(String token) throws Unsupported {
        if (!accept(token)) {
            throw new Unsupported();
        }
    }

    static boolean isQuoted(String token) {
        return token.startsWith("'") || token.startsWith("\"");
    }

    /** The text inside quotes. A doubled quote is one, and a backslash before LIKE's wildcards stays. */
    static String unquoted(String token) throws Unsupported {
        if (!isQuoted(token)) {
            throw new Unsupported();
        }
        StringBuilder text = new StringBuilder();
        for (int at = 1; at < token.length() - 1; at++) {
            char character = token.charAt(at);
            if (character == '\\' || character == token.charAt(0)) {
                character = token.charAt(++at);
                if (Character.isLetterOrDigit(character)) {
                    throw new Unsupported();
                }
                text.append(character == '%' || character == '_' ? "\\" : "");
            }
            text.append(character);
        }
        return text.toString();
    }
}
