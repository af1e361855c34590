package io.binrank.internal.inference.describe;

import static java.util.Objects.requireNonNull;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.inference.UndefinedTestException;
import io.binrank.internal.Limits;
import io.binrank.internal.Message;
import io.binrank.internal.inference.estimate.Estimate;
import io.binrank.internal.inference.estimate.EstimateRow;
import io.binrank.internal.inference.estimate.EstimateTable;
import io.binrank.internal.inference.estimate.Measure;
import io.binrank.internal.inference.estimate.Quartiles;
import io.binrank.internal.inference.estimate.Thresholds;
import io.binrank.internal.inference.estimate.Variance;
import io.binrank.internal.inference.lifetime.EventTable;
import io.binrank.internal.math.Vectors;
import io.binrank.internal.table.EventStatus;
import io.binrank.internal.table.Groups;
import io.binrank.internal.table.StratifiedTable;
import io.binrank.internal.table.survey.ClusterSample;
import io.binrank.internal.table.survey.Replication;
import io.binrank.internal.table.survey.View;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Estimates what a {@link Description} asks of each group of a run's tables, of all groups together, and of the totals over the tables. */
@Internal
public final class Describer {
    private static final Message SKETCHED =
            Message.of("The distinct values are too many to sort again for a total. Round them, or run without {by}.");

    /** A run with more lines than this has no curves of survival. */
    private static final int MOST_CURVES = 2_000;

    /** The estimates of one analysis. Its design has these degrees of freedom, which are infinite for independent records. */
    public record Described(
            Margin margin, EstimateTable estimates, double df, boolean corrected, List<SurvivalCurve> curves) {}

    /** One line of the table. Its parts are those of a {@link DesignVariances.Request}. */
    private record Line(Margin margin, @Nullable String group, List<int[]> parts) {}

    private record Finished(List<EstimateRow> rows, Variance reference) {
        Finished(List<Draft> drafts, IntFunction<Variance> variances) {
            this(
                    IntStream.range(0, drafts.size())
                            .mapToObj(i -> drafts.get(i).row().apply(variances.apply(i)))
                            .toList(),
                    variances.apply(0));
        }
    }

    private final Description asked;
    private final List<StratifiedTable> tables;
    private final @Nullable ClusterSample sample;
    private final boolean grouped;
    private final Map<List<String>, Integer> strataOfRun = new LinkedHashMap<>();
    private final List<int[]> strata;
    /** By table and group. */
    private final List<List<Records>> records;

    private final Set<String> words;

    /**
     * Reads the tables.
     *
     * @param sample their weights; null for independent records
     * @param grouped whether the run has a group column
     */
    public Describer(Description asked, List<StratifiedTable> tables, @Nullable ClusterSample sample, boolean grouped) {
        this.asked = asked;
        this.tables = tables;
        this.sample = sample;
        this.grouped = grouped;
        if (asked.times() != null) {
            tables.forEach(EventTable::requireTimes);
        }
        words = tables.stream()
                .filter(table -> table.total() > 0 && !table.meanings().known())
                .map(StratifiedTable::value)
                .collect(Collectors.toSet());
        if (!words.isEmpty()
                && (asked.thresholds().at().length > 0
                        || (asked.percentiles() != null && asked.percentiles().length > 0))) {
            throw InputException.of(
                    "{threshold} and {percentiles} need levels that are numbers or intervals in ascending order, and those of %s are not. For the share of a level, make a column of 0 and 1 with {derive}, and give it {threshold=1}.",
                    Groups.listed(words.stream().sorted().toList()));
        }
        strata = tables.stream()
                .map(table -> table.stratumLabels().stream()
                        .filter(labels -> (asked.standardised() || asked.times() != null) && table.total() > 0)
                        .mapToInt(labels -> asked.times() == null
                                ? numberOf(labels)
                                : EventStatus.of(labels).ordinal())
                        .toArray())
                .toList();
        asked.standard().keySet().forEach(this::numberOf);
        IntStream positions = IntStream.range(0, tables.size());
        records = (tables.stream().allMatch(table -> table.pooled().isLocal()) ? positions.parallel() : positions)
                .mapToObj(t -> tables.get(t).pooled().isLocal() || tables.get(t).total() == 0
                        ? Records.of(
                                tables.get(t),
                                sample == null ? null : sample.tables().get(t),
                                strata.get(t))
                        : Sketch.of(tables.get(t), strata.get(t), asked))
                .toList();
    }

