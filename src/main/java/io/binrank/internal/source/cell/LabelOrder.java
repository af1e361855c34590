package io.binrank.internal.source.cell;

import static java.util.function.Predicate.not;

import io.binrank.Internal;
import io.binrank.internal.table.Groups;
import io.binrank.internal.table.Interval;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Orders the labels of groups, strata and analyses by the numbers in them, and tells whether that order is certain. */
@Internal
public final class LabelOrder {
    private static final Pattern THOUSANDS = Pattern.compile("[1-9]\\d{0,2}(?:,\\d{3})+(?!\\d)(?:\\.\\d+)?");

    /** A sign, a number and any text. Unlike in an {@link IntervalLabel}, 1,000 is a thousand, since no style is known. */
    private static final Pattern LEADING_NUMBER = Pattern.compile(
            "(" + NumberStyle.SIGN + ")" + IntervalLabel.CURRENCY + "(" + THOUSANDS
                    + "|\\d+(?:[.,]\\d+)?|\\.\\d+) ?(.*)",
            Pattern.DOTALL);

    private static final Pattern THOUSANDS_COMMA = Pattern.compile("(?<!\\d)[1-9]\\d{0,2},\\d{3}(?![\\d\\])])");
    private static final Pattern DECIMAL_COMMA = Pattern.compile("(?<!\\d)0,\\d|\\d,\\d{1,2}(?![\\d\\])])");
    private static final Pattern DIGITS = Pattern.compile("\\d+");

    /** A year and then finer parts, such as 2020-03 or 2020 Q1. */
    private static final Pattern DATE = Pattern.compile("(?:19|20)\\d\\d(?:[-/ ]?[A-Za-z]?\\d{1,2}){1,2}");

    /** Numbers whose order is in doubt: 1.000 may be a thousand or one, and 1.10 may be a tenth section. */
    private static final Pattern AMBIGUOUS = Pattern.compile("[1-9]\\d{0,2}\\.\\d{3}|\\d+\\.[1-9]0");

    /** A word that labels may share as a prefix. Words such as "under" are excluded, since they make the next number a bound. */
    private static final Pattern PREFIX = Pattern.compile(
            "(?i)(?!(?:under|over|below|above|less|more|fewer|greater|up|at)\\b)\\p{L}+(?:[ _:=#.]+|-(?=\\d)|(?=\\d))");

    /**
     * The parts of a label that order it.
     *
     * @param bounds the number or interval that it starts with, after what all labels share
     * @param unit the text after that
     * @param naturalKey the label with each run of digits led by its length, so that it sorts as a number
     */
    private record SortKey(
            String label, @Nullable Interval bounds, String unit, boolean ambiguous, String naturalKey) {}

    private static final Comparator<SortKey> ORDER = Comparator.comparing(
                    SortKey::bounds, Comparator.nullsLast(Interval.ORDER))
            .thenComparing(SortKey::naturalKey)
            .thenComparing(SortKey::label);

    private LabelOrder() {}

    /** The labels in order: those that start with a number or an interval by its bounds, and then the others as text. */
    public static List<String> sorted(Collection<String> labels) {
        return keys(labels).stream().sorted(ORDER).map(SortKey::label).toList();
    }

    /** Whether the numbers settle the order of these sorted labels: each has its own, and all are in one unit. */
    public static Groups.Order certainty(List<String> sorted) {
        List<SortKey> keys = keys(sorted);
        List<String> units =
                keys.stream().map(SortKey::unit).filter(not(String::isEmpty)).toList();
        boolean oneUnit = Set.copyOf(units).size() <= 1 && units.stream().noneMatch(DIGITS.asPredicate());
        boolean distinctBounds = keys.stream()
                        .map(SortKey::bounds)
                        .filter(Objects::nonNull)
                        .distinct()
                        .count()
                == keys.size();
        boolean unambiguous =
                (keys.stream().noneMatch(SortKey::ambiguous) || haveEqualDecimals(sorted)) && !mixCommas(sorted);
        if (!sorted.stream().allMatch(DATE.asMatchPredicate()) && !(oneUnit && distinctBounds && unambiguous)) {
            return Groups.Order.UNCERTAIN;
        }
        boolean allIntervals = sharedPrefix(sorted) == 0
                && sorted.stream()
                        .allMatch(label -> IntervalLabel.parse(label, NumberStyle.PRESUMED_POINT)
                                .isPresent());
        return allIntervals || sorted.equals(sorted.stream().sorted().toList())
                ? Groups.Order.PLAIN
                : Groups.Order.BY_NUMBERS;
    }

