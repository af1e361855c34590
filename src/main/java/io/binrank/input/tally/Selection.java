package io.binrank.input.tally;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.input.cell.Labels;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What to count.
 *
 * @param count the column that says how many records a row stands for, if any
 * @param groups the groups to keep, in order; empty for all
 * @param missing further texts or numbers that mean missing, in any column
 * @param skipBad whether a row that cannot be read is excluded and counted, rather than an error
 */
@Internal
public record Selection(
        String group,
        List<String> values,
        @Nullable String count,
        List<String> by,
        List<String> strata,
        Binning binning,
        List<String> groups,
        List<String> missing,
        boolean skipBad)
        implements Serializable {

    /** Cleans the labels, and checks that no column or group is named twice. */
    public Selection {
        groups = groups.stream().map(Labels::of).toList();
        missing = missing.stream().map(Labels::of).toList();
        if (new HashSet<>(groups).size() < groups.size()) {
            throw InputException.of("--groups names a group twice: %s. List each once.", Labels.list(groups));
        }
        Set<String> seen = new HashSet<>();
        for (String column : columns(group, values, count, by, strata)) {
            if (!seen.add(column.toLowerCase(Locale.ROOT))) {
                throw InputException.of(
                        "The column %s is given twice among --group, --value, --count, --by and --strata. "
                                + "A column can have one role.",
                        Labels.quote(column));
            }
        }
    }

    /** The columns that a row must have, in this order: by, strata, group, values, count. */
    public List<String> columns() {
        return columns(group, values, count, by, strata);
    }

    private static List<String> columns(
            String group, List<String> values, @Nullable String count, List<String> by, List<String> strata) {
        List<String> columns = new ArrayList<>(by);
        columns.addAll(strata);
        columns.add(group);
        columns.addAll(values);
        if (count != null) {
            columns.add(count);
        }
        return columns;
    }

    /** The position of the first value among {@link #columns}. All columns before it hold labels. */
    public int firstValue() {
        return by.size() + strata.size() + 1;
    }

    /** Whether the column at this position holds values. */
    public boolean isValue(int column) {
        return column >= firstValue() && column < firstValue() + values.size();
    }

    /** The same selection, with other levels. */
    public Selection with(Binning other) {
        return new Selection(group, values, count, by, strata, other, groups, missing, skipBad);
    }
}
