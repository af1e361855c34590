package io.binrank.internal.job.sample;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.internal.Lists;
import io.binrank.internal.Message;
import io.binrank.internal.aggregate.AggregationResult;
import io.binrank.internal.aggregate.level.OutlyingCodes;
import io.binrank.internal.aggregate.row.CellParser;
import io.binrank.internal.aggregate.row.FlagSense;
import io.binrank.internal.aggregate.row.Relation;
import io.binrank.internal.aggregate.spec.Binning;
import io.binrank.internal.aggregate.spec.RowLayout;
import io.binrank.internal.aggregate.spec.Selection;
import io.binrank.internal.aggregate.spec.ValueColumns;
import io.binrank.internal.job.Preparation;
import io.binrank.internal.job.Source;
import io.binrank.internal.source.cell.Header;
import io.binrank.internal.source.cell.LabelledCode;
import io.binrank.internal.source.cell.Labels;
import io.binrank.internal.source.cell.Spellings;
import io.binrank.internal.source.filter.RowFilter;
import io.binrank.internal.source.filter.Tokens;
import io.binrank.internal.table.StratifiedTable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Runs the checks of a sample. Rows are read only if a column's name, or what the scan found, gives a reason. */
@Internal
public final class SampleChecks {
    private static final int ROWS = 1 << 14;
    private static final int MOST_VALUES = 20;

    /** If values are missing in an input up to this size, any of its first columns may say why. In a larger one, only those named like flags are read. */
    private static final long SMALL_INPUT = 1 << 24;

    private static final int MOST_UNNAMED_COLUMNS = 100;

    private final Sampler sampler;
    private final Source source;
    private final Selection selection;
    private final AggregationResult<?> result;
    private final Header header;
    private final ColumnNames names;

    private SampleChecks(Sampler sampler, Source source, AggregationResult<?> result) {
        this.sampler = sampler;
        this.source = source;
        this.result = result;
        selection = result.selection();
        header = sampler.header();
        names = new ColumnNames(header);
    }

    /** The warnings on an input whose scan gave this result. */
    public static List<Message> warnings(Sampler sampler, Source source, AggregationResult<?> result) {
        SampleChecks checks = new SampleChecks(sampler, source, result);
        List<Message> warnings =
                new ArrayList<>(unlessUnreadable(() -> RepeatedPersons.warnings(sampler, source, checks.selection)));
        if (!(checks.selection.binning() instanceof Binning.Named)) {
            IntStream.range(0, Math.min(MOST_VALUES, checks.selection.values().size()))
                    .forEach(v -> warnings.addAll(unlessUnreadable(() -> checks.ofValue(v))));
            warnings.addAll(unlessUnreadable(checks::ofEvents));
        }
        return warnings;
    }

    /** An unused column may hold anything, and a file may be gone once it has been counted. */
    private static List<Message> unlessUnreadable(Supplier<List<Message>> check) {
        try {
            return check.get();
        } catch (InputException e) {
            return List.of();
        }
    }

    private List<Message> ofEvents() {
        if (selection.grouping().event() != null
                || selection.values().size() != 1
                || !(selection.valueColumns() instanceof ValueColumns.Separate)
                || !selection.valueColumns().companions().isEmpty()
                || source.where() != null) {
            return List.of();
        }
        String value = selection.values().get(0);
        return UnusedEvents.warning(sampler, value, unused(value, header.names())).stream()
                .toList();
    }

