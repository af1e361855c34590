package io.binrank.internal.aggregate;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.internal.source.HeaderDetector;
import io.binrank.internal.source.cell.Labels;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What to count. Only saved counts can do without the group and the values.
 *
 * @param group empty if no column is named
 * @param count the column that says how many records a row stands for, if any
 * @param groups the groups to keep, in order; empty for all
 * @param missing further texts or numbers that mean missing, in any column
 * @param skipBad whether a row that cannot be read is excluded and counted, rather than an error
 * @param joint null if each value column is an analysis of its own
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
        boolean skipBad,
        @Nullable Joint joint)
        implements Serializable {
    /** Cleans the labels, and checks that no column or group is named twice. */
    public Selection {
        groups = groups.stream().map(Labels::of).toList();
        missing = missing.stream().map(Labels::of).toList();
        if (new HashSet<>(groups).size() < groups.size()) {
            throw InputException.of("{groups} names a group twice: %s. List each once.", Labels.list(groups));
        }
        Set<String> seen = new HashSet<>();
        for (String column : joined(
                by, strata, List.of(group), values, Stream.ofNullable(count).toList())) {
            if (!seen.add(column.toLowerCase(Locale.ROOT))) {
                throw InputException.of(
                        "The column %s is given twice among {group}, {value}, {count}, {by} and {strata}. "
                                + "A column can have one role.",
                        Labels.quote(column));
            }
        }
    }

    /** The columns that a row must have, in this order: by, strata, group, values, limit or events, count. */
    public List<String> columns() {
        List<String> beside = joint == null
                ? List.of()
                : joined(Stream.ofNullable(joint.limit()).toList(), joint.events());
        return joined(
                by,
                strata,
                groupColumns(),
                values,
                beside,
                Stream.ofNullable(count).toList());
    }

    /** Whether the input is a table with a column for each level. */
    public boolean isWide() {
        return WideTable.COUNT.equals(count);
    }

    /** Finds the header of a file that has these columns. */
    public HeaderDetector headerDetector() {
        boolean named = isWide() && binning instanceof Binning.Named;
        return new HeaderDetector(
                named
                        ? HeaderDetector.Layout.WIDE_NAMED_LEVELS
                        : isWide() ? HeaderDetector.Layout.WIDE : HeaderDetector.Layout.RECORDS,
                named ? binning.levels() : columns(),
                values,
                Stream.ofNullable(count).toList());
    }

    /** Whether each record's responses are capped at a limit of its own. */
    public boolean isCapped() {
        return joint != null && joint.limit() != null;
    }

    /** Whether columns of events say which values are censored. */
    public boolean isCensored() {
        return joint != null && !joint.events().isEmpty();
    }

    /** The columns whose labels together name a group: the group's own, the factors, and the design. */
    public List<String> groupColumns() {
        List<String> own = group.isEmpty() ? List.of() : List.of(group);
        return joint == null ? own : joined(own, joint.factors(), joint.design());
    }

    /** The position of the first value among {@link #columns}. All columns before it hold labels. */
    public int firstValue() {
        return by.size() + strata.size() + groupColumns().size();
    }

    /** Whether a reader may put the numbers of the column at this position among the cuts. A censored value must stay as it is. */
    public boolean mayBin(int column) {
        int count = joint == null
                ? values.size()
                : !joint.events().isEmpty() ? 0 : values.size() + (joint.limit() == null ? 0 : 1);
        return column >= firstValue() && column < firstValue() + count;
    }

    /** The same selection, with other levels. */
    public Selection with(Binning other) {
        return new Selection(group, values, count, by, strata, other, groups, missing, skipBad, joint);
    }

    /** The same selection of other columns, without one of counts. */
    public Selection withColumns(
            String otherGroup, List<String> otherValues, List<String> otherBy, List<String> otherStrata) {
        return new Selection(
                otherGroup, otherValues, null, otherBy, otherStrata, binning, groups, missing, skipBad, joint);
    }

    /** The selection of one value column alone, without one of counts. */
    public Selection only(int value) {
        return withColumns(group, List.of(values.get(value)), by, strata);
    }

    @SafeVarargs
    private static List<String> joined(List<String>... parts) {
        List<String> all = new ArrayList<>();
        for (List<String> part : parts) {
            all.addAll(part);
        }
        return all;
    }
}
