package io.binrank.internal.report.published;

import static java.util.Objects.requireNonNull;

import io.binrank.Internal;
import io.binrank.internal.Message;
import io.binrank.internal.aggregate.AggregationResult;
import io.binrank.internal.aggregate.row.RowAccount;
import io.binrank.internal.inference.Analysis;
import io.binrank.internal.inference.AnalysisRunner;
import io.binrank.internal.inference.TestOutcome;
import io.binrank.internal.inference.TestSettings;
import io.binrank.internal.inference.estimate.Estimate;
import io.binrank.internal.inference.estimate.EstimateRow;
import io.binrank.internal.inference.estimate.EstimateTable;
import io.binrank.internal.inference.pvalue.ObservedStatistic;
import io.binrank.internal.inference.pvalue.Significance;
import io.binrank.internal.math.Probability;
import io.binrank.internal.report.Caller;
import io.binrank.internal.source.cell.Labels;
import io.binrank.internal.table.AnalysisCounts;
import io.binrank.internal.table.Groups;
import io.binrank.internal.table.StratifiedTable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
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
public record SuppressionPolicy(long threshold, TestSettings settings) {
    /** Why a test has no result under suppression by cell. */
    public static final Message TEST_WITHHELD = Message.of("It would give small counts away.");

    /** What may be published of a run. Analyses with the same labels are of the same records, so that one's sizes reveal another's. They are suppressed together. */
    public <D> PublishedRun<D> publish(Findings<D> findings, Disclosure<D> disclosure) {
        AggregationResult<?> input = findings.input();
        List<Findings.Candidate<D>> candidates = findings.analyses();
        CellPattern cells = findings.cells() == null || threshold < 2
                ? null
                : new CellPattern(findings.cells(), input.selection(), threshold);
        Set<Map<String, String>> suppressed = candidates.stream()
                .filter(candidate -> threshold > 1
                        && (candidate.tables().stream().anyMatch(this::hasSmallCell)
                                || (cells != null
                                        && cells.touches(candidate.counts().by()))))
                .map(candidate -> candidate.counts().by())
                .collect(Collectors.toSet());
        Message notice = cells != null
                ? Message.notice(
                        "cells-suppressed",
                        "Counts from 1 to %,d are withheld, with the figures and the further cells that would give them away.",
                        threshold - 1)
                : Message.notice(
                        "counts-suppressed",
                        "Small counts are suppressed: a cell holds 1 to %,d records, so the count table and whatever would reveal it are withheld, and the remaining figures are rounded.",
                        threshold - 1);
        // Warnings on the input count rows of all analyses, so their figures are withheld with the row accounting.
        List<Message> inputWarnings = input.warnings().stream()
                .filter(warning -> apart(warning, !suppressed.isEmpty()).isEmpty())
                .map(warning -> suppressed.isEmpty() ? warning : warning.masked())
                .toList();
        RoundedResults rounded = new RoundedResults(settings, null);
        List<PublishedAnalysis<D>> analyses = candidates.stream()
                .map(candidate -> complete(candidate, input, inputWarnings).mapTests(this::markedIfUndecided))
                .map(all -> cells == null ? all : all.with(all.estimates().map(row -> cells.rounded(all, row))))
                .map(all -> suppressed.contains(all.by())
                        ? cells == null
                                ? withheld(
                                        all.mapTests(rounded::of),
                                        row -> row.reducedTo(Estimate.UNKNOWN, EstimateRow.WITHHELD),
                                        disclosure,
                                        rounded,
                                        notice)
                                : byCell(all, cells, disclosure, notice)
                        : suppressed.isEmpty() ? all : all.mapTests(rounded::withAdjustedPRounded))
                .toList();
        List<Integer> ranking =
                AnalysisRunner.bySignificance(candidates.stream()
                                .<Analysis<?>>map(Findings.Candidate::analysis)
                                .toList())
                        .stream()
                        .filter(position -> analyses.get(position).primaryTest().isPresent())
                        .toList();
        Optional<RowAccount> rows =
                suppressed.isEmpty() && !dropsSmallGroup(input) ? Optional.of(input.rows()) : Optional.empty();
        return new PublishedRun<>(
                input.selection(),
                input.codebook().titles(),
                rows,
                rows.isPresent() ? analyses : OwnLevels.of(analyses, input, disclosure),
                ranking,
                notice);
    }

