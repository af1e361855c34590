package io.binrank.internal.report.published;

import io.binrank.Internal;
import io.binrank.internal.Message;
import io.binrank.internal.aggregate.AggregationResult;
import io.binrank.internal.aggregate.Binning;
import io.binrank.internal.aggregate.LevelReader;
import io.binrank.internal.aggregate.RowAccount;
import io.binrank.internal.aggregate.ValueColumns;
import io.binrank.internal.inference.Analysis;
import io.binrank.internal.inference.AnalysisRunner;
import io.binrank.internal.inference.GroupEffects;
import io.binrank.internal.inference.ObservedStatistic;
import io.binrank.internal.inference.PairResult;
import io.binrank.internal.inference.Significance;
import io.binrank.internal.inference.TestOutcome;
import io.binrank.internal.inference.TestSettings;
import io.binrank.internal.inference.estimate.ValueEstimates;
import io.binrank.internal.inference.hazards.HazardsAnalyser;
import io.binrank.internal.inference.hazards.HazardsResults;
import io.binrank.internal.inference.model.Coefficients;
import io.binrank.internal.inference.model.Coefficients.Power;
import io.binrank.internal.inference.model.ModelData;
import io.binrank.internal.math.Probability;
import io.binrank.internal.math.Tails;
import io.binrank.internal.report.published.PublishedEstimates.Coefficient;
import io.binrank.internal.report.published.PublishedEstimates.Compare;
import io.binrank.internal.report.published.PublishedEstimates.Hazards;
import io.binrank.internal.report.published.PublishedEstimates.Pair;
import io.binrank.internal.report.published.PublishedEstimates.Paired;
import io.binrank.internal.source.cell.Labels;
import io.binrank.internal.table.AnalysisCounts;
import io.binrank.internal.table.Groups;
import io.binrank.internal.table.ResponseCounts;
import io.binrank.internal.table.StratifiedTable;
import io.binrank.table.Cuts;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Small-cell suppression by a threshold rule (docs/output.md, "Small cells"), and the only way from raw results to published
 * ones. What survives suppression is copied component by component, so anything added to a raw result is withheld until
 * it is listed here.
 *
 * @param threshold the least count above zero that may be published
 */
@Internal
public record SuppressionPolicy(long threshold, TestSettings settings) {
    /** An analysis before suppression. Its tables are those that it would publish, and decide whether it may. */
    private record Candidate<E>(
            AnalysisCounts counts, List<StratifiedTable> tables, Analysis<?> analysis, E estimates) {}

    /** What may be published of {@code compare} or {@code spread}. */
    public PublishedRun<Compare> redactCompare(
            AggregationResult<StratifiedTable> input, List<Analysis<GroupEffects>> analyses) {
        List<Candidate<Compare>> candidates = zip(input.analyses(), analyses, (table, analysis) -> {
            GroupEffects effects = Objects.requireNonNullElse(analysis.estimates(), GroupEffects.NONE);

            List<Pair> pairs = zip(effects.pairs(), effects.pairValues(), (pair, values) -> named(pair, values, table));
            Cuts cuts = input.foundCuts(table.value()).orElse(null);
            Compare estimates = new Compare(
                    effects.groups(),
                    effects.ordered(),
                    pairs,
                    cuts,
                    table.strata().size() > 1,
                    effects.choice(),
                    effects.distributions(),
                    effects.survey(),
                    effects.values());
            return new Candidate<>(table, List.of(table), analysis, estimates);
        });
        PublishedRun<Compare> run = redact(input, candidates, (all, rounded) -> {
            List<Pair> pairs = all.pairs().stream().map(rounded::of).toList();
            return new Compare(
                    List.of(),
                    false,
                    pairs,
                    null,
                    all.stratified(),
                    all.choice(),
                    List.of(),
                    null,
                    ValueEstimates.NONE);
        });
        return run.rows().isPresent() ? run : withOwnLevels(run, input);
    }

    private static PublishedRun<Compare> withOwnLevels(PublishedRun<Compare> run, AggregationResult<?> input) {
        Predicate<PublishedAnalysis<?>> shares = one -> !one.isSuppressed() && hasObservedLevels(input, one.value());
        OwnLevels.checkScores(run.analyses().stream().filter(shares).toList());
        LevelReader reader = new LevelReader(input.decimalCommaLabels());
        List<PublishedAnalysis<Compare>> analyses = run.analyses().stream()
                .map(one -> shares.test(one) ? OwnLevels.of(one, reader) : one)
                .toList();
        return new PublishedRun<>(
                run.selection(), run.titles(), run.rows(), analyses, run.ranking(), run.suppressionNotice());
    }

