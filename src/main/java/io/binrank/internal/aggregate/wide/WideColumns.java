package io.binrank.internal.aggregate.wide;

import io.binrank.InputException;
import io.binrank.internal.Message;
import io.binrank.internal.aggregate.row.CellParser;
import io.binrank.internal.aggregate.row.InputDiagnostics;
import io.binrank.internal.aggregate.row.RowFault;
import io.binrank.internal.aggregate.spec.Binning;
import io.binrank.internal.aggregate.spec.Selection;
import io.binrank.internal.source.cell.Header;
import io.binrank.internal.source.cell.Labels;
import io.binrank.internal.source.cell.NumberStyle;
import io.binrank.internal.source.cell.TotalWords;
import io.binrank.internal.source.layout.HeaderDetector;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The role of each column of a wide table, by position.
 *
 * @param labels the by columns, the strata and, last, the group column
 * @param unused the columns that the named levels leave out
 */
record WideColumns(int[] labels, int[] levels, int[] totals, int[] unused, List<Message> warnings) {
    /** Assigns the roles from the names and the cells. It refuses a table in which counts would be taken for labels, or be lost. */
    static WideColumns of(Selection selection, Header header, NumberStyle style, List<@Nullable Object[]> rows) {
        return new Finder(
                        selection,
                        header,
                        new CellParser(selection, selection.values().get(0), style),
                        rows)
                .find();
    }

    private record Finder(Selection selection, Header header, CellParser parser, List<@Nullable Object[]> rows) {
        WideColumns find() {
            List<Integer> labels = new ArrayList<>();
            Stream.of(
                            selection.by().stream(),
                            selection.strata().stream(),
                            Stream.ofNullable(selection.grouping().group()))
                    .flatMap(names -> names)
                    .forEach(name -> labels.add(header.indexOf(name)));
            List<Integer> others = IntStream.range(0, header.names().size())
                    .filter(c -> !labels.contains(c)
                            && !(name(c).isEmpty()
                                    && rows.stream()
                                            .allMatch(row -> Labels.of(row[c]).isEmpty())))
                    .boxed()
                    .collect(Collectors.toCollection(ArrayList::new));
            if (selection.grouping().group() == null) {
                labels.add(others.isEmpty() ? 0 : others.remove(0));
                checkGroupColumn(labels.get(labels.size() - 1));
            }
            List<Message> warnings = new ArrayList<>();
            List<Integer> shares = take(others, c -> name(c).startsWith(HeaderDetector.SHARE_OF));
            if (!shares.isEmpty()) {
                warnings.add(Message.notice("percentage-columns-dropped", "The columns of percentages were left out."));
            }
            boolean named = selection.binning() instanceof Binning.Named;
            List<Integer> chosen = named
                    ? selection.binning().levels().stream().map(header::indexOf).toList()
                    : take(others, c -> !name(c).isEmpty() && !TotalWords.meansTotal(name(c)));
            Optional<Integer> sum = sumAmong(chosen);
            List<Integer> levels = chosen.stream()
                    .filter(c -> named || !sum.equals(Optional.of(c)) || !hasFault(name(c), RowFault.WORD))
                    .toList();
            chosen.stream().filter(c -> !named).forEach(others::add);
            others.removeAll(levels);
            if (named) {
                sum.ifPresent(c -> warnings.add(Message.notice(
                        "level-may-be-total",
                        "The column %s is the sum of the other levels in every row. If it is their total, leave it out of {levels}.",
                        Message.quoteName(name(c)))));
            }
            IntPredicate isTotal =
                    c -> TotalWords.meansTotal(name(c)) || ((name(c).isEmpty() || !named) && isSumOf(c, levels));
            List<Integer> totals =
                    !named || others.stream().allMatch(isTotal::test) ? take(others, isTotal) : List.of();
            totals.forEach(c -> warnings.add(Message.notice(
                    "total-column-dropped",
                    "The column %s is a total, and was dropped.",
                    Message.name(name(c).isEmpty() ? "without a name" : Labels.quote(name(c))))));
            if (!named) {
                checkLevels(levels, others);
            } else if (!others.isEmpty()) {
                warnings.add(Message.notice(
                        "columns-not-in-levels",
                        "{levels} leaves out the columns %s.",
                        Message.name(
                                Labels.quoteAll(others.stream().map(this::name).toList()))));
            }
            return new WideColumns(array(labels), array(levels), array(totals), array(others), warnings);
        }

