package io.binrank.internal.inference.estimate;

import io.binrank.Internal;
import io.binrank.internal.Lists;
import io.binrank.internal.Message;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The estimates of one analysis, in the order of the result, with the warnings on them. */
@Internal
public final class EstimateTable implements Serializable {
    /** No estimates. */
    public static final EstimateTable EMPTY = new EstimateTable(List.of(), List.of());

    private static final long serialVersionUID = 1L;

    /** Fewer rows are searched without an index, so that a run of many small analyses keeps none. */
    private static final int INDEXED_FROM = 100;

    private final List<EstimateRow> rows;
    private final List<Message> warnings;
    private transient volatile @Nullable Map<EstimateRow.Key, List<EstimateRow>> index;

    /** A table of these rows. */
    public EstimateTable(List<EstimateRow> rows, List<Message> warnings) {
        this.rows = rows;
        this.warnings = warnings;
    }

    /** The warnings on the rows. They tell where records lie, so suppression withholds them with the figures. */
    public List<Message> warnings() {
        return warnings;
    }

    /** All rows. */
    public List<EstimateRow> rows() {
        return rows;
    }

    /** A table with further rows at its end. */
    public EstimateTable plus(List<EstimateRow> more) {
        return new EstimateTable(Lists.concat(rows, more), warnings);
    }

    /** A table with each row changed. */
    public EstimateTable map(UnaryOperator<EstimateRow> change) {
        return new EstimateTable(rows.stream().map(change).toList(), warnings);
    }

    /** The rows of one measure. */
    public List<EstimateRow> of(Measure measure) {
        return rows.stream().filter(row -> row.key().measure().equals(measure)).toList();
    }

    /** The rows of one measure and group, or pair of groups, at each threshold, time or percentile. */
    public List<EstimateRow> of(Measure measure, @Nullable String group, @Nullable String versus) {
        EstimateRow.Key wanted = new EstimateRow.Key(measure, group, versus, Double.NaN);
        if (rows.size() < INDEXED_FROM) {
            return rows.stream().filter(row -> subject(row).equals(wanted)).toList();
        }
        Map<EstimateRow.Key, List<EstimateRow>> known = index;
        if (known == null) {
            known = rows.stream().collect(Collectors.groupingBy(EstimateTable::subject));
            index = known;
        }
        return known.getOrDefault(wanted, List.of());
    }

    /** The row of one measure and group, or of all groups, at a threshold or percentile; which is NaN if the measure has none. */
    public Optional<EstimateRow> at(Measure measure, @Nullable String group, double at) {
        return of(measure, group, null).stream()
                .filter(row -> Double.compare(row.key().at(), at) == 0)
                .findFirst();
    }

    /** The estimate in the first of the rows that {@link #of(Measure, String, String)} gives, if there is one. */
    public Estimate first(Measure measure, String group, @Nullable String versus) {
        List<EstimateRow> found = of(measure, group, versus);
        return found.isEmpty() ? Estimate.UNKNOWN : found.get(0).estimate();
    }

    private static EstimateRow.Key subject(EstimateRow row) {
        return new EstimateRow.Key(
                row.key().measure(), row.key().group(), row.key().versus(), Double.NaN);
    }
}
