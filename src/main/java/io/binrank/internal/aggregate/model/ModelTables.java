package io.binrank.internal.aggregate.model;

import static java.util.Objects.requireNonNull;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.internal.Limits;
import io.binrank.internal.Message;
import io.binrank.internal.aggregate.AggregationResult;
import io.binrank.internal.aggregate.AnalysisKey;
import io.binrank.internal.aggregate.Codebook;
import io.binrank.internal.aggregate.GroupOrder;
import io.binrank.internal.aggregate.InputContext;
import io.binrank.internal.aggregate.IntervalText;
import io.binrank.internal.aggregate.PartialAggregate;
import io.binrank.internal.aggregate.RowLabels;
import io.binrank.internal.aggregate.TableRow;
import io.binrank.internal.aggregate.level.LevelAggregation;
import io.binrank.internal.aggregate.level.LevelCounts;
import io.binrank.internal.aggregate.level.LevelPlacement;
import io.binrank.internal.aggregate.level.LevelScale;
import io.binrank.internal.aggregate.merged.MergedState;
import io.binrank.internal.aggregate.row.FlagSense;
import io.binrank.internal.aggregate.spec.Binning;
import io.binrank.internal.aggregate.spec.Replicates;
import io.binrank.internal.aggregate.spec.RowGrouping;
import io.binrank.internal.aggregate.spec.RowLayout;
import io.binrank.internal.aggregate.spec.Selection;
import io.binrank.internal.aggregate.survey.SurveyStrata;
import io.binrank.internal.source.cell.Labels;
import io.binrank.internal.table.EventStatus;
import io.binrank.internal.table.OrderedCounts;
import io.binrank.internal.table.SortedRun;
import io.binrank.internal.table.StratifiedTable;
import io.binrank.internal.table.model.LocalPatterns;
import io.binrank.internal.table.model.ModelTable;
import io.binrank.internal.table.model.Outcomes;
import io.binrank.internal.table.model.PatternBlock;
import io.binrank.internal.table.model.Patterns;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Turns a merged {@link PatternState} into a table for each analysis. The levels are settled as those of a comparison are, from the records at each value. */
@Internal
public final class ModelTables {
    /** The most different outcomes of a run. */
    private static final int MOST_OUTCOMES = Limits.FILLED_CELLS / 2;

    private final MergedState<PatternState> state;
    private final Selection selection;
    private final PatternState summary;
    private final Map<AnalysisKey, List<Values>> ofAnalyses = new HashMap<>();
    private final Map<Long, PatternCoder.Place> places = new HashMap<>();
    private final List<Outcomes> outcomes = new ArrayList<>();
    private final List<ModelTable.Factor> factors = new ArrayList<>();
    private final List<PatternCoder.Codes> levels = new ArrayList<>();
    private final List<String> surveyStrata;
    private final AggregationResult<StratifiedTable> margins;

    /** The records of a head at each of its values. */
    private record Values(PatternState.Head head, DoubleStream.Builder gathered, SortedRun counts) {}

    /** Passes over the state once, and checks the input. */
    public ModelTables(MergedState<PatternState> state, Selection selection, InputContext context) {
        this.state = state;
        this.selection = selection;
        PartialAggregate<PatternState> all = PartialAggregate.sum(
                state.collectCoarser(
                        PatternState::summary,
                        PatternState::new,
                        () -> InputException.of(
                                "A regression has a limit of %,d different values, which count once in each analysis and stratum. Round them with {derive}, or use {cuts}.",
                                MOST_OUTCOMES)),
                PatternState::new);
        summary = all.state();
        SurveyStrata strata = new SurveyStrata(summary.survey(), selection.design());
        surveyStrata = strata.clusters().keySet().stream().sorted().toList();
        List<Message> warnings = new ArrayList<>(strata.lookalikes());
        selection.factors().forEach(name -> addFactor(name, context.codebook(), warnings));
        warnings.addAll(FlagSense.warningsOnEvents(selection));
        margins = new LevelAggregation(selection.with(new RowGrouping(null, List.of(), selection.by(), List.of())))
                .finish(
                        List.of(new PartialAggregate<>(levelCounts(), all.diagnostics())),
                        context.warning(warnings).with(GroupOrder.NONE),
                        new Placing());
        margins.rows().requireUsed();
        List<String> absent = selection.grouping().groups().stream()
                .filter(name -> context.codebook()
                        .labelsNamed(selection.group(), name)
                        .noneMatch(factors.get(0).levels()::contains))
                .toList();
        if (!absent.isEmpty()) {
            throw InputException.of(
                    "{groups} names %s, but no usable row has that in column %s. Check the spelling and the case.",
                    Labels.quoteAll(absent), Labels.quote(selection.group()));
        }
    }

