package io.binrank.internal.job;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.internal.Limits;
import io.binrank.internal.Message;
import io.binrank.internal.aggregate.AggregationResult;
import io.binrank.internal.aggregate.DriverAggregation;
import io.binrank.internal.aggregate.joint.JointAggregation;
import io.binrank.internal.aggregate.joint.JointState;
import io.binrank.internal.aggregate.level.LevelAggregation;
import io.binrank.internal.aggregate.merged.LevelTables;
import io.binrank.internal.aggregate.model.ModelTables;
import io.binrank.internal.aggregate.model.PatternAggregation;
import io.binrank.internal.aggregate.model.PatternCells;
import io.binrank.internal.aggregate.model.PatternState;
import io.binrank.internal.aggregate.saved.SavedCounts;
import io.binrank.internal.aggregate.saved.SavedPreparation;
import io.binrank.internal.aggregate.spec.Replicates;
import io.binrank.internal.aggregate.spec.RowGrouping;
import io.binrank.internal.aggregate.spec.Selection;
import io.binrank.internal.aggregate.spec.SurveyDesign;
import io.binrank.internal.aggregate.state.MergeableState;
import io.binrank.internal.aggregate.survey.SurveyAggregation;
import io.binrank.internal.aggregate.survey.SurveySample;
import io.binrank.internal.aggregate.totals.HiddenTotals;
import io.binrank.internal.source.cell.Labels;
import io.binrank.internal.source.cell.UserLabels;
import io.binrank.internal.source.listing.FileListing;
import io.binrank.internal.spark.DistributedJoint;
import io.binrank.internal.spark.DistributedPatterns;
import io.binrank.internal.spark.ShardedState;
import io.binrank.internal.table.ResponseCounts;
import io.binrank.internal.table.StratifiedTable;
import io.binrank.internal.table.model.ModelTable;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** Reads a source into the counts that a command needs: from saved counts if that is what it holds, and otherwise by a scan. */
@Internal
public final class CountReader {
    private final Source source;
    private final ExecutionContext execution;
    private final Selection selection;
    private final FileListing listing;

    private CountReader(Source source, Selection asked, ExecutionContext execution) {
        this.source = source;
        this.execution = execution;
        source.preparation().check(asked);
        selection = labelled(asked, source, execution)
                .withDerived(source.preparation().derivedNames());
        listing = list(source, execution);
    }
    /** Runs any aggregation whose state fits on the driver, over a source of records. */
    static <S extends MergeableState<S>, R> R aggregate(
            Source source, DriverAggregation<S, R> aggregation, ExecutionContext execution) {
        return execution.reading(() -> new InputAggregator(source, list(source, execution), aggregation, execution)
                .run(aggregation, Limits.FILLED_CELLS, InputAggregator.onDriver(aggregation)));
    }

    /**
     * Counts each value column, and passes the tables to {@code ofTables}. With a survey design, which saved counts may bring, it passes the
     * sample to {@code ofSample}. The sample is valid only until that function returns.
     */
    public static <R> R read(
            Source source,
            Selection asked,
            ExecutionContext execution,
            Function<AggregationResult<StratifiedTable>, R> ofTables,
            Function<SurveySample, R> ofSample) {
        return execution.reading(() -> new CountReader(source, asked, execution).read(ofTables, ofSample));
    }

    private <R> R read(Function<AggregationResult<StratifiedTable>, R> ofTables, Function<SurveySample, R> ofSample) {
        Optional<SavedCounts> saved = savedCounts();
        SurveyDesign design =
                saved.map(folders -> folders.design(selection.design())).orElse(selection.design());
        design.check();
        if (saved.isPresent()) {
            return design.isDeclared()
                    ? ofSample.apply(saved.get().sample(selection, execution.notes()))
                    : ofTables.apply(saved.get().tables(selection, execution.notes()));
        }
        if ((selection.group().isEmpty() && selection.grouping().use() != RowGrouping.Use.ESTIMATES)
                || selection.values().isEmpty()) {
            throw InputException.of("Name the columns with {group} and {value}, or add {wide} for a table that has a "
                    + "row for each group and a column for each level.");
        }
        if (design.isDeclared()) {
            SurveyAggregation survey = new SurveyAggregation(withReplicatesNamed());
            InputAggregator aggregator = new InputAggregator(source, listing, survey, execution);
            return aggregator.run(aggregator.withoutTotals(survey), Long.MAX_VALUE, (state, context) -> {
                SurveySample sample = new SurveySample(state, survey.selection(), context);
                checkTotals(sample.counts());
                aggregator.checkSample(sample.counts());
                return ofSample.apply(sample);
            });
        }
        LevelAggregation levels = new LevelAggregation(selection);
        InputAggregator aggregator = new InputAggregator(source, listing, levels, execution);
        AggregationResult<StratifiedTable> result = selection.isWide()
                ? aggregator.readWide()
                : aggregator.run(
                        aggregator.withoutTotals(levels),
                        Long.MAX_VALUE,
                        (counts, context) -> LevelTables.finish(counts, selection, context));
        checkTotals(result);
        if (!selection.isWide()) {
            aggregator.checkSample(result);
        }
        return ofTables.apply(result);
    }

    /** The selection with the names of its replicate weights. Patterns need a first look at the input's columns. */
    private Selection withReplicatesNamed() {
        SurveyDesign design = selection.design();
        if (!design.replicates().isDeclared()) {
            return selection;
        }
        SurveyAggregation without = new SurveyAggregation(selection.with(design.with(Replicates.NONE)));
        List<String> columns = new ArrayList<>(source.preparation().derivedNames());
        if (design.replicates().hasPatterns()) {
            int read = execution.inputsRead().size();
            columns.addAll(new InputAggregator(source, listing, without, execution).columns());
            execution.inputsRead().subList(read, execution.inputsRead().size()).clear();
        }
        return selection.with(
                design.with(design.replicates().among(columns, without.layout().names())));
    }

