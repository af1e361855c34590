package io.binrank.internal.report.command;

import static java.util.Objects.requireNonNull;

import io.binrank.internal.inference.estimate.EstimateRow;
import io.binrank.internal.inference.estimate.Measure;
import io.binrank.internal.inference.model.CoefficientTest;
import io.binrank.internal.inference.regress.Regression;
import io.binrank.internal.inference.regress.RegressionDetails;
import io.binrank.internal.report.Block;
import io.binrank.internal.report.Medium;
import io.binrank.internal.report.Numbers;
import io.binrank.internal.report.Phrases;
import io.binrank.internal.report.chart.Axis;
import io.binrank.internal.report.chart.Charts;
import io.binrank.internal.report.chart.Colours;
import io.binrank.internal.report.chart.Plot;
import io.binrank.internal.report.chart.RowChart;
import io.binrank.internal.report.published.PublishedAnalysis;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The forest plot of a regression, and the picture of how well its assumption holds. */
record RegressionCharts(PublishedAnalysis<RegressionDetails> analysis, Regression model) {
    private static final int MOST_TERMS = 30;

    private boolean ofRatios() {
        return model.effect().unit() == Measure.Unit.RATIO;
    }

    private Axis axis(double from, double to) {
        String name = model.effect().heading().substring(0, 1).toUpperCase(Locale.ROOT)
                + model.effect().heading().substring(1);
        return ofRatios() ? Axis.ofDecades(name + ", on a log scale", from, to) : Axis.of(name, from, to);
    }

    List<Block> forest() {
        DoubleUnaryOperator place = value -> ofRatios() ? Math.log(value) : value;
        List<Charts.Row> rows = analysis.estimates().of(model.effect()).stream()
                .filter(row -> row.estimate().interval() != null)
                .limit(Medium.PAGE.maxRows())
                .map(row -> new Charts.Row(
                        Medium.PAGE.label(requireNonNull(row.key().group())),
                        place.applyAsDouble(row.value()),
                        place.applyAsDouble(row.estimate().low()),
                        place.applyAsDouble(row.estimate().high())))
                .toList();
        return rows.isEmpty()
                ? List.of()
                : List.of(Charts.forestPlot(
                        "Each " + model.effect().heading() + " with its "
                                + Phrases.percent(1 - model.settings().alpha())
                                + " interval. The vertical line means no effect.",
                        rows,
                        0,
                        this::axis));
    }

    /** The effects in each part of the scale. A terminal shows them only if they have given a warning. */
    List<Block> assumption(Medium medium) {
        RegressionDetails details = analysis.details();
        List<RegressionDetails.Part> parts = new ArrayList<>(details.check().parts());
        List<Block> blocks = new ArrayList<>();
        int[] terms = IntStream.range(0, details.coefficients().size())
                .filter(t -> analysis.estimates()
                        .at(model.effect(), term(t), Double.NaN)
                        .filter(row -> !Double.isNaN(row.value()))
                        .isPresent())
                .limit(MOST_TERMS)
                .toArray();
        if (!parts.isEmpty()
                && terms.length > 0
                && (medium == Medium.PAGE
                        || analysis.warnings().stream()
                                .anyMatch(warning -> warning.code().equals("effect-not-constant")))) {
            parts.add(
                    0,
                    new RegressionDetails.Part(
                            "overall",
                            analysis.estimates().of(CoefficientTest.COEFFICIENT).stream()
                                    .map(EstimateRow::estimate)
                                    .toList()));
            blocks.add(
                    new Block.Paragraph(
                            "The model assumes that each " + model.effect().heading() + " is the same "
                                    + (model.link() == null
                                            ? "at all times. Here it is estimated in each period alone."
                                            : "wherever the values are divided. Here it is estimated at a few cuts, each alone.")));
            blocks.addAll(medium == Medium.PAGE ? List.of(chart(parts, terms)) : List.of());
            Block.Table table = new Block.Table().left("term");
            parts.forEach(part -> table.right(medium.label(part.name())));
            Arrays.stream(terms)
                    .forEach(t -> table.row(Stream.concat(
                                    Stream.of(medium.label(term(t))),
                                    parts.stream()
                                            .map(part -> ofRatios()
                                                    ? part.coefficients().get(t).exp()
                                                    : part.coefficients().get(t))
                                            .map(own -> Phrases.withInterval(own, Numbers.effectWriter(own, false))))
                            .toArray(String[]::new)));
            blocks.add(table);
        }
        blocks.addAll(
                medium == Medium.PAGE && details.check().law().size() > 1
                        ? List.of(law(details.check().law()))
                        : List.of());
        return blocks;
    }

    private String term(int position) {
        return analysis.details().coefficients().get(position).test().term();
    }

    private Block chart(List<RegressionDetails.Part> parts, int[] terms) {
        DoubleSummaryStatistics range = DoubleStream.concat(
                        DoubleStream.of(-0.01, 0.01),
                        parts.stream()
                                .flatMap(part -> Arrays.stream(terms).mapToObj(part.coefficients()::get))
                                .flatMapToDouble(own -> DoubleStream.of(own.low(), own.value(), own.high()))
                                .filter(Double::isFinite))
                .summaryStatistics();
        RowChart chart = new RowChart(
                Arrays.stream(terms).mapToObj(t -> Medium.PAGE.label(term(t))).toList(),
                axis(1.05 * range.getMin(), 1.05 * range.getMax()),
                parts.size());
        chart.reference(0, terms.length);
        List<Block.LegendEntry> legend = new ArrayList<>();
        for (int p = 0; p < parts.size(); p++) {
            legend.add(new Block.LegendEntry(
                    p == 0 ? "#000000" : Colours.DISTINCT.get(p - 1),
                    Medium.PAGE.label(parts.get(p).name())));
            for (int row = 0; row < terms.length; row++) {
                chart.estimate(
                        row,
                        p,
                        parts.get(p).coefficients().get(terms[row]),
                        legend.get(p).colour(),
                        legend.get(p).label());
            }
        }
        return new Block.Figure(
                "Each term's estimates, from top to bottom in the order of the legend. The assumption holds where they line up.",
                chart.drawing(),
                legend);
    }

    private Block law(List<RegressionDetails.Share> shares) {
        double[] logs =
                shares.stream().mapToDouble(share -> Math.log(share.at())).toArray();
        Plot plot = new Plot(
                Axis.ofDecades(
                        Medium.PAGE.label(analysis.value()) + ", on a log scale",
                        logs[0] - 0.1,
                        logs[logs.length - 1] + 0.1),
                Axis.ofShares("Share at or above"));
        plot.curve(
                logs,
                shares.stream().mapToDouble(RegressionDetails.Share::fitted).toArray(),
                Colours.MAIN,
                "");
        IntStream.range(0, logs.length)
                .forEach(i -> plot.point(logs[i], shares.get(i).observed(), Colours.ACCENT));
        return plot.figure(
                "The shares that the lognormal model expects (line), and those that were observed (points).");
    }
}
