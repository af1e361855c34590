package io.binrank.internal.report;

import java.util.List;

/** A drawing with a labelled row for each thing, over one horizontal axis. Long labels get a line of their own. */
final class RowChart {
    private static final double RIGHT = Svg.WIDTH - 18;
    private static final double WIDEST_BESIDE = 150;

    private final Svg svg;
    private final Axis axis;
    private final double left;
    private final double pitch;

    RowChart(List<String> labels, Axis axis) {
        this.axis = axis;
        double widest = 6.2 * labels.stream().mapToInt(TextTable::width).max().orElse(0);
        boolean above = widest > WIDEST_BESIDE;
        left = above ? 18 : widest + 14;
        pitch = above ? 32 : 20;
        svg = new Svg(pitch * labels.size() + 46);
        axis.drawBelow(svg, left, RIGHT, 0, pitch * labels.size() + 4);
        for (int row = 0; row < labels.size(); row++) {
            svg.text(
                    Svg.fitted(labels.get(row), RIGHT - 18),
                    above ? left : left - 6,
                    middle(row) + (above ? -11 : 4),
                    above ? "start" : "end");
        }
    }

    Svg drawing() {
        return svg;
    }

    void bar(int row, double from, double to, String colour, String tip) {
        svg.shape(
                "rect",
                tip,
                "x",
                across(from),
                "y",
                middle(row) - 7,
                "width",
                across(to) - across(from),
                "height",
                14.0,
                "fill",
                colour,
                "class",
                "band");
    }

    /** An estimate with its interval, which is left out if it is NaN. */
    void estimate(int row, double value, double low, double high) {
        if (!Double.isNaN(low)) {
            svg.line(across(low), middle(row), across(high), middle(row), "interval");
        }
        svg.shape(
                "circle",
                Numbers.significant(value, 3),
                "cx",
                across(value),
                "cy",
                middle(row),
                "r",
                3.5,
                "fill",
                Colours.MAIN);
    }

    /** A line across so many rows, at the value that means no effect. */
    void reference(double value, int rows) {
        svg.line(across(value), 0, across(value), pitch * rows + 4, "reference");
    }

    private double middle(int row) {
        return pitch * (row + 1) - 8;
    }

    private double across(double value) {
        return axis.place(value, left, RIGHT);
    }
}