    /** What may be published of {@code paired}. */
    public PublishedRun<Paired> redactPaired(
            AggregationResult<ResponseCounts> input, List<Analysis<StratifiedTable>> analyses) {
        List<Candidate<Paired>> candidates = zip(input.analyses(), analyses, (data, analysis) -> {
            StratifiedTable table = Objects.requireNonNullElseGet(analysis.estimates(), data::groupSizes);
            return new Candidate<>(data, List.of(table), analysis, new Paired());
        });
        return redact(input, candidates, (all, rounded) -> new Paired());
    }

    /** What may be published of {@code hazards}. */
    public PublishedRun<Hazards> redactHazards(
            AggregationResult<?> input,
            List<ModelData> models,
            List<Analysis<HazardsResults>> analyses,
            HazardsAnalyser analyser) {
        List<Candidate<Hazards>> candidates = zip(models, analyses, (model, analysis) -> {
            HazardsResults fit = analysis.estimates();
            if (fit == null) {
                Hazards none = new Hazards(model.design(), List.of(), new double[0][], null, List.of());
                return new Candidate<>(model.data(), List.of(model.data().groupSizes()), analysis, none);
            }
            List<StratifiedTable> tables = fit.responses().stream()
                    .flatMap(one -> one.tables().stream())
                    .toList();
            Hazards estimates = hazards(fit, settings.alpha());
            return new Candidate<>(model.data(), tables, analysis, estimates);
        });
        // The noncentrality for a study of a given size, with the standard errors, gives this study's size.
        boolean powerRevealsSize = analyser.plannedRecords() != 0;
        return redact(input, candidates, (all, rounded) -> {
            Power power = powerRevealsSize || all.power() == null ? null : rounded.of(all.power());
            List<Coefficient> coefficients =
                    all.coefficients().stream().map(rounded::of).toList();
            return new Hazards(all.design(), coefficients, new double[0][], power, List.of());
        });
    }

    /** Analyses with the same labels are of the same records, so that one's sizes reveal another's. They are suppressed together. */
    private <E extends PublishedEstimates> PublishedRun<E> redact(
            AggregationResult<?> input,
            List<Candidate<E>> candidates,
            BiFunction<E, RoundedResults, E> redactEstimates) {
        Set<Map<String, String>> suppressed = candidates.stream()
                .filter(candidate -> threshold > 1 && candidate.tables.stream().anyMatch(this::hasSmallCell))
                .map(candidate -> candidate.counts.by())
                .collect(Collectors.toSet());
        Message notice = Message.of(
                "Small counts are suppressed: a cell holds 1 to %,d records, so the count table and whatever would reveal it are withheld, and the remaining figures are rounded.",
                threshold - 1);
        // These speak of the whole input, so they go with the row accounting.
        List<Message> inputWarnings = suppressed.isEmpty() ? input.warnings() : RoundedResults.masked(input.warnings());
        RoundedResults rounded = new RoundedResults(settings);
        List<PublishedAnalysis<E>> analyses = candidates.stream()
                .map(candidate -> complete(candidate, inputWarnings).mapTests(this::markedIfUndecided))
                .map(all -> suppressed.contains(all.by())
                        ? withheld(all.mapTests(rounded::of), redactEstimates.apply(all.estimates(), rounded), notice)
                        : suppressed.isEmpty() ? all : all.mapTests(rounded::withAdjustedPRounded))
                .toList();
        List<Integer> ranking = AnalysisRunner.bySignificance(
                candidates.stream().<Analysis<?>>map(Candidate::analysis).toList());
        Optional<RowAccount> rows =
                suppressed.isEmpty() && !dropsSmallGroup(input) ? Optional.of(input.rows()) : Optional.empty();
        return new PublishedRun<>(input.selection(), input.codebook().titles(), rows, analyses, ranking, notice);
    }

    /** Whether the row accounting would give the few records of the groups that were left out. */
    private boolean dropsSmallGroup(AggregationResult<?> input) {
        long rows = input.rows().ofOtherGroups();
        return rows > 0
                && rows < threshold
                && !input.selection().isWide()
                && input.selection().rules().count() == null;
    }

    /** Marks a test whose p-value has alpha in its interval, which rounded figures could no longer tell. */
    private TestOutcome markedIfUndecided(TestOutcome outcome) {
        Significance own = outcome.result() == null ? null : outcome.result().significance();
        if (own == null || own.sampling() == null || outcome.decisionP().value() >= 1) {
            return outcome;
        }
        double logFactor = outcome.decisionP().log() - own.p().log();
        double logAlpha = Math.log(settings.alpha());
        List<Probability> interval = own.sampling().interval();
        return logFactor + interval.get(0).log() <= logAlpha
                        && logFactor + interval.get(1).log() > logAlpha
                ? outcome.with(ObservedStatistic.Caveat.UNDECIDED)
                : outcome;
    }

