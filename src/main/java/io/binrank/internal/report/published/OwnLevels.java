package io.binrank.internal.report.published;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.inference.TestResult;
import io.binrank.internal.aggregate.AggregationResult;
import io.binrank.internal.aggregate.level.LevelReader;
import io.binrank.internal.aggregate.spec.Binning;
import io.binrank.internal.aggregate.spec.ValueColumns;
import io.binrank.internal.inference.TestOutcome;
import io.binrank.internal.inference.estimate.EstimateRow;
import io.binrank.internal.inference.estimate.Measure;
import io.binrank.internal.inference.procedure.LinearRankTest;
import io.binrank.internal.inference.procedure.Procedure;
import io.binrank.internal.inference.pvalue.ObservedStatistic;
import io.binrank.internal.inference.survey.DesignSummary;
import io.binrank.internal.source.cell.Labels;
import io.binrank.internal.table.OrderedCounts;
import io.binrank.internal.table.StratifiedTable;
import io.binrank.table.CountTable;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Cuts published analyses down to the levels that they have records in. The tables of a value column share the values that occur in any
 * of them, so an empty level, even without its name, tells where a withheld record lies.
 */
@Internal
public final class OwnLevels {
    /** The strata of an analysis with up to this many levels all have them. It must be at least the most that a column's tables share. */
    private static final int MOST_SHARED_BY_STRATA = 50;

    private OwnLevels() {}

    /** The analyses of a run that withholds some counts. Those whose levels are the values that occur lose their empty levels. */
    static <D> List<PublishedAnalysis<D>> of(
            List<PublishedAnalysis<D>> analyses, AggregationResult<?> input, Disclosure<D> disclosure) {
        Predicate<PublishedAnalysis<?>> shares =
                one -> one.counts().filter(counts -> !counts.tables().isEmpty()).isPresent()
                        && hasObservedLevels(input, one.value());
        checkScores(analyses.stream().filter(shares).toList());
        LevelReader reader = new LevelReader(input.decimalCommaLabels());
        return analyses.stream()
                .map(one -> shares.test(one) ? trimmed(one, reader, disclosure) : one)
                .toList();
    }

    /** Whether a value column's levels are the values that occur in it, and not ones that the user or a table's header named. */
    private static boolean hasObservedLevels(AggregationResult<?> input, String value) {
        return (input.selection().valueColumns() instanceof ValueColumns.Separate
                        || input.selection().valueColumns() instanceof ValueColumns.Bounds)
                && input.resolvedBinnings()
                                .getOrDefault(value, input.selection().binning())
                        instanceof Binning.Distinct;
    }

    /** Refuses custom scores if a level has only withheld records. They go by position, so the results would tell where that level lies. */
    private static void checkScores(List<? extends PublishedAnalysis<?>> published) {
        List<StratifiedTable> scored = published.stream()
                .filter(analysis -> analysis.tests().stream().anyMatch(OwnLevels::hasCustomScores))
                .map(OwnLevels::table)
                .toList();
        if (scored.isEmpty()) {
            return;
        }
        Set<List<String>> filled = published.stream()
                .map(OwnLevels::table)
                .flatMap(table -> table.table().stream()
                        .flatMap(pooled -> filledNames(pooled).stream())
                        .map(level -> List.of(table.value(), level)))
                .collect(Collectors.toSet());
        for (StratifiedTable table : scored) {
            if (table.table().stream()
                    .flatMap(pooled -> pooled.levels().stream())
                    .anyMatch(level -> !filled.contains(List.of(table.value(), level)))) {
                throw InputException.of(
                        "Level scores go by position, and column %s has a value that no published analysis has, so they would give it away. "
                                + "Name the levels with {levels} or {cuts}.",
                        Labels.quote(table.value()));
            }
        }
    }

    private static boolean hasCustomScores(TestOutcome outcome) {
        return outcome.test() instanceof Procedure procedure
                && procedure.levelScores().stream()
                        .anyMatch(scores -> scores.customLevelCount().isPresent());
    }

    private static StratifiedTable table(PublishedAnalysis<?> analysis) {
        return analysis.counts().orElseThrow().table();
    }

