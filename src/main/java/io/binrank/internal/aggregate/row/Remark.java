package io.binrank.internal.aggregate.row;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.internal.Message;
import io.binrank.internal.aggregate.spec.Binning;
import io.binrank.internal.aggregate.spec.Selection;
import io.binrank.internal.aggregate.spec.ValueColumns;
import io.binrank.internal.aggregate.state.Tally;
import io.binrank.internal.source.cell.IntervalLabel;
import io.binrank.internal.source.cell.LabelledCode;
import io.binrank.internal.source.cell.Labels;
import io.binrank.internal.source.cell.NumberStyle;
import io.binrank.internal.source.cell.Spellings;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BinaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** An observation on a column's cells that can be judged only once all rows are read. Its tally keeps the alphabetically first example. */
@Internal
public record Remark(Kind kind, String column, String text) {

    private static final int MOST_CODES = 20;

    /** The kinds of cell that are remarked on. */
    public enum Kind {
        /** A number or a band without a unit. */
        BARE,
        /** A number that has a count, and is no year of age. */
        MEASUREMENT,
        /** A label with this unit. */
        UNIT,
        /** An exact value with this unit. */
        EXACT_WITH_UNIT,
        /** A value that was not detected, and whose limit is not given. */
        NON_DETECT,
        /** A value that was too high to measure, and whose limit is not given. */
        TOO_HIGH,
        /** A value whose code has this label. */
        LABELLED,
        /** A numeric missing-value code that was given for all columns. */
        MISSING_CODE
    }

    /** An empty tally of remarks and their examples. */
    static Tally<Remark, String> tally() {
        return new Tally<>(Remark.class, String.class, BinaryOperator.minBy(Comparator.naturalOrder()));
    }

    /** Fails if a column mixes units, or has exact values with a unit among bare numbers. */
    static void checkUnits(Map<Remark, String> remarks, String column) {
        List<Remark> units = select(remarks, Kind.UNIT)
                .filter(unit -> unit.column.equals(column))
                .toList();
        if (units.size() > 1) {
            throw InputException.of(
                    "The labels in column %s have different units: %s. Write them in one unit, or give their order with {levels}.",
                    Labels.quote(column),
                    Labels.quoteAll(units.stream().map(remarks::get).toList()));
        }
        String exact =
                units.isEmpty() ? null : remarks.get(new Remark(Kind.EXACT_WITH_UNIT, column, units.get(0).text));
        if (exact != null && remarks.containsKey(new Remark(Kind.BARE, column, ""))) {
            throw InputException.of(
                    "%s in column %s has a unit, but other values there have none, and may be in another. Write them all in one unit, or give their order with {levels}.",
                    Labels.quote(exact), Labels.quote(column));
        }
    }