    /** Refuses a factor of too many levels. */
    static void checkLevels(String factor, int count) {
        if (count > Limits.GROUPS) {
            throw InputException.of(
                    "The factor %s is past the limit of %,d levels. Name a column of numbers with {design}, and one of persons or sites with {cluster}.",
                    Labels.quote(factor), Limits.GROUPS);
        }
    }

    /** Puts a factor's levels in order: that of any groups that were picked, and otherwise that of their codes or labels. */
    private void addFactor(String name, Codebook codebook, List<Message> warnings) {
        Map<String, Long> hashes = new HashMap<>();
        summary.levels().totals().forEach((level, hash) -> {
            if (level.factor() == factors.size()) {
                hashes.put(level.label(), hash);
            }
        });
        checkLevels(name, hashes.size());
        List<String> picked = factors.isEmpty() ? selection.grouping().groups() : List.of();
        List<String> sorted = picked.isEmpty()
                ? codebook.sorted(name, hashes.keySet())
                : picked.stream()
                        .flatMap(group -> codebook.labelsNamed(name, group))
                        .filter(hashes::containsKey)
                        .distinct()
                        .toList();
        warnings.addAll(Labels.warningsAbout(name, sorted));
        factors.add(new ModelTable.Factor(name, sorted));
        levels.add(PatternCoder.Codes.among(sorted.stream()
                .mapToLong(label -> requireNonNull(hashes.get(label)))
                .toArray()));
    }

    /** The records at each value, with the covariates and the strata pooled. */
    private LevelCounts levelCounts() {
        LevelCounts counts = new LevelCounts();
        counts.withoutValue().merge(summary.survey().withoutValue());
        Map<Long, PatternState.Head> heads = new HashMap<>();
        summary.heads().totals().forEach((head, hash) -> heads.put(hash, head));
        summary.values().forEach(hash -> {
            PatternState.Head head = requireNonNull(heads.get(hash));
            Values own = new Values(head, DoubleStream.builder(), new SortedRun());
            ofAnalyses
                    .computeIfAbsent(head.analysis(), unused -> new ArrayList<>())
                    .add(own);
            TableRow row = new TableRow(head.value(), new RowLabels(head.by(), List.of(), List.of()));
            IntervalText interval = head.interval().orElse(null);
            return (value, records) -> {
                own.gathered.add(value);
                if (selection.binning() instanceof Binning.Quantiles) {
                    own.counts.add(
                            interval == null
                                    ? value
                                    : LevelScale.representative(interval.label().interval()),
                            0,
                            (long) records);
                }
                if (interval == null) {
                    counts.numbers().add(row, value, records);
                } else {
                    counts.intervals().add(new LevelCounts.IntervalCell(row, interval), records);
                }
            };
        });
        return counts;
    }

    /** Numbers the outcomes of each analysis, once its levels are known. */
    private final class Placing implements LevelPlacement.Weighting {
        /** Naming more levels would take longer than fitting them. */
        @Override
        public int mostNamedLevels() {
            return 20_000;
        }

        @Override
        public OrderedCounts pooled(String value, LevelScale scale) {
            return SortedRun.sorted(ofAnalyses.values().stream()
                            .flatMap(List::stream)
                            .filter(own -> own.head.value().equals(value))
                            .map(Values::counts)
                            .toList())
                    .asTable(1);
        }

