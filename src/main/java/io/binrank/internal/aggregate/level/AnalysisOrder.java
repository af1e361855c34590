package io.binrank.internal.aggregate.level;

import io.binrank.InputException;
import io.binrank.internal.Message;
import io.binrank.internal.aggregate.AnalysisKey;
import io.binrank.internal.aggregate.Codebook;
import io.binrank.internal.aggregate.Dictionary;
import io.binrank.internal.aggregate.GroupOrder;
import io.binrank.internal.aggregate.InputContext;
import io.binrank.internal.aggregate.RowLabels;
import io.binrank.internal.aggregate.spec.Selection;
import io.binrank.internal.source.cell.LabelOrder;
import io.binrank.internal.source.cell.Labels;
import io.binrank.internal.table.Groups;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The order of a run's analyses, strata and groups, with any warnings about their labels. */
final class AnalysisOrder {
    private final Selection selection;
    private final Codebook codebook;
    private final List<Message> warnings;
    private final List<List<String>> groups;
    private final List<String> groupNames;
    private final Groups.Order groupOrder;
    private final int[] groupRanks;
    private final Comparator<List<String>> analysisOrder;
    private final List<List<String>> strata;
    private final int[] stratumRanks;

    AnalysisOrder(
            Selection selection,
            InputContext context,
            List<List<String>> analyses,
            Dictionary<List<String>> strataMet,
            Dictionary<List<String>> groupsMet) {
        this.selection = selection;
        warnings = new ArrayList<>(context.warnings());
        codebook = context.codebook();
        List<String> selected =
                selection.grouping().groups().isEmpty() ? List.of() : selectedLabels(groupsMet.entries());
        GroupOrder listed = selected.isEmpty()
                ? codebook.groupOrder()
                : new GroupOrder(List.of(new GroupOrder.Part(selected, true)));
        boolean coded = selection.groupColumns().stream()
                .anyMatch(column -> !codebook.of(column).isEmpty());
        GroupOrder.Merged given = merged(listed, groupsMet.entries(), coded);
        groups = sortedGroups(groupsMet.entries(), given.groups());
        groupNames = List.copyOf(groups.stream().map(RowLabels::groupName).toList());
        if (!given.settled()) {
            groupOrder = Groups.Order.UNMERGED;
        } else if (listed.isStated()) {
            groupOrder = Groups.Order.PLAIN;
        } else if (coded) {
            boolean open = given.groups().isEmpty()
                    && selection.groupColumns().stream().anyMatch(codebook::hasWordsForCodes);
            groupOrder = open ? Groups.Order.UNCERTAIN : Groups.Order.PLAIN;
        } else {
            groupOrder = given.groups().isEmpty() ? LabelOrder.certainty(groupNames) : certaintyOfFileOrder(groupNames);
        }
        groupRanks = groupsMet.ranks(groups);
        analysisOrder = columnByColumn(selection.by(), analyses);
        strata = strataMet.entries().stream()
                .sorted(columnByColumn(selection.tableStrata(), strataMet.entries()))
                .toList();
        stratumRanks = strataMet.ranks(strata);
    }

    List<Message> warnings() {
        return List.copyOf(warnings);
    }

    /** The order of analyses, by their labels. */
    Comparator<List<String>> ofAnalyses() {
        return analysisOrder;
    }

    /** Finds the margins of an analysis, and renumbers its cells' strata and groups to their positions in those margins. */
    AnalysisMargins arrange(AnalysisKey analysis, Cells cells) {
        int[] ownGroups = IntStream.range(0, cells.size)
                .filter(i -> cells.counts[i] > 0)
                .map(i -> groupRanks[cells.groups[i]])
                .distinct()
                .sorted()
                .toArray();
        int[] ownStrata = strata.size() > 1
                ? Arrays.stream(cells.strata, 0, cells.size)
                        .map(id -> stratumRanks[id])
                        .distinct()
                        .sorted()
                        .toArray()
                : new int[strata.size()];
        long[] totals = new long[ownGroups.length];
        for (int i = 0; i < cells.size; i++) {
            cells.strata[i] = Arrays.binarySearch(ownStrata, stratumRanks[cells.strata[i]]);
            cells.groups[i] = Arrays.binarySearch(ownGroups, groupRanks[cells.groups[i]]);
            if (cells.counts[i] > 0) {
                totals[cells.groups[i]] += cells.counts[i];
            }
        }
        Map<String, String> by = new LinkedHashMap<>();
        for (int c = 0; c < analysis.by().size(); c++) {
            by.put(selection.by().get(c), analysis.by().get(c));
        }
        return new AnalysisMargins(
                by,
                analysis.value(),
                new Groups(pick(groupNames, ownGroups), ownGroups, groupNames, groupOrder),
                pick(groups, ownGroups),
                totals,
                ownStrata.length == 0 && !strata.isEmpty() ? List.of(List.of()) : pick(strata, ownStrata),
                cells.rowsWithoutValue);
    }

