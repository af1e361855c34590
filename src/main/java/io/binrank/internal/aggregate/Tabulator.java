package io.binrank.internal.aggregate;

import static java.util.Objects.requireNonNull;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.internal.Limits;
import io.binrank.internal.Message;
import io.binrank.internal.source.RowLocations;
import io.binrank.internal.source.cell.LabelOrder;
import io.binrank.internal.source.cell.Labels;
import io.binrank.internal.source.cell.NumberStyle;
import io.binrank.internal.table.Groups;
import io.binrank.internal.table.JointCounts;
import io.binrank.internal.table.StratifiedTable;
import io.binrank.table.Cuts;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Turns the entries of a tally, which may come in any order, into ordered count tables. It runs on the driver. */
@Internal
public final class Tabulator {
    private final Selection selection;
    private final InputDiagnostics ledger;
    private final Dictionary groups = new Dictionary();
    private final Dictionary strata = new Dictionary();
    private final List<Map<String, Cells>> series = new ArrayList<>();
    private final List<Entry> labelled = new ArrayList<>();
    private final List<Message> warnings = new ArrayList<>();
    private final Map<String, Binning> binnings = new LinkedHashMap<>();
    private final @Nullable JointTabulator joint;
    private List<String> groupOrder;
    private final long[] records;
    private int filled;

    /** An empty tabulator. */
    public Tabulator(Selection selection) {
        this.selection = selection;
        ledger = new InputDiagnostics(selection);
        records = new long[selection.values().size()];
        groupOrder = selection.groups();
        joint = selection.joint() == null ? null : new JointTabulator(selection);
        // Of joint cells, this lays out only an outline: one series, in which each group has one level.
        selection.values().stream()
                .limit(joint == null ? Long.MAX_VALUE : 1)
                .forEach(value -> series.add(new HashMap<>()));
    }

    /** Takes an entry. */
    public void add(Entry entry) {
        Key key = entry.key();
        switch (key.kind()) {
            case NUMBER -> addCell(key, key.number(), entry.amount());
            case LABEL, JOINT -> {
                if (joint == null) {
                    labelled.add(entry);
                } else {
                    joint.add(entry);
                }
            }
            case NO_VALUE -> cells(key).withoutValue += (long) entry.amount();
            case ROWS, FAULT, UNIT -> ledger.add(entry);
        }
        if ((key.isCell() || key.kind() == Key.Kind.JOINT) && ++filled > Limits.FILLED_CELLS) {
            throw tooManyCells();
        }
    }

    /** Orders the groups so, unless the selection has an order of its own. */
    public void orderGroups(List<String> order) {
        groupOrder = groupOrder.isEmpty() ? order : groupOrder;
    }

    /** Adds a warning about the input. */
    public void warn(Message warning) {
        warnings.add(warning);
    }

    /** Says that the cells of a value column come with this binning, and not with the selection's. */
    public void binned(int value, Binning binning) {
        binnings.put(selection.values().get(value), binning);
    }

    /** The error for more cells than the driver may hold. */
    public static InputException tooManyCells() {
        return InputException.of(
                "The count tables are past the limit of %,d filled cells, or %,d cells in all. Use {cuts}, or fewer "
                        + "{by} and {strata} columns.",
                Limits.FILLED_CELLS, Limits.CELLS);
    }

    /** Checks the input rules that need the whole input, and builds the tables. */
    public AggregationResult<StratifiedTable> finish(RowLocations places, Consumer<Message> notes) {
        return finish(places, notes, outline -> requireNonNull(joint).cellsOf(outline));
    }

