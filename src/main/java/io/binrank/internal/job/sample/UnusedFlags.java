package io.binrank.internal.job.sample;

import io.binrank.internal.Message;
import io.binrank.internal.aggregate.row.CellParser;
import io.binrank.internal.aggregate.row.FlagSense;
import io.binrank.internal.aggregate.row.Relation;
import io.binrank.internal.aggregate.spec.ValueColumns;
import io.binrank.internal.source.cell.Labels;
import io.binrank.internal.source.cell.Spellings;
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
 * @param rows the positions in the sample of the rows that are taken as measured or missing
 * @param limits the columns that may hold the value's detection limit
 */
record UnusedFlags(ValueSample sample, String value, List<CellParser.Parsed> values, int[] rows, List<String> limits) {
    /** A column that is not named like a flag has no more different cells than this. */
    private static final int MOST_FLAGS = 12;

    /**
     * The warning on one column. Unless its name ties it to the value, only blanks can.
     *
     * @param mayBelong whether it is named like a flag, and not after another column
     * @param belongs whether its name has no other subject. A column of yes and no needs that
     */
    Optional<Message> warning(String column, boolean mayBelong, boolean belongs) {
        return ofLabels(column, mayBelong && belongs).or(() -> ofFlags(column, mayBelong, belongs));
    }

    /** Finds a column that has labels such as {@code <2} where the values have none. It repeats the other numbers or, if named after the value, lacks them or has another decimal mark. */
    private Optional<Message> ofLabels(String column, boolean named) {
        List<String> cells = sample.texts(column);
        // Parsing is slow, and most columns have no such sign.
        if (Arrays.stream(named ? rows : blankAmong(rows))
                .mapToObj(cells::get)
                .distinct()
                .noneMatch(cell -> Spellings.LOW_WORD.isIn(cell) || Spellings.HIGH_WORD.isIn(cell))) {
            return Optional.empty();
        }
        List<CellParser.Parsed> own = sample.values(column);
        int[] numbers = Arrays.stream(rows)
                .filter(r -> values.get(r) instanceof CellParser.Point && !(own.get(r) instanceof CellParser.Range))
                .toArray();
        boolean hasNumbers = own.stream().anyMatch(CellParser.Point.class::isInstance);
        long repeated = Arrays.stream(numbers)
                .filter(r -> own.get(r).equals(values.get(r))
                        || (named
                                && cells.get(r).matches("|\\d+[.,]\\d+")
                                && !(own.get(r) instanceof CellParser.Point)))
                .count();
        return Arrays.stream(rows)
                .filter(r -> 2 * repeated > numbers.length
                        && own.get(r) instanceof CellParser.Range
                        && !(values.get(r) instanceof CellParser.Range))
                // A word among blanks is a flag.
                .filter(r -> hasNumbers || Relation.of(cells.get(r)).isEmpty())
                .boxed()
                .findFirst()
                .map(r -> Message.notice(
                        "sample-flags-unused",
                        "Column %s has labels such as %s where %s has a blank or a plain number, which biases the result. %s",
                        Message.quoteName(column),
                        Labels.quote(cells.get(r)),
                        Message.quoteName(value),
                        hasNumbers
                                ? Message.of("Analyse it with {value=%s}.", Message.quoteName(column))
                                : Message.of("Join the two as text, with {derive} and coalesce.")));
    }

