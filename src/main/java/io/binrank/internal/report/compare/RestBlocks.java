package io.binrank.internal.report.compare;

import static java.util.Objects.requireNonNull;

import io.binrank.inference.Adjustment;
import io.binrank.internal.inference.ComparisonDetails;
import io.binrank.internal.inference.describe.Description;
import io.binrank.internal.inference.estimate.EstimateRow;
import io.binrank.internal.inference.estimate.Measure;
import io.binrank.internal.inference.estimate.Thresholds;
import io.binrank.internal.inference.pairwise.Funnel;
import io.binrank.internal.inference.pairwise.PairResult;
import io.binrank.internal.inference.pvalue.Significance;
import io.binrank.internal.math.Vectors;
import io.binrank.internal.report.Block;
import io.binrank.internal.report.Finding;
import io.binrank.internal.report.Medium;
import io.binrank.internal.report.Numbers;
import io.binrank.internal.report.Phrases;
import io.binrank.internal.report.chart.Axis;
import io.binrank.internal.report.chart.Colours;
import io.binrank.internal.report.chart.Plot;
import io.binrank.internal.report.chart.Svg;
import io.binrank.internal.report.published.PublishedAnalysis;
import io.binrank.internal.report.table.SummaryTable;
import io.binrank.internal.table.Interval;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;

/** Each group against the rest, for people: by the shares at the first threshold if those could be tested, and otherwise on all levels. */
final class RestBlocks {
    private static final int NAMED = 3;
    private static final int LABELLED = 12;
    private static final int STEPS = 120;

    private final PublishedAnalysis<ComparisonDetails> analysis;
    private final double alpha;
    private final double threshold;
    private final List<PairResult> pairs;
    /** The pairs that have a p-value, the smallest first. */
    private final List<PairResult> tested;

    RestBlocks(PublishedAnalysis<ComparisonDetails> analysis, double alpha) {
        this.analysis = analysis;
        this.alpha = alpha;
        Optional<Map.Entry<Double, List<PairResult>>> first = analysis.details().atThresholds().entrySet().stream()
                .findFirst()
                .filter(entry -> entry.getValue().stream().anyMatch(pair -> pair.p() != null));
        threshold = first.map(Map.Entry::getKey).orElse(Double.NaN);
        pairs = first.map(Map.Entry::getValue).orElse(analysis.details().pairs());
        tested = pairs.stream()
                .filter(pair -> pair.p() != null)
                .sorted(Comparator.comparing((PairResult pair) -> requireNonNull(pair.p()))
                        .thenComparingDouble(pair -> -Math.abs(pair.z())))
                .toList();
    }

    private boolean standsOut(PairResult pair) {
        return pair.adjusted() != null && pair.adjusted().value() <= alpha;
    }

    private Optional<EstimateRow> row(Measure measure, PairResult pair) {
        return analysis.estimates().at(measure, pair.a(), threshold);
    }

    /** Which groups stand out, the clearest first. The subject is what the tests on all levels compare. */
    Finding finding(boolean ofLocation, Adjustment adjustment) {
        String subject = (analysis.details().stratified() ? "Within strata, " : "")
                + (Double.isNaN(threshold)
                        ? ofLocation ? "values are " : "scores are "
                        : "the share at or above " + Interval.number(threshold) + " is ");
        String start = Character.toUpperCase(subject.charAt(0)) + subject.substring(1);
        String high = named(1);
        String low = named(-1);
        int lacking = pairs.size() - tested.size();
        return new Finding(
                high.isEmpty() && low.isEmpty()
                        ? "No group is shown to differ from the rest"
                                + (Double.isNaN(threshold)
                                        ? "."
                                        : " in its share at or above " + Interval.number(threshold) + ".")
                        : start
                                + (high.isEmpty()
                                        ? "lower than in the rest in " + low
                                        : "higher than in the rest in " + high)
                                + ".",
                (high.isEmpty() || low.isEmpty()
                                ? ""
                                : (Double.isNaN(threshold) ? "They are" : "It is") + " lower in " + low + ". ")
                        + (adjustment == Adjustment.NONE ? "This does not allow" : "This allows") + " for the "
                        + Numbers.count(pairs.size()) + " comparisons."
                        + (lacking == 0
                                ? ""
                                : " " + Numbers.count(lacking, "group is", "groups are")
                                        + (analysis.isSuppressed() ? " withheld or" : "") + " not tested."));
    }

