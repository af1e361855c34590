package io.binrank.internal.source.cell;

import java.math.BigDecimal;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Writes out the sums of money and the thousands in a label, so that {@code $10-20k} reads like {@code $10000-20000}. */
final class Amounts {
    private static final String NUMBER = "(\\d+(?:\\.\\d{1,2})?)";
    private static final Pattern SPACED = Pattern.compile("([$\u20ac\u00a3]) (?=\\d)");
    private static final Pattern DOLLARS_OR_POUNDS = Pattern.compile("[$\u00a3]");
    private static final Pattern THOUSANDS_COMMA = Pattern.compile("(?<=\\d),(?=\\d{3}(?!\\d))");
    private static final String SUFFIX = " ?(k|m|million)(?![\\p{L}/])";
    private static final Pattern SCALED = Pattern.compile("(?<![\\d.,])" + NUMBER + SUFFIX);
    private static final Pattern SCALED_AT_END = Pattern.compile(
            "(?<![\\d.,])" + NUMBER + "( ?(?:[-\u2010-\u2015]|to) ?<?[$\u20ac\u00a3]?)" + NUMBER + SUFFIX);

    private Amounts() {}

    /** Writes out the amounts in a lower-case label. A label without a currency is left alone, since m may be metres and k kelvins. */
    static String spelledOut(String label, NumberStyle style) {
        if (label.chars().noneMatch(c -> c == '$' || c == '\u20ac' || c == '\u00a3')) {
            return label;
        }
        String text = SPACED.matcher(label).replaceAll("$1");
        if (DOLLARS_OR_POUNDS.matcher(text).find() && style != NumberStyle.COMMA && !text.matches("[\\[(\\]].*")) {
            text = THOUSANDS_COMMA.matcher(text).replaceAll("");
        }
        // The suffix of 10-20k is both bounds', but that of 500-1k only the upper one's.
        Matcher range = SCALED_AT_END.matcher(text);
        if (range.find() && Double.parseDouble(range.group(1)) < Double.parseDouble(range.group(3))) {
            text = text.substring(0, range.end(1)) + range.group(4) + text.substring(range.end(1));
        }
        return SCALED.matcher(text)
                .replaceAll(amount -> new BigDecimal(amount.group(1))
                        .movePointRight(amount.group(2).equals("k") ? 3 : 6)
                        .toPlainString());
    }
}
