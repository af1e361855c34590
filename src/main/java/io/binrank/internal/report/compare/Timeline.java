package io.binrank.internal.report.compare;

import io.binrank.internal.math.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Places labels in time, if all are years, spans of years, quarters, months or dates. */
final class Timeline {
    private static final String YEAR = "(?<year>(?:18|19|20|21)\\d\\d)";
    private static final List<String> MONTHS =
            List.of("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec");
    private static final Pattern YEARS = Pattern.compile(YEAR + "(?:\\.0| ?(?:[-/\u2013]|to) ?(?:\\d{4}|\\d\\d))?");
    private static final Pattern QUARTER =
            Pattern.compile("(?=.*q(?<quarter>[1-4]))(?:q[1-4][- ]?)?" + YEAR + "(?:[- ]?q[1-4])?");

    /** Each has a year, a month and a day, which may be empty. */
    private static final List<Pattern> DATES = Stream.of(
                    YEAR + "[-/.](?<month>\\d\\d?)(?:[-/.](?<day>\\d\\d?)(?:[ t]00:00:00)?)?",
                    "(?<month>\\d\\d?)/(?:(?<day>\\d\\d?)/)?" + YEAR,
                    "(?<day>\\d\\d?)[-/.](?<month>\\d\\d?)[-/.]" + YEAR,
                    "(?:(?<day>\\d\\d?)[- ]?)?(?<month>[a-z]{3})[a-z]*\\.?[- ]?" + YEAR)
            .map(Pattern::compile)
            .toList();

    private Timeline() {}

    /** The time of each label in years. It is empty unless they can all be read, and every way of reading them gives one order. */
    static Optional<double[]> of(List<String> labels) {
        List<double[]> readings = Stream.<ToDoubleFunction<String>>concat(
                        DATES.stream().map(pattern -> label -> date(pattern.matcher(label))),
                        Stream.of(Timeline::years, Timeline::quarter))
                .map(reading -> labels.stream()
                        .map(label -> label.toLowerCase(Locale.ROOT))
                        .mapToDouble(reading)
                        .toArray())
                .filter(times ->
                        Arrays.stream(times).filter(Double::isFinite).distinct().count() == times.length)
                .toList();
        return readings.stream()
                .findFirst()
                .filter(first -> readings.stream()
                        .allMatch(other -> Arrays.equals(Vectors.sortedIndices(other), Vectors.sortedIndices(first))));
    }

    private static double years(String label) {
        Matcher parts = YEARS.matcher(label);
        return parts.matches() ? Double.parseDouble(parts.group("year")) : Double.NaN;
    }

    private static double quarter(String label) {
        Matcher parts = QUARTER.matcher(label);
        return parts.matches()
                ? Double.parseDouble(parts.group("year")) + (Double.parseDouble(parts.group("quarter")) - 1) / 4
                : Double.NaN;
    }

    private static double date(Matcher parts) {
        if (!parts.matches()) {
            return Double.NaN;
        }
        String written = parts.group("month");
        int month = Character.isDigit(written.charAt(0)) ? Integer.parseInt(written) : MONTHS.indexOf(written) + 1;
        int day = parts.group("day") == null ? 1 : Integer.parseInt(parts.group("day"));
        return month < 1 || month > 12 || day < 1 || day > 31
                ? Double.NaN
                : Double.parseDouble(parts.group("year")) + (month - 1 + (day - 1) / 31.0) / 12;
    }
}
