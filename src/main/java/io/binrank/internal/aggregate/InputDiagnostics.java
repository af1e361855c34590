package io.binrank.internal.aggregate;

import io.binrank.InputException;
import io.binrank.internal.Message;
import io.binrank.internal.source.RowLocations;
import io.binrank.internal.source.cell.Labels;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The entries of a tally that are not cells: the fate of the rows, the faults and the units. */
final class InputDiagnostics {
    private static final int MOST_FAULTS = 10_000;

    private final Selection selection;
    private final SortedMap<String, Long> rows = new TreeMap<>();
    private final List<Entry> faults = new ArrayList<>();
    private final Map<Integer, Set<String>> units = new TreeMap<>();
    private long faultyCells;
    private @Nullable Entry fatal;

    InputDiagnostics(Selection selection) {
        this.selection = selection;
    }

    void add(Entry entry) {
        Key key = entry.key();
        if (key.kind() == Key.Kind.ROWS) {
            rows.merge(key.label(), (long) entry.amount(), Long::sum);
        } else if (key.kind() == Key.Kind.UNIT) {
            units.computeIfAbsent(key.series(), series -> new TreeSet<>()).add(key.label());
        } else if (key.series() == RowFault.FATAL.ordinal()) {
            fatal = fatal == null || entry.place() < fatal.place() ? entry : fatal;
        } else {
            faultyCells += (long) entry.amount();
            faults.add(entry);
            if (faults.size() > 2 * MOST_FAULTS) {
                sortFaults();
                faults.subList(MOST_FAULTS, faults.size()).clear();
            }
        }
    }

    RowAccount account() {
        SortedMap<String, Long> excluded = new TreeMap<>(rows);
        excluded.remove("");
        return new RowAccount(rows.getOrDefault("", 0L), excluded);
    }

    /**
     * Fails on the first fault, or with {@code --on-bad skip} tells of it.
     *
     * @param unvalued the value columns in which nothing could be read
     */
    void check(RowLocations places, Set<String> unvalued, Consumer<Message> notes) {
        sortFaults();
        if (fatal != null
                && (selection.skipBad()
                        || faults.isEmpty()
                        || fatal.place() < faults.get(0).place())) {
            throw InputException.of(
                    "%s: %s.", places.describe(fatal.place()), fatal.key().label());
        }
        if (!faults.isEmpty()) {
            Key first = faults.get(0).key();
            RowFault fault = RowFault.values()[first.series()];
            if (fault == RowFault.WORD && unvalued.contains(first.group())) {
                throw wordLabels(first.group());
            }
            Message text = Message.of(
                    "%s: %s", places.describe(faults.get(0).place()), fault.describe(first.group(), first.label()));
            if (!selection.skipBad()) {
                throw InputException.of("%s. {on-bad=skip} excludes such rows and counts them.", text);
            }
            notes.accept(Message.of("Skipped %,d that could not be read. The first: %s.", faultyCells, text));
        }
        units.forEach((series, found) -> {
            if (found.size() > 1) {
                throw InputException.of(
                        "The labels in column %s have different units: %s. Write them in one unit, or give their "
                                + "order with {levels}.",
                        Labels.quote(selection.values().get(series)), Labels.list(found));
            }
        });
    }

    private InputException wordLabels(String column) {
        return wordLabels(
                "Column " + Labels.quote(column) + " holds",
                faults.stream()
                        .map(Entry::key)
                        .filter(key -> key.series() == RowFault.WORD.ordinal()
                                && key.group().equals(column))
                        .map(Key::label)
                        .distinct()
                        .toList());
    }

    /** The error for words that have no order. The subject is the start of its first sentence. */
    static InputException wordLabels(String subject, List<String> words) {
        String flag = String.join(",", words.stream().limit(12).toList());
        return InputException.of(
                "%s words, which have no order of their own: %s. List them from lowest to highest with {levels}, "
                        + "as in {levels=%s}.",
                subject, Labels.list(words), flag.matches("[\\w,]{1,200}") ? flag : "\"low,medium,high\"");
    }

    private void sortFaults() {
        faults.sort(Comparator.comparingLong(Entry::place)
                .thenComparingDouble(entry -> entry.key().number())
                .thenComparing(entry -> entry.key().label()));
    }
}