    /** Like {@link #finish(Places, Consumer)}, with each analysis's joint cells found elsewhere. */
    public AggregationResult<StratifiedTable> finish(
            RowLocations places, Consumer<Message> notes, Function<StratifiedTable, JointCounts> jointCells) {
        ledger.check(places, unvalued(), notes);
        List<Scale> scales =
                IntStream.range(0, series.size()).mapToObj(this::placeLabels).toList();
        List<String> allGroups = orderedGroups();
        Comparator<String> byOrder = order(
                selection.by(),
                series.stream()
                        .flatMap(analyses -> analyses.keySet().stream())
                        .distinct()
                        .toList());
        TableBuilder builder = new TableBuilder(
                allGroups,
                orderOf(allGroups),
                groups.ranks(allGroups),
                strata.ranks(strata.labels().stream()
                        .sorted(order(selection.strata(), strata.labels()))
                        .toList()),
                strata.labels());
        List<StratifiedTable> analyses = new ArrayList<>();
        for (int v = 0; v < series.size(); v++) {
            String value = joint == null ? selection.values().get(v) : String.join(", ", selection.values());
            Map<String, Cells> byLabels = series.get(v);
            if (byLabels.isEmpty() && selection.by().isEmpty()) {
                byLabels.put("", new Cells());
            }
            TableBuilder.Levels levels = joint != null
                    ? TableBuilder.Levels.numbered(List.of("all"))
                    : levels(value, scales.get(v), List.copyOf(byLabels.values()));
            for (String by : byLabels.keySet().stream().sorted(byOrder).toList()) {
                analyses.add(builder.build(named(by), value, Objects.requireNonNull(byLabels.remove(by)), levels));
            }
        }
        return new AggregationResult<>(
                selection,
                ledger.account(),
                analyses,
                List.copyOf(warnings),
                binnings,
                labelled.stream()
                        .map(Entry::key)
                        .filter(key -> key.number() == NumberStyle.COMMA.ordinal())
                        .map(Key::label)
                        .distinct()
                        .sorted()
                        .toList(),
                joint == null
                        ? List.of()
                        : analyses.stream()
                                .map(outline -> joint.responses(
                                        outline,
                                        jointCells.apply(outline),
                                        binnings.getOrDefault(outline.value(), selection.binning())))
                                .toList());
    }

    /** The value columns in which nothing could be read. */
    private Set<String> unvalued() {
        return IntStream.range(0, selection.values().size())
                .filter(v -> series.get(joint == null ? v : 0).values().stream().allMatch(cells -> cells.size == 0)
                        && labelled.stream().noneMatch(entry -> entry.key().series() == v))
                .mapToObj(selection.values()::get)
                .collect(Collectors.toSet());
    }

    private void addCell(Key key, double number, double amount) {
        records[key.series()] = Limits.addRecords(records[key.series()], (long) amount);
        cells(key).add(strata.id(key.stratum()), groups.id(key.group()), number, (long) amount);
        if (groups.labels().size() > Limits.GROUPS) {
            throw InputException.of(
                    "Column %s has more than the limit of %,d groups. Check that it is the right column, or pick some "
                            + "with {groups}.",
                    Labels.list(selection.groupColumns()), Limits.GROUPS);
        }
    }

    private Cells cells(Key key) {
        Map<String, Cells> analyses = series.get(key.series());
        Cells cells = analyses.computeIfAbsent(key.by(), by -> new Cells());
        if ((long) analyses.size() * series.size() > Limits.ANALYSES) {
            throw InputException.of(
                    "{by} gives more than the limit of %,d analyses. Use fewer columns, or split the run with {where}.",
                    Limits.ANALYSES);
        }
        return cells;
    }

    private Scale placeLabels(int value) {
        List<Entry> own =
                labelled.stream().filter(entry -> entry.key().series() == value).toList();
        Scale scale = new Scale(
                selection.values().get(value), own.stream().map(Entry::key).toList());
        if (!own.isEmpty()) {
            for (double number :
                    Cells.distinctNumbers(List.copyOf(series.get(value).values()))) {
                scale.checked(number);
            }
            own.forEach(entry -> addCell(entry.key(), scale.pointOf(entry.key()), entry.amount()));
        }
        return scale;
    }

