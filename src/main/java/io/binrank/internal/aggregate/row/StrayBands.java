package io.binrank.internal.aggregate.row;

import io.binrank.internal.aggregate.row.NestedBands.Cell;
import io.binrank.internal.aggregate.row.NestedBands.Span;
import io.binrank.internal.table.Interval;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * Finds bands that a table of counts gives besides its series, as 18-44 is given beside 18-29, 30-49 and 50-64. No sum shows that they
 * repeat its records. But a second source would have a band that goes on where such a band stops.
 */
final class StrayBands {
    private static final int MOST_BANDS = 150;

    /** A label, and the buckets of table rows that have it. */
    private record Band(String text, Span span, boolean isNumber, boolean bounded, Set<Long> buckets) {
        /** The band of cells that have the same span. */
        static Band of(Span span, List<Cell> cells) {
            Cell first = Collections.min(cells, Comparator.comparing(Cell::name));
            Interval own = first.label().interval();
            return new Band(
                    first.name(),
                    span,
                    own.isPoint() || cells.stream().allMatch(cell -> cell.text().isEmpty()),
                    Double.isFinite(own.high() - own.low()),
                    cells.stream().map(Cell::bucket).collect(Collectors.toSet()));
        }

        boolean meets(Band other) {
            return !span.equals(other.span) && span.from() < other.span.to() && other.span.from() < span.to();
        }
    }

    private StrayBands() {}

    /** The strays of a column whose table rows mostly share one series of bands. */
    static List<String> among(List<Cell> cells) {
        Function<Cell, Span> spans = NestedBands.spans(cells);
        Map<Span, List<Cell>> bySpan = cells.stream().collect(Collectors.groupingBy(spans));
        List<Band> all = bySpan.entrySet().stream()
                .map(same -> Band.of(same.getKey(), same.getValue()))
                .sorted(Comparator.comparingDouble((Band band) -> band.span.to() - band.span.from())
                        .thenComparingDouble(band -> band.span.from()))
                .toList();
        long buckets = cells.stream().map(Cell::bucket).distinct().count();
        List<Band> series = new ArrayList<>(all.size() > MOST_BANDS ? List.of() : all);
        List<Band> strays = new ArrayList<>();
        for (List<Band> loose = loose(series); !loose.isEmpty(); loose = loose(series)) {
            // A band of the series may stop inside a stray, if the series starts or ends there. Its other end is then
            // met.
            Band stray = loose.stream()
                    .max(Comparator.comparingInt(band -> (isMet(band.span.from(), series, band) ? 0 : 1)
                            + (isMet(band.span.to(), series, band) ? 0 : 1)))
                    .orElseThrow();
            series.remove(stray);
            strays.add(stray);
        }
        // Without a band that has two ends, the labels are limits among measurements.
        boolean oneSeries = series.stream().anyMatch(band -> !band.isNumber && band.bounded)
                && series.stream().noneMatch(band -> series.stream().anyMatch(band::meets));
        boolean shared =
                2L * series.stream().mapToInt(band -> band.buckets.size()).sum() > buckets * series.size();
        return strays.stream()
                .filter(stray -> oneSeries && shared && sharesARow(stray, all))
                .map(Band::text)
                .toList();
    }

    /** The bands that stop inside another, where none goes on. A detection limit among numbers does not count. */
    private static List<Band> loose(List<Band> bands) {
        return bands.stream()
                .filter(band -> !band.isNumber
                        && (isLoose(band.span.from(), bands, band) || isLoose(band.span.to(), bands, band)))
                .toList();
    }

    private static boolean isLoose(double end, List<Band> bands, Band own) {
        return !isMet(end, bands, own)
                && bands.stream()
                        .filter(other -> !other.isNumber && other.span.from() < end && end < other.span.to())
                        .anyMatch(other -> bands.stream().noneMatch(number -> number.isNumber && number.meets(other)));
    }

    /** Whether another band lies on the far side of one of a band's ends, and touches it. */
    private static boolean isMet(double end, List<Band> bands, Band own) {
        return bands.stream().anyMatch(other -> end == (end == own.span.to() ? other.span.from() : other.span.to()));
    }

    /** Whether some bucket has a band together with one that it overlaps. */
    private static boolean sharesARow(Band band, List<Band> all) {
        return all.stream().anyMatch(other -> band.meets(other) && !Collections.disjoint(band.buckets, other.buckets));
    }
}
