package io.binrank.internal.report;

import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A drawing with two axes, on which things are placed by their values. */
final class Plot {
    private static final double LEFT = 58;
    private static final double RIGHT = Svg.WIDTH - 18;
    private static final double TOP = 18;
    private static final double BOTTOM = 230;

    private final Svg svg = new Svg(BOTTOM + 40);
    private final Axis x;
    private final Axis y;

    Plot(Axis x, Axis y) {
        this.x = x;
        this.y = y;
        y.ticks().forEach((value, label) -> {
            svg.line(LEFT - 3, down(value), RIGHT, down(value), "grid");
            svg.text(label, LEFT - 6, down(value) + 4, "end");
        });
        svg.upright(y.title(), 11, (TOP + BOTTOM) / 2);
        x.drawBelow(svg, LEFT, RIGHT, TOP, BOTTOM);
    }

    Svg drawing() {
        return svg;
    }

    void curve(double[] xs, double[] ys, String colour, boolean dashed, String tip) {
        String points = IntStream.range(0, xs.length)
                .mapToObj(i -> Svg.number(across(xs[i])) + "," + Svg.number(down(ys[i])))
                .collect(Collectors.joining(" "));
        svg.shape("polyline", tip, "points", points, "stroke", colour, "class", dashed ? "dashed" : "solid");
    }

    void point(double at, double height, String colour) {
        svg.shape("circle", "", "cx", across(at), "cy", down(height), "r", 2.5, "fill", colour);
    }

    /** A bar from the floor, at least wide enough to see. */
    void bar(double from, double to, double height, String colour) {
        double width = Math.max(2, across(to) - across(from) - 0.4);
        svg.shape(
                "rect",
                "",
                "x",
                (across(from) + across(to) - width) / 2,
                "y",
                down(height),
                "width",
                width,
                "height",
                BOTTOM - down(height),
                "fill",
                colour);
    }

    /** A labelled vertical line. For a value beyond the axis it is an arrow at that end, without a line. */
    void mark(double at, String label) {
        boolean beyond = at < x.from() || at > x.to();
        if (!beyond) {
            svg.line(across(at), TOP - 2, across(at), BOTTOM, "mark");
        }
        boolean right = across(at) > (LEFT + RIGHT) / 2;
        svg.text(
                !beyond ? label : right ? label + " \u2192" : "\u2190 " + label,
                across(at),
                TOP - 6,
                right ? "end" : "start");
    }

    private double across(double value) {
        return x.place(value, LEFT, RIGHT);
    }

    private double down(double value) {
        return y.place(value, BOTTOM, TOP);
    }
}
