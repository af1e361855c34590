package io.binrank.internal.sql;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.internal.aggregate.AggregationResult;
import io.binrank.internal.aggregate.Binning;
import io.binrank.internal.aggregate.Entry;
import io.binrank.internal.aggregate.RowCounter;
import io.binrank.internal.aggregate.Selection;
import io.binrank.internal.aggregate.Tabulator;
import io.binrank.internal.aggregate.Tally;
import io.binrank.internal.cli.FlagValues;
import io.binrank.internal.source.RowLocations;
import io.binrank.internal.source.cell.NumberStyle;
import io.binrank.internal.table.StratifiedTable;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.util.Arrays;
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

    private final Set<String> values = new HashSet<>();
    private String test = "wilcoxon";
    private String levels = "";
    private transient Tally tally = new Tally();
    private transient @Nullable RowCounter counter;

    SqlTable() {}

    /** Counts a row. The test and the levels are the same in every row. */
    void add(@Nullable String group, @Nullable String value, @Nullable String count, String ofTest, String ofLevels) {
        if (counter == null) {
            test = ofTest;
            levels = ofLevels;
            counter = new RowCounter(selection(), NumberStyle.PLAIN, tally);
        }
        counter.row(new Object[] {group, value, count}, 1, RowLocations.UNKNOWN);
        if (value != null) {
            values.add(value);
        }
        checkSize();
    }

    void add(SqlTable other) {
        if (other.tally.size() > 0) {
            test = other.test;
            levels = other.levels;
        }
        other.tally.entries().forEach(tally::add);
        values.addAll(other.values);
        checkSize();
    }

    String test() {
        return test;
    }

    AggregationResult<StratifiedTable> census(String function) {
        Tabulator tabulator = new Tabulator(selection());
        tally.entries().forEach(tabulator::add);
        return tabulator.finish(place -> "In " + function, note -> {});
    }

    private Selection selection() {
        Binning binning =
                levels.isEmpty() ? new Binning.Distinct() : new Binning.Named(FlagValues.split(List.of(levels)));
        return new Selection(
                "group", List.of("value"), "count", List.of(), List.of(), binning, List.of(), List.of(), false, null);
    }

    private void checkSize() {
        if (values.size() > MOST_LEVELS || tally.size() > MOST_CELLS) {
            throw InputException.of(
                    "A SQL group is past the limit of %,d levels or %,d filled cells. Bin the values with CASE or width_bucket, or use Binrank.run.",
                    MOST_LEVELS, MOST_CELLS);
        }
    }

    private void writeObject(ObjectOutputStream out) throws IOException {
        out.defaultWriteObject();
        out.writeObject(tally.entries().toArray(Entry[]::new));
    }

    private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException {
        in.defaultReadObject();
        tally = new Tally();
        Arrays.stream((Entry[]) in.readObject()).forEach(tally::add);
    }
}
