package io.binrank.internal.aggregate.level;

import io.binrank.InputException;
import io.binrank.internal.Message;
import io.binrank.internal.source.cell.IntervalLabel;
import io.binrank.internal.source.cell.Labels;
import io.binrank.internal.table.Interval;
import io.binrank.internal.table.StratifiedTable;
import io.binrank.table.CountTable;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * Finds open-ended labels that are grades, such as 1+, 2+ and 3+, or that name bands by one end. As intervals they would all tie, since no other
 * value lies between their limits. Detection limits, top codes and censored times stand among measurements, and are left alone.
 */
final class Grades {
    private static final double HIGHEST_GRADE = 6;

    private record Level(String name, Interval interval) {
        boolean isGrade() {
            return name.endsWith("+") && interval.low() <= HIGHEST_GRADE;
        }
    }

    /** The labels in doubt, and whether they can hardly be intervals. */
    private record Suspects(String column, List<Level> all, List<Level> open, boolean sure) {
        Message message() {
            String order = String.join(
                    ",",
                    all.stream()
                            .sorted(Comparator.comparingDouble(level -> LevelScale.representative(level.interval)))
                            .map(Level::name)
                            .toList());
            return Message.notice(
                    "open-ends-may-be-grades",
                    "As intervals, %s in column %s overlap other values and are not ranked apart from them. If they are grades, or bands that are named by one end, list all values in order with {levels=%s}. "
                            + "If they are cumulative counts, subtract them first.",
                    Labels.quoteAll(open.stream().map(Level::name).toList()),
                    Message.quoteName(column),
                    order.length() <= 200
                                    && order.indexOf('\'') < 0
                                    && all.stream().noneMatch(level -> level.name.contains(","))
                            ? "'" + order + "'"
                            : "A,B,...");
        }
    }

    private Grades() {}

    /** The warning on the tables of one value column. It fails if, wherever their labels overlap, those can hardly be intervals. */
    static List<Message> check(List<StratifiedTable> tables) {
        List<Optional<Suspects>> found = tables.stream()
                .filter(StratifiedTable::overlaps)
                .map(Grades::suspects)
                .toList();
        Optional<Suspects> widest =
                found.stream().flatMap(Optional::stream).max(Comparator.comparingInt(own -> own.all.size()));
        if (widest.isPresent()
                && found.stream().allMatch(own -> own.filter(Suspects::sure).isPresent())) {
            throw new InputException(widest.get().message());
        }
        return widest.map(Suspects::message).stream().toList();
    }

    private static Optional<Suspects> suspects(StratifiedTable analysis) {
        CountTable table = analysis.table().orElseThrow();
        List<Level> all = IntStream.range(0, table.levels().size())
                .mapToObj(
                        j -> new Level(table.levels().get(j), table.intervals().get(j)))
                .toList();
        long numbers = all.stream().filter(level -> level.interval.isPoint()).count();
        boolean bands = all.stream()
                .anyMatch(level ->
                        !level.interval.isPoint() && Double.isFinite(level.interval.high() - level.interval.low()));
        List<Level> above = nested(all, interval -> Double.isInfinite(interval.high()));
        if (!above.isEmpty() && above.stream().allMatch(Level::isGrade)) {
            return Optional.of(new Suspects(analysis.value(), all, above, true));
        }
        // One number may be the zero below the grades.
        List<Level> open = above.isEmpty() ? nested(all, interval -> Double.isInfinite(interval.low())) : above;
        if (!open.isEmpty()
                && (above.isEmpty()
                        ? numbers == 0 && open.size() < all.size()
                        : numbers <= 1
                                && (open.size() > 2 || open.get(0).interval.lowClosed()))) {
            return Optional.of(new Suspects(analysis.value(), all, open, !bands && open.size() > 2));
        }
        // A scale such as 0, 1, 1+, 2, 3 has half grades.
        List<Level> grades = all.stream().filter(Level::isGrade).toList();
        boolean scale = all.stream().allMatch(level -> level.interval.low() <= HIGHEST_GRADE);
        return Optional.of(new Suspects(analysis.value(), all, grades, false))
                .filter(unused -> scale && !grades.isEmpty());
    }

    /** The labels that are open on one side, if there are several and no other level meets any of them. */
    private static List<Level> nested(List<Level> all, Predicate<Interval> isOpen) {
        List<Level> open = all.stream()
                .filter(level -> isOpen.test(level.interval) && !IntervalLabel.isOffScale(level.name))
                .toList();
        if (open.size() < 2) {
            return List.of();
        }
        Interval widest = open.get(Double.isInfinite(open.get(0).interval.high()) ? 0 : open.size() - 1).interval;
        return all.stream()
                        .map(Level::interval)
                        .allMatch(other -> isOpen.test(other) || other.isBelow(widest) || widest.isBelow(other))
                ? open
                : List.of();
    }
}
