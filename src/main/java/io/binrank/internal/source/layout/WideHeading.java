package io.binrank.internal.source.layout;

import io.binrank.InputException;
import io.binrank.internal.Lists;
import io.binrank.internal.Message;
import io.binrank.internal.source.cell.Header;
import io.binrank.internal.source.cell.IntervalLabel;
import io.binrank.internal.source.cell.Labels;
import io.binrank.internal.source.cell.NumberStyle;
import io.binrank.internal.source.file.InputFile;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Finds the heading of a wide table from its shape. Counts and numbered levels look alike, so a row of numbers is the header only if
 * no row above names its columns, and something shows that it holds levels.
 *
 * @param levels the levels that the user named; empty if none were
 * @param wanted all names that the user gave, of levels and of other columns
 */
record WideHeading(List<String[]> rows, List<String> levels, List<String> wanted) {
    private static final Pattern COUNT = Pattern.compile("\\d[\\d.,' \u00a0\u2019]*");
    private static final Pattern NUMBER_OF =
            Pattern.compile("(?i)\\(?(n|no\\.?|#|number|count|freq(uency|\\.)?|cases)\\)?");
    private static final Pattern SHARE = Pattern.compile("(?i)\\(?((row|col(umn)?) )?(%|pct|per ?cent(age)?)\\)?");
    private static final Pattern NAMES_A_COLUMN = Pattern.compile(
            "(?i)g|grp|.*\\b(groups?|arm|treatment|dose|race|ethnicity|sex|gender|age|county|state|region|area|site|country|year|name|label"
                    + "|category|level|class|type|score|grade|index|id)");
    private static final int MOST_COLUMNS_TRIED = 50;

    /** The index of the header among the first {@code searched} rows, if any of them has two levels or two counts. */
    OptionalInt find(int searched) {
        int candidate = IntStream.range(0, searched)
                .filter(r -> hasLevels(rows.get(r)))
                .findFirst()
                .orElse(-1);
        if (candidate < 0) {
            return OptionalInt.empty();
        }
        int[] numbers = numberColumns(rows.get(candidate));
        int header = IntStream.range(0, numbers.length == 0 ? 0 : candidate)
                .filter(r -> names(r, candidate))
                .findFirst()
                .orElse(candidate);
        while (header + 1 < candidate
                && names(header + 1, candidate)
                && isAllWords(rows.get(header + 1))
                && !isCountsAndShares(rows.get(header + 1))) {
            header++;
        }
        return OptionalInt.of(header);
    }

    /** The heading whose names are in this row. */
    Heading read(int header, InputFile file, boolean delimited) {
        Heading heading = new Heading(header, header, Heading.filledFromAbove(rows, header), List.of());
        while (heading.last() + 2 < rows.size()) {
            Optional<Heading> longer = withNextRow(heading);
            if (longer.isEmpty()) {
                break;
            }
            heading = longer.get();
        }
        heading = withUnnamedColumn(heading, delimited);
        if (levels.isEmpty() && heading.notes().isEmpty() && mayBeCounts(header)) {
            String[] row = rows.get(header);
            throw InputException.of(
                    "The first row of the table in %s, %s, may be its header or a group's counts. Add a header above it, or if it is one, list its levels in order with {levels}.",
                    file.name(),
                    Labels.quoteAll(
                            Arrays.stream(row).filter(cell -> !cell.isBlank()).toList()));
        }
        return heading;
    }

    private static boolean hasLevels(String[] row) {
        return IntStream.range(0, Math.min(row.length, MOST_COLUMNS_TRIED))
                        .filter(c -> isLevel(row[c]) && (c > 0 || numberColumns(row).length == 0))
                        .count()
                >= 2;
    }

    private static boolean isLevel(String cell) {
        return Stream.of(NumberStyle.POINT, NumberStyle.COMMA)
                .anyMatch(style -> IntervalLabel.parse(Labels.of(cell), style).isPresent());
    }

    private static boolean isCount(String cell) {
        return COUNT.matcher(cell).matches();
    }

    private static int[] numberColumns(String[] row) {
        return IntStream.range(1, row.length)
                .filter(c -> isCount(Heading.cell(row, c)))
                .toArray();
    }

    private static boolean isAllWords(String[] row) {
        return Arrays.stream(row)
                .allMatch(cell ->
                        cell.isBlank() || (cell.chars().anyMatch(Character::isLetter) && !Labels.meansMissing(cell)));
    }