    private int numberOf(List<String> stratum) {
        return strataOfRun.computeIfAbsent(stratum, unused -> strataOfRun.size());
    }

    /** The counts of each group of each table. */
    public List<LineCounts> lineCounts() {
        return IntStream.range(0, tables.size())
                .boxed()
                .flatMap(t -> IntStream.range(0, records.get(t).size())
                        .mapToObj(k -> new LineCounts(
                                tables.get(t).value(),
                                tables.get(t).by(),
                                grouped ? tables.get(t).groups().names().get(k) : null,
                                LineCounts.of(records.get(t).get(k), asked),
                                asked.times() == null
                                        && LineCounts.isVaried(records.get(t).get(k)))))
                .toList();
    }

    /** The analyses, with or without the totals. The order is that of the labels of each {@code by} column. */
    public List<Described> describe(Map<String, List<String>> order, boolean withTotals) {
        List<Margin> margins = Margin.of(tables, order, withTotals);
        if (margins.stream()
                                .mapToLong(margin -> (grouped ? margin.groups().size() : 0) + 1L)
                                .sum()
                        * asked.rows()
                > Limits.ESTIMATES) {
            throw InputException.of(
                    "With its totals, the table is past the limit of %,d estimates. Use fewer {by} columns, thresholds or percentiles, or split the run with {where}.",
                    Limits.ESTIMATES);
        }
        Map<String, List<ShareEstimator.Part>> standards = tables.stream()
                .map(StratifiedTable::value)
                .distinct()
                .collect(Collectors.toMap(value -> value, this::standard));
        List<List<Line>> lines = margins.stream().map(this::lines).toList();
        Function<Line, Stream<SurvivalCurve>> curves =
                curves(lines.stream().mapToLong(List::size).sum());
        Iterator<Finished> finished = finished(lines, standards).iterator();
        return IntStream.range(0, margins.size())
                .mapToObj(m -> {
                    List<Finished> own = Stream.generate(finished::next)
                            .limit(lines.get(m).size())
                            .toList();
                    List<EstimateRow> rows =
                            own.stream().flatMap(line -> line.rows.stream()).toList();
                    return new Described(
                            margins.get(m),
                            new EstimateTable(
                                    rows,
                                    DescriptionWarnings.of(
                                            rows, words.contains(margins.get(m).value()))),
                            own.isEmpty()
                                    ? 0
                                    : own.get(own.size() - 1).reference.df(),
                            own.stream().anyMatch(line -> line.reference.kept() != 1),
                            lines.get(m).stream().flatMap(curves).toList());
                })
                .toList();
    }

    /** What gives the curve of each of so many lines, if it has one. */
    private Function<Line, Stream<SurvivalCurve>> curves(long lines) {
        if (asked.times() == null || lines > MOST_CURVES) {
            return line -> Stream.empty();
        }
        double[] times = SurvivalEstimator.timesAtRisk(
                asked.times(),
                records.stream()
                        .flatMap(List::stream)
                        .flatMap(own -> own.cells().stream())
                        .map(cell -> cell.level())
                        .toList());
        return line ->
                Stream.of(new SurvivalEstimator(domain(line), line.group, sample != null, asked.alpha()).curve(times));
    }

    /** The lines of an analysis: each group, and then all together. */
    private List<Line> lines(Margin margin) {
        SortedMap<Integer, List<int[]>> ofGroups = new TreeMap<>();
        List<int[]> ofAll = new ArrayList<>();
        for (int t : margin.tables()) {
            int[] positions = tables.get(t).groups().positions();
            for (int k = 0; grouped && k < positions.length; k++) {
                ofGroups.computeIfAbsent(positions[k], unused -> new ArrayList<>())
                        .add(new int[] {t, k});
            }
            if (positions.length > 0) {
                ofAll.add(new int[] {t, View.Part.ALL});
            }
        }
        List<Line> lines = new ArrayList<>();
        ofGroups.forEach((position, parts) ->
                lines.add(new Line(margin, margin.groups().all().get(position), parts)));
        if (!ofAll.isEmpty()) {
            lines.add(new Line(margin, null, ofAll));
        }
        return lines;
    }

