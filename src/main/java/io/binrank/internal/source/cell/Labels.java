package io.binrank.internal.source.cell;

import io.binrank.Internal;
import io.binrank.internal.Message;
import io.binrank.internal.table.Interval;
import java.math.BigDecimal;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The names of groups, strata and levels: how they are cleaned and shown in messages. */
@Internal
public final class Labels {
    private static final Set<String> MISSING = Set.of("", "NA", "N/A", "NAN", "NULL", ".", "#N/A");
    private static final Pattern TOTAL = Pattern.compile("(?i)(grand |row |column )?(totals?|sum)|all|overall");
    private static final int SHOWN_CHARACTERS = 60;
    private static final int SHOWN_LABELS = 30;

    private Labels() {}

    /** The text of a cell, trimmed and in Unicode's composed form. A whole number has no decimal point. */
    public static String of(@Nullable Object cell) {
        if (cell instanceof Double number) {
            return number.isNaN() ? "" : Interval.number(number);
        }
        if (cell instanceof BigDecimal number) {
            return number.stripTrailingZeros().toPlainString();
        }
        String text = cell == null ? "" : cell.toString();
        int from = 0;
        int to = text.length();
        while (from < to && isSpace(text.charAt(from))) {
            from++;
        }
        while (to > from && isSpace(text.charAt(to - 1))) {
            to--;
        }
        for (int i = from; i < to; i++) {
            if (text.charAt(i) > '~' || text.charAt(i) == '\r') {
                String plain = text.substring(from, to).replace("\r\n", "\n").replace('\u00a0', ' ');
                return Normalizer.normalize(plain, Normalizer.Form.NFC);
            }
        }
        return text.substring(from, to);
    }

    /** Whether the text is one of the usual spellings of a missing value. */
    public static boolean meansMissing(String text) {
        return text.length() <= 4 && MISSING.contains(text.toUpperCase(Locale.ROOT));
    }

    /** Whether the text is a word for the sum of other rows or columns. */
    public static boolean meansTotal(String text) {
        return TOTAL.matcher(text).matches();
    }

    /** Warnings about suspect labels: near duplicates, and words for a missing value or a total. */
    public static List<Message> warningsAbout(String column, List<String> labels) {
        List<Message> warnings = new ArrayList<>();
        Map<String, String> byNormalForm = new HashMap<>();
        for (String label : labels) {
            BigDecimal number = NumberStyle.PRESUMED_POINT.parse(label);
            String duplicate =
                    byNormalForm.putIfAbsent(number != null ? of(number) : label.toLowerCase(Locale.ROOT), label);
            if (duplicate != null && warnings.size() < 3) {
                warnings.add(Message.of(
                        "%s and %s in column %s differ only in %s, and are kept apart.",
                        Message.name(quote(duplicate)),
                        Message.name(quote(label)),
                        Message.name(quote(column)),
                        Message.name(number != null ? "how the number is written" : "case")));
            }
            if (meansMissing(label)) {
                warnings.add(Message.of(
                        "%s in column %s is taken as a label. If it means missing, add {missing=%s}.",
                        Message.name(quote(label)), Message.name(quote(column)), Message.name(label)));
            }
            if (meansTotal(label) && labels.size() > 1) {
                warnings.add(Message.of(
                        "%s in column %s is taken as a label. If its rows repeat the others, add {missing=%s}.",
                        Message.name(quote(label)), Message.name(quote(column)), Message.name(quote(label))));
            }
        }
        return warnings;
    }

    /** Users' text for a message: in quotes, on one line, and cut short if it is long. */
    public static String quote(String text) {
        String shown = text.length() > SHOWN_CHARACTERS ? text.substring(0, SHOWN_CHARACTERS) + "..." : text;
        return "'" + shown.replace("\n", "\\n").replace("\t", "\\t").replaceAll("\\p{Cc}", "?") + "'";
    }

    /** The first few texts, quoted, for a message. */
    public static String quoteAll(Collection<String> texts) {
        String shown = texts.stream().limit(SHOWN_LABELS).map(Labels::quote).collect(Collectors.joining(", "));
        return texts.size() > SHOWN_LABELS ? shown + " and " + (texts.size() - SHOWN_LABELS) + " more" : shown;
    }

    private static boolean isSpace(char c) {
        return c <= ' ' || (c > '~' && (Character.isSpaceChar(c) || c == '\ufeff' || c == '\u200b'));
    }
}
