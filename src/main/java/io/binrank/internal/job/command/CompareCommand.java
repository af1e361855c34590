package io.binrank.internal.job.command;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.inference.Adjustment;
import io.binrank.internal.Lists;
import io.binrank.internal.Message;
import io.binrank.internal.aggregate.AggregationResult;
import io.binrank.internal.aggregate.spec.Selection;
import io.binrank.internal.inference.Analysis;
import io.binrank.internal.inference.ComparisonDetails;
import io.binrank.internal.inference.FeaturedPair;
import io.binrank.internal.inference.GroupComparison;
import io.binrank.internal.inference.describe.Describer;
import io.binrank.internal.inference.describe.Description;
import io.binrank.internal.inference.estimate.Thresholds;
import io.binrank.internal.inference.lifetime.LifetimeComparison;
import io.binrank.internal.inference.lifetime.LogRankTest;
import io.binrank.internal.inference.pairwise.PairResult;
import io.binrank.internal.inference.procedure.InformativeStrata;
import io.binrank.internal.inference.procedure.Procedure;
import io.binrank.internal.inference.procedure.SpreadTest;
import io.binrank.internal.inference.survey.SurveyComparison;
import io.binrank.internal.job.CountReader;
import io.binrank.internal.job.ExecutionContext;
import io.binrank.internal.job.Source;
import io.binrank.internal.report.CommandRenderer;
import io.binrank.internal.report.ReportOptions;
import io.binrank.internal.report.command.LifetimeRenderer;
import io.binrank.internal.report.compare.CompareRenderer;
import io.binrank.internal.report.published.Findings;
import io.binrank.internal.report.published.OwnLevels;
import io.binrank.internal.report.published.PublishedAnalysis;
import io.binrank.internal.report.published.PublishedRun;
import io.binrank.internal.report.published.RoundedResults;
import io.binrank.internal.table.Groups;
import io.binrank.internal.table.StratifiedTable;
import io.binrank.internal.table.survey.ClusterSample;
import io.binrank.permutation.Workers;
import io.binrank.table.CountTable;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The {@code compare} and {@code spread} commands: do the groups share one distribution?
 *
 * @param testsNamed false if the analyser has the default test, which gives way to the log-rank test for times to an event
 * @param times those at which survival is wanted
 */
