package io.binrank.internal.report.table;

import io.binrank.Internal;
import io.binrank.internal.aggregate.spec.Selection;
import io.binrank.internal.inference.describe.Description;
import io.binrank.internal.inference.estimate.EstimateRow;
import io.binrank.internal.inference.estimate.Measure;
import io.binrank.internal.inference.estimate.Quartiles;
import io.binrank.internal.inference.estimate.Thresholds;
import io.binrank.internal.inference.lifetime.LifetimeComparison;
import io.binrank.internal.inference.regress.Regression;
import io.binrank.internal.report.Block;
import io.binrank.internal.report.EstimateBlocks;
import io.binrank.internal.report.Medium;
import io.binrank.internal.report.Numbers;
import io.binrank.internal.report.Phrases;
import io.binrank.internal.report.TextTable;
import io.binrank.internal.report.published.PublishedAnalysis;
import io.binrank.internal.report.published.PublishedRun;
import io.binrank.internal.table.Interval;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The published rows of some analyses as one table, with a line for each group and total and a column for each estimate. */
@Internal
public final class SummaryTable {
    private static final List<Measure> AT_THRESHOLDS =
            List.of(Thresholds.SHARE, Description.STANDARDISED, Thresholds.EXPECTED, Thresholds.OBSERVED_EXPECTED);
    private static final List<Measure> OF_VALUES =
            List.of(Quartiles.PERCENTILE, Description.GEOMETRIC_MEAN, Description.MEAN);

    private static final int MOST_REASONS = 8;
    /** A table that is wider than so many characters is shown in parts. */
    private static final int WIDTH = 118;

    /** A group of an analysis, or with null all its groups. */
    public record Line(
            PublishedAnalysis<?> analysis, @Nullable String group) {
        Optional<EstimateRow> row(Measure measure, double at) {
            return analysis.estimates().at(measure, group, at);
        }
    }

    /** A column, with the figure of each line. Those of counts get thousands marks. */
    record Column(String heading, boolean ofCounts, List<Figure> figures) {
        boolean hasIntervals() {
            return figures.stream()
                    .anyMatch(
                            figure -> !figure.low().isEmpty() || !figure.high().isEmpty());
        }
    }

    final List<Line> lines = new ArrayList<>();
    final List<String> labelHeadings = new ArrayList<>();
    final List<Column> columns = new ArrayList<>();
    final String level;
    private final PublishedRun<?> run;
    private final String total;
    private final Set<String> reasons = new LinkedHashSet<>();

