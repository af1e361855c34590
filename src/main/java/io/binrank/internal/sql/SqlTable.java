package io.binrank.internal.sql;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.internal.aggregate.AggregationResult;
import io.binrank.internal.aggregate.InputContext;
import io.binrank.internal.aggregate.PartialAggregate;
import io.binrank.internal.aggregate.level.LevelAggregation;
import io.binrank.internal.aggregate.level.LevelCounts;
import io.binrank.internal.aggregate.row.RowAggregator;
import io.binrank.internal.aggregate.spec.Binning;
import io.binrank.internal.aggregate.spec.Selection;
import io.binrank.internal.aggregate.state.ShardReader;
import io.binrank.internal.aggregate.state.ShardWriter;
import io.binrank.internal.cli.flags.FlagValues;
import io.binrank.internal.source.RowLocations;
import io.binrank.internal.source.cell.NumberStyle;
import io.binrank.internal.table.StratifiedTable;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The mergeable count table of one SQL group. It is public because Spark's encoder demands that. */
@Internal
public final class SqlTable implements Serializable {
    /** An executor holds up to 128 of these tables in each task, and shuffles each as one value. */
    static final int MOST_LEVELS = 10_000;

    private static final int MOST_CELLS = 100_000;
    private static final long serialVersionUID = 1L;

    private final Set<Object> values = new HashSet<>();
    private String test = "wilcoxon";
    private String levels = "";
    private transient PartialAggregate<LevelCounts> counts = new PartialAggregate<>(new LevelCounts());
    private transient @Nullable RowAggregator<LevelCounts> aggregator;

    SqlTable() {}

    /** Counts a row. The test and the levels are the same in every row. */
    void add(@Nullable Object group, @Nullable Object value, @Nullable String count, String ofTest, String ofLevels) {
        if (aggregator == null) {
            test = ofTest;
            levels = ofLevels;
            aggregator = new RowAggregator<>(aggregation(), NumberStyle.PRESUMED_POINT, counts);
        }
        aggregator.row(new Object[] {group, value, count}, 1, RowLocations.UNKNOWN);
        if (value != null) {
            values.add(value);
        }
        checkSize();
    }

    void add(SqlTable other) {
        if (other.counts.size() > 0) {
            test = other.test;
            levels = other.levels;
        }
        counts.merge(other.counts);
        values.addAll(other.values);
        checkSize();
    }

    String test() {
        return test;
    }

    AggregationResult<StratifiedTable> finish(String function) {
        return aggregation().finish(List.of(counts), new InputContext(location -> "In " + function, note -> {}));
    }

    private LevelAggregation aggregation() {
        Binning binning =
                levels.isEmpty() ? new Binning.Distinct() : new Binning.Named(FlagValues.split(List.of(levels)));
        return new LevelAggregation(Selection.of("group", "value", "count", binning));
    }

    private void checkSize() {
        if (values.size() > MOST_LEVELS || counts.size() > MOST_CELLS) {
            throw InputException.of(
                    "A SQL group is past the limit of %,d levels or %,d filled cells. Bin the values with CASE or width_bucket, or use Binrank.run.",
                    MOST_LEVELS, MOST_CELLS);
        }
    }

    private void writeObject(ObjectOutputStream out) throws IOException {
        out.defaultWriteObject();
        out.writeObject(ShardWriter.encode(counts));
    }

    private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException {
        in.defaultReadObject();
        counts = ShardReader.mergeInto(new PartialAggregate<>(new LevelCounts()), (byte[]) in.readObject());
    }
}