    /** An analysis without its empty levels. Intervals that overlap, and levels too many for the driver, are never shared. */
    private static <D> PublishedAnalysis<D> trimmed(
            PublishedAnalysis<D> analysis, LevelReader reader, Disclosure<D> disclosure) {
        StratifiedTable all = table(analysis);
        if (!(all.pooled() instanceof CountTable pooled) || pooled.overlaps()) {
            return analysis;
        }
        List<String> levels = filledNames(pooled);
        StratifiedTable own = reader.read(new StratifiedTable(
                all.by(),
                all.value(),
                all.groups(),
                all.strata().stream()
                        .map(CountTable.class::cast)
                        .<OrderedCounts>map(stratum -> onLevels(
                                stratum, levels.size() <= MOST_SHARED_BY_STRATA ? levels : filledNames(stratum)))
                        .toList(),
                all.stratumLabels(),
                onLevels(pooled, levels),
                all.rowsWithoutValue()));
        PublishedAnalysis.Counts counts = analysis.counts().orElseThrow();

        return analysis.mapTests(OwnLevels::withoutEmptyScores)
                .with(
                        new PublishedAnalysis.Counts(
                                counts.groupTotals(), counts.rowsWithoutValue(), List.of(own), counts.foundCuts()),
                        analysis.estimates().map(OwnLevels::withoutBoundsOfValues),
                        disclosure.withoutEmptyLevels(analysis.details(), pooled));
    }

    /** The end of a band or of a non-detect can be a value that occurs only in a withheld analysis. */
    private static EstimateRow withoutBoundsOfValues(EstimateRow row) {
        return row.bounds() != null && row.key().measure().unit() == Measure.Unit.VALUE
                ? new EstimateRow(row.key(), row.estimate(), null, row.records(), row.flags(), row.reason())
                : row;
    }

    private static int[] filled(CountTable table) {
        long[] totals = table.levelTotals();
        return IntStream.range(0, totals.length).filter(j -> totals[j] > 0).toArray();
    }

    private static List<String> filledNames(CountTable table) {
        return Arrays.stream(filled(table)).mapToObj(table.levels()::get).toList();
    }

    /** A table's records under these levels, which include all the filled ones, in their order. */
    private static CountTable onLevels(CountTable table, List<String> levels) {
        long[][] counts = new long[table.groups().size()][levels.size()];
        int place = 0;
        for (int j : filled(table)) {
            place += levels.subList(place, levels.size()).indexOf(table.levels().get(j));
            for (int k = 0; k < counts.length; k++) {
                counts[k][place] = table.count(k, j);
            }
            place++;
        }
        return CountTable.of(table.groups(), levels, counts);
    }

    private static TestOutcome withoutEmptyScores(TestOutcome outcome) {
        TestResult result = outcome.result();
        if (result == null
                || !(result.observed().details() instanceof LinearRankTest.Details all)
                || all.scores() == null) {
            return outcome;
        }
        double[] scores = Arrays.stream(all.scores())
                .filter(score -> !Double.isNaN(score))
                .toArray();
        ObservedStatistic observed = result.observed()
                .withDetails(new LinearRankTest.Details(
                        scores, all.t(), all.expected(), all.groupScores(), all.covariance()));
        return new TestOutcome(
                outcome.test(),
                outcome.scope(),
                new TestResult(result.name(), observed, result.significance()),
                outcome.reason(),
                outcome.adjustedP());
    }

    /** A design's summary without the empty levels, by whose positions its shares and its weighted table go. */
    public static DesignSummary onFilled(DesignSummary all, CountTable records) {
        int[] filled = filled(records);
        long[][] weights = new long[all.groups().size()][filled.length];
        all.weighted().sum(0, (level, sums) -> {
            for (int k = 0; k < weights.length; k++) {
                weights[k][Arrays.binarySearch(filled, (int) level.value())] = level.count(k);
            }
        });
        return new DesignSummary(
                all.clusters(),
                all.strata(),
                all.groups().stream()
                        .map(group -> new DesignSummary.Group(
                                group.weight(),
                                group.clusters(),
                                group.designEffect(),
                                group.meanRank(),
                                group.shares().isEmpty()
                                        ? List.of()
                                        : Arrays.stream(filled)
                                                .mapToObj(group.shares()::get)
                                                .toList()))
                        .toList(),
                CountTable.of(records.groups(), filledNames(records), weights),
                all.corrected());
    }
}
