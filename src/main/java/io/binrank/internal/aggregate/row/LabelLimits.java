package io.binrank.internal.aggregate.row;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.internal.Limits;
import io.binrank.internal.aggregate.RowLabels;
import io.binrank.internal.aggregate.spec.Selection;
import io.binrank.internal.source.cell.Labels;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Checks the numbers of groups and analyses within each task, so that a column of identifiers is refused long before the input has been read. */
@Internal
public final class LabelLimits {
    private final Selection selection;
    private final Set<List<String>> groups = new HashSet<>();
    private final Set<List<String>> analyses = new HashSet<>();

    LabelLimits(Selection selection) {
        this.selection = selection;
    }

    void check(RowLabels labels) {
        groups.add(labels.group());
        analyses.add(labels.by());
        checkGroups(groups.size(), selection);
        checkAnalyses(analyses.size());
    }

    public static void checkGroups(int groups, Selection selection) {
        if (groups > selection.grouping().use().mostGroups) {
            throw InputException.of(
                    "Column %s has more than the limit of %,d groups. Check that it is the right column, or pick some with {groups}.",
                    Labels.quoteAll(selection.groupColumns()),
                    selection.grouping().use().mostGroups);
        }
    }

    public static void checkAnalyses(long analyses) {
        if (analyses > Limits.ANALYSES) {
            throw InputException.of(
                    "{by} gives more than the limit of %,d analyses. Use fewer columns, or split the run with {where}.",
                    Limits.ANALYSES);
        }
    }
}
