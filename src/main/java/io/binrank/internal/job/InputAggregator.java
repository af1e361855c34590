package io.binrank.internal.job;

import io.binrank.InputException;
import io.binrank.internal.Limits;
import io.binrank.internal.Message;
import io.binrank.internal.aggregate.Aggregation;
import io.binrank.internal.aggregate.AggregationResult;
import io.binrank.internal.aggregate.Categories;
import io.binrank.internal.aggregate.Codebook;
import io.binrank.internal.aggregate.InputContext;
import io.binrank.internal.aggregate.PartialAggregate;
import io.binrank.internal.aggregate.merged.MergedState;
import io.binrank.internal.aggregate.spec.OnePer;
import io.binrank.internal.aggregate.spec.Selection;
import io.binrank.internal.aggregate.state.MergeableState;
import io.binrank.internal.aggregate.survey.KnownSurveys;
import io.binrank.internal.aggregate.totals.LabelCensus;
import io.binrank.internal.aggregate.totals.MarkedCounts;
import io.binrank.internal.aggregate.totals.TotalRows;
import io.binrank.internal.aggregate.wide.WideTable;
import io.binrank.internal.job.sample.SampleChecks;
import io.binrank.internal.job.sample.Sampler;
import io.binrank.internal.permutation.work.ThreadWorkers;
import io.binrank.internal.source.InputSplit;
import io.binrank.internal.source.RowLocations;
import io.binrank.internal.source.ScanPlan;
import io.binrank.internal.source.ScanRequest;
import io.binrank.internal.source.SourceTable;
import io.binrank.internal.source.join.JoinSplit;
import io.binrank.internal.source.listing.FileListing;
import io.binrank.internal.spark.FrameScan;
import io.binrank.internal.spark.OnePerScan;
import io.binrank.internal.spark.Records;
import io.binrank.internal.spark.ShardedState;
import io.binrank.internal.spark.SparkErrors;
import io.binrank.internal.spark.SparkRunner;
import io.binrank.internal.spark.SplitScan;
import io.binrank.internal.table.StratifiedTable;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** Runs an {@link Aggregation} over a source: on this JVM's threads if no master is given and the state fits, and otherwise on Spark. */
final class InputAggregator {
    private final Source source;
    private final Selection selection;
    private final ExecutionContext execution;
    private final Supplier<OpenedInput> joinedBySpark;
    private OpenedInput input;
    private final Codebook codebook;
    private final Set<Message> noted = new HashSet<>();
    private final List<Message> warnings = new ArrayList<>();

    /** Opens the listed files of a source, or the source itself if it has none. */
    InputAggregator(Source source, FileListing listing, Aggregation<?, ?> aggregation, ExecutionContext execution) {
        this.source = source;
        selection = aggregation.selection();
        this.execution = execution;
        int read = execution.inputsRead().size();
        joinedBySpark = () -> {
            execution.inputsRead().subList(read, execution.inputsRead().size()).clear();
            return OpenedInput.open(source, listing, aggregation, /* joinInMemory= */ false, execution);
        };
        input = joiningBySparkIfNeeded(
                () -> OpenedInput.open(source, listing, aggregation, /* joinInMemory= */ true, execution),
                joinedBySpark);
        codebook = Codebook.of(
                        input.labels(),
                        column -> input.files().all().stream().flatMap(table -> table.titleOf(column).stream()),
                        selection,
                        Map.of())
                .with(KnownSurveys.variablesAmong(input.columns()));
        warnings.addAll(codebook.warnings(selection));
        Categories.warnings(input.labels(), selection).forEach(warnings::add);
        warnings.addAll(input.warnings());
        warnings.addAll(CategoriesInSql.check(source, input));
        warnings.addAll(NonDetectCodes.warnings(source, selection, input));
        warnings.addAll(KnownSurveys.warnings(codebook.designVariables(), selection, "For a design-based test, add"));
        List<String> columns = new ArrayList<>(aggregation.layout().names());
        columns.addAll(ColumnsInUse.of(source, aggregation.layout()).all());
        input.frames().forEach(frame -> columns.addAll(frame.header().names()));
        selection
                .rules()
                .missing()
                .ofOtherColumns(columns)
                .forEach(entry -> warnings.add(Message.notice(
                        "missing-code-unknown-column",
                        "{missing} has %s, which names none of the columns in use. It matches only cells that hold that very text.",
                        Message.quoteName(entry))));
    }

