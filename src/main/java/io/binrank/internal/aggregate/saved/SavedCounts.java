package io.binrank.internal.aggregate.saved;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.internal.Limits;
import io.binrank.internal.Message;
import io.binrank.internal.aggregate.AggregationResult;
import io.binrank.internal.aggregate.Binning;
import io.binrank.internal.aggregate.Entry;
import io.binrank.internal.aggregate.Key;
import io.binrank.internal.aggregate.RowCounter;
import io.binrank.internal.aggregate.RowFault;
import io.binrank.internal.aggregate.Selection;
import io.binrank.internal.aggregate.Tabulator;
import io.binrank.internal.aggregate.Tally;
import io.binrank.internal.source.FileListing;
import io.binrank.internal.source.InputFile;
import io.binrank.internal.source.cell.Header;
import io.binrank.internal.source.cell.Labels;
import io.binrank.internal.source.cell.NumberStyle;
import io.binrank.internal.table.StratifiedTable;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.apache.hadoop.conf.Configuration;

/** Folders of saved counts as one input. Their cells pass through the usual input rules, as rows that stand for many records. */
@Internal
public final class SavedCounts {
    private final List<SavedFolder> folders;
    private final Configuration hadoop;

    private SavedCounts(List<SavedFolder> folders, Configuration hadoop) {
        this.folders = folders;
        this.hadoop = hadoop;
    }

    /** The saved counts among listed files, if that is what they are. */
    public static Optional<SavedCounts> of(List<InputFile> files, Configuration hadoop) {
        if (files.stream().noneMatch(FileListing::isManifest)) {
            return Optional.empty();
        }
        files.stream().filter(file -> !FileListing.isManifest(file)).findFirst().ifPresent(file -> {
            throw InputException.of(
                    "%s is not a folder of saved counts, but other inputs are. Save it with count first, so that all can be added up.",
                    file.name());
        });
        List<SavedFolder> folders =
                files.stream().map(file -> SavedFolder.open(file, hadoop)).toList();
        Map<String, SavedFolder> holders = new HashMap<>();
        for (SavedFolder folder : folders) {
            for (String part : folder.manifest().parts()) {
                SavedFolder other = holders.putIfAbsent(part, folder);
                if (other != null) {
                    throw InputException.of(
                            "%s and %s hold the same counts, which would be added twice. Name only one of them.",
                            other.name(), folder.name());
                }
            }
        }
        return Optional.of(new SavedCounts(folders, hadoop));
    }

    /** The fingerprints of all the scans that went into them. */
    public List<String> parts() {
        return folders.stream()
                .flatMap(folder -> folder.manifest().parts().stream())
                .toList();
    }

    /** Whether the groups have an order that the user gave. */
    public boolean isOrdered() {
        return folders.stream().allMatch(folder -> folder.manifest().ordered());
    }

    /** Adds the folders up. What the selection does not name is as it was saved. */
    public AggregationResult<StratifiedTable> census(Selection asked, Consumer<Message> notes) {
        Selection selection = resolved(asked);
        List<String> used = selection.columns().subList(0, selection.firstValue());
        Header saved = new Header(folders.get(0).name(), folders.get(0).columns());
        Set<String> summed = new LinkedHashSet<>(saved.names());
        used.forEach(column -> summed.remove(saved.names().get(saved.indexOf(column))));
        summed.removeAll(folders.get(0).partitions().keySet());
        if (!summed.isEmpty()) {
            notes.accept(Message.of("The saved counts are added up over %s.", Labels.list(summed)));
        }

        Tabulator tabulator = new Tabulator(selection);
        Tally cells = new Tally();
        SortedMap<String, Long> leftOut = new TreeMap<>();
        for (int v = 0; v < selection.values().size(); v++) {
            Binning binning = SavedLevels.of(folders, selection.values().get(v), selection.binning());
            tabulator.binned(v, binning);
            for (SavedFolder folder : folders) {
                count(folder, selection.only(v).with(binning), v, cells, leftOut);
            }
        }
        cells.drain().forEach(tabulator::add);
        account(selection, leftOut, tabulator);
        if (isOrdered()
                && selection.groupColumns().size() == 1
                && saved.indexOf(selection.groupColumns().get(0))
                        == saved.indexOf(folders.get(0).manifest().group())) {
            tabulator.orderGroups(folders.stream()
                    .flatMap(folder -> folder.manifest().groups().stream())
                    .distinct()
                    .filter(group -> !selection.missing().contains(group))
                    .toList());
        }
        return tabulator.finish(place -> "The saved counts", notes);
    }

