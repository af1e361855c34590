package io.binrank.internal.aggregate.saved;

import io.binrank.internal.aggregate.GroupOrder;
import io.binrank.internal.aggregate.spec.RowLayout;
import io.binrank.internal.aggregate.spec.Selection;
import io.binrank.internal.source.cell.Labels;
import io.binrank.internal.source.cell.MissingCodes;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;

/** The order of the groups of saved counts. */
final class SavedOrder {
    private SavedOrder() {}

    /** The orders that the groups had when they were counted, from the folders whose group column is this run's. */
    static GroupOrder of(List<SavedFolder> folders, Selection selection, Function<String, SavedLabels> labels) {
        List<String> columns = selection.layout().names(RowLayout.Role.GROUP);
        if (columns.size() != 1 || selection.groupColumns().size() != 1) {
            return GroupOrder.NONE;
        }
        String column = columns.get(0);
        List<SavedFolder> same = folders.stream()
                .filter(folder -> folder.header().indexOf(column)
                        == folder.header().indexOf(folder.manifest().group()))
                .toList();
        // An old folder whose labels happen to be sorted does not say that they have an order, but another folder may.
        boolean anyOrder = same.stream()
                .map(SavedFolder::manifest)
                .anyMatch(manifest -> manifest.groupOrders() == null
                        ? manifest.ordered()
                        : !manifest.groupOrders().isEmpty());
        MissingCodes.OfColumn missing = selection.rules().missing().of(column);
        List<GroupOrder.Part> parts = new ArrayList<>();
        for (SavedFolder folder : anyOrder ? same : List.<SavedFolder>of()) {
            Function<String, Object> cells = labels.apply(column).relabelled(folder);
            for (GroupOrder.Part part : Objects.requireNonNullElse(
                    folder.manifest().groupOrders(),
                    List.of(new GroupOrder.Part(folder.manifest().groups(), false)))) {
                parts.add(new GroupOrder.Part(
                        part.groups().stream()
                                .map(cells)
                                .filter(cell -> !missing.hasLabel(cell))
                                .map(Labels::of)
                                .distinct()
                                .toList(),
                        part.stated()));
            }
        }
        return new GroupOrder(parts);
    }
}