    private Optional<Message> ofFlags(String column, boolean mayBelong, boolean belongs) {
        List<String> cells = sample.texts(column);
        Optional<FlagSense> sense =
                FlagSense.ofName(column).filter(unused -> !FlagSense.marksHighValues(column, value));
        boolean high = Spellings.NAME_OF_TOO_HIGH.isIn(Spellings.wordsOf(column)) && mayBelong;
        Map<String, Optional<Relation>> meanings =
                meanings(cells, sense, high, mayBelong ? Integer.MAX_VALUE : MOST_FLAGS);
        IntPredicate isFlagged = r -> meanings.getOrDefault(cells.get(r), Optional.empty())
                .filter(relation -> relation != Relation.EQUAL)
                .isPresent();
        int[] flagged = Arrays.stream(rows).filter(isFlagged).toArray();
        int[] plain = Arrays.stream(rows).filter(isFlagged.negate()).toArray();
        // Among other codes, U may be an unknown sex.
        boolean otherCodes = meanings.entrySet().stream()
                .anyMatch(cell -> !cell.getKey().isEmpty() && cell.getValue().isEmpty());
        if (flagged.length == 0
                || (!mayBelong
                        && (meanings.size() > MOST_FLAGS
                                || (otherCodes && cells.get(flagged[0]).matches("\\p{L}"))))) {
            return Optional.empty();
        }
        boolean spelt = Relation.of(cells.get(flagged[0])).isPresent();
        boolean named = mayBelong && (spelt || belongs);
        int[] blank = blankAmong(flagged);
        boolean asBlanks = (named ? blank.length > 0 : blank.length > 1 && blank.length >= 0.8 * flagged.length)
                && (long) blank.length * plain.length >= 2L * blankAmong(plain).length * flagged.length;

        Message flag = high && !spelt
                ? Message.of("{qualifier}, for a column made with {derive} that has TNTC in those rows")
                : Message.of(
                        !spelt && sense.equals(Optional.of(FlagSense.DETECTED))
                                ? "{detected=%s}%s"
                                : "{qualifier=%s}%s",
                        Message.quoteName(column),
                        limits.isEmpty()
                                ? Message.of(", and any {detection-limit}")
                                : Message.of(" {detection-limit=%s}", Message.quoteName(limits.get(0))));
        if (asBlanks) {
            return Optional.of(worded(
                    "Blank values of %s go with %s in column %s, so they seem to lie beyond a limit. They are left out as missing, which biases the result. %s",
                    cells.get(blank[0]), column, flag));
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
        return named
                        && areLimits(
                                numbers(alike, side, side > 0 ? raisedToLimits() : values),
                                numbers(plain, side, values),
                                spelt || high)
                ? Optional.of(worded(
                        "Some values of %s have %s in column %s, so they seem to lie beyond a limit. They are ranked as if they were measured. %s",
                        cells.get(flagged[0]), column, flag))
                : Optional.empty();
    }

    /** What each cell would mean as a flag. The search stops past so many different cells. */
    private Map<String, Optional<Relation>> meanings(
            List<String> cells, Optional<FlagSense> sense, boolean yesIsHigh, int most) {
        Map<String, Optional<Relation>> meanings = new HashMap<>();
        for (int i = 0; i < rows.length && meanings.size() <= most; i++) {
            meanings.computeIfAbsent(
                    cells.get(rows[i]),
                    cell -> Relation.of(cell)
                            .or(() -> sense.flatMap(own -> own.read(cell, true)))
                            .or(() -> FlagSense.UNDETECTED
                                    .read(cell, true)
                                    .filter(answer -> yesIsHigh && answer != Relation.EQUAL)
                                    .map(yes -> Relation.TOO_HIGH)));
        }
        return meanings;
    }

    private Message worded(String template, String flag, String column, Message flags) {
        return Message.notice(
                "sample-flags-unused",
                template,
                Message.quoteName(value),
                Message.quoteName(flag),
                Message.quoteName(column),
                !(sample.selection().valueColumns() instanceof ValueColumns.Separate columns)
                        ? Message.of("Write them as labels such as <5, with {derive}.")
                        : columns.companions().isEmpty()
                                ? Message.of("If so, add %s.", flags)
                                : Message.of(
                                        "If so, make one column that has the flags of both, with {derive} and CASE."));
    }

    private int[] blankAmong(int[] some) {
        return Arrays.stream(some)
                .filter(r -> values.get(r) instanceof CellParser.Missing)
                .toArray();
    }

    /** The values, with its limit in place of each that is lower. */
    private List<CellParser.Parsed> raisedToLimits() {
        List<CellParser.Parsed> own =
                limits.isEmpty() || !sample.columns().contains(limits.get(0)) ? values : sample.values(limits.get(0));
        return IntStream.range(0, values.size())
                .mapToObj(r -> values.get(r) instanceof CellParser.Point number
                                && own.get(r) instanceof CellParser.Point limit
                                && limit.number() > number.number()
                        ? limit
                        : values.get(r))
                .toList();
    }

    private static double[] numbers(int[] some, int side, List<CellParser.Parsed> values) {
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
        boolean few = distinct
                <= Math.max(
                        3,
                        Math.min(
                                flagged.length / 3,
                                Arrays.stream(plain).distinct().count() / 2));
        double median = flagged[flagged.length / 2];
        return (distinct > 1 || flagged[0] >= plain[0])
                && (spelt ? few || median <= plain[plain.length / 4] : few && median <= plain[3 * plain.length / 4]);
    }
}
