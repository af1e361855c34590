package io.binrank.spark;

import io.binrank.InputException;
import io.binrank.api.Binrank;
import io.binrank.api.CountResult;
import io.binrank.api.CountSpec;
import io.binrank.internal.aggregate.spec.Binning;
import io.binrank.table.CountTable;
import io.binrank.table.Cuts;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;

/**
 * Reduces a DataFrame to one {@link CountTable}: a short form of {@link Binrank#count}, which has more options and also gives warnings.
 * Instances are immutable.
 *
 * <pre>{@code
 * CountTable table = Counts.from(records).group("race").value("lead").cuts(15, 25, 35).collect();
 * }</pre>
 */
public final class Counts {

    private final Dataset<Row> records;
    private final String group;
    private final String value;
    private final @Nullable String count;
    private final Binning binning;

    private Counts(Dataset<Row> records, String group, String value, @Nullable String count, Binning binning) {
        this.records = records;
        this.group = group;
        this.value = value;
        this.count = count;
        this.binning = binning;
    }

    /**
     * Starts from records. Until cuts or levels are given, each distinct number or interval label is a level.
     *
     * @param records they are not read before {@link #collect()}
     */
    public static Counts from(Dataset<Row> records) {
        return new Counts(records, "", "", null, new Binning.Distinct());
    }

    /**
     * Names the column of groups.
     *
     * @param column a column of up to 2,000 different labels, each of up to 1,000 characters
     */
    public Counts group(String column) {
        return new Counts(records, column, value, count, binning);
    }

    /**
     * Names the column of values.
     *
     * @param column a column of numbers, of interval labels such as {@code 5-9}, or of the labels given to {@link #levels}
     */
    public Counts value(String column) {
        return new Counts(records, group, column, count, binning);
    }

    /**
     * Lets each row stand for several records.
     *
     * @param column a column of whole numbers from 0, whose sum is at most 10^15
     */
    public Counts count(String column) {
        return new Counts(records, group, value, column, binning);
    }

    /**
     * Bins the values into intervals that are closed on the left, in place of any earlier cuts or levels.
     *
     * @param points the bounds between the intervals
     * @throws InputException unless there is at least one point, and the points are finite and strictly ascending
     */
    public Counts cuts(double... points) {
        return cuts(Cuts.at(points));
    }

    /**
     * Bins the values, in place of any earlier cuts or levels.
     *
     * @param cuts the bounds between the intervals, and the end at which those are closed
     */
    public Counts cuts(Cuts cuts) {
        return new Counts(records, group, value, count, new Binning.AtCuts(cuts));
    }

    /**
     * Takes the values as ordered labels, in place of any earlier cuts or levels.
     *
     * @param labels all that occur, lowest first
     * @throws InputException if a label is given twice
     */
    public Counts levels(String... labels) {
        return new Counts(records, group, value, count, new Binning.Named(List.of(labels)));
    }

    /**
     * Counts the records and returns their table. Rows without a group or a value are left out.
     *
     * @throws InputException if a column is not named or not there, a cell cannot be read, or there are over 2,000 groups or 200,000 levels
     */
    public CountTable collect() {
        return collect(excluded -> {});
    }

    /**
     * Like {@link #collect()}, and also tells which rows were left out.
     *
     * @param excluded is given the number of rows for each reason, such as "missing value"
     * @throws InputException as {@link #collect()} does
     */
    public CountTable collect(Consumer<Map<String, Long>> excluded) {
        if (group.isEmpty() || value.isEmpty()) {
            throw InputException.of("The columns are not named. Call group(...) and value(...) before collect().");
        }
        CountSpec spec = CountSpec.group(group).value(value).binning(binning);
        CountResult result = Binrank.count(records, count == null ? spec : spec.count(count));
        excluded.accept(result.excludedRows());
        return result.tables().get(0).pooled();
    }
}