    /** The labels of the groups that the user picked. It fails if one of them has no usable row. */
    private List<String> selectedLabels(List<List<String>> met) {
        Set<String> present = met.stream().map(labels -> labels.get(0)).collect(Collectors.toSet());
        Function<String, Stream<String>> labels =
                name -> codebook.labelsNamed(selection.group(), name).filter(present::contains);
        List<String> absent = selection.grouping().groups().stream()
                .filter(name -> labels.apply(name).findAny().isEmpty())
                .toList();
        if (!absent.isEmpty()) {
            throw InputException.of(
                    "{groups} names %s, but no usable row has that in column %s. Check the spelling and the case, or "
                            + "run without {groups} to see the groups.",
                    Labels.quoteAll(absent), Labels.quote(selection.group()));
        }
        return selection.grouping().groups().stream().flatMap(labels).distinct().toList();
    }

    /** Merges the listed orders of the group column's labels into one. The result is empty if none is listed. */
    private GroupOrder.Merged merged(GroupOrder listed, List<List<String>> met, boolean coded) {
        if (listed.parts().isEmpty()) {
            return new GroupOrder.Merged(List.of(), true);
        }
        List<String> natural = codebook.sorted(
                selection.groupColumns().get(0),
                listed.groupsWith(met.stream().map(labels -> labels.get(0)).toList()));
        return listed.merged(
                natural,
                coded
                        ? codebook.ordersAll(selection.groupColumns().get(0), natural)
                        : LabelOrder.certainty(natural) != Groups.Order.UNCERTAIN);
    }

    /** The groups in the given order of the group column's labels, or if that is empty, in their natural order. */
    private List<List<String>> sortedGroups(List<List<String>> met, List<String> given) {
        List<String> columns = selection.groupColumns();
        if (columns.isEmpty()) {
            return met;
        }
        List<String> present = met.stream().map(labels -> labels.get(0)).toList();
        if (columns.size() > 1) {
            return met.stream()
                    .sorted(Comparator.comparing((List<String> labels) -> given.indexOf(labels.get(0)))
                            .thenComparing(columnByColumn(columns, met)))
                    .toList();
        }
        List<String> sorted = given.isEmpty() ? codebook.sorted(columns.get(0), present) : given;
        warnings.addAll(Labels.warningsAbout(columns.get(0), sorted));
        return sorted.stream().map(List::of).toList();
    }

    /** How certain the order of groups in a file is. It counts as intended, unless it is just alphabetical, as in a table that a program pivoted. */
    private static Groups.Order certaintyOfFileOrder(List<String> names) {
        boolean asText = names.equals(names.stream().sorted().toList());
        boolean settled =
                names.equals(LabelOrder.sorted(names)) && LabelOrder.certainty(names) != Groups.Order.UNCERTAIN;
        return asText && !settled ? Groups.Order.UNCERTAIN : Groups.Order.PLAIN;
    }

    /** Compares combinations of labels column by column, each column in its own natural order. */
    private Comparator<List<String>> columnByColumn(List<String> columns, List<List<String>> combinations) {
        int[][] ranks = new int[combinations.size()][columns.size()];
        for (int c = 0; c < columns.size(); c++) {
            int column = c;
            Dictionary<String> labels = new Dictionary<>();
            int[] ids = combinations.stream()
                    .mapToInt(own -> labels.id(own.get(column)))
                    .toArray();
            List<String> sorted = codebook.sorted(columns.get(c), labels.entries());
            warnings.addAll(Labels.warningsAbout(columns.get(c), sorted));
            int[] rankOfId = labels.ranks(sorted);
            for (int i = 0; i < ids.length; i++) {
                ranks[i][c] = rankOfId[ids[i]];
            }
        }
        Map<List<String>, int[]> ranksOf = new HashMap<>();
        IntStream.range(0, ranks.length).forEach(i -> ranksOf.put(combinations.get(i), ranks[i]));
        return Comparator.comparing(ranksOf::get, Arrays::compare);
    }

    private static <T> List<T> pick(List<T> all, int[] positions) {
        return List.copyOf(Arrays.stream(positions).mapToObj(all::get).toList());
    }
}
