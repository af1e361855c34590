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
    /** What a workbook's formula reads as, if it has never been calculated. */
    public static final String UNCALCULATED = "#UNCALCULATED";

    private static final Set<String> MISSING = Set.of("", "NA", "N/A", "NAN", "NULL", ".", "#N/A");
    private static final Pattern SHEET_ERROR = Pattern.compile(
            "(?s)#(REF!|DIV/0!|VALUE!|NAME\\?|NUM!|NULL!|SPILL!|CALC!|BEZUG!|WERT!|#{3,})|" + UNCALCULATED + ".*");
    private static final Pattern DATE =
            Pattern.compile("(?i)\\d{4}-\\d\\d-\\d\\d([ T]\\d\\d:.*)?|\\d\\d?/\\d\\d?/\\d{2,4}|\\d\\d?-M|M-\\d\\d"
                    .replace("M", "(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)"));
    private static final Pattern STRAY_MARKS = Pattern.compile(
            "\\p{M}(?<=\\p{IsLatin}.)|\\p{Cf}|[\\s.,;:*\u2020\u2021]+$|(?<=\\p{L})[\\s._'\u2019\u2010-\u2015-]+(?=\\p{L})");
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

    /** Whether the text is what a spreadsheet shows in place of a formula's result. */
    public static boolean isSheetError(String text) {
        return text.startsWith("#") && SHEET_ERROR.matcher(text).matches();
    }

    /** Whether the text is a date, as a spreadsheet writes one. */
    public static boolean isDate(String text) {
        return DATE.matcher(text).matches();
    }

    /** A label without case, accents, width or punctuation, by which near duplicates are found. */
    private static String skeleton(String label) {
        return STRAY_MARKS
                .matcher(Normalizer.normalize(label, Normalizer.Form.NFKD))
                .replaceAll("")
                .toLowerCase(Locale.ROOT);
    }

    /** Warnings about suspect labels: near duplicates, and words for a missing value or a total. */
    public static List<Message> warningsAbout(String column, List<String> labels) {
        List<Message> warnings = new ArrayList<>();
        Map<String, String> byNormalForm = new HashMap<>();
        for (String label : labels) {
            BigDecimal number = NumberStyle.PRESUMED_POINT.parse(label);
            String duplicate = byNormalForm.putIfAbsent(number != null ? of(number) : skeleton(label), label);
            if (duplicate != null && warnings.size() < 3) {
                warnings.add(Message.notice(
                        "labels-look-alike",
                        "%s and %s in column %s differ only in %s, and are kept apart.",
                        Message.quoteName(duplicate),
                        Message.quoteName(label),
                        Message.quoteName(column),
                        Message.name(
                                number != null
                                        ? "how the number is written"
                                        : label.equalsIgnoreCase(duplicate)
                                                ? "case"
                                                : "punctuation, spacing or the form of a letter")));
            }
            if (meansMissing(label)) {
                warnings.add(Message.notice(
                        "label-may-mean-missing",
                        "%s in column %s is taken as a label. If it means missing, add {missing=%s}.",
                        Message.quoteName(label),
                        Message.quoteName(column),
                        Message.name(label)));
            }
            if ((TotalWords.meansTotal(label) || TotalWords.saysStatistic(label)) && labels.size() > 1) {
                warnings.add(Message.notice(
                        "label-may-be-total",
                        "%s in column %s is taken as a label. If its rows repeat the others, add {missing=%s}.",
                        Message.quoteName(label),
                        Message.quoteName(column),
                        Message.quoteName(label)));
            }
        }
        return warnings;
    }

    /** Users' text for a message: in quotes, on one line, and cut short if it is long. */
    public static String quote(String text) {
        return Message.quote(text);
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
