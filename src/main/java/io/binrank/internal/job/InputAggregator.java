package io.binrank.internal.job;

import io.binrank.InputException;
import io.binrank.internal.Limits;
import io.binrank.internal.aggregate.Aggregation;
import io.binrank.internal.aggregate.AggregationResult;
import io.binrank.internal.aggregate.DriverAggregation;
import io.binrank.internal.aggregate.InputContext;
import io.binrank.internal.aggregate.JointAggregation;
import io.binrank.internal.aggregate.LevelAggregation;
import io.binrank.internal.aggregate.PartialAggregate;
import io.binrank.internal.aggregate.RowAggregator;
import io.binrank.internal.aggregate.Selection;
import io.binrank.internal.aggregate.WideTable;
import io.binrank.internal.aggregate.saved.SavedCounts;
import io.binrank.internal.aggregate.state.MergeableState;
import io.binrank.internal.source.InputFile;
import io.binrank.internal.source.InputSplit;
import io.binrank.internal.source.RowLocations;
import io.binrank.internal.source.ScanPlan;
import io.binrank.internal.source.SourceTable;
import io.binrank.internal.source.SplitTask;
import io.binrank.internal.source.cell.Header;
import io.binrank.internal.source.cell.NumberStyle;
import io.binrank.internal.spark.DistributedJoint;
import io.binrank.internal.spark.FrameScan;
import io.binrank.internal.spark.LevelTables;
import io.binrank.internal.spark.ShardedState;
import io.binrank.internal.spark.SparkErrors;
import io.binrank.internal.spark.SparkRunner;
import io.binrank.internal.spark.SplitScan;
import io.binrank.internal.spark.TextFilter;
import io.binrank.internal.spark.WhereCondition;
import io.binrank.internal.table.ResponseCounts;
import io.binrank.internal.table.StratifiedTable;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.network.util.JavaUtils;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** Runs an {@link Aggregation} over a source: in this JVM if that is quicker, and otherwise on Spark. */
final class InputAggregator<S extends MergeableState<S>, R> {
    /** Files up to this size are read in less time than Spark takes to start. */
    private static final long SMALL_BYTES = 32L << 20;

    /** The setting that says how large a split of a file may be, for Spark's own readers too. */
    private static final String SPLIT_SETTING = "spark.sql.files.maxPartitionBytes";

    private static final long SMALLEST_SPLIT = 4L << 20;

    private final Source source;
    private final Aggregation<S, R> aggregation;
    private final ExecutionContext execution;
    private final OpenedInput input;

    /** Opens the listed files of a source, or the source itself if it has none. */
    private InputAggregator(
            Source source, List<InputFile> files, Aggregation<S, R> aggregation, ExecutionContext execution) {
        this.source = source;
        this.aggregation = aggregation;
        this.execution = execution;
        input = OpenedInput.open(source, files, aggregation.headerDetector(), execution);
    }

    /** Runs any aggregation whose state fits on the driver, over a source of records. */
    static <S extends MergeableState<S>, R> R aggregate(
            Source source, DriverAggregation<S, R> aggregation, ExecutionContext execution) {
        return new InputAggregator<>(source, listFiles(source, execution), aggregation, execution)
                .run((state, context) -> {
                    if (state.size() > Limits.FILLED_CELLS) {
                        throw AggregationResult.tooManyCells();
                    }
                    return aggregation.finish(state.collect(), context);
                });
    }

    /** Reads each value column into count tables. */
    static AggregationResult<StratifiedTable> read(Source source, Selection selection, ExecutionContext execution) {
        List<InputFile> files = listFiles(source, execution);
        Optional<SavedCounts> saved = savedCounts(source, files, selection, execution);
        if (saved.isPresent()) {
            return saved.get().tables(selection, execution.notes());
        }
        if (selection.group().isEmpty() || selection.values().isEmpty()) {
            throw InputException.of("Name the columns with {group} and {value}, or add {wide} for a table that has a "
                    + "row for each group and a column for each level.");
        }
        var aggregator = new InputAggregator<>(source, files, new LevelAggregation(selection), execution);
        return selection.isWide()
                ? aggregator.explainingFailures(aggregator::readWide)
                : aggregator.run((counts, context) -> LevelTables.finish(counts, selection, context));
    }

    /** Reads the responses of each record together. */
    static AggregationResult<ResponseCounts> readJoint(Source source, Selection selection, ExecutionContext execution) {
        List<InputFile> files = listFiles(source, execution);
        return savedCounts(source, files, selection, execution)
                .map(saved -> saved.responses(selection, execution.notes()))
                .orElseGet(() -> new InputAggregator<>(source, files, new JointAggregation(selection), execution)
                        .run((state, context) -> DistributedJoint.finish(state, selection, context)));
    }

    /**
     * Scans the input.
     *
     * @param finishSharded finishes a state that Spark has merged; one that fits the driver need only be collected
     */
    private R run(BiFunction<ShardedState<S>, InputContext, R> finishSharded) {
        boolean small = !execution.hasMaster()
                && source.where() == null
                && input.frames().isEmpty()
                && bytes() <= SMALL_BYTES;
        return explainingFailures(
                () -> (small ? withoutSpark() : Optional.<R>empty()).orElseGet(() -> withSpark(finishSharded)));
    }

