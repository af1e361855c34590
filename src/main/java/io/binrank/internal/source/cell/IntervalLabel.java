package io.binrank.internal.source.cell;

import io.binrank.Internal;
import io.binrank.internal.table.Interval;
import io.binrank.table.Cuts;
import java.io.Serializable;
import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A label that names a range of values, such as {@code 15-24}, {@code <5}, {@code 65+} or {@code [15,25)}.
 *
 * @param closureUnstated whether it is written {@code a-b}, which leaves open which neighbour a shared bound belongs to
 * @param next of such a band, its upper bound plus one in that bound's last digit: 10 for 5-9, and 5 for 3.5-4.9; otherwise NaN
 * @param unit in lower case and without a plural s; empty if there is none
 */
@Internal
public record IntervalLabel(Interval interval, boolean closureUnstated, String unit, double next)
        implements Serializable {
    /** A longer label is not searched for numbers. */
    static final int MOST_CHARACTERS = 120;

    static final String CURRENCY = "[$\u20ac\u00a3]?";

    /** A pattern for anything that may be a number in some style. {@link NumberStyle} decides whether it is one. */
    private static final String NUMBER =
            NumberStyle.SIGN + "(?:\\d[\\d.,'\u2019]*(?: \\d{3})*|[.,]\\d+)(?:e[-+]?\\d{1,3})?";

    private static final String BOUND = "(" + NUMBER + "|" + NumberStyle.SIGN + "(?:inf(?:inity)?|\u221e))";
    private static final String UNIT = " ?((?:[%\u00b0]|\\p{L})(?:[%/\\p{L}]|(?<=/c?m)[23\u00b2\u00b3])*\\.?)??";

    private static final String VALUE = CURRENCY + "(" + NUMBER + ")" + UNIT;
    private static final String RANGE_MARK = " ?(?:[-\u2010-\u2015\u2212~]|\\.\\.|to|through) ?";

    private static final Pattern BRACKETS =
            Pattern.compile("([\\[(\\]]) ?" + BOUND + " ?(?:, |;|,| - ) ?" + BOUND + " ?([\\])\\[])" + UNIT);
    private static final Pattern RANGE = Pattern.compile(
            "(>|over |>=|\u2265)? ?" + VALUE + RANGE_MARK + "(<=|\u2264|<|under |less than )? ?" + VALUE);
    private static final String TITRE_UNIT = "titre";
    private static final Pattern AMOUNT = Pattern.compile("([$\u20ac\u00a3])(" + NUMBER + ")");
    private static final Pattern NEIGHBOURS = Pattern.compile("(\\d{1,9}) (?:and|or|&) (\\d{1,9})" + UNIT);
    private static final Pattern TITRE = Pattern.compile("(?<![\\d.,:])1 ?: ?(?=[1-9])");
    private static final Pattern WORD_WITH_LIMIT = Pattern.compile("(?:" + Spellings.NON_DETECT.regex() + "(?=[ (]*<)|"
            + Spellings.TOO_HIGH.regex() + "(?=[ (]*>)) ?(?:\\( ?(.*)\\)|(.*))");

    /** The interval of a non-detect, below every measured number. It overlaps any label that is open below, such as {@code <5}. */
    private static final Interval UNDETECTED = new Interval(Double.NEGATIVE_INFINITY, false, -1e300, false);

    /** The interval of a value such as TNTC, above every measured number. */
    private static final Interval TOO_HIGH = new Interval(1e300, false, Double.POSITIVE_INFINITY, false);

    private static final Pattern POINT = Pattern.compile(
            "(" + NUMBER + ")(?: |(?=%))(%|\\p{L}+/\\p{L}+[23\u00b2\u00b3]?"
                    + "|[kmnu\u00b5\u03bc]?g|[cmk]?m|[dm]?l|pp[mb]|mmhg|(?:second|minute|min|hour|day|week|month|year|yr)s?)");

    private enum Side {
        BELOW,
        UP_TO,
        FROM,
        ABOVE
    }

    private record OpenEnd(Side side, Pattern pattern) {
        OpenEnd(Side side, String before, String after) {
            this(side, Pattern.compile(before + " ?" + VALUE + " ?" + after + UNIT));
        }
    }

    private static final List<OpenEnd> OPEN_ENDS = List.of(
            new OpenEnd(Side.UP_TO, Spellings.UP_TO.regex(), ""),
            new OpenEnd(Side.FROM, Spellings.FROM.regex(), ""),
            new OpenEnd(Side.BELOW, Spellings.BELOW.regex(), ""),
            new OpenEnd(Side.ABOVE, Spellings.ABOVE.regex(), ""),
            new OpenEnd(Side.FROM, "", Spellings.OR_MORE.regex()),
            new OpenEnd(Side.UP_TO, "", Spellings.OR_LESS.regex()));

    /** A label that is not a band with inclusive ends, and so has no {@code next}. */
    public IntervalLabel(Interval interval, boolean closureUnstated, String unit) {
        this(interval, closureUnstated, unit, Double.NaN);
    }

    /** Parses a text as a label, if it is one. A plain number is an interval of zero width. */
    public static Optional<IntervalLabel> parse(String text, NumberStyle style) {
        BigDecimal number = style.parse(text);
        if (number != null) {
            return point(number, "");
        }
        if (text.length() > MOST_CHARACTERS) {
            return Optional.empty();
        }
        String plain = text.toLowerCase(Locale.ROOT)
                .replaceAll("[\\s\u00a0\u202f\u2009]+", " ")
                .replace('\u03bc', '\u00b5');
        if (isOffScale(plain)) {
            return Optional.of(
                    new IntervalLabel(Spellings.NON_DETECT.matches(plain) ? UNDETECTED : TOO_HIGH, false, ""));
        }
        String plainer = Spellings.rewritten(plain);
        if (!plainer.equals(plain)) {
            return parse(plainer, style);
        }
        Matcher limit = WORD_WITH_LIMIT.matcher(plain);
        if (limit.matches()) {
            return parse(
                    Objects.requireNonNullElse(limit.group(1), limit.group(2)).strip(), style);
        }
        if (TITRE.matcher(plain).find()) {
            return parse(TITRE.matcher(plain).replaceAll("").replaceAll(",(?=\\d{3}\\b)", ""), style)
                    .filter(label -> label.unit.isEmpty())
                    .map(label -> new IntervalLabel(label.interval, label.closureUnstated, TITRE_UNIT));
        }
        return ofPlain(Amounts.spelledOut(plain, style), style);
    }

    /** Whether the text says that the value is too low or too high to measure, without giving the limit. */
    public static boolean isOffScale(String text) {
        return Spellings.NON_DETECT.matches(text) || Spellings.TOO_HIGH.matches(text);
    }

    /** Whether this label is too low or too high to measure, and has no limit. */
    public boolean isOffScale() {
        return isNonDetect() || interval.equals(TOO_HIGH);
    }

    /** Whether this label is a non-detect without a limit. */
    public boolean isNonDetect() {
        return interval.equals(UNDETECTED);
    }

    /** Whether it is a dilution such as 1:40, which is ranked as 40. */
    public boolean isTitre() {
        return unit.equals(TITRE_UNIT);
    }

    private static Optional<IntervalLabel> ofPlain(String plain, NumberStyle style) {
        Matcher match = NEIGHBOURS.matcher(plain);
        if (match.matches() && Integer.parseInt(match.group(1)) + 1 == Integer.parseInt(match.group(2))) {
            return of(
                            bound(match.group(1), style),
                            true,
                            bound(match.group(2), style),
                            true,
                            true,
                            unit(match.group(3)))
                    .map(band -> band.followedBy(band.interval.high() + 1));
        }
        match = AMOUNT.matcher(plain);
        if (match.matches()) {
            return point(style.parse(match.group(2)), match.group(1));
        }
        match = BRACKETS.matcher(plain);
        if (match.matches()) {
            return brackets(match, style);
        }
        match = RANGE.matcher(plain);
        if (match.matches()) {
            return range(match, style);
        }
        for (OpenEnd end : OPEN_ENDS) {
            match = end.pattern.matcher(plain);
            if (match.matches()) {
                return openEnd(end.side, match, style);
            }
        }
        match = POINT.matcher(plain);
        return match.matches() ? point(style.parse(match.group(1)), unit(match.group(2))) : Optional.empty();
    }

    /** The level that holds all of the label. A range {@code a-b} may have a cut on either of its bounds. */
    public OptionalInt levelIn(Cuts cuts) {
        return cuts.levelOf(closureUnstated ? new Interval(interval.low(), false, interval.high(), false) : interval);
    }

    /** Whether the label lies wholly below another. Ranges such as 0-5 and 5-10 may share a bound. */
    public boolean precedes(IntervalLabel other) {
        boolean touch = interval.high() == other.interval.low() && !interval.isPoint() && !other.interval.isPoint();
        return interval.isBelow(other.interval) || (touch && (closureUnstated || other.closureUnstated));
    }

    private static Optional<IntervalLabel> point(@Nullable BigDecimal number, String unit) {
        return number == null || Double.isInfinite(number.doubleValue())
                ? Optional.empty()
                : Optional.of(new IntervalLabel(Interval.point(number.doubleValue() + 0.0), false, unit));
    }

    /**
     * Parses an interval in brackets. A comma separates the bounds, so several commas are ambiguous unless a semicolon or a space marks the
     * separator.
     */
    private static Optional<IntervalLabel> brackets(Matcher match, NumberStyle style) {
        String text = match.group();
        if (!text.contains(";") && !text.contains(", ") && text.indexOf(',') != text.lastIndexOf(',')) {
            return Optional.empty();
        }
        double low = bound(match.group(2), style);
        double high = bound(match.group(3), style);
        return of(low, match.group(1).equals("["), high, match.group(4).equals("]"), false, unit(match.group(5)));
    }

    private static Optional<IntervalLabel> range(Matcher match, NumberStyle style) {
        String first = unit(match.group(3));
        String second = unit(match.group(6));
        if (!first.isEmpty() && !first.equals(second)) {
            return Optional.empty();
        }
        boolean lowClosed = !">".equals(match.group(1)) && !"over ".equals(match.group(1));
        boolean highClosed = match.group(4) == null || match.group(4).matches("<=|\u2264");
        boolean closureUnstated = match.group(1) == null && match.group(4) == null;
        double low = bound(match.group(2), style);
        BigDecimal high = number(match.group(5), style);
        return of(low, lowClosed, bound(match.group(5), style), highClosed, closureUnstated, second)
                .map(band -> high != null && band.closureUnstated
                        ? band.followedBy(high.add(high.ulp()).doubleValue())
                        : band);
    }

    private static Optional<IntervalLabel> openEnd(Side side, Matcher match, NumberStyle style) {
        double bound = bound(match.group(1), style);
        if (match.group(2) != null && match.group(3) != null) {
            // Two words, or one that the pattern has split.
            String rest = match.group().substring(match.start(2));
            return match.end(2) == match.start(3) ? openEnd(side, bound, unit(rest)) : Optional.empty();
        }
        return openEnd(side, bound, unit(match.group(2)) + unit(match.group(3)));
    }

    private static Optional<IntervalLabel> openEnd(Side side, double bound, String unit) {
        return side == Side.BELOW || side == Side.UP_TO
                ? of(Double.NEGATIVE_INFINITY, false, bound, side == Side.UP_TO, false, unit)
                : of(bound, side == Side.FROM, Double.POSITIVE_INFINITY, false, false, unit);
    }

    private static Optional<IntervalLabel> of(
            double low, boolean lowClosed, double high, boolean highClosed, boolean closureUnstated, String unit) {
        // A suffix such as "k" scales its number, so "5k" must not pass for 5.
        if (!(low < high || (low == high && lowClosed && highClosed)) || unit.equals("k")) {
            return Optional.empty();
        }
        Interval interval =
                new Interval(low, lowClosed && Double.isFinite(low), high, highClosed && Double.isFinite(high));
        return Optional.of(new IntervalLabel(interval, closureUnstated && low < high, unit));
    }

    private static double bound(String text, NumberStyle style) {
        if (text.contains("inf") || text.contains("\u221e")) {
            return text.startsWith("-") || text.startsWith("\u2212")
                    ? Double.NEGATIVE_INFINITY
                    : Double.POSITIVE_INFINITY;
        }
        BigDecimal number = number(text, style);
        return number == null ? Double.NaN : number.doubleValue() + 0.0;
    }

    private static @Nullable BigDecimal number(String text, NumberStyle style) {
        BigDecimal number = style.parse(text);
        // A label such as 2.5-4.9 is often written with points in a file whose numbers have commas, and the reverse.
        NumberStyle proven = NumberStyle.provenBy(text);
        return number == null && proven != null ? proven.parse(text) : number;
    }

    private IntervalLabel followedBy(double start) {
        return new IntervalLabel(interval, closureUnstated, unit, start + 0.0);
    }

    private static String unit(@Nullable String text) {
        if (text == null) {
            return "";
        }
        String unit = withoutPlural(text.replaceFirst("\\.$", ""));
        return unit.equals("yr") || unit.equals("y") ? "year" : unit.replaceFirst("^(?:u|mc)g", "\u00b5g");
    }

    static String withoutPlural(String unit) {
        return unit.replaceFirst("(?<=\\p{L}{2})s$", "");
    }
}