    private List<Message> ofValue(int index) {
        String asked = selection.values().get(index);
        Optional<String> stored = storedFor(asked);
        if (stored.isEmpty()) {
            return List.of();
        }
        String value = stored.get();
        ValueColumns columns = selection.valueColumns();
        List<String> limit = nth(columns.detectionLimits(), index);
        List<String> numbers = Lists.concat(List.of(asked), limit);
        List<String> companion = nth(columns.companions(), index);
        boolean takesFlags =
                !(columns instanceof ValueColumns.Bounds) && companion.stream().noneMatch(this::isDerived);
        List<String> named = takesFlags ? unused(asked, names.of(value, Spellings.NAME_OF_FLAG)) : List.of();
        List<String> flags = takesFlags ? Lists.concat(named, unused(asked, mayExplainBlanks(asked))) : List.of();
        List<String> limits = limit.isEmpty() && !flags.isEmpty() ? names.of(value, Spellings.NAME_OF_LIMIT) : limit;
        List<String> others = Lists.concat(
                flags,
                numbers.stream()
                        .flatMap(number -> unitsOf(number, value).stream())
                        .toList());
        boolean codes = hidesCodes(asked);
        if (others.isEmpty() && !codes) {
            return List.of();
        }
        RowFilter filter = sampler.filter(source.where());
        List<String> apart = apart(filter);
        List<String> read = header.among(Stream.of(List.of(value, selection.group()), apart, companion, others, limits)
                .flatMap(List::stream)
                .toList());
        List<Sampler.Row> rows = others.isEmpty()
                ? sampler.read(read, filter, ROWS / 4, 1)
                : sampler.read(read, filter, ROWS, Sampler.PLACES);
        ValueSample sample = new ValueSample(selection, read, ofSelectedGroups(rows, read));
        List<CellParser.Parsed> values = sample.values(value);
        UnusedFlags check = new UnusedFlags(
                sample,
                value,
                values,
                takenAsMeasured(sample, companion),
                limits.stream()
                        .filter(column -> !limit.isEmpty()
                                || sample.values(column).stream().anyMatch(CellParser.Point.class::isInstance))
                        .toList());
        return Stream.of(
                        flags.stream()
                                .flatMap(
                                        column -> check
                                                .warning(column, named.contains(column), names.speaksOf(column, value))
                                                .stream())
                                .findFirst(),
                        mixedUnits(sample, value, values, numbers, apart),
                        codes ? outlyingCodes(asked, values) : Optional.<Message>empty())
                .flatMap(Optional::stream)
                .toList();
    }

    /** The positions of the rows that no flag in use puts beyond a limit. */
    private int[] takenAsMeasured(ValueSample sample, List<String> companion) {
        FlagSense sense = selection.valueColumns() instanceof ValueColumns.Separate columns && columns.yesIsDetected()
                ? FlagSense.DETECTED
                : FlagSense.UNDETECTED;
        Map<String, Boolean> measured = new HashMap<>(Map.of("", true));
        List<List<String>> inUse =
                header.among(companion).stream().map(sample::texts).toList();
        return IntStream.range(0, sample.rows().size())
                .filter(r -> inUse.stream()
                        .allMatch(cells -> measured.computeIfAbsent(
                                cells.get(r),
                                cell -> Relation.of(cell)
                                        .or(() -> sense.read(cell, true))
                                        .equals(Optional.of(Relation.EQUAL)))))
                .toArray();
    }

    /** The columns whose labels keep rows apart. Those of a filter that only Spark can evaluate may do so too. */
    private List<String> apart(@Nullable RowFilter filter) {
        List<String> filtered =
                filter == null || filter.isWhole() ? List.of() : Tokens.namesIn(Objects.toString(source.where()));
        return header.among(Lists.concat(Lists.concat(selection.by(), selection.strata()), filtered));
    }

    /** A limit's unit counts only in the rows that have no value, unless the values have been converted. */
    private Optional<Message> mixedUnits(
            ValueSample sample,
            String value,
            List<CellParser.Parsed> values,
            List<String> numbers,
            List<String> apart) {
        MixedUnits mixed = new MixedUnits();
        List<List<String>> keys = apart.stream().map(sample::texts).toList();
        for (String number : numbers) {
            boolean limit = !number.equals(numbers.get(0));
            boolean all = limit && unitsOf(numbers.get(0), value).isEmpty();
            unitsOf(number, value).stream()
                    .filter(column -> MixedUnits.areUnits(sample.texts(column)))
                    .findFirst()
                    .ifPresent(column -> {
                        List<String> units = sample.texts(column);
                        String stored = storedFor(number).orElseThrow();
                        mixed.convert(stored, column, limit);
                        List<String> own = sample.texts(sample.columns().contains(stored) ? stored : column);
                        IntStream.range(0, values.size())
                                .filter(r -> (all || values.get(r) instanceof CellParser.Missing == limit)
                                        && !Labels.meansMissing(own.get(r)))
                                .forEach(r -> mixed.add(
                                        keys.stream().map(key -> key.get(r)).toList(), units.get(r)));
                    });
        }
        return mixed.warning(values.stream().noneMatch(CellParser.Range.class::isInstance));
    }

