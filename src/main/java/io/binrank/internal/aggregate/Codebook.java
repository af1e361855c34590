package io.binrank.internal.aggregate;

import static java.util.Objects.requireNonNull;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.internal.Message;
import io.binrank.internal.aggregate.level.LevelScale;
import io.binrank.internal.aggregate.spec.Binning;
import io.binrank.internal.aggregate.spec.RowLayout;
import io.binrank.internal.aggregate.spec.Selection;
import io.binrank.internal.aggregate.spec.ValueColumns;
import io.binrank.internal.source.SourceTable;
import io.binrank.internal.source.cell.IntervalLabel;
import io.binrank.internal.source.cell.LabelOrder;
import io.binrank.internal.source.cell.LabelledCode;
import io.binrank.internal.source.cell.Labels;
import io.binrank.internal.source.cell.MissingCodes;
import io.binrank.internal.source.cell.NumberStyle;
import io.binrank.internal.source.cell.UserLabels;
import io.binrank.internal.source.cell.ValueLabels;
import io.binrank.internal.table.Groups;
import java.math.BigDecimal;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The value labels and other metadata of the columns in use, gathered from all files of the input.
 *
 * @param byColumn the value labels, which have the order of their codes
 * @param titles the labels of the columns themselves
 * @param designVariables the input's columns that are design variables of a well-known survey
 * @param given the user's labels, by whose codes a flag may name a category
 */
