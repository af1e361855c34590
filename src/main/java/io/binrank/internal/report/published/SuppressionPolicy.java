package io.binrank.internal.report.published;

import io.binrank.Internal;
import io.binrank.inference.TestResult;
import io.binrank.internal.Message;
import io.binrank.internal.aggregate.AggregationResult;
import io.binrank.internal.aggregate.Binning;
import io.binrank.internal.aggregate.RowAccount;
import io.binrank.internal.aggregate.ValueColumns;
import io.binrank.internal.inference.Analysis;
import io.binrank.internal.inference.GroupEffects;
import io.binrank.internal.inference.ObservedStatistic;
import io.binrank.internal.inference.PairResult;
import io.binrank.internal.inference.Significance;
import io.binrank.internal.inference.StatisticDetails;
import io.binrank.internal.inference.TestOutcome;
import io.binrank.internal.inference.estimate.ValueEstimates;
import io.binrank.internal.inference.hazards.Estimates;
import io.binrank.internal.inference.hazards.Estimates.Power;
import io.binrank.internal.inference.hazards.HazardsAnalyser;
import io.binrank.internal.inference.hazards.HazardsEstimates;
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
import java.util.function.Function;
import java.util.function.UnaryOperator;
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
public record SuppressionPolicy(long threshold) {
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
                    pairs,
                    cuts,
                    table.strata().size() > 1,
                    effects.choice(),
                    effects.distributions(),
                    effects.survey(),
                    effects.values());
            return new Candidate<>(table, List.of(table), analysis, estimates);
        });
        return redact(input, candidates, analysis -> {
            Compare all = analysis.estimates();
            List<Pair> pairs = all.pairs().stream()
                    .map(pair -> redact(pair, DesignDf.revealSize(analysis)))
                    .toList();
            return new Compare(
                    List.of(), pairs, null, all.stratified(), all.choice(), List.of(), null, ValueEstimates.NONE);
        });
    }

    /** What may be published of {@code paired}. */
    public PublishedRun<Paired> redactPaired(
            AggregationResult<ResponseCounts> input, List<Analysis<StratifiedTable>> analyses) {
        List<Candidate<Paired>> candidates = zip(input.analyses(), analyses, (data, analysis) -> {
            StratifiedTable table = Objects.requireNonNullElseGet(analysis.estimates(), data::groupSizes);
            return new Candidate<>(data, List.of(table), analysis, new Paired());
        });
        return redact(input, candidates, all -> new Paired());
    }

    /** What may be published of {@code hazards}. */
    public PublishedRun<Hazards> redactHazards(
            AggregationResult<?> input,
            List<HazardsAnalyser.Input> models,
            List<Analysis<HazardsEstimates>> analyses,
            HazardsAnalyser analyser) {
        List<Candidate<Hazards>> candidates = zip(models, analyses, (model, analysis) -> {
            HazardsEstimates fit = analysis.estimates();
            if (fit == null) {
                Hazards none = new Hazards(model.design(), List.of(), new double[0][], null, List.of());
                return new Candidate<>(model.data(), List.of(model.data().groupSizes()), analysis, none);
            }
            List<StratifiedTable> tables = fit.responses().stream()
                    .flatMap(one -> one.tables().stream())
                    .toList();
            Hazards estimates = hazards(fit, analyser.settings().alpha());
            return new Candidate<>(model.data(), tables, analysis, estimates);
        });
        // The noncentrality for a study of a given size, with the published covariance, gives this study's size.
        boolean powerRevealsSize = analyser.plannedRecords() != 0;
        return redact(input, candidates, analysis -> {
            Hazards all = analysis.estimates();
            Power power = powerRevealsSize ? null : all.power();
            return new Hazards(all.design(), all.coefficients(), all.covariance(), power, List.of());
        });
    }

    /** Analyses with the same labels are of the same records, so that one's sizes reveal another's. They are suppressed together. */
    private <E extends PublishedEstimates> PublishedRun<E> redact(
            AggregationResult<?> input,
            List<Candidate<E>> candidates,
            Function<PublishedAnalysis<E>, E> redactEstimates) {
        Set<Map<String, String>> suppressed = candidates.stream()
                .filter(candidate -> threshold > 1 && candidate.tables.stream().anyMatch(this::hasSmallCell))
                .map(candidate -> candidate.counts.by())
                .collect(Collectors.toSet());
        Message notice = Message.of(
                "Small counts are suppressed: a cell holds 1 to %,d records, so the count table and whatever would reveal it are withheld.",
                threshold - 1);
        // These speak of the whole input, so they go with the row accounting.
        List<Message> inputWarnings = suppressed.isEmpty() ? input.warnings() : masked(input.warnings());
        PublishedLevels levels = PublishedLevels.of(candidates.stream()
                .filter(candidate -> !suppressed.isEmpty() && !suppressed.contains(candidate.counts.by()))
                .flatMap(candidate -> candidate.tables.stream()));
        UnaryOperator<StratifiedTable> redactLevels = table ->
                !suppressed.isEmpty() && hasObservedLevels(input, table.value()) ? levels.redact(table) : table;
        List<PublishedAnalysis<E>> analyses = candidates.stream()
                .map(candidate -> complete(candidate, inputWarnings, redactLevels))
                .map(all -> suppressed.contains(all.by()) ? redact(all, redactEstimates, notice) : all)
                .toList();
        Optional<RowAccount> rows = suppressed.isEmpty() ? Optional.of(input.rows()) : Optional.empty();
        return new PublishedRun<>(input.selection(), input.codebook().titles(), rows, analyses, notice);
    }

    private static <E extends PublishedEstimates> PublishedAnalysis<E> redact(
            PublishedAnalysis<E> all, Function<PublishedAnalysis<E>, E> redactEstimates, Message notice) {
        boolean dfIsCount = DesignDf.revealSize(all);
        List<TestOutcome> tests =
                all.tests().stream().map(test -> redact(test, dfIsCount)).toList();
        return new PublishedAnalysis<>(
                all.by(),
                all.value(),
                all.groups(),
                // Why no test could start can tell a size in words, as that a group has one record.
                all.reason() == null
                        ? null
                        : tests.isEmpty()
                                ? Message.of("The reason is withheld with the counts.")
                                : all.reason().masked(),
                Stream.concat(masked(all.warnings()).stream(), Stream.of(notice))
                        .toList(),
                tests,
                all.primaryTest().map(primary -> tests.get(all.tests().indexOf(primary))),
                Optional.empty(),
                redactEstimates.apply(all));
    }

    /** Whether a value column's levels are the values that occur in it, and not ones that the user or a table's header named. */
    private static boolean hasObservedLevels(AggregationResult<?> input, String value) {
        return (input.selection().valueColumns() instanceof ValueColumns.Separate
                        || input.selection().valueColumns() instanceof ValueColumns.Bounds)
                && input.resolvedBinnings()
                                .getOrDefault(value, input.selection().binning())
                        instanceof Binning.Distinct;
    }

    private static TestOutcome redact(TestOutcome all, boolean dfIsCount) {
        TestResult result = all.result() == null
                ? null
                : dfIsCount ? DesignDf.withheld(redact(all.result())) : redact(all.result());
        Message reason = all.reason() == null ? null : all.reason().masked();
        return new TestOutcome(all.test(), all.scope(), result, reason, all.adjustedP());
    }

    /** The statistic and its p-value, without the effect size, the details and the null distribution. */
    static TestResult redact(TestResult result) {
        ObservedStatistic all = result.observed();
        ObservedStatistic kept = new ObservedStatistic(
                all.statistic(),
                all.asymptotics(),
                new StatisticDetails.None(),
                all.z(),
                null,
                masked(all.warnings()),
                all.caveats());
        return new TestResult(result.name(), kept, redact(result.significance()));
    }

    private static Significance redact(Significance all) {
        List<Message> warnings = masked(all.warnings());
        return new Significance(
                all.method(),
                all.p(),
                all.criticalValue(),
                all.sampling(),
                all.exactness(),
                null,
                warnings,
                all.design());
    }

    private static Pair redact(Pair all, boolean dfIsCount) {
        Significance kept = all.significance() == null ? null : redact(all.significance());
        return new Pair(
                all.a(),
                all.b(),
                dfIsCount ? DesignDf.rounded(all.z()) : all.z(),
                kept != null && dfIsCount ? DesignDf.withheld(kept) : kept,
                all.adjusted(),
                all.adjustedIsBound(),
                all.maxTResamples(),
                null,
                null);
    }

    private static List<Message> masked(List<Message> messages) {
        return messages.stream().map(Message::masked).toList();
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
            Candidate<E> candidate, List<Message> inputWarnings, UnaryOperator<StratifiedTable> redactLevels) {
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
                        counts.groupTotals(),
                        counts.rowsWithoutValue(),
                        candidate.tables.stream().map(redactLevels).toList())),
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

    private static Hazards hazards(HazardsEstimates fit, double alpha) {
        Estimates all = fit.coefficients();
        double quantile = Tails.normalCritical(alpha / 2);
        List<Coefficient> coefficients = new ArrayList<>();
        for (HazardsEstimates.Response response : fit.responses()) {
            for (String term : fit.design().terms()) {
                int i = coefficients.size();
                double[] ends = all.confidenceInterval(i, quantile);
                coefficients.add(new Coefficient(
                        response.name(), term, all.values()[i], all.standardError(i), all.z(i), ends[0], ends[1]));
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