    /** The names of all columns, in any part of the input. */
    List<String> columns() {
        return input.columns();
    }

    /** Has a sample of the input checked, once the scan has given this result. A query's views may hold other rows than it does. */
    void checkSample(AggregationResult<?> result) {
        Sampler sampler = new Sampler(
                source.origin() instanceof Source.Query
                        ? List.of()
                        : input.files().all(),
                input.frames(),
                selection.rules().filterCells(source.options().decimalOrPoint(), execution.timeZone()),
                execution.hadoop());
        execution.warnOfSample(() -> SampleChecks.warnings(sampler, source, result));
    }

    /** Wraps an aggregation so that it skips rows of totals. Only rows with a count can be totals, and finding them takes one or two more scans. */
    <S extends MergeableState<S>, R> Aggregation<S, R> withoutTotals(Aggregation<S, R> aggregation) {
        if (selection.rules().count() == null) {
            return aggregation;
        }
        LabelCensus census = new LabelCensus(
                selection, input.textColumnsBut(selection.layout().names()));
        List<String> marked = run(census, Long.MAX_VALUE, onDriver(census));
        if (marked.isEmpty()) {
            return aggregation;
        }
        MarkedCounts counts = new MarkedCounts(selection, marked);
        TotalRows totals = run(counts, Long.MAX_VALUE, onDriver(counts));
        warnings.addAll(totals.warnings());
        return totals.removedFrom(aggregation);
    }

    static <S extends MergeableState<S>, R> BiFunction<MergedState<S>, InputContext, R> onDriver(
            Aggregation<S, R> aggregation) {
        return (state, context) -> {
            if (state.size() > Limits.FILLED_CELLS) {
                throw AggregationResult.tooManyCells();
            }
            return aggregation.finish(state.collect(), context);
        };
    }

    /** Scans the input and finishes the merged state. If a scan on threads passes {@code mostCellsOnThreads}, it is run again on Spark. */
    <S extends MergeableState<S>, R> R run(
            Aggregation<S, ?> aggregation,
            long mostCellsOnThreads,
            BiFunction<MergedState<S>, InputContext, R> finish) {
        Supplier<R> scan = () -> {
            ScanRequest request = input.request(aggregation, execution.timeZone());
            boolean onThreads = !execution.hasMaster() && input.frames().isEmpty();
            return explainingFailures(() -> (onThreads
                            ? onThreads(aggregation, request, mostCellsOnThreads, finish)
                            : Optional.<R>empty())
                    .orElseGet(() -> onSpark(aggregation, request, finish)));
        };
        return joiningBySparkIfNeeded(scan, () -> {
            input = joinedBySpark.get();
            return scan.get();
        });
    }

    /** Runs a step, or else another if the first meets a join that cannot be done in memory. */
    private static <T> T joiningBySparkIfNeeded(Supplier<T> step, Supplier<T> bySpark) {
        try {
            return step.get();
        } catch (InputException e) {
            if (!e.unworded().equals(JoinSplit.NEEDS_SPARK)) {
                throw e;
            }
            return bySpark.get();
        }
    }

    /** Scans on this JVM's threads. The result is empty if the state outgrows the JVM, so that Spark, which can spill to disk, takes over. */
    private <S extends MergeableState<S>, R> Optional<R> onThreads(
            Aggregation<S, ?> aggregation,
            ScanRequest request,
            long mostCells,
            BiFunction<MergedState<S>, InputContext, R> finish) {
        ThreadWorkers threads = execution.readingThreads();
        ScanPlan plan =
                ScanPlan.ofRecords(input.tables(), request, execution.splitBytes(input.tables(), 2 * threads.count()));
        while (true) {
            ThreadScan<S> scan = new ThreadScan<>(aggregation, input.filter(), execution.hadoop(), mostCells);
            Optional<List<InputSplit.Extent>> extents = scan.read(plan, threads);
            if (extents.isEmpty()) {
                return Optional.empty();
            }
            Optional<ScanPlan> again = plan.verify(extents.get());
            if (again.isEmpty()) {
                ScanPlan verified = plan;
                return scan.merged().map(state -> finish.apply(state, contextOf(verified)));
            }
            plan = again.get();
        }
    }