@Internal
public record CompareCommand(
        Selection selection, GroupComparison analyser, boolean testsNamed, double[] times, ReportOptions options)
        implements AnalysisCommand<ComparisonDetails> {
    @Override
    public String name() {
        return analyser.procedures().stream().allMatch(SpreadTest.class::isInstance) ? "spread" : "compare";
    }

    @Override
    public Findings<ComparisonDetails> analyse(Source source, ExecutionContext context) {
        if (selection.hasEvents()) {
            // Options that do not apply should show before a long scan.
            ofTimes(analyser);
        }
        return CountReader.read(
                source,
                selection,
                context,
                tables -> {
                    context.counted();
                    return analyse(tables, context);
                },
                sample -> {
                    context.counted();
                    return sample.counts().selection().hasEvents()
                            ? ofTimes(sample.counts(), sample, context)
                            : findings(
                                    sample.counts(),
                                    sample,
                                    new SurveyComparison(analyserOf(sample.counts()))
                                            .run(sample, options.adjustment()));
                });
    }

    /** Analyses tables of independent records. */
    public Findings<ComparisonDetails> analyse(AggregationResult<StratifiedTable> input, Workers workers) {
        return input.selection().hasEvents()
                ? ofTimes(input, null, workers)
                : findings(input, null, analyserOf(input).run(input.analyses(), options.adjustment(), workers));
    }

    private LifetimeComparison ofTimes(GroupComparison asked) {
        if (options.byCell()) {
            throw InputException.of(
                    "With {event}, compare withholds whole analyses. Drop {suppress}, or use describe, which withholds single cells.");
        }
        return new LifetimeComparison(
                testsNamed
                        ? asked
                        : new GroupComparison(
                                List.of(LogRankTest.LOGRANK),
                                asked.pairs(),
                                asked.settings(),
                                asked.asked(),
                                asked.rest()));
    }

    /** The log-rank tests, with each group's events, survival and curve. */
    private Findings<ComparisonDetails> ofTimes(
            AggregationResult<StratifiedTable> input, @Nullable ClusterSample sample, Workers workers) {
        List<Analysis<ComparisonDetails>> analyses = new ArrayList<>(
                ofTimes(analyserOf(input)).run(input.analyses(), sample, options.adjustment(), workers));
        Description asked = Description.ofTimes(
                times, new double[] {50}, analyser.settings().alpha());
        for (Describer.Described one : new Describer(asked, input.analyses(), sample, true)
                .describe(DescribeCommand.orderOfLabels(input), false)) {
            Analysis<ComparisonDetails> tested =
                    analyses.get(one.margin().tables().get(0));
            ComparisonDetails details = tested.details();
            analyses.set(
                    one.margin().tables().get(0),
                    new Analysis<>(
                            tested.reason(),
                            tested.tests(),
                            one.estimates().plus(tested.estimates().rows()),
                            ComparisonDetails.ofTimes(
                                    details == null ? List.of() : details.pairs(),
                                    details != null && details.againstRest(),
                                    one.curves()),
                            Lists.concat(tested.warnings(), one.estimates().warnings())));
        }
        return findings(input, analyses);
    }

    /** The analyser, whose control may have been named by its code. It fails if there are no rows for it. */
    private GroupComparison analyserOf(AggregationResult<StratifiedTable> input) {
        input.rows().requireUsed();
        for (Procedure test : input.selection().hasEvents() ? List.<Procedure>of() : analyser.procedures()) {
            if (test instanceof LogRankTest ofTimes) {
                throw ofTimes.withoutEvents();
            }
        }
        if (times.length > 0 && !input.selection().hasEvents()) {
            throw InputException.of("{at} applies to times to an event. Name the column of events with {event}.");
        }
        return analyser.withControl(name -> input.codebook()
                        .labelsNamed(input.selection().group(), name)
                        .findFirst()
                        .orElse(name))
                .among(groupsOf(input.analyses().stream().map(StratifiedTable::groups)));
    }

    private static List<String> groupsOf(Stream<Groups> analyses) {
        return analyses.findFirst().map(Groups::all).orElse(List.of());
    }

    /** The findings. If they are to be one table, each analysis gets the rows of its sizes and of all groups together. */
    private Findings<ComparisonDetails> findings(
            AggregationResult<StratifiedTable> input,
            @Nullable ClusterSample sample,
            List<Analysis<ComparisonDetails>> analyses) {
        if (!options.byCell() && analyserOf(input).rest() == null) {
            return findings(input, analyses);
        }
        Thresholds thresholds = analyser.asked().stream()
                .filter(Thresholds.class::isInstance)
                .map(Thresholds.class::cast)
                .findFirst()
                .orElse(new Thresholds(new double[0], null, false));
        Describer describer = new Describer(
                new Description(
                        thresholds,
                        new double[0],
                        false,
                        options.byCell(),
                        Map.of(),
                        analyser.settings().alpha()),
                input.analyses(),
                sample,
                true);
        List<Analysis<ComparisonDetails>> completed = new ArrayList<>(analyses);
        for (Describer.Described one : describer.describe(DescribeCommand.orderOfLabels(input), false)) {
            int position = one.margin().tables().get(0);
            completed.set(
                    position,
                    analyses.get(position)
                            .with(analyses.get(position)
                                    .estimates()
                                    .plus(one.estimates().rows().stream()
                                            .filter(row -> row.key().measure().equals(Description.RECORDS)
                                                    || (row.key().group() == null
                                                            && row.key()
                                                                    .measure()
                                                                    .equals(Thresholds.SHARE)
                                                            && !row.flags().contains(Description.TURNBULL)))
                                            .toList())));
        }
        return options.byCell()
                ? findings(input, completed).with(new Findings.Cells(describer.lineCounts(), thresholds.at()))
                : findings(input, completed);
    }

    private static Findings<ComparisonDetails> findings(
            AggregationResult<StratifiedTable> input, List<Analysis<ComparisonDetails>> analyses) {
        return Findings.of(
                        input,
                        input.analyses(),
                        analyses,
                        (table, analysis) -> new Findings.Candidate<>(
                                table,
                                List.of(table),
                                analysis,
                                Objects.requireNonNullElseGet(
                                        analysis.details(), () -> ComparisonDetails.undefined(table))))
                .with(input.analyses().stream()
                        .filter(StratifiedTable::overlaps)
                        .limit(1)
                        .map(table -> Message.notice(
                                "intervals-overlap",
                                "'%s' and '%s' overlap, so each record is scored by where its interval may lie.",
                                InformativeStrata.firstOverlap(table.table().orElseThrow())
                                        .toArray()))
                        .toList());
    }

    @Override
    public ComparisonDetails surviving(ComparisonDetails all, RoundedResults rounded) {
        Adjustment adjustment =
                analyser.pairs() == null ? Adjustment.NONE : analyser.pairs().adjustment();
        boolean againstRest = all.againstRest();
        Map<Double, List<PairResult>> atThresholds = new LinkedHashMap<>();
        all.atThresholds().forEach((at, pairs) -> atThresholds.put(at, rounded.of(pairs, at, adjustment, true)));
        return new ComparisonDetails(
                List.of(),
                false,
                all.stratified(),
                rounded.of(all.pairs(), Double.NaN, adjustment, againstRest),
                all.choice(),
                List.of(),
                null,
                againstRest,
                atThresholds,
                List.of());
    }

    @Override
    public ComparisonDetails withoutEmptyLevels(ComparisonDetails all, CountTable pooled) {
        return all.survey() == null
                ? all
                : new ComparisonDetails(
                        all.groups(),
                        all.ordered(),
                        all.stratified(),
                        all.pairs(),
                        all.choice(),
                        all.distributions(),
                        OwnLevels.onFilled(all.survey(), pooled),
                        all.againstRest(),
                        all.atThresholds(),
                        all.curves());
    }

    /** The featured pair is estimated only for the few analyses that a page shows, and from what is published of them. */
    @Override
    public CommandRenderer<ComparisonDetails> renderer(PublishedRun<ComparisonDetails> run) {
        GroupComparison settled =
                analyser.among(groupsOf(run.analyses().stream().map(PublishedAnalysis::groups)));
        return run.selection().hasEvents()
                ? new LifetimeRenderer(run, ofTimes(settled))
                : new CompareRenderer(
                        run,
                        settled,
                        options.byCell(),
                        one -> FeaturedPair.of(
                                one.counts().orElseThrow().table(),
                                one.details(),
                                one.estimates(),
                                analyser.settings().alpha()));
    }
}
