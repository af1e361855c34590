package io.binrank.internal.aggregate.saved;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.internal.Limits;
import io.binrank.internal.Message;
import io.binrank.internal.aggregate.Aggregation;
import io.binrank.internal.aggregate.AggregationResult;
import io.binrank.internal.aggregate.AnalysisKey;
import io.binrank.internal.aggregate.Codebook;
import io.binrank.internal.aggregate.InputContext;
import io.binrank.internal.aggregate.PartialAggregate;
import io.binrank.internal.aggregate.joint.JointAggregation;
import io.binrank.internal.aggregate.level.LevelAggregation;
import io.binrank.internal.aggregate.level.LevelCounts;
import io.binrank.internal.aggregate.model.PatternAggregation;
import io.binrank.internal.aggregate.model.PatternState;
import io.binrank.internal.aggregate.row.InputDiagnostics;
import io.binrank.internal.aggregate.row.RowAggregator;
import io.binrank.internal.aggregate.spec.Binning;
import io.binrank.internal.aggregate.spec.RowLayout;
import io.binrank.internal.aggregate.spec.Selection;
import io.binrank.internal.aggregate.spec.SurveyDesign;
import io.binrank.internal.aggregate.spec.ValueColumns;
import io.binrank.internal.aggregate.state.MergeableState;
import io.binrank.internal.aggregate.state.Tally;
import io.binrank.internal.aggregate.survey.KnownSurveys;
import io.binrank.internal.aggregate.survey.SurveyAggregation;
import io.binrank.internal.aggregate.survey.SurveySample;
import io.binrank.internal.aggregate.survey.SurveyState;
import io.binrank.internal.source.cell.Labels;
import io.binrank.internal.source.cell.NumberStyle;
import io.binrank.internal.source.file.InputFile;
import io.binrank.internal.source.file.Requests;
import io.binrank.internal.source.listing.FileListing;
import io.binrank.internal.table.ResponseCounts;
import io.binrank.internal.table.StratifiedTable;
import io.binrank.internal.table.model.ModelTable;
import io.binrank.table.Cuts;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;

/** Folders of saved counts as one input. Their cells pass through the usual input rules, as rows that stand for many records. */
@Internal
public final class SavedCounts {
    private final List<SavedFolder> folders;
    private final Configuration hadoop;

    private SavedCounts(List<SavedFolder> folders, Configuration hadoop) {
        this.folders = folders;
        this.hadoop = hadoop;
    }

    /** The saved counts among listed files, if that is what they are. */
    public static Optional<SavedCounts> of(List<InputFile> files, Configuration hadoop) {
        if (files.stream().noneMatch(FileListing::isManifest)) {
            return Optional.empty();
        }
        files.stream().filter(file -> !FileListing.isManifest(file)).findFirst().ifPresent(file -> {
            throw InputException.of(
                    "%s is not a folder of saved counts, but other inputs are. Save it with count first, so that all can be added up.",
                    file.name());
        });
        List<SavedFolder> folders = Requests.map(files, file -> SavedFolder.open(file, hadoop));
        Map<String, SavedFolder> holders = new HashMap<>();
        for (SavedFolder folder : folders) {
            for (String part : folder.manifest().parts()) {
                SavedFolder other = holders.putIfAbsent(part, folder);
                if (other != null) {
                    throw InputException.of(
                            "%s and %s hold the same counts, which would be added twice. Name only one of them.",
                            other.name(), folder.name());
                }
            }
        }
        return Optional.of(new SavedCounts(folders, hadoop));
    }

    /** The description of each folder. */
    public List<Manifest> manifests() {
        return folders.stream().map(SavedFolder::manifest).toList();
    }

    /** {@link ValueColumns#mayHoldLimitByMistake} of the columns that any folder was counted from. */
    public boolean mayHoldLimitByMistake(Cuts.Closed side) {
        return Requests.map(folders, folder -> folder.mayHoldLimitByMistake(side, hadoop))
                .contains(true);
    }

    /** Adds the folders up as count tables. Columns that the selection does not name are taken as they were saved. */
    public AggregationResult<StratifiedTable> tables(Selection asked, Consumer<Message> notes) {
        return aggregate(
                SavedSelection.of(folders, asked),
                LevelAggregation::new,
                new LevelCounts(),
                LevelCounts::withoutValue,
                notes,
                List.of());
    }

    /** The saved survey design, with the user's treatment of lonely clusters. It fails if the user asks for another design. */
    public SurveyDesign design(SurveyDesign asked) {
        return SavedClusters.designOf(folders, asked);
    }