    private TableBuilder.Levels levels(String value, Scale scale, List<Cells> analyses) {
        Binning binning = binnings.getOrDefault(value, selection.binning());
        if (binning instanceof Binning.Quantiles asked) {
            Cuts cuts = QuantileCuts.of(Cells.pooled(analyses), asked, point -> scale.cutAt(point, asked.closed()));
            binning = new Binning.AtCuts(cuts);
            binnings.put(value, binning);
            for (Cells cells : analyses) {
                for (int i = 0; i < cells.size; i++) {
                    cells.numbers[i] = cuts.levelOf(cells.numbers[i]);
                }
            }
        }
        return binning.levels().isEmpty()
                ? TableBuilder.Levels.distinct(scale, analyses)
                : TableBuilder.Levels.numbered(binning.levels());
    }

    private List<String> orderedGroups() {
        List<String> columns = selection.groupColumns();
        UnaryOperator<String> own = joined -> Key.split(joined, 1).get(0);
        Set<String> present = groups.labels().stream().map(own).collect(Collectors.toSet());
        List<String> absent = selection.groups().stream()
                .filter(group -> !present.contains(group))
                .toList();
        if (!absent.isEmpty()) {
            throw InputException.of(
                    "{groups} names %s, but no usable row has that in column %s. Check the spelling and the case, or "
                            + "run without {groups} to see the groups.",
                    Labels.list(absent), Labels.quote(selection.group()));
        }
        if (columns.size() > 1) {
            return groups.labels().stream()
                    .sorted(Comparator.comparing(own.andThen(groupOrder::indexOf))
                            .thenComparing(order(columns, groups.labels())))
                    .toList();
        }
        List<String> ordered = groupOrder.isEmpty() ? LabelOrder.sorted(groups.labels()) : groupOrder;
        columns.forEach(column -> warnings.addAll(Labels.doubts(column, ordered)));
        return ordered;
    }

    /** A file's own order is the user's, unless it is just what sorting as text gives, as in a table that a program pivoted. */
    private Groups.Order orderOf(List<String> ordered) {
        if (!selection.groups().isEmpty()) {
            return Groups.Order.PLAIN;
        }
        if (groupOrder.isEmpty()) {
            return LabelOrder.of(ordered);
        }
        boolean asText = ordered.equals(ordered.stream().sorted().toList());
        boolean settled =
                ordered.equals(LabelOrder.sorted(ordered)) && LabelOrder.of(ordered) != Groups.Order.UNCERTAIN;
        return asText && !settled ? Groups.Order.UNCERTAIN : Groups.Order.PLAIN;
    }

    /** The order of joined labels: column by column, each in the order of its own labels. */
    private Comparator<String> order(List<String> columns, List<String> joined) {
        List<List<String>> split =
                joined.stream().map(key -> Key.split(key, columns.size())).toList();
        Map<String, int[]> ranks = new HashMap<>();
        joined.forEach(key -> ranks.put(key, new int[columns.size()]));
        for (int c = 0; c < columns.size(); c++) {
            int column = c;
            Dictionary labels = new Dictionary();
            split.forEach(parts -> labels.id(parts.get(column)));
            List<String> sorted = LabelOrder.sorted(labels.labels());
            warnings.addAll(Labels.doubts(columns.get(c), sorted));
            int[] rankOfId = labels.ranks(sorted);
            for (int i = 0; i < joined.size(); i++) {
                Objects.requireNonNull(ranks.get(joined.get(i)))[c] =
                        rankOfId[labels.id(split.get(i).get(c))];
            }
        }
        return Comparator.comparing(ranks::get, Arrays::compare);
    }

    private Map<String, String> named(String by) {
        Map<String, String> named = new LinkedHashMap<>();
        List<String> labels = Key.split(by, selection.by().size());
        for (int c = 0; c < labels.size(); c++) {
            named.put(selection.by().get(c), labels.get(c));
        }
        return named;
    }
}