        @Override
        public void place(LevelPlacement analysis) {
            StratifiedTable table = analysis.table();
            List<Values> own = ofAnalyses.getOrDefault(
                    new AnalysisKey(table.value(), List.copyOf(table.by().values())), List.of());
            List<Long> strata = own.stream()
                    .map(one -> stratumOf(one.head))
                    .distinct()
                    .sorted()
                    .toList();
            List<double[]> values = own.parallelStream()
                    .map(one -> one.gathered.build().sorted().toArray())
                    .toList();
            List<long[]> keys = IntStream.range(0, own.size())
                    .parallel()
                    .mapToObj(h -> keys(
                            own.get(h).head,
                            Collections.binarySearch(strata, stratumOf(own.get(h).head)),
                            values.get(h),
                            analysis))
                    .toList();
            long[] sorted = keys.stream().flatMapToLong(Arrays::stream).sorted().toArray();
            long[] all = IntStream.range(0, sorted.length)
                    .filter(i -> i == 0 || sorted[i] != sorted[i - 1])
                    .mapToLong(i -> sorted[i])
                    .toArray();
            for (int h = 0; h < own.size(); h++) {
                PatternState.Head head = own.get(h).head;
                places.put(
                        head.hash(),
                        new PatternCoder.Place(
                                outcomes.size(),
                                Collections.binarySearch(surveyStrata, head.surveyStratum()),
                                values.get(h),
                                Arrays.stream(keys.get(h))
                                        .mapToInt(key -> Arrays.binarySearch(all, key))
                                        .toArray()));
            }
            outcomes.add(new Outcomes(all, table, analysis.levelValues()));
        }

        private static long stratumOf(PatternState.Head head) {
            return PatternCells.hashOf(
                    head.stratum().subList(0, Math.max(0, head.stratum().size() - 1)));
        }

        private static long[] keys(PatternState.Head head, int stratum, double[] values, LevelPlacement analysis) {
            EventStatus status = head.stratum().isEmpty() ? EventStatus.EVENT : EventStatus.of(head.stratum());
            DoubleUnaryOperator recoded = head.interval()
                    .<DoubleUnaryOperator>map(
                            label -> unused -> analysis.recoding().ofInterval().applyAsDouble(label))
                    .orElse(analysis.recoding().ofNumber());
            return Arrays.stream(values)
                    .mapToLong(value -> Outcomes.key(
                            stratum, Arrays.binarySearch(analysis.numbers(), recoded.applyAsDouble(value)), status))
                    .toArray();
        }
    }

    /** What turns the state's rows into blocks. */
    public PatternCoder coder() {
        return new PatternCoder(places, levels, outcomes.size());
    }

    /** The tables, with all their rows brought to the driver. */
    public AggregationResult<ModelTable> onDriver() {
        List<List<PatternBlock>> blocks = coder().blocks(
                        PartialAggregate.sum(state.collect(), PatternState::new)
                                .state()
                                .cells(),
                        false,
                        -1);
        return with(analysis -> new LocalPatterns(blocks.get(analysis)));
    }

    /** The tables, given the rows of the analysis at each position. */
    public AggregationResult<ModelTable> with(IntFunction<Patterns> patterns) {
        Map<AnalysisKey, Map<String, Long>> lacking = new HashMap<>();
        summary.lacking()
                .totals()
                .forEach((lack, records) -> lacking.computeIfAbsent(lack.analysis(), unused -> new TreeMap<>())
                        .put(lack.column(), records.longValue()));
        ModelTable.Design design = selection.design().isDeclared() ? design() : null;
        return new AggregationResult<>(
                selection,
                margins.rows(),
                IntStream.range(0, outcomes.size())
                        .mapToObj(a -> {
                            StratifiedTable table = outcomes.get(a).table();
                            return new ModelTable(
                                    outcomes.get(a),
                                    selection.layout().names(RowLayout.Role.DESIGN),
                                    factors,
                                    patterns.apply(a),
                                    lacking.getOrDefault(
                                            new AnalysisKey(
                                                    table.value(),
                                                    List.copyOf(table.by().values())),
                                            Map.of()),
                                    design);
                        })
                        .toList(),
                margins.warnings(),
                margins.resolvedBinnings(),
                margins.decimalCommaLabels(),
                margins.codebook());
    }

    private ModelTable.Design design() {
        SurveyStrata strata = new SurveyStrata(summary.survey(), selection.design());
        Replicates replicates = selection.design().replicates();
        Map<String, Double> unsampled = replicates.isDeclared() ? Map.of() : strata.unsampled();
        return new ModelTable.Design(
                surveyStrata.stream()
                        .mapToDouble(stratum -> requireNonNull(strata.clusters().get(stratum)))
                        .toArray(),
                surveyStrata.stream()
                        .mapToDouble(stratum -> unsampled.getOrDefault(stratum, 1.0))
                        .toArray(),
                replicates.isDeclared() ? replicates.replication() : null);
    }
}