    /** Adds up folders that have a survey design. */
    public SurveySample sample(Selection asked, Consumer<Message> notes) {
        SurveyState state = new SurveyState();
        Optional<Message> warning = SavedClusters.enrol(folders, hadoop, state, notes);
        return aggregate(
                SavedSelection.of(folders, asked),
                SurveyAggregation::new,
                state,
                SurveyState::withoutValue,
                notes,
                warning.stream().toList());
    }

    /** Adds the folders up as the patterns of a regression, whose covariates must be among their columns. */
    public AggregationResult<ModelTable> patterns(Selection asked, Consumer<Message> notes) {
        PatternState state = new PatternState();
        Optional<Message> warning =
                hasDesign() ? SavedClusters.enrol(folders, hadoop, state.survey(), notes) : Optional.empty();
        return aggregate(
                SavedSelection.of(folders, asked),
                PatternAggregation::new,
                state,
                own -> own.survey().withoutValue(),
                notes,
                warning.stream().toList());
    }

    private boolean hasDesign() {
        return folders.stream().anyMatch(folder -> folder.manifest().design() != null);
    }

    /** Adds the folders up as records of one response, for proportional hazards. */
    public AggregationResult<ResponseCounts> responses(Selection asked, Consumer<Message> notes) {
        if (hasDesign()) {
            throw InputException.of(
                    "The saved counts have a survey design, which this command does not take. Count the records again without it, if it may be ignored.");
        }
        if (manifests().stream().anyMatch(manifest -> manifest.event() != null)) {
            throw InputException.of(
                    "The saved counts hold times to an event, which compare, describe and regress take. For this command, read the records.");
        }
        if (asked.values().size() > 1
                || asked.isCensored()
                || !(asked.valueColumns() instanceof ValueColumns.Hazards)) {
            throw InputException.of(
                    "Saved counts hold each value column apart, so they cannot show what one record's responses or events were. Read the records.");
        }
        return aggregate(
                SavedSelection.of(folders, asked),
                JointAggregation::new,
                new JointAggregation(asked).newState(),
                state -> state.totals().withoutValue(),
                notes,
                List.of());
    }

    private <S extends MergeableState<S>, R> R aggregate(
            Selection columns,
            Function<Selection, Aggregation<S, R>> aggregationOf,
            S state,
            Function<S, Tally<AnalysisKey, Double>> withoutValue,
            Consumer<Message> notes,
            List<Message> ofDesign) {
        Map<String, Binning> binnings = new LinkedHashMap<>();
        columns.values().forEach(value -> binnings.put(value, SavedLevels.of(folders, value, columns.binning())));
        // Levels that the user named when counting hold as if they were named again.
        List<Binning> used = binnings.values().stream().distinct().toList();
        Selection selection =
                used.size() == 1 && used.get(0) instanceof Binning.Named named ? columns.with(named) : columns;
        Function<String, SavedLabels> labels = selection.layout().names().stream()
                .distinct()
                .collect(Collectors.toMap(
                        column -> column, column -> new SavedLabels(folders, column, selection, hadoop)))::get;
        Codebook codebook = Codebook.of(
                column -> labels.apply(column).stored(),
                column -> manifests().stream()
                        .flatMap(manifest ->
                                Stream.ofNullable(manifest.labelsOf(column).title())),
                selection,
                binnings);
        SavedSelection.noteSummed(folders.get(0), selection, notes);
        Aggregation<S, R> aggregation = aggregationOf.apply(selection);

        InputDiagnostics ofCells = new InputDiagnostics();
        binnings.forEach((value, binning) -> {
            Selection alone = SavedSelection.withColumns(
                            selection, selection.grouping(), List.of(value), selection.design())
                    .with(binning);
            SavedFile.forEach(folders, hasDesign() ? SavedClusters.CELLS : Manifest.COUNTS, hadoop, file -> {
                addCells(file, aggregationOf.apply(alone), labels, new PartialAggregate<>(state, ofCells));
                addRowsWithoutValue(file.folder(), alone, labels, withoutValue.apply(state));
            });
        });
        PartialAggregate<S> total = new PartialAggregate<>(state);
        total.diagnostics().remarks().merge(ofCells.remarks());
        total.diagnostics().onCuts().merge(ofCells.onCuts());
        List<Message> warnings = account(selection, ofCells.account().excluded(), total.diagnostics());
        List<String> variables = folders.stream()
                .flatMap(folder -> Stream.ofNullable(folder.manifest().designVariables()))
                .flatMap(List::stream)
                .distinct()
                .toList();
        warnings.addAll(ofDesign);
        warnings.addAll(SavedPreparation.warnings(manifests()));
        warnings.addAll(codebook.warnings(selection));
        warnings.addAll(KnownSurveys.warnings(variables, selection, "For a design-based test, count again with"));
        return aggregation.finish(
                List.of(total),
                new InputContext(
                        location -> "The saved counts",
                        notes,
                        warnings,
                        this::mayHoldLimitByMistake,
                        binnings,
                        codebook.with(variables).with(SavedOrder.of(folders, selection, labels))));
    }

