package io.binrank.internal.job.sample;

import io.binrank.internal.Message;
import io.binrank.internal.source.cell.Labels;
import io.binrank.internal.source.cell.Spellings;
import io.binrank.internal.source.filter.Tokens;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Collects the units that a column gives to the numbers of each analysis, and warns if one analysis has several. */
final class MixedUnits {
    private static final Map<String, Integer> PREFIXES =
            Map.of("p", -12, "n", -9, "u", -6, "m", -3, "c", -2, "d", -1, "", 0, "k", 3);
    private static final Pattern PREFIXED =
            Pattern.compile("([pnumcdk]?)((?:g|l|mol|eq|m|iu|bq|ci|s)(?![\\p{L}\\d]).*)");

    /** A unit as a power of ten and the rest, so that ng/ml equals ug/l. */
    private record Unit(int exponent, String base) {
        static Unit of(String text) {
            String[] parts = Spellings.symbolsOf(text).split("/", 2);
            Unit top = ofPart(parts[0]);
            Unit bottom = ofPart(parts.length > 1 ? parts[1] : "");
            return new Unit(top.exponent - bottom.exponent, top.base + "/" + bottom.base);
        }

        private static Unit ofPart(String part) {
            Matcher match = PREFIXED.matcher(part.strip());
            return match.matches()
                    ? new Unit(
                            PREFIXES.getOrDefault(match.group(1), 0),
                            match.group(2).replace(" ", ""))
                    : new Unit(0, part.replace(" ", "").replaceFirst("(?<=\\p{L}{2})s$", ""));
        }
    }

    private final Map<List<String>, SortedSet<String>> byAnalysis = new HashMap<>();
    private final List<Conversion> conversions = new ArrayList<>();

    /** Whether some number has no unit, so that a ready expression would lose it. */
    private boolean lacking;

    /** A column of numbers, the column of their units, and a name for them in one unit. */
    private record Conversion(String number, String units, String converted) {}

    /** Whether some cells are those of a column of units, and not the names of wards or army units. */
    static boolean areUnits(List<String> cells) {
        Map<String, Long> counts = cells.stream()
                .filter(cell -> !Labels.meansMissing(cell))
                .collect(Collectors.groupingBy(cell -> cell, Collectors.counting()));
        long all = counts.values().stream().mapToLong(Long::longValue).sum();
        counts.keySet().removeIf(cell -> !Spellings.UNIT.matcher(cell).lookingAt());
        // Single letters are more often the names of wards.
        return 2 * counts.values().stream().mapToLong(Long::longValue).sum() >= all
                && counts.keySet().stream()
                        .anyMatch(cell -> cell.length() > 1
                                || cell.equals("%")
                                || counts.keySet().equals(Set.of("C", "F")));
    }

    /** Notes the column that has the units of the values, or of their limits. */
    void convert(String number, String units, boolean limit) {
        conversions.add(new Conversion(number, units, limit ? "converted_limit" : "converted"));
    }

    /** Notes that a number of an analysis has a unit. */
    void add(List<String> analysis, String unit) {
        if (Labels.meansMissing(unit)) {
            lacking = true;
        } else {
            byAnalysis.computeIfAbsent(analysis, unused -> new TreeSet<>()).add(unit);
        }
    }

    /** The warning, if an analysis has several units. A product converts numbers, but not labels such as {@code <2}. */
    Optional<Message> warning(boolean allNumbers) {
        SortedSet<String> mixed = byAnalysis.values().stream()
                .filter(units -> units.stream().map(Unit::of).distinct().count() > 1)
                .flatMap(Collection::stream)
                .collect(Collectors.toCollection(TreeSet::new));
        if (mixed.isEmpty()) {
            return Optional.empty();
        }
        return Optional.of(Message.notice(
                "sample-units-differ",
                "By %s, the numbers in %s are in several units: %s. They are ranked as if they were in one. Convert them with %s, and name what that makes in their place. Or keep the units apart with {by=%s}.",
                Message.name(Labels.quoteAll(
                        conversions.stream().map(Conversion::units).distinct().toList())),
                Message.name(Labels.quoteAll(
                        conversions.stream().map(Conversion::number).toList())),
                Message.name(Labels.quoteAll(mixed) + (lacking ? ", and some have none" : "")),
                Message.joined(
                        " ",
                        conversions.stream()
                                .map(one -> Message.of(
                                        "{derive=%s}", Message.name(allNumbers && !lacking ? sql(one) : "NAME=SQL")))
                                .toList()),
                Message.quoteName(conversions.get(0).units)));
    }

    /** The expression that gives the smallest unit, quoted for a shell. Rounding keeps the ties that doubles would lose. */
    private String sql(Conversion one) {
        List<String> all = byAnalysis.values().stream()
                .flatMap(Collection::stream)
                .distinct()
                .sorted()
                .toList();
        Unit smallest = all.stream()
                .map(Unit::of)
                .min(Comparator.comparingInt(Unit::exponent))
                .orElseThrow();
        if (all.size() > 8
                || all.stream().anyMatch(unit -> !Unit.of(unit).base.equals(smallest.base))
                || (all + one.number + one.units).matches("(?s).*['\"\\\\\\p{Cc}].*")) {
            return "NAME=SQL";
        }
        return all.stream()
                .map(unit -> "WHEN \"%s\" THEN %s"
                        .formatted(
                                unit,
                                BigDecimal.ONE
                                        .movePointRight(Unit.of(unit).exponent - smallest.exponent)
                                        .toPlainString()))
                .collect(Collectors.joining(
                        " ",
                        "'%s=round(%s * CASE %s ".formatted(one.converted, name(one.number), name(one.units)),
                        " END, 9)'"));
    }

    private static String name(String column) {
        return column.matches("[A-Za-z]\\w*") ? column : Tokens.identifier(column);
    }
}