    private static Optional<Message> outlyingCodes(String column, List<CellParser.Parsed> values) {
        SortedMap<Double, Long> records = values.stream()
                .filter(CellParser.Point.class::isInstance)
                .collect(Collectors.groupingBy(
                        point -> ((CellParser.Point) point).number(), TreeMap::new, Collectors.counting()));
        return OutlyingCodes.warning(List.of(column), OutlyingCodes.among(records).stream())
                .map(text -> Message.notice("sample-code-may-mean-missing", "%s", text));
    }

    private List<Sampler.Row> ofSelectedGroups(List<Sampler.Row> rows, List<String> columns) {
        List<String> groups = selection.grouping().groups();
        int position = header.spelling(selection.group()).map(columns::indexOf).orElse(-1);
        return groups.isEmpty() || position < 0
                ? rows
                : rows.stream()
                        .filter(row -> !Collections.disjoint(
                                groups,
                                LabelledCode.namesOf(selection
                                        .rules()
                                        .labels()
                                        .of(selection.group())
                                        .applyToAny(row.cells().get(position)))))
                        .toList();
    }

    private List<String> mayExplainBlanks(String value) {
        boolean blanks = result.analyses().stream()
                .anyMatch(analysis -> analysis.rowsWithoutValue() > 0
                        && (analysis.value().equals(value) || !(analysis instanceof StratifiedTable)));
        return blanks && sampler.bytes() > 0 && sampler.bytes() <= SMALL_INPUT
                ? header.names().stream().limit(MOST_UNNAMED_COLUMNS).toList()
                : List.of();
    }

    /** Whether the tables do not show a column's own numbers, so that {@link OutlyingCodes} has not seen them. */
    private boolean hidesCodes(String value) {
        return sampler.bytes() > 0
                && !isDerived(value)
                && result.codebook().of(value).isEmpty()
                && (!(selection.binning() instanceof Binning.Distinct)
                        || result.analyses().stream()
                                .anyMatch(analysis -> !(analysis instanceof StratifiedTable table)
                                        || table.table().isEmpty()));
    }

    /** The unused columns that may hold the unit of a value or a limit. A limit without any of its own has that of the value. */
    private List<String> unitsOf(String number, String value) {
        return storedFor(number)
                .filter(stored -> stored.equals(value) || !Spellings.NAME_WITH_UNIT.isIn(Spellings.wordsOf(stored)))
                .map(stored -> names.of(stored, Spellings.NAME_OF_UNIT))
                .map(own -> unused(number, own.isEmpty() ? names.of(value, Spellings.NAME_OF_UNIT) : own))
                .orElse(List.of());
    }

    /** The columns among these that have no role, and that go neither into a number nor into any flag. */
    private List<String> unused(String number, List<String> columns) {
        RowLayout layout = selection.design().after(selection.layout());
        List<String> used = header.among(Stream.concat(
                        layout.names().stream(),
                        Lists.concat(List.of(number), selection.valueColumns().companions()).stream()
                                .flatMap(this::sourcesOf))
                .toList());
        return columns.stream().filter(column -> !used.contains(column)).toList();
    }

    /** The column itself or, if it is derived, the stored one that it most likely comes from. */
    private Optional<String> storedFor(String column) {
        return sourcesOf(column)
                .flatMap(name -> header.among(List.of(name)).stream())
                .filter(name -> !isDerived(column) || !names.isFlagOrUnit(name))
                .findFirst();
    }

    private boolean isDerived(String column) {
        return !sourcesOf(column).toList().equals(List.of(column));
    }

    /** The names that a derived column is computed from, at any depth. Any other column is its own source. */
    private Stream<String> sourcesOf(String column) {
        List<String> sources = List.of(column);
        List<Preparation.Derived> derived = source.preparation().derived();
        for (int d = derived.size() - 1; d >= 0; d--) {
            Preparation.Derived own = derived.get(d);
            Header name = new Header("", List.of(own.name()));
            sources = sources.stream()
                    .flatMap(one -> name.has(one) ? Tokens.namesIn(own.sql()).stream() : Stream.of(one))
                    .distinct()
                    .toList();
        }
        return sources.stream();
    }

    private static List<String> nth(List<String> columns, int index) {
        return columns.isEmpty() ? columns : List.of(columns.get(index));
    }
}