    /** Adds the cells of an aggregation's one value column. */
    private <S extends MergeableState<S>> void addCells(
            SavedFile file,
            Aggregation<S, ?> aggregation,
            Function<String, SavedLabels> labels,
            PartialAggregate<S> target) {
        SavedFolder folder = file.folder();
        Manifest.Value value = folder.value(aggregation.selection().values().get(0));
        int[] columns = folder.labelPositions(aggregation.selection());
        RowLayout layout = aggregation.selection().layout();
        List<Function<String, Object>> cells = Arrays.stream(layout.labelPositions())
                .mapToObj(c -> labels.apply(layout.names().get(c)).cells(folder))
                .toList();
        Function<String, Object> levels =
                labels.apply(aggregation.selection().values().get(0)).levels(folder);
        RowAggregator<S> points = new RowAggregator<>(aggregation, NumberStyle.POINT, target);
        RowAggregator<S> commas = new RowAggregator<>(aggregation, NumberStyle.COMMA, target);
        Set<String> withCommas = Set.copyOf(value.decimalCommaLevels());
        BiConsumer<SavedFolder.Cell, List<Object>> add = (cell, design) -> {
            if (cell.value().equals(value.name())) {
                List<Object> row = new ArrayList<>();
                for (int c = 0; c < columns.length; c++) {
                    row.add(cells.get(c).apply(cell.labels().get(columns[c])));
                }
                row.add(levels.apply(cell.level()));
                row.addAll(design);
                (withCommas.contains(cell.level()) ? commas : points).addEnrolled(row.toArray(), cell.count(), 0);
            }
        };
        if (folder.manifest().design() == null) {
            file.readCounts(cell -> add.accept(cell, List.of()));
        } else {
            SavedClusters.read(file, add);
        }
        List<InputDiagnostics.Fault> faults = target.diagnostics().sortedFaults();
        if (!faults.isEmpty()) {
            throw InputException.of("%s: %s.", folder.name(), faults.get(0).describe());
        }
        if (target.state().size() > Limits.FILLED_CELLS) {
            throw AggregationResult.tooManyCells();
        }
    }

    /** Adds the saved numbers of rows without a value. They were saved by analysis, so they apply only if every {@code by} column is a saved one. */
    private static void addRowsWithoutValue(
            SavedFolder folder,
            Selection selection,
            Function<String, SavedLabels> labels,
            Tally<AnalysisKey, Double> target) {
        String value = selection.values().get(0);
        int[] by = selection.by().stream().mapToInt(folder.header()::indexOf).toArray();
        if (Arrays.stream(by).allMatch(column -> column < folder.manifest().by().size())) {
            List<Function<String, Object>> relabelled = selection.by().stream()
                    .map(column -> labels.apply(column).relabelled(folder))
                    .toList();
            for (Manifest.RowsWithoutValue saved : folder.value(value).withoutValue()) {
                List<Object> cells = IntStream.range(0, by.length)
                        .mapToObj(c -> relabelled.get(c).apply(saved.by().get(by[c])))
                        .toList();
                if (IntStream.range(0, by.length)
                        .noneMatch(c -> selection
                                .rules()
                                .missing()
                                .of(selection.by().get(c))
                                .hasLabel(cells.get(c)))) {
                    target.add(
                            new AnalysisKey(
                                    value, cells.stream().map(Labels::of).toList()),
                            (double) saved.rows());
                }
            }
        }
    }

    /**
     * Accounts for the rows of the original scans. Records that this run leaves out count as excluded rows if each row was one record;
     * otherwise they give the warnings that this returns.
     */
    private List<Message> account(Selection selection, SortedMap<String, Long> leftOut, InputDiagnostics diagnostics) {
        for (SavedFolder folder : folders) {
            diagnostics.addRows(InputDiagnostics.USED, folder.manifest().rowsUsed());
            folder.manifest().rowsExcluded().forEach(diagnostics::addRows);
        }
        boolean rowsAreRecords = selection.values().size() == 1
                && folders.stream()
                        .allMatch(folder -> folder.manifest().rowsUsed()
                                == folder.value(selection.values().get(0)).records());
        List<Message> warnings = new ArrayList<>();
        leftOut.forEach((reason, records) -> {
            if (rowsAreRecords) {
                diagnostics.addRows(InputDiagnostics.USED, -records);
                diagnostics.addRows(reason, records);
            } else {
                warnings.add(Message.notice(
                        "saved-records-left-out",
                        "%,d saved records are left out (%s). The rows are as they were counted.",
                        records,
                        Message.name(reason)));
            }
        });
        return warnings;
    }
}