    /** The table of the first lines of some analyses, up to a number. */
    public SummaryTable(
            PublishedRun<?> run, List<? extends PublishedAnalysis<?>> analyses, double alpha, int mostLines) {
        this.run = run;
        level = Phrases.percent(1 - alpha);
        analyses.stream()
                .flatMap(analysis -> analysis.estimates().of(Description.RECORDS).stream()
                        .map(row -> new Line(analysis, row.key().group())))
                .limit(mostLines)
                .forEach(lines::add);
        Selection selection = run.selection();
        labelHeadings.addAll(selection.values().size() > 1 ? List.of("variable") : List.of());
        selection.by().forEach(column -> labelHeadings.add(run.title(column)));
        if (isModel()) {
            labelHeadings.add("term");
        } else if (!selection.group().isEmpty()) {
            labelHeadings.add(selection.grouping().group() == null ? "group" : run.title(selection.group()));
        }
        total = lines.stream()
                        .anyMatch(line -> "All".equalsIgnoreCase(line.group)
                                || line.analysis.by().values().stream().anyMatch("All"::equalsIgnoreCase))
                ? "All together"
                : "All";
        add(
                "records",
                true,
                Description.RECORDS,
                Double.NaN,
                (line, row) -> new Figure(
                        row.records() == null ? "" : Long.toString(row.records().n()), "", "", Mark.of(row)));
        if (selection.design().weight() != null && !isModel()) {
            add(Description.RECORDS, Double.NaN);
        }
        List<EstimateRow.Key> keys = analyses.stream()
                .flatMap(analysis -> analysis.estimates().rows().stream())
                .map(row -> new EstimateRow.Key(
                        row.key().measure(), null, null, row.key().at()))
                .distinct()
                .toList();
        for (double at : keys.stream()
                .filter(key -> key.measure().equals(Thresholds.SHARE))
                .mapToDouble(EstimateRow.Key::at)
                .toArray()) {
            add("count at or above " + Interval.number(at), true, Thresholds.SHARE, at, SummaryTable::count);
            AT_THRESHOLDS.stream()
                    .filter(measure -> keys.contains(new EstimateRow.Key(measure, null, null, at)))
                    .forEach(measure -> add(measure, at));
        }
        keys.stream()
                .sorted(Comparator.comparing(key -> !key.measure().equals(Description.EVENTS)))
                .forEach(this::addOfTimesOrModel);
        // Only a description has means. The quartiles of a comparison would crowd its table of shares.
        boolean described = keys.stream().anyMatch(key -> key.measure().equals(Description.MEAN));
        keys.stream()
                .filter(key -> OF_VALUES.contains(key.measure())
                        && (described
                                || keys.stream()
                                        .noneMatch(other -> other.measure().equals(Thresholds.SHARE))))
                .forEach(key -> add(key.measure(), key.at()));
        columns.removeIf(column -> column.figures.contains(Figure.NONE)
                && Set.of(Figure.NONE, Figure.WITHHELD).containsAll(column.figures));
    }

    private boolean isModel() {
        return run.selection().grouping().covariates() != null;
    }

    private static Figure count(Line line, EstimateRow row) {
        return Figure.of(
                row.records() == null || row.records().count() == null
                        ? ""
                        : row.records().count().toString());
    }

    private void addOfTimesOrModel(EstimateRow.Key key) {
        Measure measure = key.measure();
        if (measure.equals(Description.EVENTS)) {
            add("events", true, measure, Double.NaN, SummaryTable::count);
        } else if (measure.equals(Description.SURVIVAL)) {
            add(
                    "at risk at " + Interval.number(key.at()),
                    true,
                    measure,
                    key.at(),
                    (line, row) -> Figure.of(
                            row.records() == null
                                    ? ""
                                    : Long.toString(row.records().n())));
            add(measure, key.at());
        } else if (Regression.EFFECTS.contains(measure)) {
            add(
                    measure.heading(),
                    false,
                    measure,
                    Double.NaN,
                    (line, row) -> Figure.of(
                            row,
                            Numbers.effectWriter(row.estimate(), row.flags().contains("rounded"))));
        } else if (measure.equals(Regression.ADJUSTED_SHARE) || measure.equals(LifetimeComparison.EXPECTED)) {
            add(measure, key.at());
        }
    }

    /** Adds a column of texts. Null stands for one that is withheld. */
    public void add(String heading, Function<Line, @Nullable String> text) {
        columns.add(new Column(
                heading,
                false,
                lines.stream()
                        .map(line -> Optional.ofNullable(text.apply(line))
                                .map(Figure::of)
                                .orElse(Figure.WITHHELD))
                        .toList()));
    }

    private void add(Measure measure, double at) {
        Map<String, DoubleFunction<String>> writers = new HashMap<>();
        add(
                EstimateBlocks.heading(measure, at),
                measure.unit() == Measure.Unit.COUNT,
                measure,
                at,
                (line, row) -> Figure.of(
                        row,
                        measure.unit() == Measure.Unit.RATIO
                                ? Numbers::ratio
                                : measure.unit() != Measure.Unit.VALUE || row.range() != null
                                        ? EstimateBlocks.writer(measure.unit())
                                        : writers.computeIfAbsent(
                                                line.analysis.value(), value -> writer(measure, at, value))));
    }