    private static <E extends PublishedEstimates> PublishedAnalysis<E> withheld(
            PublishedAnalysis<E> all, E estimates, Message notice) {
        return new PublishedAnalysis<>(
                all.by(),
                all.value(),
                all.groups(),
                // Why no test could start can tell a size in words, as that a group has one record.
                all.reason() == null
                        ? null
                        : all.tests().isEmpty()
                                ? Message.of("The reason is withheld with the counts.")
                                : all.reason().masked(),
                Stream.concat(RoundedResults.masked(all.warnings()).stream(), Stream.of(notice))
                        .toList(),
                all.tests(),
                all.primaryTest(),
                Optional.empty(),
                estimates);
    }

    /** Whether a value column's levels are the values that occur in it, and not ones that the user or a table's header named. */
    private static boolean hasObservedLevels(AggregationResult<?> input, String value) {
        return (input.selection().valueColumns() instanceof ValueColumns.Separate
                        || input.selection().valueColumns() instanceof ValueColumns.Bounds)
                && input.resolvedBinnings()
                                .getOrDefault(value, input.selection().binning())
                        instanceof Binning.Distinct;
    }

    /** A pooled cell is small only if one of its strata's is. */
    private boolean hasSmallCell(StratifiedTable table) {
        int groups = table.groups().size();
        long least = threshold;
        return table.strata().stream()
                .map(stratum -> stratum.sum(1, (level, sums) -> {
                    for (int k = 0; k < groups; k++) {
                        sums.add(0, level.count(k) > 0 && level.count(k) < least ? 1 : 0);
                    }
                }))
                .anyMatch(smallCells -> smallCells[0] > 0);
    }

    /** An analysis that is not suppressed. */
    private static <E extends PublishedEstimates> PublishedAnalysis<E> complete(
            Candidate<E> candidate, List<Message> inputWarnings) {
        AnalysisCounts counts = candidate.counts;
        Analysis<?> analysis = candidate.analysis;
        List<Message> warnings = new ArrayList<>(inputWarnings);
        Groups groups = counts.groups();
        if (groups.size() < groups.all().size() && counts.by().isEmpty()) {
            List<String> empty = new ArrayList<>(groups.all());
            empty.removeAll(Set.copyOf(groups.names()));
            warnings.add(Message.of("Groups without records were left out: %s.", Message.name(Labels.quoteAll(empty))));
        }
        warnings.addAll(analysis.warnings());
        return new PublishedAnalysis<>(
                counts.by(),
                counts.value(),
                groups,
                analysis.reason(),
                List.copyOf(warnings),
                analysis.tests(),
                analysis.primaryTest(),
                Optional.of(new PublishedAnalysis.Counts(
                        counts.groupTotals(), counts.rowsWithoutValue(), candidate.tables)),
                candidate.estimates);
    }

    private static Pair named(PairResult pair, ValueEstimates.Pair values, StratifiedTable table) {
        List<String> groups = table.groups().names();
        return new Pair(
                groups.get(pair.a()),
                groups.get(pair.b()),
                pair.z(),
                pair.significance(),
                pair.adjusted(),
                pair.adjustedIsBound(),
                pair.maxTResamples(),
                pair.superiority(),
                values);
    }

    private static Hazards hazards(HazardsResults fit, double alpha) {
        Coefficients all = fit.coefficients();
        double quantile = Tails.normalCritical(alpha / 2);
        List<Coefficient> coefficients = new ArrayList<>();
        for (HazardsResults.Response response : fit.responses()) {
            for (String term : fit.design().terms()) {
                int i = coefficients.size();
                double[] ends = all.confidenceInterval(i, quantile);
                Probability p = all.standardError(i) > 0
                        ? Probability.ofLog(Tails.logChiSquareTail(Math.pow(all.z(i), 2), 1))
                        : null;
                coefficients.add(new Coefficient(
                        response.name(), term, all.values()[i], all.standardError(i), all.z(i), p, ends[0], ends[1]));
            }
        }

        return new Hazards(fit.design(), List.copyOf(coefficients), all.covariance(), fit.power(), fit.responses());
    }

    private static <A, B, C> List<C> zip(List<A> first, List<B> second, BiFunction<A, B, C> combine) {
        return IntStream.range(0, first.size())
                .mapToObj(i -> combine.apply(first.get(i), second.get(i)))
                .toList();
    }
}