    /** Whether a row names the columns of a row of numbers below it. The last may lack a name, as a total often does. */
    private boolean names(int row, int numbers) {
        String[] names = Heading.filledFromAbove(rows, row).toArray(String[]::new);
        String[] below = rows.get(numbers);
        int[] columns = IntStream.range(1, below.length)
                .filter(c -> !below[c].isBlank())
                .toArray();
        if (isCountsAndShares(rows.get(row + 1))) {
            return Heading.filled(names) > 1;
        }
        return Arrays.stream(columns)
                        .limit(Math.max(1, columns.length - 1))
                        .noneMatch(c -> Heading.cell(names, c).isEmpty())
                && ((names.length + 1 == below.length && Heading.filled(names) > 1)
                        || Arrays.stream(columns)
                                        .mapToObj(c -> Heading.cell(rows.get(row), c))
                                        .filter(name -> !name.isEmpty())
                                        .distinct()
                                        .count()
                                > 1);
    }

    private static boolean isCountsAndShares(String[] row) {
        return Arrays.stream(row)
                        .filter(cell -> NUMBER_OF.matcher(cell.strip()).matches())
                        .count()
                > 1;
    }

    /** The heading with the next row, if that repeats it, divides its levels into counts and shares, or is pandas' row of index names. */
    private Optional<Heading> withNextRow(Heading heading) {
        String[] above = heading.names().toArray(String[]::new);
        String[] next = rows.get(heading.last() + 1);
        List<String> names = new ArrayList<>(heading.names());
        names.addAll(Collections.nCopies(Math.max(0, Heading.end(next) - names.size()), ""));
        if (isCountsAndShares(next)) {
            String level = "";
            for (int c = 0; c < names.size(); c++) {
                String part = Heading.cell(next, c);
                level = names.get(c).isBlank() ? level : Labels.of(names.get(c));
                names.set(
                        c,
                        SHARE.matcher(part).matches()
                                ? HeaderDetector.SHARE_OF + level
                                : NUMBER_OF.matcher(part).matches() ? level : part.isEmpty() ? names.get(c) : part);
            }
            return Optional.of(
                    heading.extended(names, Message.notice("layout-header-rows-joined", "a header of two rows")));
        }
        if (Heading.filled(next) > 1
                && !isAllCounts(next)
                && Arrays.equals(next, 0, Heading.end(next), above, 0, Heading.end(above))) {
            return Optional.of(
                    heading.extended(names, Message.notice("layout-header-rows-joined", "a header of two rows")));
        }
        int firstLevel = IntStream.range(1, above.length)
                .filter(c -> isNamedLevel(above[c]))
                .findFirst()
                .orElse(1);
        if (heading.last() > heading.first()
                || Heading.end(next) == 0
                || Heading.end(next) > firstLevel
                || !isIndexNames(heading.last() + 1, above, firstLevel)) {
            return Optional.empty();
        }
        IntStream.range(0, Heading.end(next)).filter(c -> !next[c].isBlank()).forEach(c -> names.set(c, next[c]));
        return Optional.of(heading.extended(
                names,
                Message.notice(
                        "layout-header-rows-joined",
                        "%s, in a row without counts, taken as the name of the labels below it",
                        Labels.quote(String.join(" ", next).strip()))));
    }

    /** Whether a row without counts names the columns of labels, as pandas writes. Otherwise it is a group whose counts are blank. */
    private boolean isIndexNames(int row, String[] above, int firstLevel) {
        String[] own = rows.get(row);
        Predicate<String> isWanted = name -> wanted.stream().anyMatch(new Header("", List.of(name))::has);
        boolean underSpanner = row > 1 && Heading.end(rows.get(row - 2)) > firstLevel;
        return IntStream.range(0, Heading.end(own)).allMatch(c -> {
                    String name = Heading.cell(own, c);
                    return name.isEmpty()
                            || (!isWanted.test(Heading.cell(above, c))
                                    && rows.stream()
                                            .skip(row + 1L)
                                            .noneMatch(below ->
                                                    Heading.cell(below, c).equals(name)));
                })
                && IntStream.range(0, Heading.end(own)).anyMatch(c -> {
                    String name = Heading.cell(own, c);
                    return !name.isEmpty()
                            && (isWanted.test(name)
                                    || namesItsColumn(name, row, c)
                                    || (underSpanner
                                            && !NAMES_A_COLUMN
                                                    .matcher(Heading.cell(above, c))
                                                    .matches()));
                });
    }

    private static boolean isAllCounts(String[] row) {
        return Arrays.stream(row).allMatch(cell -> cell.isBlank() || isCount(cell));
    }

    private boolean isNamedLevel(String cell) {
        return levels.isEmpty() ? isLevel(cell) : levels.stream().anyMatch(new Header("", List.of(cell))::has);
    }

