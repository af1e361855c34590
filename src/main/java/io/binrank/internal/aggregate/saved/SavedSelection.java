package io.binrank.internal.aggregate.saved;

import io.binrank.InputException;
import io.binrank.internal.Message;
import io.binrank.internal.aggregate.spec.RowGrouping;
import io.binrank.internal.aggregate.spec.RowRules;
import io.binrank.internal.aggregate.spec.Selection;
import io.binrank.internal.aggregate.spec.SurveyDesign;
import io.binrank.internal.aggregate.spec.ValueColumns;
import io.binrank.internal.source.cell.Labels;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;

/** The columns that a run takes from saved counts. */
final class SavedSelection {
    private SavedSelection() {}

    /** The user's selection, with the saved columns in place of any that it does not name. */
    static Selection of(List<SavedFolder> folders, Selection asked) {
        Manifest first = folders.get(0).manifest();
        List<String> values = asked.values().isEmpty()
                ? first.values().stream().map(Manifest.Value::name).toList()
                : asked.values();
        boolean named = !asked.groupColumns().isEmpty()
                || !asked.by().isEmpty()
                || !asked.strata().isEmpty();
        String event = asked.hasEvents() ? asked.grouping().event() : first.event();
        for (SavedFolder folder : folders) {
            Manifest other = folder.manifest();
            if (other.event() != null
                    ? !other.event().equalsIgnoreCase(event)
                    : event != null && !(asked.hasEvents() && folder.header().has(event))) {
                throw InputException.of(
                        "%s was counted %s, so it cannot be read with %s. Count all folders with the same {event}.",
                        folder.name(),
                        other.event() == null ? "without events" : "with the events of " + Labels.quote(other.event()),
                        event == null ? "counts that have none" : "those of " + Labels.quote(event));
            }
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
        RowGrouping grouping = new RowGrouping(
                asked.groupColumns().isEmpty()
                        ? first.group()
                        : asked.grouping().group(),
                asked.grouping().groups(),
                named ? asked.by() : first.by(),
                named
                        ? asked.strata()
                        : first.strata().stream()
                                .filter(column -> !column.equalsIgnoreCase(event))
                                .toList(),
                asked.grouping().use(),
                event,
                asked.grouping().covariates());
        return withColumns(asked, grouping, values, SavedClusters.designOf(folders, asked.design()));
    }

    /** The selection with other columns. It has no count column, since each saved cell comes with its count. */
    static Selection withColumns(Selection asked, RowGrouping grouping, List<String> values, SurveyDesign design) {
        return new Selection(
                grouping,
                asked.valueColumns() instanceof ValueColumns.Separate
                        ? new ValueColumns.Separate(values)
                        : asked.valueColumns(),
                asked.binning(),
                new RowRules(
                        null,
                        asked.rules().missing(),
                        asked.rules().onBad(),
                        design,
                        asked.rules().labels()));
    }

    /** Notes the saved columns that a selection leaves out, and so adds up over. */
    static void noteSummed(SavedFolder folder, Selection selection, Consumer<Message> notes) {
        Set<String> summed = new LinkedHashSet<>(folder.columns());
        Arrays.stream(folder.labelPositions(selection))
                .mapToObj(folder.columns()::get)
                .forEach(summed::remove);
        summed.removeAll(folder.partitions().keySet());
        if (!summed.isEmpty()) {
            notes.accept(Message.notice(
                    "layout-saved-counts-summed", "The saved counts are added up over %s.", Labels.quoteAll(summed)));
        }
    }
}
