package io.binrank.internal.aggregate.totals;

import io.binrank.Internal;
import io.binrank.internal.aggregate.spec.RowLayout;
import io.binrank.internal.aggregate.spec.Selection;
import io.binrank.internal.source.cell.LabelledCode;
import io.binrank.internal.source.cell.Labels;
import io.binrank.internal.source.cell.MergedCell;
import io.binrank.internal.source.cell.TotalWords;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Which cells of a layout mark their row as a total. A label that the user has named as a group or a level marks nothing. */
@Internal
public final class TotalMarks {
    /** The reason under which total rows are excluded. */
    public static final String TOTAL_ROW = "total row";

    private static final int MOST_REMEMBERED = 10_000;

    private final Selection selection;
    private final RowLayout layout;
    private final Map<String, Boolean> remembered = new HashMap<>();

    /** Finds the marks in rows of this layout. An instance belongs to one thread. */
    public TotalMarks(Selection selection, RowLayout layout) {
        this.selection = selection;
        this.layout = layout;
    }

    /** The text of a cell if it is a mark, and otherwise an empty one. */
    public String of(int position, @Nullable Object cell) {
        if (!(cell instanceof String || cell instanceof LabelledCode || cell instanceof MergedCell)) {
            return "";
        }
        String text = Labels.of(cell);
        if (remembered.size() > MOST_REMEMBERED) {
            remembered.clear();
        }
        List<String> named = switch (layout.roles().get(position)) {
            case GROUP -> selection.grouping().groups();
            case VALUE -> selection.binning().levels();
            default -> List.of();
        };
        return remembered.computeIfAbsent(text, TotalWords::mayMeanTotal)
                        && named.stream().noneMatch(text::equalsIgnoreCase)
                ? text
                : "";
    }
}