    /** The warnings that remarks call for. */
    static List<Message> warnings(Map<Remark, String> remarks, Selection selection) {
        List<Message> warnings = new ArrayList<>();
        select(remarks, Kind.NON_DETECT)
                .forEach(remark -> warnings.add(Message.notice(
                        "non-detects-ranked",
                        "%s in column %s is taken as not detected, and ranks %s%s.",
                        quoted(remarks.get(remark)),
                        quoted(remark.column),
                        Message.name(
                                selection.binning() instanceof Binning.AtCuts
                                        ? "in the lowest interval. That is wrong if its limit is above the lowest cut; it must then be written with the limit, as in <5"
                                        : "below every number. If limits differ, write them as in <5"),
                        selection.valueColumns() instanceof ValueColumns.Separate
                                ? Message.of(", or give {detection-limit}")
                                : Message.of(""))));
        select(remarks, Kind.TOO_HIGH)
                .forEach(remark -> warnings.add(Message.notice(
                        "too-high-ranked",
                        "%s in column %s is taken as too high to measure, and ranks %s, write it with the limit, as in >200.",
                        quoted(remarks.get(remark)),
                        quoted(remark.column),
                        Message.name(
                                selection.binning() instanceof Binning.AtCuts
                                        ? "in the highest interval. If its limit is below the highest cut"
                                        : "above every number. If some were measured above its limit"))));
        select(remarks, Kind.LABELLED)
                .filter(remark -> !(selection.binning() instanceof Binning.Named))
                .filter(remark -> Spellings.NONRESPONSE.isIn(remark.text) || remark.isOddAmongNumbers(remarks))
                .collect(Collectors.groupingBy(Remark::column, TreeMap::new, Collectors.toList()))
                .forEach((column, codes) -> warnings.add(Message.notice(
                        "code-may-mean-missing",
                        "%s in column %s %s, like any value. %s",
                        Message.name(
                                Labels.quoteAll(codes.stream().map(Remark::text).toList())),
                        quoted(column),
                        Message.name(codes.size() == 1 ? "is ranked by its code" : "are ranked by their codes"),
                        adviceOnCodes(Message.name(listOf(codes.stream()
                                .map(code -> column + "=" + remarks.get(code))
                                .toList()))))));
        select(remarks, Kind.UNIT)
                .filter(remark -> remark.text.matches("month|mo|week|wk|day") && remark.isAmongBareNumbers(remarks))
                .forEach(remark -> warnings.add(Message.notice(
                        "unit-assumed",
                        "The unit of %s is taken as that of all values in column %s. If those without one are years, write them so.",
                        quoted(remarks.get(remark)),
                        quoted(remark.column))));
        select(remarks, Kind.MISSING_CODE)
                .collect(Collectors.groupingBy(
                        Remark::text, TreeMap::new, Collectors.mapping(Remark::column, Collectors.toList())))
                .forEach((code, columns) -> {
                    if (columns.size() > 1) {
                        warnings.add(Message.notice(
                                "missing-code-in-several-columns",
                                "The code %s was taken as missing in each of the columns %s. To keep it to one, write {missing=%s}.",
                                quoted(code),
                                Message.name(Labels.quoteAll(columns)),
                                quoted(columns.get(0) + "=" + code)));
                    }
                });
        return warnings;
    }

    /** What to do about codes that may not be values, given {@link #listOf} them. */
    public static Message adviceOnCodes(Object codes) {
        return Message.of(
                "If that means missing, add {missing=%s}. Recode what means something else, such as none, with {derive}.",
                codes);
    }

    /** Codes that are written as COLUMN=CODE, as one argument. */
    public static String listOf(List<String> codes) {
        return codes.stream()
                .limit(MOST_CODES)
                .map(code -> code.replaceAll("\\p{Cc}", " "))
                .collect(Collectors.joining(",", "'", codes.size() > MOST_CODES ? ",...'" : "'"));
    }

    private boolean isAmongBareNumbers(Map<Remark, String> remarks) {
        return remarks.containsKey(new Remark(Kind.BARE, column, ""));
    }

    /** Whether a labelled code stands among plain numbers, and is neither the end of a short scale nor a top code such as "80 and over". */
    private boolean isOddAmongNumbers(Map<Remark, String> remarks) {
        return isAmongBareNumbers(remarks)
                && !String.valueOf(remarks.get(this)).matches("\\d|10")
                && IntervalLabel.parse(text, NumberStyle.POINT).isEmpty();
    }

    /** Fails if a code that stands for a band would be ranked among plain numbers. */
    static void checkCodes(Map<Remark, String> remarks) {
        select(remarks, Kind.LABELLED)
                .filter(remark -> remark.isAmongBareNumbers(remarks)
                        && new LabelledCode(String.valueOf(remarks.get(remark)), remark.text).isBandWithoutItsCode())
                .findFirst()
                .ifPresent(remark -> {
                    throw InputException.of(
                            "%s in column %s has the code %s, which would be ranked among values that have no label. Give {cuts}, which go by such labels, or recode the column.",
                            Labels.quote(remark.text), Labels.quote(remark.column), remarks.get(remark));
                });
    }

    private static Object quoted(@Nullable String text) {
        return Message.quoteName(String.valueOf(text));
    }

    private static Stream<Remark> select(Map<Remark, String> remarks, Kind kind) {
        return remarks.keySet().stream()
                .filter(remark -> remark.kind == kind)
                .sorted(Comparator.comparing(Remark::column).thenComparing(Remark::text));
    }
}