    private Selection resolved(Selection asked) {
        Manifest first = folders.get(0).manifest();
        List<String> values = asked.values().isEmpty()
                ? first.values().stream().map(Manifest.Value::name).toList()
                : asked.values();
        boolean named = !asked.groupColumns().isEmpty()
                || !asked.by().isEmpty()
                || !asked.strata().isEmpty();
        for (SavedFolder folder : folders) {
            Manifest other = folder.manifest();
            if ((asked.groupColumns().isEmpty() && !other.group().equalsIgnoreCase(first.group()))
                    || (asked.values().isEmpty() && other.values().size() != values.size())
                    || (!named
                            && !(other.by().equals(first.by()) && other.strata().equals(first.strata())))) {
                throw InputException.of(
                        "The saved counts do not add up: %s and %s were counted with different {group}, {value}, {by} or {strata}. Count both the same way, "
                                + "or name the columns that they share.",
                        folders.get(0).name(), folder.name());
            }
        }
        return asked.withColumns(
                asked.groupColumns().isEmpty() ? first.group() : asked.group(),
                values,
                named ? asked.by() : first.by(),
                named ? asked.strata() : first.strata());
    }

    /** Counts the one value column of a selection, as the series with this number. */
    private void count(SavedFolder folder, Selection selection, int series, Tally cells, Map<String, Long> leftOut) {
        Manifest.Value value = folder.value(selection.values().get(0));
        Header header = new Header(folder.name(), folder.columns());
        int[] columns = selection.columns().subList(0, selection.firstValue()).stream()
                .mapToInt(header::indexOf)
                .toArray();
        Tally tally = new Tally();
        RowCounter points = new RowCounter(selection, NumberStyle.POINT, tally);
        RowCounter commas = new RowCounter(selection, NumberStyle.COMMA, tally);
        Set<String> withCommas = Set.copyOf(value.decimalCommaLevels());
        folder.read(hadoop, cell -> {
            if (cell.value().equals(value.name())) {
                Object[] row = new Object[columns.length + 1];
                Arrays.setAll(row, c -> c < columns.length ? cell.labels().get(columns[c]) : cell.level());
                (withCommas.contains(cell.level()) ? commas : points).row(row, cell.count(), 0);
            }
        });
        for (Entry entry : tally.drain()) {
            Key key = entry.key();
            if (key.kind() == Key.Kind.FAULT) {
                throw InputException.of(
                        "%s: %s.", folder.name(), RowFault.values()[key.series()].describe(key.group(), key.label()));
            } else if (key.kind() != Key.Kind.ROWS) {
                cells.add(
                        new Key(key.kind(), series, key.by(), key.stratum(), key.group(), key.number(), key.label()),
                        entry.amount(),
                        0);
            } else if (!key.label().isEmpty()) {
                leftOut.merge(key.label(), (long) entry.amount(), Long::sum);
            }
        }
        if (cells.size() > Limits.FILLED_CELLS) {
            throw Tabulator.tooManyCells();
        }
        int[] by = Arrays.copyOf(columns, selection.by().size());
        if (Arrays.stream(by).allMatch(column -> column < folder.manifest().by().size())) {
            for (Manifest.Gap gap : value.withoutValue()) {
                List<String> labels = Arrays.stream(by).mapToObj(gap.by()::get).toList();
                if (Collections.disjoint(labels, selection.missing())) {
                    cells.add(
                            new Key(Key.Kind.NO_VALUE, series, String.join(Key.SEPARATOR, labels), "", "", 0, ""),
                            (double) gap.rows(),
                            0);
                }
            }
        }
    }

    /** The rows are those of the scans. Records that are left out now can be counted as rows only where each was one. */
    private void account(Selection selection, SortedMap<String, Long> leftOut, Tabulator tabulator) {
        for (SavedFolder folder : folders) {
            tabulator.add(new Entry(Key.rows(""), (double) folder.manifest().rowsUsed(), 0));
            folder.manifest()
                    .rowsExcluded()
                    .forEach((reason, rows) -> tabulator.add(new Entry(Key.rows(reason), (double) rows, 0)));
        }
        boolean rowsAreRecords = selection.values().size() == 1
                && folders.stream()
                        .allMatch(folder -> folder.manifest().rowsUsed()
                                == folder.value(selection.values().get(0)).records());
        leftOut.forEach((reason, records) -> {
            if (rowsAreRecords) {
                tabulator.add(new Entry(Key.rows(""), (double) -records, 0));
                tabulator.add(new Entry(Key.rows(reason), (double) records, 0));
            } else {
                tabulator.warn(Message.of(
                        "%,d saved records are left out (%s). The rows are as they were counted.",
                        records, Message.name(reason)));
            }
        });
    }
}