    /** Empty if the state outgrows what is sure to fit, since Spark can spill to disk. */
    private Optional<R> withoutSpark() {
        ScanPlan plan = ScanPlan.ofRecords(input.tables(), aggregation.request(List.of()), Long.MAX_VALUE);
        PartialAggregate<S> all = new PartialAggregate<>(aggregation.newState());
        List<InputSplit.Extent> extents = new ArrayList<>();
        for (SplitTask task : plan.tasks()) {
            try (SplitTask.Reading reading =
                    task.start(execution.hadoop(), new RowAggregator<>(aggregation, task.style(), all))) {
                for (boolean more = true; more && all.size() <= Limits.LEVELS; ) {
                    more = reading.readSome();
                }
                extents.add(reading.extent());
            }
            if (all.size() > Limits.LEVELS) {
                return Optional.empty();
            }
        }
        plan.verify(extents);
        plan.noteDetected(execution.notes());
        return Optional.of(aggregation.finish(List.of(all), new InputContext(plan, execution.notes())));
    }

    private R withSpark(BiFunction<ShardedState<S>, InputContext, R> finishSharded) {
        TextFilter filter = input.tables().isEmpty() || source.where() == null
                ? null
                : TextFilter.of(source.where(), input.tables().get(0), aggregation.selection());
        ScanPlan.Request request = aggregation.request(filter == null ? List.of() : filter.columns());
        // Planning with whole files first shows a misnamed column before Spark has started.
        ScanPlan.ofRecords(input.tables(), request, Long.MAX_VALUE);
        SparkRunner runner = execution.spark();
        List<JavaRDD<PartialAggregate<S>>> ofFrames = new ArrayList<>();
        input.frames()
                .forEach((name, frame) -> ofFrames.add(runner.run(
                        "Counting records", () -> FrameScan.of(filtered(frame), name, aggregation, style()))));
        ScanPlan plan = ScanPlan.ofRecords(input.tables(), request, splitBytes(runner));
        while (true) {
            SplitScan splits = new SplitScan(runner, plan);
            JavaRDD<PartialAggregate<S>> partials = Stream.concat(
                            ofFrames.stream(),
                            input.tables().isEmpty() ? Stream.empty() : Stream.of(splits.partials(aggregation, filter)))
                    .reduce(JavaRDD::union)
                    .orElseThrow();
            try (ShardedState<S> state =
                    runner.run("Counting records", () -> new ShardedState<>(runner, partials, aggregation::newState))) {
                Optional<ScanPlan> again = plan.verify(splits.extents());
                if (again.isEmpty()) {
                    plan.noteDetected(execution.notes());
                    return finishSharded.apply(state, new InputContext(locations(plan), execution.notes()));
                }
                plan = again.get();
            }
        }
    }

    private AggregationResult<StratifiedTable> readWide() {
        if (source.where() != null && !input.tables().isEmpty()) {
            throw InputException.of("{where} does not apply to a wide table in a text file or workbook. "
                    + "Pick rows with {groups} and columns with {levels}.");
        }
        Selection selection = aggregation.selection();
        ScanPlan plan = ScanPlan.ofWholeRows(input.tables());
        List<WideTable> tables = new ArrayList<>();
        List<InputSplit.Extent> extents = new ArrayList<>();
        for (SplitTask task : plan.tasks()) {
            SourceTable table = input.tables().get(task.index());
            tables.add(new WideTable(selection, table.header(), table.style()));
            extents.add(task.read(execution.hadoop(), tables.get(task.index())));
        }
        plan.verify(extents);
        plan.noteDetected(execution.notes());
        input.frames().forEach((name, frame) -> {
            WideTable table = new WideTable(selection, new Header(name, List.of(frame.columns())), style());
            int mostRows = Limits.FILLED_CELLS / 4 / frame.columns().length;
            if (!execution
                    .spark()
                    .run("Reading the table", () -> FrameScan.readSmall(filtered(frame), mostRows, table))) {
                throw AggregationResult.tooManyCells();
            }
            tables.add(table);
        });
        return WideTable.finish(selection, tables, locations(plan), execution.notes());
    }

    /** Turns Spark's complaints about the data into input errors. */
    private <T> T explainingFailures(Supplier<T> scan) {
        try {
            return scan.get();
        } catch (InputException e) {
            throw e;
        } catch (Exception e) {
            Optional<InputException> error =
                    input.frames().isEmpty() ? Optional.empty() : SparkErrors.ofScan(e, frameNames());
            if (error.isPresent()) {
                throw error.get();
            }
            throw e;
        }
    }

    private static List<InputFile> listFiles(Source source, ExecutionContext execution) {
        return source.sparkFormat() != null ? List.of() : execution.listFiles(source.paths());
    }

    private static Optional<SavedCounts> savedCounts(
            Source source, List<InputFile> files, Selection selection, ExecutionContext execution) {
        Optional<SavedCounts> saved = SavedCounts.of(files, execution.hadoop());
        if (saved.isPresent() && (source.where() != null || selection.isWide())) {
            throw InputException.of(
                    "{where} and {wide} do not apply to saved counts. Drop them; {groups}, {by} and {missing} pick among the counts.");
        }
        return saved;
    }

    private Dataset<Row> filtered(Dataset<Row> frame) {
        return source.where() == null ? frame : frame.where(WhereCondition.checked(frame, source.where()));
    }

    private RowLocations locations(ScanPlan plan) {
        return location ->
                plan.contains(location) || input.frames().isEmpty() ? plan.describe(location) : "In " + frameNames();
    }

    private String frameNames() {
        return String.join(" or ", input.frames().keySet());
    }

    private NumberStyle style() {
        return source.options().decimal() != null ? source.options().decimal() : NumberStyle.PRESUMED_POINT;
    }

    private long splitBytes(SparkRunner runner) {
        long most = JavaUtils.byteStringAsBytes(runner.spark().conf().get(SPLIT_SETTING));
        return Math.min(
                most,
                Math.max(
                        SMALLEST_SPLIT,
                        bytes() / (4L * runner.spark().sparkContext().defaultParallelism())));
    }

    private long bytes() {
        return input.tables().stream().mapToLong(table -> table.file().length()).sum();
    }
}