    /** Whether a comma that looks like a thousands mark stands beside one that can only be a decimal mark. */
    private static boolean mixCommas(List<String> labels) {
        return labels.stream().anyMatch(THOUSANDS_COMMA.asPredicate())
                && labels.stream().anyMatch(DECIMAL_COMMA.asPredicate());
    }

    private static boolean haveEqualDecimals(List<String> labels) {
        Stream<String> decimals = labels.stream().map(label -> label.replaceFirst("^[^.]*\\.?(\\d*).*", "$1"));
        return decimals.map(String::length).distinct().count() == 1;
    }

    private static List<SortKey> keys(Collection<String> labels) {
        int shared = sharedPrefix(labels);
        List<SortKey> keys = new ArrayList<>(labels.size());
        for (String label : labels) {
            boolean numbered = label.length() <= IntervalLabel.MOST_CHARACTERS
                    && DIGITS.matcher(label).find();
            keys.add(numbered ? key(label, label.substring(shared)) : new SortKey(label, null, "", false, label));
        }
        return keys;
    }

    private static SortKey key(String label, String rest) {
        String naturalKey = DIGITS.matcher(label).replaceAll(digits -> {
            String plain = digits.group().replaceFirst("^0+(?=.)", "");
            return String.format(Locale.ROOT, "%03d%s", plain.length(), plain);
        });
        IntervalLabel interval =
                IntervalLabel.parse(rest, NumberStyle.PRESUMED_POINT).orElse(null);
        Matcher leading = LEADING_NUMBER.matcher(rest);
        boolean startsWithNumber = leading.matches();
        boolean ambiguous = startsWithNumber
                && (!leading.group(3).isEmpty() || !rest.equals(label))
                && AMBIGUOUS.matcher(leading.group(2)).matches();
        if (interval != null) {
            Interval bounds = interval.interval();
            return new SortKey(label, bounds, normalUnit(interval.unit()), ambiguous && bounds.isPoint(), naturalKey);
        }
        if (!startsWithNumber) {
            return new SortKey(label, null, "", false, naturalKey);
        }
        String digits = leading.group(2);
        double number = new BigDecimal(
                        THOUSANDS.matcher(digits).matches() ? digits.replace(",", "") : digits.replace(',', '.'))
                .doubleValue();
        boolean negative = !leading.group(1).isEmpty() && !leading.group(1).equals("+");
        Interval point = Interval.point(negative ? 0 - number : number);
        return new SortKey(label, point, normalUnit(leading.group(3)), ambiguous, naturalKey);
    }

    /** A unit without case, plural or the ending of an ordinal. */
    private static String normalUnit(String unit) {
        return IntervalLabel.withoutPlural(unit.toLowerCase(Locale.ROOT).replaceFirst("^(?:st|nd|rd|th)\\b ?", ""));
    }

    /** The length of the words, such as "dose " or "Q", that all labels start with, whatever their case. */
    private static int sharedPrefix(Collection<String> labels) {
        List<String> numbered = labels.stream().filter(DIGITS.asPredicate()).toList();
        int shared = 0;
        while (numbered.size() == labels.size() && !numbered.isEmpty()) {
            String first = numbered.get(0);
            Matcher word = PREFIX.matcher(first).region(shared, first.length());
            if (!word.lookingAt()
                    || !numbered.stream().allMatch(label -> label.regionMatches(true, 0, first, 0, word.end()))) {
                break;
            }
            shared = word.end();
        }
        return shared;
    }

    /** Whether labels stand in the order of their text, with or without regard to case. */
    public static boolean isAlphabetical(List<String> labels) {
        return labels.equals(labels.stream().sorted().toList())
                || labels.equals(
                        labels.stream().sorted(String.CASE_INSENSITIVE_ORDER).toList());
    }
}