    /** A warning on the input as one on its rows, if no analysis may carry it. Under suppression, a doubtful value may be that of a withheld record. */
    public static Optional<Message> apart(Message warning, boolean suppressed) {
        boolean quotesValue =
                Set.of("code-may-mean-missing", "upper-limit-too-low").contains(warning.code())
                        && !warning.equals(warning.masked());
        return suppressed && quotesValue
                ? Optional.of(Message.notice("rows-value-in-doubt", "%s", warning))
                : Optional.of(warning).filter(unused -> Caller.isOnRows(warning.code()));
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

    /** An analysis that keeps its published cells. Beside those, even a rounded test of all groups could be solved for a withheld one. */
    private <D> PublishedAnalysis<D> byCell(
            PublishedAnalysis<D> all, CellPattern cells, Disclosure<D> disclosure, Message notice) {
        RoundedResults rounded = new RoundedResults(
                settings, (group, at) -> group == null ? cells.showsStrata(all, at) : cells.shows(all, group, at));
        PublishedAnalysis<D> tested = all.mapTests(outcome -> {
            double at =
                    outcome.isAtThreshold() ? Double.parseDouble(outcome.scope().label()) : Double.NaN;
            return all.groups().names().stream().allMatch(group -> cells.shows(all, group, at))
                    ? rounded.of(outcome)
                    : TestOutcome.undefined(outcome.test(), outcome.scope(), TEST_WITHHELD);
        });
        Set<Object> ofWithheld = IntStream.range(0, all.outcomes().size())
                .filter(i -> tested.outcomes().get(i).result() == null)
                .mapToObj(all.outcomes()::get)
                .flatMap(outcome -> Stream.ofNullable(outcome.result()))
                .flatMap(result -> result.messages().stream())
                .collect(Collectors.toSet());
        return withheld(
                tested.without(warning -> !Collections.disjoint(ofWithheld, warning.arguments())),
                row -> cells.published(all, row),
                disclosure,
                rounded,
                notice);
    }

    private static <D> PublishedAnalysis<D> withheld(
            PublishedAnalysis<D> all,
            UnaryOperator<EstimateRow> published,
            Disclosure<D> disclosure,
            RoundedResults rounded,
            Message notice) {
        Map<EstimateRow.Key, Estimate> surviving = new HashMap<>();
        disclosure.survivingRows(all.estimates()).forEach(row -> surviving.put(row.key(), row.estimate()));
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
                Stream.concat(
                                all.warnings().stream()
                                        .filter(Predicate.not(all.estimates().warnings()::contains))
                                        .map(Message::masked),
                                Stream.of(notice))
                        .toList(),
                all.outcomes(),
                all.primaryTest(),
                Optional.empty(),
                new EstimateTable(all.estimates().rows(), List.of())
                        .map(row -> surviving.containsKey(row.key())
                                ? row.reducedTo(requireNonNull(surviving.get(row.key())), "rounded")
                                : published.apply(row)),
                disclosure.surviving(all.details(), rounded));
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
    private static <D> PublishedAnalysis<D> complete(
            Findings.Candidate<D> candidate, AggregationResult<?> input, List<Message> inputWarnings) {
        AnalysisCounts counts = candidate.counts();
        Analysis<?> analysis = candidate.analysis();
        List<Message> warnings = new ArrayList<>(inputWarnings);
        Groups groups = counts.groups();
        if (groups.size() < groups.all().size() && counts.by().isEmpty()) {
            List<String> empty = new ArrayList<>(groups.all());
            empty.removeAll(Set.copyOf(groups.names()));
            warnings.add(Message.notice(
                    "groups-without-records",
                    "Groups without records were left out: %s.",
                    Message.name(Labels.quoteAll(empty))));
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
                        candidate.tables(),
                        input.foundCuts(counts.value()).orElse(null))),
                analysis.estimates(),
                candidate.details());
    }
}
