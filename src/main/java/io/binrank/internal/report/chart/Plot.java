package io.binrank.internal.report.chart;

import io.binrank.Internal;
import io.binrank.internal.inference.estimate.Estimate;
import io.binrank.internal.math.Vectors;
import io.binrank.internal.report.Block;
import io.binrank.internal.report.TextTable;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A chart with an x and a y axis, on which curves, points and bars are placed by their values. */
@Internal
public final class Plot {
    private static final double LEFT = 58;
    private static final double RIGHT = Svg.WIDTH - 18;
    private static final double TOP = 18;
    private static final double BOTTOM = 230;

    private final Svg svg = new Svg(BOTTOM + 40);
    private final List<Block.LegendEntry> legend = new ArrayList<>();
    /** The left end, the width and the height of each name of a point. */
    private final List<double[]> labels = new ArrayList<>();

    private final Axis x;
    private final Axis y;

    public Plot(Axis x, Axis y) {
        this.x = x;
        this.y = y;
        y.ticks().forEach((value, label) -> {
            svg.line(LEFT - 3, svgY(value), RIGHT, svgY(value), "grid");
            svg.text(label, LEFT - 6, svgY(value) + 4, Svg.Anchor.END);
        });
        svg.verticalText(y.title(), 11, (TOP + BOTTOM) / 2);
        x.drawBelow(svg, LEFT, RIGHT, TOP, BOTTOM);
    }

    public Block figure(String caption) {
        return new Block.Figure(caption, svg, legend);
    }

    public void legend(String colour, String label) {
        legend.add(new Block.LegendEntry(colour, label));
    }

    /** A curve over an axis of labels, with a height for each. */
    void profile(double[] ys, String colour, String tooltip) {
        curve(IntStream.range(0, ys.length).asDoubleStream().toArray(), ys, colour, tooltip);
    }

    /** Draws a curve in the next distinct colour, adds it to the legend, and returns that colour. */
    public String series(double[] xs, double[] ys, String label) {
        String colour = Colours.DISTINCT.get(legend.size());
        curve(xs, ys, colour, label);
        legend(colour, label);
        return colour;
    }

    public void curve(double[] xs, double[] ys, String colour, String tooltip) {
        svg.polyline(points(xs, ys), colour, "solid", tooltip);
    }

    /** The dashed line y = x, from the origin. */
    void diagonal(double end) {
        double[] ends = {0, end};
        svg.polyline(points(ends, ends), Colours.ACCENT, "dashed", "");
    }

    private String points(double[] xs, double[] ys) {
        return IntStream.range(0, xs.length)
                .mapToObj(i -> Svg.number(svgX(xs[i])) + "," + Svg.number(svgY(ys[i])))
                .collect(Collectors.joining(" "));
    }

    public void point(double at, double height, String colour) {
        svg.circle(svgX(at), svgY(height), 2.5, colour, "");
    }

    /** A point with a tooltip. */
    public void point(double at, double height, String colour, String tooltip) {
        svg.circle(svgX(at), svgY(height), 2.5, colour, tooltip);
    }

    /** Names a point at the first of its four corners where the name covers no other, if there is one. */
    public void label(double at, double height, String text) {
        double width = Svg.CHARACTER_WIDTH * TextTable.width(text);
        Stream.of(-3, 11)
                .flatMap(down -> Stream.of(svgX(at) + 5, svgX(at) - 5 - width)
                        .map(left -> new double[] {left, width, svgY(height) + down}))
                .filter(box -> box[0] > LEFT && box[0] + width < Svg.WIDTH)
                .filter(box -> labels.stream()
                        .noneMatch(other -> Math.abs(other[2] - box[2]) < 11
                                && box[0] < other[0] + other[1]
                                && other[0] < box[0] + width))
                .findFirst()
                .ifPresent(box -> {
                    labels.add(box);
                    svg.text(text, box[0], box[2], Svg.Anchor.START);
                });
    }

    /** A thin or a dashed line, without its parts beyond the y axis. */
    public void guide(double[] xs, double[] ys, boolean dashed) {
        int[] inside = Vectors.indicesWhere(xs.length, i -> ys[i] >= y.from() && ys[i] <= y.to());
        svg.polyline(
                points(Vectors.select(xs, inside), Vectors.select(ys, inside)),
                "#555",
                dashed ? "dashed" : "faint",
                "");
    }

    /** An estimate with its interval, moved sideways by so many units of the drawing. */
    public void estimate(double at, double offset, Estimate estimate, String colour, String tooltip) {
        if (estimate.interval() != null) {
            svg.segment(svgX(at) + offset, svgY(estimate.low()), svgX(at) + offset, svgY(estimate.high()), colour);
        }
        if (!Double.isNaN(estimate.value())) {
            svg.circle(svgX(at) + offset, svgY(estimate.value()), 2.5, colour, tooltip);
        }
    }

    /** A faint line that leads the eye from point to point. */
    public void trace(double[] xs, double offset, double[] ys, String colour) {
        svg.polyline(
                points(Vectors.of(xs.length, i -> xs[i] + offset * (x.to() - x.from()) / (RIGHT - LEFT)), ys),
                colour,
                "faint",
                "");
    }

    /** A translucent box with an outline. */
    public void box(double left, double right, double bottom, double top, String colour, String tooltip) {
        svg.rectangle(svgX(left), svgY(top), svgX(right) - svgX(left), svgY(bottom) - svgY(top), tooltip)
                .with("fill", colour)
                .with("fill-opacity", "0.15")
                .with("stroke", colour);
    }

    /** A bar from the floor, at least wide enough to see. */
    void bar(double from, double to, double height, String colour) {
        double width = Math.max(2, svgX(to) - svgX(from) - 0.4);
        double left = (svgX(from) + svgX(to) - width) / 2;
        svg.rectangle(left, svgY(height), width, BOTTOM - svgY(height), "").with("fill", colour);
    }

    /** A labelled vertical line. For a value beyond the axis it is an arrow at that end, without a line. */
    public void mark(double at, String label) {
        boolean beyond = at < x.from() || at > x.to();
        if (!beyond) {
            svg.line(svgX(at), TOP - 2, svgX(at), BOTTOM, "mark");
        }
        boolean right = svgX(at) > (LEFT + RIGHT) / 2;
        String text = !beyond ? label : right ? label + " \u2192" : "\u2190 " + label;
        svg.text(text, svgX(at), TOP - 6, right ? Svg.Anchor.END : Svg.Anchor.START);
    }

    private double svgX(double value) {
        return x.position(value, LEFT, RIGHT);
    }

    private double svgY(double value) {
        return y.position(value, BOTTOM, TOP);
    }
}