    private String named(int direction) {
        List<PairResult> found = tested.stream()
                .filter(pair -> standsOut(pair) && direction * pair.z() > 0)
                .toList();
        List<String> names = new ArrayList<>(found.stream()
                .limit(NAMED)
                .map(pair -> Headline.name(pair.a())
                        + row(Thresholds.OBSERVED_EXPECTED, pair)
                                .filter(row -> row.records() != null && !Double.isNaN(row.value()))
                                .map(row -> " (" + Headline.counts(row) + ", " + Numbers.significant(row.value(), 2)
                                        + " times the expected)")
                                .orElse(""))
                .toList());
        if (found.size() > NAMED) {
            names.add(Numbers.count(found.size() - NAMED, "other", "others"));
        }
        return names.size() < 2
                ? String.join("", names)
                : String.join(", ", names.subList(0, names.size() - 1)) + " and " + names.get(names.size() - 1);
    }

    /** A table of the groups with the smallest p-values, and on a page the funnel plot. */
    Block section(Adjustment adjustment, boolean surveyDesign, Medium medium) {
        boolean counts = !Double.isNaN(threshold);
        Block.Table table = new Block.Table().left("against the rest");
        if (counts) {
            table.right(
                    "at or above " + Interval.number(threshold),
                    "observed / expected (" + Phrases.percent(1 - alpha) + " interval)");
        }
        table.right("z", "p")
                .left("method")
                .right("p, " + Phrases.key(adjustment))
                .left("");
        for (PairResult pair : tested.subList(0, Math.min(tested.size(), medium.maxRows()))) {
            Significance significance = requireNonNull(pair.significance());
            Optional<EstimateRow> ratio = row(Thresholds.OBSERVED_EXPECTED, pair);
            List<String> cells = new ArrayList<>(List.of(medium.label(pair.a())));
            cells.addAll(
                    counts
                            ? List.of(
                                    ratio.map(Headline::counts).orElse("-"),
                                    ratio.map(row -> Phrases.withInterval(row.estimate(), Numbers::ratio))
                                            .orElse("-"))
                            : List.of());
            cells.addAll(List.of(
                    Numbers.statistic(pair.z(), 2, significance.p().rounded()),
                    Phrases.pCell(pair.p(), significance.isUpperBound()),
                    Phrases.method(significance),
                    Phrases.pCell(pair.adjusted(), pair.adjustedIsBound()),
                    standsOut(pair) ? pair.z() > 0 ? "high" : "low" : ""));
            table.row(cells.toArray(String[]::new));
        }
        List<Block> blocks = new ArrayList<>();
        if (medium == Medium.PAGE) {
            Funnel funnel = counts
                    ? Funnel.ofCounts(pairs, analysis.estimates(), threshold, surveyDesign)
                    : Funnel.ofRanks(pairs, analysis.estimates());
            if (!funnel.points().isEmpty()) {
                blocks.add(plot(funnel, surveyDesign));
            }
        }
        blocks.addAll(table.outOf(pairs.size(), "groups whose p-value is larger, or is not given"));
        return new Block.Section("Each group against the rest", blocks);
    }

