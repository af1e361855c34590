package io.binrank.internal.job;

import io.binrank.InputException;
import io.binrank.internal.Limits;
import io.binrank.internal.aggregate.AggregationResult;
import io.binrank.internal.aggregate.Joint;
import io.binrank.internal.aggregate.RowCounter;
import io.binrank.internal.aggregate.Selection;
import io.binrank.internal.aggregate.Tabulator;
import io.binrank.internal.aggregate.Tally;
import io.binrank.internal.aggregate.WideTable;
import io.binrank.internal.aggregate.saved.SavedCounts;
import io.binrank.internal.source.InputFile;
import io.binrank.internal.source.InputSplit;
import io.binrank.internal.source.RowLocations;
import io.binrank.internal.source.ScanPlan;
import io.binrank.internal.source.SourceTable;
import io.binrank.internal.source.SplitTask;
import io.binrank.internal.source.cell.Header;
import io.binrank.internal.source.cell.NumberStyle;
import io.binrank.internal.spark.Filter;
import io.binrank.internal.spark.FrameEntries;
import io.binrank.internal.spark.Reduction;
import io.binrank.internal.spark.SparkErrors;
import io.binrank.internal.spark.SparkRunner;
import io.binrank.internal.spark.SplitEntries;
import io.binrank.internal.spark.TextFilter;
import io.binrank.internal.table.StratifiedTable;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.apache.spark.network.util.JavaUtils;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** Reads a source into count tables, by the shortest way that suits it. All ways apply the same rules. */
final class InputAggregator {
    /** Files up to this size are read in less time than Spark takes to start. */
    private static final long SMALL_BYTES = 32L << 20;

    /** The setting that says how large a piece of a file may be, for Spark's own readers too. */
    private static final String PIECE_SETTING = "spark.sql.files.maxPartitionBytes";

    private static final long SMALLEST_PIECE = 4L << 20;

    private final Source source;
    private final Selection selection;
    private final ExecutionContext engine;
    private final OpenedInput inputs;

    private InputAggregator(Source source, List<InputFile> files, Selection selection, ExecutionContext engine) {
        this.source = source;
        this.selection = selection;
        this.engine = engine;
        inputs = OpenedInput.open(source, files, selection.headerDetector(), engine);
    }

    private AggregationResult<StratifiedTable> census() {
        if (source.wide()) {
            return wide();
        }
        boolean small =
                !engine.hasMaster() && source.where() == null && inputs.frames().isEmpty() && bytes() <= SMALL_BYTES;
        return (small ? withoutSpark() : Optional.<AggregationResult<StratifiedTable>>empty())
                .orElseGet(this::withSpark);
    }

    /** Empty if the tally outgrows what is sure to fit, since Spark can spill to disk. */
    private Optional<AggregationResult<StratifiedTable>> withoutSpark() {
        ScanPlan scan = ScanPlan.ofRecords(inputs.sheets(), selection, List.of(), Long.MAX_VALUE);
        Tally tally = new Tally();
        List<InputSplit.Extent> extents = new ArrayList<>();
        for (SplitTask assignment : scan.assignments()) {
            try (SplitTask.Reading reading =
                    assignment.start(engine.hadoop(), new RowCounter(selection, assignment.style(), tally))) {
                for (boolean more = true; more && tally.size() <= Limits.LEVELS; ) {
                    more = reading.readSome();
                }
                extents.add(reading.extent());
            }
            if (tally.size() > Limits.LEVELS) {
                return Optional.empty();
            }
        }
        scan.verify(extents);
        scan.tell(engine.notes());
        Tabulator tabulator = new Tabulator(selection);
        tally.drain().forEach(tabulator::add);
        return Optional.of(tabulator.finish(scan, engine.notes()));
    }

    private AggregationResult<StratifiedTable> withSpark() {
        TextFilter filter = inputs.sheets().isEmpty()
                ? new TextFilter(null, List.of(), List.of())
                : TextFilter.of(source.where(), inputs.sheets().get(0), selection);
        // Planning with whole files first shows a misnamed column before Spark has started.
        ScanPlan.ofRecords(inputs.sheets(), selection, filter.columns(), Long.MAX_VALUE);
        SparkRunner cluster = engine.cluster();
        List<Dataset<Row>> counted = new ArrayList<>();
        inputs.frames()
                .forEach((name, frame) -> counted.add(cluster.run(
                        "Counting records", () -> FrameEntries.of(filtered(frame), name, selection, style()))));
        ScanPlan scan = ScanPlan.ofRecords(inputs.sheets(), selection, filter.columns(), pieceBytes(cluster));
        while (true) {
            List<Dataset<Row>> sources = new ArrayList<>(counted);
            SplitEntries pieces = inputs.sheets().isEmpty() ? null : new SplitEntries(cluster, scan, selection, filter);
            if (pieces != null) {
                sources.add(pieces.entries());
            }
            try (Reduction reduction =
                    cluster.run("Counting records", () -> new Reduction(cluster, sources, selection))) {
                Optional<ScanPlan> again = scan.verify(pieces == null ? List.of() : pieces.extents());
                if (again.isEmpty()) {
                    scan.tell(engine.notes());
                    return reduction.census(new Tabulator(selection), places(scan), engine.notes());
                }
                scan = again.get();
            }
        }
    }