    private static Selection labelled(Selection selection, Source source, ExecutionContext execution) {
        if (source.codebook() == null) {
            return selection;
        }
        UserLabels labels = CodebookFile.read(source.codebook(), execution);
        List<String> used = selection.layout().names();
        if (!used.isEmpty()
                && used.stream()
                        .allMatch(column -> labels.of(column).isEmpty()
                                && labels.title(column).isEmpty())) {
            execution
                    .notes()
                    .accept(Message.notice(
                            "codebook-unused",
                            "{codebook} has no label for any of the columns %s.",
                            Labels.quoteAll(used)));
        }
        return selection.with(labels);
    }

    private static void checkTotals(AggregationResult<StratifiedTable> result) {
        HiddenTotals.checkSummaries(result);
        if (result.selection().isWide() || result.selection().rules().count() != null) {
            HiddenTotals.checkSums(result);
        }
    }

    /** Counts the records by their covariates, and passes the tables to a function. They are valid only until that returns. */
    public static <R> R readPatterns(
            Source source,
            Selection asked,
            ExecutionContext execution,
            Function<AggregationResult<ModelTable>, R> ofTables) {
        return execution.reading(() -> new CountReader(source, asked, execution).readPatterns(ofTables));
    }

    private <R> R readPatterns(Function<AggregationResult<ModelTable>, R> ofTables) {
        Optional<SavedCounts> saved = savedCounts();
        saved.map(folders -> folders.design(selection.design()))
                .orElse(selection.design())
                .check();
        if (saved.isPresent()) {
            return ofTables.apply(saved.get().patterns(selection, execution.notes()));
        }
        if (selection.values().isEmpty()
                || (selection.factors().isEmpty() && selection.groupColumns().isEmpty())) {
            throw InputException.of(
                    "Name the outcome with {value}, and the covariates with {design} for numbers and {factor} for labels.");
        }
        PatternAggregation patterns = new PatternAggregation(withReplicatesNamed());
        InputAggregator aggregator = new InputAggregator(source, listing, patterns, execution);
        return aggregator.run(aggregator.withoutTotals(patterns), PatternCells.MOST_ON_DRIVER, (state, context) -> {
            AggregationResult<ModelTable> result = state instanceof ShardedState<PatternState> sharded
                    ? DistributedPatterns.finish(sharded, patterns.selection(), context)
                    : new ModelTables(state, patterns.selection(), context).onDriver();
            aggregator.checkSample(result);
            return ofTables.apply(result);
        });
    }

    /** Counts the responses of each record together. Past {@link Limits#LEVELS} joint cells, the scan moves to Spark. */
    public static AggregationResult<ResponseCounts> readJoint(
            Source source, Selection asked, ExecutionContext execution) {
        return execution.reading(() -> new CountReader(source, asked, execution).readJoint());
    }

    private AggregationResult<ResponseCounts> readJoint() {
        Optional<SavedCounts> saved = savedCounts();
        if (saved.isPresent()) {
            return saved.get().responses(selection, execution.notes());
        }
        JointAggregation joint = new JointAggregation(selection);
        InputAggregator aggregator = new InputAggregator(source, listing, joint, execution);
        AggregationResult<ResponseCounts> result = aggregator.run(
                aggregator.withoutTotals(joint),
                Limits.LEVELS,
                (state, context) -> state instanceof ShardedState<JointState> sharded
                        ? DistributedJoint.finish(sharded, selection, context)
                        : joint.finish(state.collect(), context));
        HiddenTotals.checkSummaries(result);
        aggregator.checkSample(result);
        return result;
    }

    /** Lists the source's files. A Spark source lists its own, and the inputs of a join are listed one by one when they are opened. */
    private static FileListing list(Source source, ExecutionContext execution) {
        return execution.listFiles(
                source.sparkFormat() != null || source.origin() instanceof Source.Join ? List.of() : source.paths());
    }

    /** The saved counts, if that is what the source holds. The report learns here how the records were prepared, now or when they were saved. */
    private Optional<SavedCounts> savedCounts() {
        Optional<SavedCounts> saved = SavedCounts.of(listing.files(), execution.hadoop());
        if (saved.isPresent() && !listing.tables().isEmpty()) {
            throw InputException.of(
                    "The input mixes saved counts with a table. Save the table's counts too, and name both folders.");
        }
        if (saved.isPresent() && (source.where() != null || selection.isWide())) {
            throw InputException.of(
                    "{where} and {wide} do not apply to saved counts. Drop them; {groups}, {by} and {missing} pick among the counts.");
        }
        if (saved.isPresent()
                && (!source.preparation().equals(Preparation.NONE)
                        || source.options().declaresColumns())) {
            throw InputException.of(
                    "Saved counts hold no records, so {derive}, {one-per}, {date-format} and {optional} do not apply. Give them when the records are counted.");
        }
        if (saved.isPresent() && selection.valueColumns().spansColumns()) {
            throw InputException.of(
                    "Saved counts already hold their intervals, so {qualifier}, {detected}, {detection-limit}, {lower} and {upper} do not apply. Drop them.");
        }
        execution.prepared(saved.map(folders -> SavedPreparation.inWords(folders.manifests()))
                .orElseGet(() -> source.preparation().inWords(selection)));
        return saved;
    }
}