@Internal
public record Codebook(
        Map<String, List<LabelledCode>> byColumn,
        Map<String, String> titles,
        List<String> designVariables,
        GroupOrder groupOrder,
        UserLabels given) {
    /** The codebook of an input without labels. */
    public static final Codebook EMPTY = new Codebook(Map.of(), Map.of(), List.of(), GroupOrder.NONE, UserLabels.NONE);

    /** The labels of a selection's columns in some files. */
    public static Codebook of(List<SourceTable> tables, Selection selection) {
        return of(
                column -> tables.stream().flatMap(table -> table.labelsOf(column).entries().stream()),
                column -> tables.stream().flatMap(table -> table.titleOf(column).stream()),
                selection,
                Map.of());
    }

    /**
     * The stored labels of a selection's columns, overridden by the user's. It fails if a value column's codes are inconsistent, or contradict
     * the order of its bands.
     *
     * @param binnings by value column, the binning that is used in place of the selection's
     */
    public static Codebook of(
            Function<String, Stream<LabelledCode>> storedLabels,
            Function<String, Stream<String>> storedTitles,
            Selection selection,
            Map<String, Binning> binnings) {
        Map<String, List<LabelledCode>> byColumn = new HashMap<>();
        Map<String, String> titles = new TreeMap<>();
        UserLabels given = selection.rules().labels();
        for (String column : selection.isWide()
                ? selection.layout().names(RowLayout.Role.BY, RowLayout.Role.STRATUM, RowLayout.Role.GROUP)
                : selection.layout().names()) {
            ValueLabels own = given.of(column);
            given.title(column)
                    .or(() -> storedTitles.apply(column).findFirst())
                    .ifPresent(title -> titles.put(column, title));
            Binning binning = binnings.getOrDefault(column, selection.binning());
            boolean ranked = selection.values().contains(column) && !(binning instanceof Binning.Named);
            MissingCodes.OfColumn missing = selection.rules().missing().of(column);
            List<LabelledCode> all =
                    Categories.relabelled(storedLabels.apply(column).toList(), own, ranked, binning);
            Map<String, List<LabelledCode>> byCode = all.stream()
                    .filter(entry -> !(ranked && missing.hasLabel(entry)))
                    .map(LabelledCode::ranked)
                    .collect(Collectors.groupingBy(entry -> Labels.of(entry.code())));
            List<LabelledCode> entries = LabelOrder.sorted(byCode.keySet()).stream()
                    .flatMap(code -> requireNonNull(byCode.get(code)).stream())
                    .toList();
            if (ranked) {
                checkOneCoding(column, entries);
                checkBandOrder(column, binning instanceof Binning.AtCuts ? List.of() : entries);
            }
            if (selection
                    .layout()
                    .names(RowLayout.Role.STATUS, RowLayout.Role.EVENT)
                    .contains(column)) {
                checkEvents(column, all);
            }
            if (!entries.isEmpty()) {
                byColumn.put(column, entries);
            }
        }
        if (selection.valueColumns() instanceof ValueColumns.Paired
                && !(selection.binning() instanceof Binning.Named)) {
            checkOneCoding(
                    String.join(", ", selection.values()),
                    selection.values().stream()
                            .flatMap(column -> byColumn.getOrDefault(column, List.of()).stream())
                            .toList());
        }
        return new Codebook(byColumn, titles, List.of(), GroupOrder.NONE, given);
    }

    /** This codebook with these design variables. */
    public Codebook with(List<String> variables) {
        return new Codebook(byColumn, titles, variables, groupOrder, given);
    }

    /** This codebook with these listed orders of the groups. */
    public Codebook with(GroupOrder order) {
        return new Codebook(byColumn, titles, designVariables, order, given);
    }

    /** The warnings about the labels of a selection's columns. */
    public List<Message> warnings(Selection selection) {
        return Stream.concat(
                        alphabeticalCodes(selection),
                        selection
                                .layout()
                                .names(RowLayout.Role.BY, RowLayout.Role.STRATUM, RowLayout.Role.GROUP)
                                .stream()
                                .flatMap(column -> twoLabels(column).limit(1)))
                .toList();
    }

    /** Warns of a code that has two labels. One file may have reworded the label, which splits a group in two. */
    private Stream<Message> twoLabels(String column) {
        List<LabelledCode> entries = of(column);
        return IntStream.range(1, entries.size())
                .filter(i -> Labels.of(entries.get(i).code())
                                .equals(Labels.of(entries.get(i - 1).code()))
                        && !entries.get(i).label().equals(entries.get(i - 1).label()))
                .mapToObj(i -> Message.notice(
                        "code-labelled-twice",
                        "The inputs label the code %s of column %s in two ways: %s and %s. Records go by their labels, so these are kept apart. If they are the same, give one {codebook} for all.",
                        Message.name(Labels.of(entries.get(i).code())),
                        Message.quoteName(column),
                        Message.quoteName(entries.get(i - 1).label()),
                        Message.quoteName(entries.get(i).label())));
    }

    /** The warnings for value columns whose codes only number their labels alphabetically. */
    private Stream<Message> alphabeticalCodes(Selection selection) {
        return selection.values().stream()
                .filter(column -> !(selection.binning() instanceof Binning.Named)
                        && of(column).size() > 2
                        && isAlphabetical(of(column)))
                .filter(column -> of(column).stream()
                        .noneMatch(entry -> Character.isDigit(entry.label().charAt(0))))
                .map(column -> Message.notice(
                        "codes-alphabetical",
                        "The codes of column %s rank its labels alphabetically: %s. If that is not their order, give it with {levels}.",
                        Message.quoteName(column),
                        Message.name(Labels.quoteAll(
                                of(column).stream().map(LabelledCode::label).toList()))));
    }

    private static boolean isAlphabetical(List<LabelledCode> entries) {
        return LabelOrder.isAlphabetical(
                entries.stream().map(LabelledCode::label).toList());
    }

    /** Fails if the labels of a column of events say the opposite of its codes. */
    private static void checkEvents(String column, List<LabelledCode> entries) {
        for (LabelledCode entry : entries) {
            if ((Labels.of(entry.code()) + " " + entry.label()).matches("(?i)0 (yes|true)|1 (no|false)")) {
                throw InputException.of(
                        "In column %s the code %s is labelled %s, but an event is 1 or yes. Use {derive} to make a column that has 1 for the events.",
                        Labels.quote(column), Labels.of(entry.code()), Labels.quote(entry.label()));
            }
        }
    }

    private static void checkOneCoding(String column, List<LabelledCode> entries) {
        Map<String, LabelledCode> met = new HashMap<>();
        for (LabelledCode entry : entries) {
            for (String key : List.of(
                    "code " + Labels.of(entry.code()), "label " + entry.label().toLowerCase(Locale.ROOT))) {
                LabelledCode other = met.putIfAbsent(key, entry);
                if (other != null
                        && !(other.code().equals(entry.code()) && other.label().equalsIgnoreCase(entry.label()))) {
                    throw InputException.of(
                            "Column %s is coded in two ways: %s is %s, and %s is %s. Give the order of the labels with {levels}.",
                            Labels.quote(column),
                            Labels.of(other.code()),
                            Labels.quote(other.label()),
                            Labels.of(entry.code()),
                            Labels.quote(entry.label()));
                }
            }
        }
    }

    /** Fails if the codes put bands out of order. Stata's encode and R's factor number labels alphabetically, which puts 10-14 before 5-9. */
    private static void checkBandOrder(String column, List<LabelledCode> entries) {
        List<IntervalLabel> bands = entries.stream()
                .flatMap(entry -> IntervalLabel.parse(entry.label(), NumberStyle.POINT).stream())
                .filter(band -> !band.isOffScale())
                .toList();
        boolean oneUnit = bands.stream()
                        .map(IntervalLabel::unit)
                        .filter(unit -> !unit.isEmpty())
                        .distinct()
                        .count()
                <= 1;
        if (oneUnit
                ? IntStream.range(1, bands.size()).anyMatch(i -> bands.get(i).precedes(bands.get(i - 1)))
                : isAlphabetical(entries)) {
            throw InputException.of(
                    "The codes of column %s seem to put its labels in another order than their numbers do: %s. Give the order with {levels}.",
                    Labels.quote(column),
                    Labels.quoteAll(entries.stream().map(LabelledCode::label).toList()));
        }
    }

    /** The labelled codes of a column, in order. */
    public List<LabelledCode> of(String column) {
        return byColumn.getOrDefault(column, List.of());
    }

    /** Sorts some labels of a column by their codes. A label that is not in the codebook serves as its own code. */
    public List<String> sorted(String column, Collection<String> labels) {
        if (of(column).isEmpty()) {
            return LabelOrder.sorted(labels);
        }
        Map<String, String> codes = new HashMap<>();
        of(column).forEach(entry -> codes.putIfAbsent(entry.label(), Labels.of(entry.code())));
        Map<String, List<String>> byCode = labels.stream()
                .sorted()
                .collect(Collectors.groupingBy(label -> codes.getOrDefault(label, LabelledCode.codeNamed(label))));
        return LabelOrder.sorted(byCode.keySet()).stream()
                .flatMap(code -> requireNonNull(byCode.get(code)).stream())
                .toList();
    }

    /** Whether codes fix the order of these labels: each label has a code, or is itself a number. */
    public boolean ordersAll(String column, List<String> labels) {
        Set<String> known = of(column).stream().map(LabelledCode::label).collect(Collectors.toSet());
        return labels.stream()
                .allMatch(label ->
                        known.contains(label) || NumberStyle.POINT.parse(LabelledCode.codeNamed(label)) != null);
    }

    /** Whether the codes leave the order of some labels open, as words do. */
    public boolean hasWordsForCodes(String column) {
        List<String> codes = of(column).stream()
                .map(entry -> Labels.of(entry.code()))
                .distinct()
                .toList();
        return codes.stream().allMatch(code -> NumberStyle.POINT.parse(code) == null)
                && LabelOrder.certainty(codes) == Groups.Order.UNCERTAIN;
    }

    /** The labels that a user may mean by a name, which is a label or a code. */
    public Stream<String> labelsNamed(String column, String name) {
        // The entries of categories have their ranks for codes, so a code of the user's comes before those.
        List<LabelledCode> own = given.of(column).entries();
        boolean isGiven = own.stream()
                .anyMatch(entry ->
                        Labels.of(entry.code()).equals(name) && entry.names().contains(name));
        return Stream.concat(
                        (isGiven ? own : of(column))
                                .stream()
                                        .filter(entry -> entry.names().contains(name))
                                        .map(LabelledCode::label),
                        Stream.of(name))
                .distinct();
    }

    /** The label of each code of a value column that is a number, ascending. */
    public NavigableMap<Double, String> levels(String column) {
        NavigableMap<Double, String> levels = new TreeMap<>();
        for (LabelledCode entry : of(column)) {
            BigDecimal number = NumberStyle.POINT.parse(Labels.of(entry.code()));
            if (IntervalLabel.isOffScale(entry.label())) {
                levels.putIfAbsent(
                        LevelScale.representative(IntervalLabel.parse(entry.label(), NumberStyle.POINT)
                                .orElseThrow()
                                .interval()),
                        entry.label());
            } else if (number != null) {
                levels.putIfAbsent(number.doubleValue(), entry.label());
            }
        }
        return levels;
    }
}