    private <S extends MergeableState<S>, R> R onSpark(
            Aggregation<S, ?> aggregation, ScanRequest request, BiFunction<MergedState<S>, InputContext, R> finish) {
        // Planning with whole files first shows a misnamed column before Spark has started.
        ScanPlan.ofRecords(input.tables(), request, Long.MAX_VALUE);
        SparkRunner runner = execution.spark();
        List<JavaRDD<PartialAggregate<S>>> ofFrames = new ArrayList<>();
        OnePer rule = source.preparation().onePer();
        input.frames()
                .forEach(frame -> ofFrames.add(runner.run(
                        "Counting records",
                        () -> rule == null
                                ? FrameScan.of(frame, aggregation)
                                : OnePerScan.of(frame, rule, aggregation))));
        if (input.skipped() > 0) {
            ofFrames.add(FrameScan.ofMalformed(runner, input.skipped(), aggregation));
        }
        ScanPlan plan = ScanPlan.ofRecords(
                input.tables(),
                request,
                execution.splitBytes(
                        input.tables(), 4 * runner.spark().sparkContext().defaultParallelism()));
        while (true) {
            SplitScan splits = new SplitScan(runner, plan, execution.hadoop());
            List<JavaRDD<PartialAggregate<S>>> parts = new ArrayList<>(ofFrames);
            if (!input.tables().isEmpty()) {
                parts.add(splits.partials(aggregation, input.filter()));
            }
            JavaRDD<PartialAggregate<S>> partials =
                    parts.stream().reduce(JavaRDD::union).orElseThrow();
            try (ShardedState<S> state =
                    runner.run("Counting records", () -> new ShardedState<>(runner, partials, aggregation::newState))) {
                Optional<ScanPlan> again = plan.verify(splits.extents());
                if (again.isEmpty()) {
                    return finish.apply(state, contextOf(plan));
                }
                plan = again.get();
            }
        }
    }

    /** Reads a table that has a column for each level. */
    AggregationResult<StratifiedTable> readWide() {
        return explainingFailures(this::scanWide);
    }

    private AggregationResult<StratifiedTable> scanWide() {
        ScanPlan plan = ScanPlan.ofWholeRows(input.tables(), execution.timeZone());
        List<WideTable> tables = new ArrayList<>();
        plan.readInOrder(execution.hadoop(), task -> {
            SourceTable table = input.tables().get(task.index());
            tables.add(new WideTable(selection, table.header(), table.style()));
            return tables.get(task.index()).behind(input.filter());
        });
        InputContext context = contextOf(plan);
        input.frames().forEach(records -> {
            Dataset<Row> frame = records.rows();
            WideTable table = new WideTable(selection, records.header(), records.style());
            int mostRows = Limits.FILLED_CELLS / 4 / frame.columns().length;
            if (!execution.spark().run("Reading the table", () -> FrameScan.readSmall(frame, mostRows, table))) {
                throw AggregationResult.tooManyCells();
            }
            tables.add(table);
        });
        return WideTable.finish(selection, tables, context);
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

    /** Gives the user the notes of a verified scan, each once, and returns the context for finishing its state. */
    private InputContext contextOf(ScanPlan plan) {
        plan.noteDetected(note -> {
            if (noted.add(note)) {
                execution.notes().accept(note);
            }
        });
        return new InputContext(
                location -> describe(plan, location),
                execution.notes(),
                List.copyOf(warnings),
                side -> false,
                Map.of(),
                codebook);
    }

    private String describe(ScanPlan plan, long location) {
        RowLocations known =
                input.frames().isEmpty() ? plan : input.frames().get(0).locations();
        return known != null
                        && (location != RowLocations.UNKNOWN || input.frames().isEmpty())
                ? known.describe(location)
                : "In " + frameNames();
    }

    private String frameNames() {
        return input.frames().stream().map(Records::name).collect(Collectors.joining(" or "));
    }
}
