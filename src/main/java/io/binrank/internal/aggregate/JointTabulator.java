package io.binrank.internal.aggregate;

import static java.util.Objects.requireNonNull;

import io.binrank.internal.table.JointCells;
import io.binrank.internal.table.JointCounts;
import io.binrank.internal.table.ResponseCounts;
import io.binrank.internal.table.StratifiedTable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Gathers the joint cells of a tally, and the interval labels among their values. */
final class JointTabulator {
    private final Selection selection;
    private final Map<String, List<Entry>> cells = new HashMap<>();
    private final List<Key> labels = new ArrayList<>();

    JointTabulator(Selection selection) {
        this.selection = selection;
    }

    void add(Entry entry) {
        if (entry.key().kind() == Key.Kind.LABEL) {
            labels.add(entry.key());
        } else {
            cells.computeIfAbsent(entry.key().by(), by -> new ArrayList<>()).add(entry);
        }
    }

    /** The cells of one analysis, in an order that does not depend on how they came. */
    JointCells cellsOf(StratifiedTable outline) {
        Map<String, Integer> positions = outline.groups().byName();
        JointCells sorted = new JointCells();
        Stream.ofNullable(cells.remove(String.join(Key.SEPARATOR, outline.by().values())))
                .flatMap(List::stream)
                .sorted(Comparator.comparing((Entry entry) -> entry.key().group())
                        .thenComparing(entry -> entry.key().label()))
                .forEach(entry -> sorted.add(
                        requireNonNull(positions.get(entry.key().group())),
                        Joint.unpacked(entry.key().label()),
                        (long) entry.amount()));
        return sorted;
    }

    /** One analysis, once no number in it is found to lie inside a label. */
    ResponseCounts responses(StratifiedTable outline, JointCounts counts, Binning binning) {
        List<String> names = selection.values();
        List<Scale> scales = IntStream.range(0, names.size())
                .mapToObj(j -> new Scale(
                        names.get(j),
                        labels.stream().filter(key -> key.series() == j).toList()))
                .toList();
        if (!labels.isEmpty()) {
            counts.sum(
                    0,
                    (group, values, count, sums) -> IntStream.range(0, scales.size())
                            .forEach(j -> scales.get(j).checkUnlessLabel(values[j])));
        }
        List<String> levels = binning.levels();
        return new ResponseCounts(
                outline.by(),
                outline.groups(),
                outline.groupTotals(),
                outline.rowsWithoutValue(),
                names,
                counts,
                !requireNonNull(selection.joint()).events().isEmpty(),
                (response, number) -> levels.isEmpty() ? scales.get(response).name(number) : levels.get((int) number));
    }
}
