package io.binrank.internal.job.sample;

import io.binrank.internal.Message;
import io.binrank.internal.aggregate.row.CellParser;
import io.binrank.internal.aggregate.row.FlagSense;
import io.binrank.internal.aggregate.row.Relation;
import io.binrank.internal.aggregate.spec.ValueColumns;
import io.binrank.internal.source.cell.Labels;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Finds an unused column whose flags say that some values are not measurements. Blank values are then dropped though they are known to be low,
 * and limits are ranked as if they had been measured.
 *
 * @param rows the positions in the sample of the rows that have no flag in use
 * @param limits the columns that may hold the value's detection limit
 */
record UnusedFlags(ValueSample sample, String value, List<CellParser.Parsed> values, int[] rows, List<String> limits) {
    /** A column that is not named like a flag has no more different cells than this. */
    private static final int MOST_FLAGS = 12;

    /** The warning on one column. If its name does not tie it to the value, only blanks can. */
    Optional<Message> warning(String column, boolean named) {
        List<String> cells = sample.texts(column);
        Optional<FlagSense> sense = FlagSense.ofName(column);
        Map<String, Optional<Relation>> meanings = new HashMap<>();
        for (int i = 0; i < rows.length && (named || meanings.size() <= MOST_FLAGS); i++) {
            meanings.computeIfAbsent(
                    cells.get(rows[i]), cell -> Relation.of(cell).or(() -> sense.flatMap(own -> own.read(cell, true))));
        }
        IntPredicate isFlagged = r -> meanings.getOrDefault(cells.get(r), Optional.empty())
                .filter(relation -> relation != Relation.EQUAL)
                .isPresent();
        int[] flagged = Arrays.stream(rows).filter(isFlagged).toArray();
        int[] plain = Arrays.stream(rows).filter(isFlagged.negate()).toArray();
        if (flagged.length == 0 || (!named && meanings.size() > MOST_FLAGS)) {
            return Optional.empty();
        }
        int[] blank = blankAmong(flagged);
        boolean asBlanks = (named ? blank.length > 0 : blank.length > 1 && blank.length >= 0.8 * flagged.length)
                && (long) blank.length * plain.length >= 2L * blankAmong(plain).length * flagged.length;
        boolean spelt = Relation.of(cells.get(flagged[0])).isPresent();
        Message flag = Message.of(
                !spelt && sense.equals(Optional.of(FlagSense.DETECTED)) ? "{detected=%s}" : "{qualifier=%s}",
                Labels.quoteName(column));
        if (asBlanks) {
            return Optional.of(worded(
                    "Blank values of %s go with %s in column %s, so they seem to lie beyond a limit. They are left out as missing, which biases the result. %s",
                    cells.get(blank[0]),
                    column,
                    limits.isEmpty()
                            ? Message.of("%s, and any {detection-limit}", flag)
                            : Message.of("%s {detection-limit=%s}", flag, Labels.quoteName(limits.get(0)))));
        }
        int side = meanings.getOrDefault(cells.get(flagged[0]), Optional.empty())
                        .orElseThrow()
                        .isLow()
                ? 1
                : -1;
        int[] alike = Arrays.stream(flagged)
                .filter(r -> meanings.getOrDefault(cells.get(r), Optional.empty())
                                .orElseThrow()
                                .isLow()
                        == side > 0)
                .toArray();
        return named && areLimits(numbers(alike, side), numbers(plain, side), spelt)
                ? Optional.of(worded(
                        "Some values of %s have %s in column %s, so they seem to be limits. They are ranked as if they were measured. %s",
                        cells.get(flagged[0]), column, flag))
                : Optional.empty();
    }

    private Message worded(String template, String flag, String column, Message flags) {
        return Message.notice(
                "sample-flags-unused",
                template,
                Labels.quoteName(value),
                Labels.quoteName(flag),
                Labels.quoteName(column),
                !(sample.selection().valueColumns() instanceof ValueColumns.Separate columns)
                        ? Message.of("Write them as labels such as <5, with {derive}.")
                        : columns.companions().isEmpty()
                                ? Message.of("Add %s.", flags)
                                : Message.of("Join the two columns of flags with {derive}, or use %s.", flags));
    }

    private int[] blankAmong(int[] some) {
        return Arrays.stream(some)
                .filter(r -> values.get(r) instanceof CellParser.Missing)
                .toArray();
    }

    private double[] numbers(int[] some, int side) {
        return IntStream.of(some)
                .filter(r -> values.get(r) instanceof CellParser.Point)
                .mapToDouble(r -> side * ((CellParser.Point) values.get(r)).number())
                .sorted()
                .toArray();
    }

    /**
     * Whether flagged numbers look like limits, which are few or low, and would rank otherwise. One number below all measurements ranks as its
     * limit does. Yes and no may also mark censored times, so they need limits that are both few and low.
     */
    private static boolean areLimits(double[] flagged, double[] plain, boolean spelt) {
        if (flagged.length == 0 || plain.length == 0) {
            return false;
        }
        long distinct = Arrays.stream(flagged).distinct().count();
        boolean few = distinct <= Math.max(3, Math.min(flagged.length / 3, Arrays.stream(plain).distinct().count() / 2));
        double median = flagged[flagged.length / 2];
        return (distinct > 1 || flagged[0] >= plain[0])
                && (spelt ? few || median <= plain[plain.length / 4] : few && median <= plain[3 * plain.length / 4]);
    }
}