    private AggregationResult<StratifiedTable> wide() {
        if (source.where() != null && !inputs.sheets().isEmpty()) {
            throw InputException.of("{where} does not apply to a wide table in a text file or workbook. "
                    + "Pick rows with {groups} and columns with {levels}.");
        }
        ScanPlan scan = ScanPlan.ofWholeRows(inputs.sheets());
        List<WideTable> tables = new ArrayList<>();
        List<InputSplit.Extent> extents = new ArrayList<>();
        for (SplitTask assignment : scan.assignments()) {
            SourceTable sheet = inputs.sheets().get(assignment.index());
            tables.add(new WideTable(selection, sheet.header(), sheet.style()));
            extents.add(assignment.read(engine.hadoop(), tables.get(assignment.index())));
        }
        scan.verify(extents);
        scan.tell(engine.notes());
        inputs.frames().forEach((name, frame) -> {
            WideTable table = new WideTable(selection, new Header(name, List.of(frame.columns())), style());
            int mostRows = Limits.FILLED_CELLS / 4 / frame.columns().length;
            if (!engine.cluster()
                    .run("Reading the table", () -> FrameEntries.readSmall(filtered(frame), mostRows, table))) {
                throw Tabulator.tooManyCells();
            }
            tables.add(table);
        });
        Tabulator tabulator = new Tabulator(selection);
        Set<String> groups = new LinkedHashSet<>();
        tables.forEach(table -> groups.addAll(table.finish(places(scan), tabulator)));
        tabulator.orderGroups(List.copyOf(groups));
        return tabulator.finish(places(scan), engine.notes());
    }

    /** Reads the input, and turns Spark's complaints about the data into input errors. */
    static AggregationResult<StratifiedTable> read(Source source, Selection selection, ExecutionContext engine) {
        List<InputFile> files = source.sparkFormat() != null ? List.of() : engine.listFiles(source.paths());
        Optional<SavedCounts> saved = SavedCounts.of(files, engine.hadoop());
        if (saved.isPresent()) {
            if (source.where() != null || source.wide()) {
                throw InputException.of(
                        "{where} and {wide} do not apply to saved counts. Drop them; {groups}, {by} and {missing} pick among the counts.");
            }
            Joint joint = selection.joint();
            if (joint != null
                    && (selection.values().size() > 1 || !joint.events().isEmpty())) {
                throw InputException.of(
                        "Saved counts hold each value column apart, so they cannot show what one record's responses or events were. Read the records.");
            }
            return saved.get().census(selection, engine.notes());
        }
        if (selection.joint() == null
                && (selection.group().isEmpty() || selection.values().isEmpty())) {
            throw InputException.of("Name the columns with {group} and {value}, or add {wide} for a table that has a "
                    + "row for each group and a column for each level.");
        }
        InputAggregator intake = new InputAggregator(source, files, selection, engine);
        try {
            return intake.census();
        } catch (InputException e) {
            throw e;
        } catch (Exception e) {
            Optional<InputException> error =
                    intake.inputs.frames().isEmpty() ? Optional.empty() : SparkErrors.ofScan(e, intake.frameNames());
            if (error.isPresent()) {
                throw error.get();
            }
            throw e;
        }
    }

    private Dataset<Row> filtered(Dataset<Row> frame) {
        return source.where() == null ? frame : frame.where(Filter.checked(frame, source.where()));
    }

    private RowLocations places(ScanPlan scan) {
        return place -> scan.knows(place) || inputs.frames().isEmpty() ? scan.describe(place) : "In " + frameNames();
    }

    private String frameNames() {
        return String.join(" or ", inputs.frames().keySet());
    }

    private NumberStyle style() {
        return source.options().decimal() != null ? source.options().decimal() : NumberStyle.PLAIN;
    }

    private long pieceBytes(SparkRunner cluster) {
        long most = JavaUtils.byteStringAsBytes(cluster.spark().conf().get(PIECE_SETTING));
        return Math.min(
                most,
                Math.max(
                        SMALLEST_PIECE,
                        bytes() / (4L * cluster.spark().sparkContext().defaultParallelism())));
    }

    private long bytes() {
        return inputs.sheets().stream()
                .mapToLong(sheet -> sheet.file().length())
                .sum();
    }
}