    private void add(
            String heading,
            boolean ofCounts,
            Measure measure,
            double at,
            BiFunction<Line, EstimateRow, Figure> figure) {
        columns.add(new Column(
                heading,
                ofCounts,
                lines.stream()
                        .map(line -> line.row(measure, at)
                                .map(row -> {
                                    if (row.reason() != null
                                            && Double.isNaN(row.value())
                                            && row.range() == null
                                            && reasons.size() < MOST_REASONS) {
                                        reasons.add("No " + EstimateBlocks.heading(measure, at)
                                                + " is given where this holds: " + row.reason());
                                    }
                                    return row.isWithheld() ? Figure.WITHHELD : figure.apply(line, row);
                                })
                                .orElse(Figure.NONE))
                        .toList()));
    }

    private DoubleFunction<String> writer(Measure measure, double at, String value) {
        return ValueWriter.of(
                measure,
                lines.stream()
                        .filter(line -> line.analysis.value().equals(value))
                        .flatMap(line -> line.row(measure, at).stream())
                        .map(EstimateRow::estimate)
                        .toList());
    }

    /** The labels of a line, under the {@link #labelHeadings}. */
    public List<String> labels(Line line) {
        Selection selection = run.selection();
        List<String> labels =
                new ArrayList<>(selection.values().size() > 1 ? List.of(run.title(line.analysis.value())) : List.of());
        selection.by().forEach(column -> labels.add(line.analysis.by().getOrDefault(column, total)));
        labels.addAll(
                selection.group().isEmpty() && !isModel()
                        ? List.of()
                        : List.of(Objects.requireNonNullElse(line.group, total)));
        return labels;
    }

    /** The lines, in order. */
    public List<Line> lines() {
        return lines;
    }

    /** What the marks and the gaps of the table mean. */
    List<String> footnotes() {
        Set<Mark> marks = EnumSet.noneOf(Mark.class);
        columns.forEach(column -> column.figures.forEach(figure -> marks.addAll(figure.marks())));
        return Stream.concat(
                        marks.stream()
                                .map(mark -> mark.footnote(
                                        mark == Mark.WITHHELD
                                                ? run.suppressionNotice().toString()
                                                : "")),
                        reasons.stream())
                .toList();
    }

    /** The table and its footnotes for people. */
    public List<Block> blocks(Medium medium) {
        List<Block> blocks = new ArrayList<>();
        List<List<String>> labels = lines.stream()
                .map(line -> labels(line).stream().map(medium::label).toList())
                .toList();
        int ofLabels = IntStream.range(0, labelHeadings.size())
                .map(c -> width(labelHeadings.get(c), labels.stream().map(own -> own.get(c))))
                .sum();
        for (int from = 0, to = 0; from < columns.size(); from = to) {
            for (int used = ofLabels; to < columns.size(); to++) {
                Column next = columns.get(to);
                used += width(next.heading, next.figures.stream().map(figure -> figure.text(next.ofCounts)));
                if (used > WIDTH && to > from) {
                    break;
                }
            }
            List<Column> part = columns.subList(from, to);
            Block.Table table = new Block.Table()
                    .left(labelHeadings.stream().map(medium::label).toArray(String[]::new))
                    .right(part.stream().map(Column::heading).toArray(String[]::new));
            IntStream.range(0, lines.size())
                    .forEach(i -> table.row(Stream.concat(
                                    labels.get(i).stream(),
                                    part.stream()
                                            .map(column -> column.figures.get(i).text(column.ofCounts)))
                            .toArray(String[]::new)));
            blocks.add(table);
        }
        blocks.add(new Block.Statement(
                "The intervals are " + level + " confidence intervals.",
                footnotes().stream().map(note -> TextTable.shortened(note, 400)).toList()));
        return blocks;
    }

    private static int width(String heading, Stream<String> cells) {
        return 2
                + Stream.concat(Stream.of(heading), cells)
                        .mapToInt(TextTable::width)
                        .max()
                        .orElse(0);
    }
}
