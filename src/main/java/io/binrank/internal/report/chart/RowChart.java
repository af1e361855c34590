package io.binrank.internal.report.chart;

import io.binrank.Internal;
import io.binrank.internal.inference.estimate.Estimate;
import io.binrank.internal.report.Numbers;
import io.binrank.internal.report.TextTable;
import java.util.List;

/** A chart with a labelled row for each bar or estimate, over one horizontal axis. Long labels get a line of their own. */
@Internal
public final class RowChart {
    private static final double RIGHT = Svg.WIDTH - 18;
    private static final double MAX_LABEL_WIDTH_BESIDE = 150;

    private static final double SERIES_STEP = 5;

    private final Svg svg;
    private final Axis axis;
    private final double left;
    private final double rowHeight;
    private final double spread;

    public RowChart(List<String> labels, Axis axis) {
        this(labels, axis, 1);
    }

    /** A chart whose rows each hold so many estimates, one below another. */
    public RowChart(List<String> labels, Axis axis, int series) {
        spread = SERIES_STEP * (series - 1);
        this.axis = axis;
        double widest = Svg.CHARACTER_WIDTH
                * labels.stream().mapToInt(TextTable::width).max().orElse(0);
        boolean above = widest > MAX_LABEL_WIDTH_BESIDE;
        left = above ? 18 : widest + 14;
        rowHeight = (above ? 32 : 20) + spread;
        svg = new Svg(rowHeight * labels.size() + 46);
        axis.drawBelow(svg, left, RIGHT, 0, rowHeight * labels.size() + 4);
        for (int row = 0; row < labels.size(); row++) {
            String label = Svg.fitted(labels.get(row), RIGHT - 18);
            Svg.Anchor anchor = above ? Svg.Anchor.START : Svg.Anchor.END;
            svg.text(label, above ? left : left - 6, middle(row) + (above ? -11 - spread / 2 : 4), anchor);
        }
    }

    public Svg drawing() {
        return svg;
    }

    void bar(int row, double from, double to, String colour, String tooltip) {
        Svg.Element bar = svg.rectangle(svgX(from), middle(row) - 7, svgX(to) - svgX(from), 14, tooltip);
        bar.with("fill", colour).with("class", "band");
    }

    /** An estimate with its interval, which is left out if it is NaN. */
    void estimate(int row, double value, double low, double high) {
        if (!Double.isNaN(low)) {
            svg.line(svgX(low), middle(row), svgX(high), middle(row), "interval");
        }
        if (!Double.isNaN(value)) {
            svg.circle(svgX(value), middle(row), 3.5, Colours.MAIN, Numbers.significant(value, 3));
        }
    }

    /** One of the estimates of a row. */
    public void estimate(int row, int series, Estimate estimate, String colour, String tooltip) {
        double y = middle(row) - spread / 2 + SERIES_STEP * series;
        if (estimate.interval() != null) {
            svg.segment(svgX(estimate.low()), y, svgX(estimate.high()), y, colour);
        }
        if (!Double.isNaN(estimate.value())) {
            svg.circle(svgX(estimate.value()), y, 2.5, colour, tooltip);
        }
    }

    /** A box from one quartile to the other, with a line at the median unless that is NaN. */
    public void quartiles(int row, double lower, double median, double upper, String colour, String tooltip) {
        svg.rectangle(svgX(lower), middle(row) - 6, Math.max(1, svgX(upper) - svgX(lower)), 12, tooltip)
                .with("fill", colour)
                .with("fill-opacity", "0.25")
                .with("stroke", colour);
        if (!Double.isNaN(median)) {
            svg.line(svgX(median), middle(row) - 7, svgX(median), middle(row) + 7, "median");
        }
    }

    /** A line across so many rows, at the value that means no effect. */
    public void reference(double value, int rows) {
        svg.line(svgX(value), 0, svgX(value), rowHeight * rows + 4, "reference");
    }

    private double middle(int row) {
        return rowHeight * (row + 1) - 8 - spread / 2;
    }

    private double svgX(double value) {
        return axis.position(value, left, RIGHT);
    }
}
