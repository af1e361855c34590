package io.binrank.internal.job.command;

import static java.util.Objects.requireNonNull;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.internal.Message;
import io.binrank.internal.aggregate.AggregationResult;
import io.binrank.internal.aggregate.spec.Selection;
import io.binrank.internal.inference.Analysis;
import io.binrank.internal.inference.describe.Describer;
import io.binrank.internal.inference.describe.Description;
import io.binrank.internal.inference.describe.DescriptionDetails;
import io.binrank.internal.job.CountReader;
import io.binrank.internal.job.ExecutionContext;
import io.binrank.internal.job.Source;
import io.binrank.internal.report.CommandRenderer;
import io.binrank.internal.report.ReportOptions;
import io.binrank.internal.report.command.DescriptionRenderer;
import io.binrank.internal.report.published.Findings;
import io.binrank.internal.report.published.PublishedRun;
import io.binrank.internal.report.published.RoundedResults;
import io.binrank.internal.table.StratifiedTable;
import io.binrank.internal.table.survey.ClusterSample;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The {@code describe} command: counts, shares, percentiles and means, for each group and for their totals.
 *
 * @param standard the path of a standard population, or {@link Standard#US_2000}; null for the pooled records
 * @param times those at which survival is wanted, if the values turn out to be times to an event
 */
@Internal
public record DescribeCommand(
        Selection selection, Description asked, @Nullable String standard, double[] times, ReportOptions options)
        implements AnalysisCommand<DescriptionDetails> {
    /** Refuses options that would have no effect. */
    public DescribeCommand {
        if (selection.hasEvents() && !selection.strata().isEmpty()) {
            throw InputException.of("Survival is not standardised over {strata}. Use {by} for a curve of each label.");
        }
        if (asked.thresholds().at().length == 0
                && (standard != null
                        || !selection.strata().isEmpty()
                        || asked.thresholds().interval() != null)) {
            throw InputException.of(
                    "{strata}, {standard} and {share-interval} apply to shares. Add {threshold}, or use {by} for a line of each label.");
        }
    }

    @Override
    public String name() {
        return "describe";
    }

    @Override
    public List<String> files() {
        return Stream.ofNullable(standard)
                .filter(name -> !name.equals(Standard.US_2000))
                .toList();
    }

    @Override
    public Findings<DescriptionDetails> analyse(Source source, ExecutionContext context) {
        if (!selection.strata().isEmpty()) {
            // A fault in the standard should show before a long scan.
            files().forEach(path -> context.reading(() -> Standard.read(path, selection.strata(), context)));
        }
        return CountReader.read(
                source,
                selection,
                context,
                tables -> findings(tables, null, context),
                sample -> findings(sample.counts(), sample, context));
    }

    private Findings<DescriptionDetails> findings(
            AggregationResult<StratifiedTable> input, @Nullable ClusterSample sample, ExecutionContext context) {
        context.counted();
        input.rows().requireUsed();
        if (input.analyses().stream().allMatch(table -> table.total() == 0)) {
            throw InputException.of(
                    "No record has a value, so there is nothing to estimate. Check {value}, {missing} and {where}.");
        }
        List<String> strata = input.selection().strata();
        if (standard != null && strata.isEmpty()) {
            throw InputException.of(
                    "{standard} gives the population of each stratum. Name their columns with {strata}.");
        }
        Map<List<String>, Double> populations = standard == null
                ? Map.of()
                : files().isEmpty()
                        ? Standard.ofUnitedStates(input)
                        : Standard.matched(Standard.read(standard, strata, context), input);
        Describer describer = new Describer(
                description(input.selection())
                        .with(!strata.isEmpty() && asked.thresholds().at().length > 0, populations),
                input.analyses(),
                sample,
                !input.selection().group().isEmpty());
        List<Findings.Candidate<DescriptionDetails>> analyses = describer.describe(orderOfLabels(input), true).stream()
                .map(one -> new Findings.Candidate<>(
                        one.margin(),
                        List.of(),
                        Analysis.untested(
                                one.margin().total() > 0 ? null : Message.of("There are no records."),
                                one.estimates(),
                                List.of()),
                        new DescriptionDetails(
                                one.df(), one.corrected(), options.suppressBelow() > 1 ? List.of() : one.curves())))
                .toList();
        return new Findings<>(
                input,
                analyses,
                List.of(),
                options.suppressBelow() > 1
                        ? new Findings.Cells(
                                describer.lineCounts(),
                                description(input.selection()).divisions())
                        : null);
    }

    /** What is estimated of the columns that were counted. Saved counts may bring their events. */
    private Description description(Selection counted) {
        if (counted.hasEvents() ? asked.thresholds().at().length > 0 : times.length > 0) {
            throw InputException.of(
                    counted.hasEvents()
                            ? "With {event}, the survival at a time takes the place of a share. Give {at} in place of {threshold}."
                            : "{at} applies to times to an event. Name the column of events with {event}.");
        }
        return counted.hasEvents() ? Description.ofTimes(times, asked.percentiles(), asked.alpha()) : asked;
    }

    /** The labels of each {@code by} column, in order. */
    static Map<String, List<String>> orderOfLabels(AggregationResult<StratifiedTable> input) {
        Map<String, List<String>> order = new LinkedHashMap<>();
        input.selection()
                .by()
                .forEach(column -> order.put(
                        column,
                        input.codebook()
                                .sorted(
                                        column,
                                        input.analyses().stream()
                                                .map(table -> requireNonNull(
                                                        table.by().get(column)))
                                                .distinct()
                                                .toList())));
        return order;
    }

    /** The degrees of freedom can count the records. */
    @Override
    public DescriptionDetails surviving(DescriptionDetails details, RoundedResults rounded) {
        return new DescriptionDetails(Double.NaN, details.corrected(), List.of());
    }

    @Override
    public CommandRenderer<DescriptionDetails> renderer(PublishedRun<DescriptionDetails> run) {
        return new DescriptionRenderer(
                run,
                description(run.selection()),
                standard == null
                        ? "all records of the run"
                        : files().isEmpty()
                                ? "the year 2000 US standard population (Klein and Schoenborn 2001)"
                                : "the standard population that was given");
    }
}