    private Block plot(Funnel funnel, boolean surveyDesign) {
        DoubleSummaryStatistics sizes = funnel.points().stream()
                .mapToDouble(point -> Math.log(point.size()))
                .summaryStatistics();
        double[] xs =
                Vectors.of(STEPS + 1, i -> sizes.getMin() - 0.2 + i * (sizes.getMax() - sizes.getMin() + 0.4) / STEPS);
        DoubleSummaryStatistics heights = DoubleStream.concat(
                        funnel.points().stream().mapToDouble(Funnel.Point::height),
                        DoubleStream.of(0.001, 0.999)
                                .map(probability -> funnel.limit(Math.exp(xs[STEPS / 2]), probability)))
                .summaryStatistics();
        double margin = 0.08 * (heights.getMax() - heights.getMin());
        Plot plot = new Plot(
                Axis.ofDecades(
                        (funnel.ofRatios()
                                        ? surveyDesign ? "Effective expected count" : "Expected count"
                                        : "Effective records")
                                + ", logarithmic scale",
                        xs[0],
                        xs[STEPS]),
                funnel.ofRatios()
                        ? Axis.of(
                                "Observed / expected",
                                Math.max(0, heights.getMin() - margin),
                                heights.getMax() + margin)
                        : Axis.of(
                                "Mean percentile",
                                Math.max(0, heights.getMin() - margin),
                                Math.min(1, heights.getMax() + margin),
                                share -> Numbers.significant(100 * share, 6)));
        plot.guide(xs, Vectors.map(xs, x -> funnel.centre()), false);
        for (double probability : new double[] {0.001, 0.025, 0.975, 0.999}) {
            plot.guide(
                    xs,
                    Vectors.map(xs, x -> funnel.limit(Math.exp(x), probability)),
                    Math.abs(probability - 0.5) < 0.49);
        }
        List<Funnel.Point> points = funnel.points().stream()
                .sorted(Comparator.comparingDouble(
                        point -> -Math.abs(point.pair().z())))
                .toList();
        points.forEach(point -> plot.point(
                Math.log(point.size()),
                point.height(),
                standsOut(point.pair()) ? point.pair().z() > 0 ? Colours.ACCENT : Colours.MAIN : Colours.MUTED,
                Medium.PAGE.label(point.pair().a()) + ": "
                        + Numbers.significant((funnel.ofRatios() ? 1 : 100) * point.height(), 3)));
        points.stream()
                .filter(point -> standsOut(point.pair()))
                .limit(LABELLED)
                .forEach(point -> plot.label(
                        Math.log(point.size()),
                        point.height(),
                        Svg.fitted(point.pair().a(), 110)));
        plot.legend(Colours.ACCENT, "higher than the rest");
        plot.legend(Colours.MAIN, "lower");
        plot.legend(Colours.MUTED, "not shown to differ");
        int lacking = pairs.size() - points.size();
        return plot.figure(
                "Funnel plot" + (funnel.ofRatios() ? " of the counts at or above " + Interval.number(threshold) : "")
                        + ". By chance alone, at least 95% of groups lie between the dashed limits and 99.8% between the outer ones. Colours go by the adjusted p-values."
                        + (lacking == 0
                                ? ""
                                : " " + Numbers.count(lacking, "group is", "groups are")
                                        + " not drawn, being withheld or without an estimate."));
    }

    /** Adds each group's adjusted p-values to a table: at each threshold, or without any on all levels. */
    static void addTo(SummaryTable table, double[] thresholds, Adjustment adjustment) {
        for (double at : thresholds.length == 0 ? new double[] {Double.NaN} : thresholds) {
            IdentityHashMap<Object, Map<String, PairResult>> known = new IdentityHashMap<>();
            table.add(
                    (adjustment == Adjustment.NONE ? "p" : "adjusted p") + " against the rest"
                            + (Double.isNaN(at) ? "" : " at " + Interval.number(at)),
                    line -> {
                        ComparisonDetails details =
                                (ComparisonDetails) line.analysis().details();
                        PairResult pair = known.computeIfAbsent(
                                        details,
                                        unused -> details
                                                .atThresholds()
                                                .getOrDefault(at, Double.isNaN(at) ? details.pairs() : List.of())
                                                .stream()
                                                .collect(Collectors.toMap(PairResult::a, one -> one)))
                                .get(line.group());
                        boolean withheld = line.analysis()
                                .estimates()
                                .at(
                                        Double.isNaN(at) ? Description.RECORDS : Thresholds.OBSERVED_EXPECTED,
                                        line.group(),
                                        at)
                                .filter(EstimateRow::isWithheld)
                                .isPresent();
                        return pair != null && pair.adjusted() != null
                                ? Phrases.pCell(pair.adjusted(), pair.adjustedIsBound())
                                : pair != null && withheld ? null : "";
                    });
        }
    }
}