    private List<Finished> finished(List<List<Line>> lines, Map<String, List<ShareEstimator.Part>> standards) {
        List<Line> all = lines.stream().flatMap(List::stream).toList();
        BiFunction<Line, Domain, List<Draft>> drafts =
                (line, domain) -> drafts(line, domain, requireNonNull(standards.get(line.margin.value())));
        Replication replication = sample == null ? null : sample.replication().orElse(null);
        if (sample == null || replication != null) {
            return all.parallelStream()
                    .map(line -> {
                        Domain domain = domain(line);
                        List<Draft> own = drafts.apply(line, domain);
                        return new Finished(
                                own,
                                replication == null
                                        ? i -> own.get(i).ofRecords()
                                        : DesignVariances.replicated(domain, own, replication, asked.alpha())::get);
                    })
                    .toList();
        }
        List<DesignVariances.Request> requests = all.stream()
                .map(line -> {
                    Domain domain = domain(line);
                    return new DesignVariances.Request(domain, drafts.apply(line, domain), line.parts);
                })
                .toList();
        List<List<Variance>> variances = DesignVariances.linearised(sample, strata, requests, asked.alpha());
        return IntStream.range(0, requests.size())
                .mapToObj(i -> new Finished(requests.get(i).drafts(), variances.get(i)::get))
                .toList();
    }

    private Domain domain(Line line) {
        return new Domain(Records.union(line.parts.stream()
                .flatMap(part -> part[1] == View.Part.ALL
                        ? records.get(part[0]).stream()
                        : Stream.of(records.get(part[0]).get(part[1])))
                .toList()));
    }

    private List<Draft> drafts(Line line, Domain domain, List<ShareEstimator.Part> standard) {
        MeanEstimator means = new MeanEstimator(domain, line.group, sample != null, asked.alpha());
        List<Draft> drafts = new ArrayList<>(List.of(means.total()));
        if (words.contains(line.margin.value())) {
            return drafts;
        }
        if (asked.times() != null) {
            SurvivalEstimator times = new SurvivalEstimator(domain, line.group, sample != null, asked.alpha());
            drafts.add(times.events());
            Arrays.stream(asked.times()).mapToObj(times::survival).forEach(drafts::add);
            Arrays.stream(asked.percentilesOfNumbers())
                    .mapToObj(times::percentile)
                    .forEach(drafts::add);
            return drafts;
        }
        for (double at : asked.thresholds().at()) {
            ShareEstimator share = new ShareEstimator(at, asked.thresholds().interval(), asked.alpha());
            drafts.add(orUnknown(Thresholds.SHARE, line, at, () -> share.crude(domain, line.group)));
            if (asked.standardised()) {
                drafts.add(orUnknown(
                        Description.STANDARDISED, line, at, () -> share.standardised(domain, line.group, standard)));
            }
        }
        for (double at : asked.percentilesOfNumbers()) {
            drafts.add(orUnknown(Quartiles.PERCENTILE, line, at, () -> {
                if (line.margin.tables().size() > 1
                        && line.parts.stream()
                                .anyMatch(part -> !tables.get(part[0]).pooled().isLocal())) {
                    throw new UndefinedTestException(SKETCHED);
                }
                return new PercentileEstimator(at, asked.alpha()).of(domain, line.group, sample != null);
            }));
        }
        if (asked.means()) {
            drafts.addAll(List.of(means.geometricMean(), means.mean()));
        }
        return drafts;
    }

    private static Draft orUnknown(Measure measure, Line line, double at, Supplier<Draft> draft) {
        try {
            return draft.get();
        } catch (UndefinedTestException e) {
            return Draft.of(measure.row(line.group, at, Estimate.UNKNOWN).because(e.reason()));
        }
    }

    /** The strata of the standard that have a population. Without a standard, that is the weight of all records of a value column. */
    private List<ShareEstimator.Part> standard(String value) {
        double[] populations = new double[strataOfRun.size()];
        asked.standard().forEach((labels, population) -> populations[numberOf(labels)] = population);
        for (int t = 0;
                t < tables.size() && asked.standardised() && asked.standard().isEmpty();
                t++) {
            if (tables.get(t).value().equals(value)) {
                records.get(t)
                        .forEach(group -> group.cells().forEach(cell -> populations[cell.stratum()] += cell.weight()));
            }
        }
        double total = Vectors.sum(populations);
        return strataOfRun.entrySet().stream()
                .filter(stratum -> populations[stratum.getValue()] > 0)
                .map(stratum -> new ShareEstimator.Part(
                        stratum.getValue(),
                        String.join(", ", stratum.getKey()),
                        populations[stratum.getValue()] / total))
                .toList();
    }
}