        /** Fails if the first column, which should name the groups, looks like one more level. */
        private void checkGroupColumn(int column) {
            CellParser.Parsed level = parser.value(name(column));
            boolean isLevel = level instanceof CellParser.Point || level instanceof CellParser.Range;
            if (isLevel
                    && (selection.binning() instanceof Binning.Named
                            || rows.stream().anyMatch(row -> parser.count(row[column]) instanceof CellParser.Point))) {
                throw InputException.of(
                        "%s seems to have no column of groups: its first, %s, is a level. Add a first column that names each row, or name the column with {group}.",
                        header.source(), Labels.quote(name(column)));
            }
        }

        /** The first or last of three or more columns, if it is the sum of the others, like a column of totals named N. */
        private Optional<Integer> sumAmong(List<Integer> columns) {
            return columns.size() < 3 || rows.size() < 2
                    ? Optional.empty()
                    : Stream.of(columns.get(0), columns.get(columns.size() - 1))
                            .filter(c -> rows.stream().anyMatch(row -> count(row[c]) > 0))
                            .filter(c -> isSumOf(
                                    c,
                                    columns.stream()
                                            .filter(other -> !other.equals(c))
                                            .toList()))
                            .findFirst();
        }

        private boolean isSumOf(int column, List<Integer> levels) {
            return rows.stream().allMatch(row -> {
                        double sum =
                                levels.stream().mapToDouble(c -> count(row[c])).sum();
                        return Double.isNaN(sum) || sum == count(row[column]);
                    })
                    && rows.stream().anyMatch(row -> levels.stream().allMatch(c -> count(row[c]) >= 0));
        }

        private double count(@Nullable Object cell) {
            return parser.count(cell) instanceof CellParser.Point count ? count.number() : Double.NaN;
        }

        private void checkLevels(List<Integer> levels, List<Integer> unnamed) {
            List<String> names = levels.stream().map(this::name).toList();
            if (names.isEmpty()) {
                throw InputException.of(
                        "%s has no columns of counts, only %s. Check {delimiter}, or drop {wide} if its rows are records.",
                        header.source(), Labels.quoteAll(header.names()));
            }
            List<String> words =
                    names.stream().filter(name -> hasFault(name, RowFault.WORD)).toList();
            names.stream()
                    .filter(name -> hasFault(name, RowFault.DATE))
                    .findFirst()
                    .ifPresent(date -> {
                        throw InputException.of(
                                "The header of %s has the date %s. Excel makes one of a band such as 5-9: format the row as text, and enter the bands again.",
                                header.source(), Labels.quote(date));
                    });
            if (2 * words.size() > names.size()) {
                throw InputDiagnostics.unorderedWords("The columns of " + header.source() + " are named by", names);
            }
            if (!words.isEmpty()) {
                throw InputException.of(
                        "In the header of %s, %s cannot be read as a number or an interval. Rewrite it like 5-9, or list the columns of counts from lowest to highest with {levels}.",
                        header.source(), Labels.quoteAll(words));
            }
            if (!unnamed.isEmpty()) {
                throw InputException.of(
                        "Column %d of %s has no name, and is not the sum of the others. Name its level, or pick the columns with {levels}.",
                        unnamed.get(0) + 1, header.source());
            }
            if (new HashSet<>(names).size() < names.size()) {
                throw InputException.of(
                        "The columns of %s are not all named differently: %s. Give each level its own name.",
                        header.source(), Labels.quoteAll(names));
            }
        }

        private boolean hasFault(String name, RowFault fault) {
            return parser.value(name) instanceof CellParser.Unreadable bad && bad.fault() == fault;
        }

        private String name(int column) {
            return Labels.of(header.names().get(column));
        }

        /** Removes some columns, and returns them. */
        private static List<Integer> take(List<Integer> columns, IntPredicate wanted) {
            List<Integer> taken = columns.stream().filter(wanted::test).toList();
            columns.removeAll(new HashSet<>(taken));
            return taken;
        }

        private static int[] array(List<Integer> columns) {
            return columns.stream().mapToInt(Integer::intValue).toArray();
        }
    }
}