    /** Adds an unnamed column if every row is one cell longer than the header: a total at the end or, as R writes, a row name at the start. */
    private Heading withUnnamedColumn(Heading heading, boolean delimited) {
        String[] names = heading.names().toArray(String[]::new);
        List<String[]> body = heading.body(rows).stream()
                .filter(row -> numberColumns(row).length > 0)
                .toList();
        int width = Heading.end(names);
        if (body.isEmpty() || width == 0 || body.stream().anyMatch(row -> Heading.end(row) != width + 1)) {
            return heading;
        }
        boolean rowIsShort = delimited && names.length == width;
        boolean hasNames = body.stream().anyMatch(row -> !isCount(Heading.cell(row, 0)));
        boolean startsWithLevel = isNamedLevel(names[0]) && (!levels.isEmpty() || rowIsShort || !isCount(names[0]));
        boolean endsInSum = body.stream().allMatch(row -> endsInSum(row, startsWithLevel && !hasNames ? 0 : 1));
        if (startsWithLevel ? hasNames || !endsInSum : rowIsShort && levels.isEmpty() && !endsInSum) {
            return new Heading(heading.first(), heading.last(), heading.names().subList(0, width), heading.notes())
                    .afterRowNames();
        }
        return names.length > width || (rowIsShort && !endsInSum)
                ? heading
                : new Heading(
                        heading.first(), heading.last(), Lists.concat(heading.names(), List.of("")), heading.notes());
    }

    private static boolean endsInSum(String[] row, int from) {
        double[] counts = IntStream.range(from, Heading.end(row))
                .mapToObj(c -> Heading.cell(row, c))
                .filter(WideHeading::isCount)
                .mapToDouble(cell ->
                        Double.parseDouble(cell.replaceFirst("\\.0$", "").replaceAll("\\D", "")))
                .toArray();
        return counts.length > 2
                && 2 * counts[counts.length - 1] == Arrays.stream(counts).sum();
    }

    /** Whether a supposed header could be a group's counts: a label and whole numbers, with no sign that the numbers are levels. */
    private boolean mayBeCounts(int header) {
        String[] row = rows.get(header);
        int[] columns = numberColumns(row);
        List<String> cells = IntStream.range(columns.length == 0 ? row.length : columns[0], Heading.end(row))
                .mapToObj(c -> Heading.cell(row, c))
                .toList();
        if (cells.size() < 2 || !cells.stream().allMatch(cell -> cell.matches("\\d{1,15}|\\d{1,3}(,\\d{3})+|\\*+"))) {
            return false;
        }
        String corner = Heading.cell(row, columns[0] - 1);
        boolean underSpanner = header > 0
                && Arrays.stream(columns)
                                .mapToObj(c -> Heading.cell(rows.get(header - 1), c))
                                .filter(name -> !name.isEmpty())
                                .distinct()
                                .count()
                        == 1
                && !Heading.cell(rows.get(header - 1), columns[0]).isEmpty();
        return !corner.isEmpty()
                && !underSpanner
                && !namesItsColumn(corner, header, columns[0] - 1)
                && !isSeries(cells);
    }

    /** Whether the corner cell is a column name: a word such as "county", or a lower-case word above labels that are not. */
    private boolean namesItsColumn(String corner, int header, int column) {
        List<String> below = rows.stream()
                .skip(header + 1L)
                .filter(row -> Heading.filled(row) > 1)
                .map(row -> Heading.cell(row, column))
                .toList();
        return NAMES_A_COLUMN.matcher(corner).matches()
                ? below.stream().noneMatch(NAMES_A_COLUMN.asMatchPredicate())
                : Character.isLowerCase(corner.charAt(0))
                        && below.stream()
                                .allMatch(label -> !label.isEmpty() && !Character.isLowerCase(label.charAt(0)));
    }

    /** Whether the cells are consecutive numbers, as codes and years are, or doubling dilutions. */
    private static boolean isSeries(List<String> cells) {
        if (!cells.stream().allMatch(cell -> cell.matches("\\d+"))) {
            return false;
        }
        long[] sorted = cells.stream().mapToLong(Long::parseLong).sorted().toArray();
        return (IntStream.range(1, sorted.length).allMatch(i -> sorted[i] == sorted[i - 1] + 1)
                        && (sorted.length > 2 || sorted[0] <= 1))
                || (sorted.length > 3
                        && IntStream.range(1, sorted.length).allMatch(i -> sorted[i] == 2 * sorted[i - 1]));
    }
}
