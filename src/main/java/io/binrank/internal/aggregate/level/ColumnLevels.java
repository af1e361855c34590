package io.binrank.internal.aggregate.level;

import io.binrank.internal.aggregate.IntervalText;
import io.binrank.internal.aggregate.spec.Binning;
import io.binrank.internal.table.Interval;
import io.binrank.table.Cuts;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.function.DoubleToIntFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** Settles the levels of one value column's analyses, once all its cells are known, and moves each cell to its level. */
final class ColumnLevels {
    private final String column;
    private final AnalysisCollector collector;
    private final Map<List<String>, Map<LevelCounts.IntervalCell, Double>> labelled = new HashMap<>();
    private final Map<List<String>, TableBuilder.Levels> own = new HashMap<>();
    private final Map<List<String>, LevelPlacement.Recoding> recodings = new HashMap<>();
    private final LevelPlacement.@Nullable Weighting weighting;
    private final LevelScale common;
    private final TableBuilder.Levels shared;
    private final Binning binning;
    private DoubleUnaryOperator settledNumber = number -> number;

    /**
     * Places the interval labels among the numbers. All analyses share their levels if no labels overlap.
     *
     * @param valueLabels the label of each code, if the column has any
     */
    ColumnLevels(
            String column,
            AnalysisCollector collector,
            Map<LevelCounts.IntervalCell, Double> intervalCells,
            Binning asked,
            NavigableMap<Double, String> valueLabels,
            LevelPlacement.@Nullable Weighting weighting) {
        this.weighting = weighting;
        this.column = column;
        this.collector = collector;
        intervalCells.forEach((cell, count) -> {
            if (cell.row().value().equals(column)) {
                labelled.computeIfAbsent(cell.row().labels().by(), unused -> new HashMap<>())
                        .put(cell, count);
                // An analysis, group or stratum may have had no number so far.
                collector.register(cell.row());
            }
        });
        common = new LevelScale(
                column,
                labelled.values().stream()
                        .flatMap(cells -> labelsOf(cells).stream())
                        .toList());
        List<Cells> analyses = collector.cellsOf(column);
        double[] numbers = labelled.isEmpty() ? new double[0] : Cells.distinctNumbers(analyses);
        if (asked instanceof Binning.Quantiles) {
            Arrays.stream(numbers).forEach(common.ordered()::checked);
        }
        if (common.isOrdered(numbers)) {
            labelled.values().forEach(cells -> add(cells, common::pointOf));
            binning = settled(asked, analyses, valueLabels);
            shared = TableBuilder.Levels.of(binning, common, analyses);
        } else {
            collector.forEach(column, (by, cells) -> own.put(by, levelsOf(by, cells)));
            binning = asked;
            shared = TableBuilder.Levels.own(common);
        }
    }

    /** The binning, with any quantile cuts or level names that were found from the data. */
    Binning binning() {
        return binning;
    }

    /** The levels of one analysis. */
    TableBuilder.Levels of(List<String> by) {
        return own.getOrDefault(by, shared);
    }

    /** The map from one analysis's numbers and labels to its levels. */
    LevelPlacement.Recoding recodingOf(List<String> by) {
        return recodings.getOrDefault(
                by,
                new LevelPlacement.Recoding(
                        settledNumber, label -> settledNumber.applyAsDouble(common.pointOf(label))));
    }

    private TableBuilder.Levels levelsOf(List<String> by, Cells atNumbers) {
        Map<LevelCounts.IntervalCell, Double> atLabels = labelled.getOrDefault(by, Map.of());
        LevelScale scale =
                labelled.size() == 1 && !atLabels.isEmpty() ? common : new LevelScale(column, labelsOf(atLabels));
        if (scale.isOrdered(Cells.distinctNumbers(List.of(atNumbers)))) {
            add(atLabels, scale::pointOf);
            recodings.put(by, new LevelPlacement.Recoding(number -> number, scale::pointOf));
            return TableBuilder.Levels.own(scale);
        }
        Map<LevelCounts.IntervalCell, Double> filled = new HashMap<>(atLabels);
        filled.values().removeIf(count -> count == 0);
        atNumbers.dropEmpty();
        OverlappingLevels levels =
                new OverlappingLevels(column, labelsOf(filled), Cells.distinctNumbers(List.of(atNumbers)));
        atNumbers.recode(number -> levels.positionOf(Interval.point(number)));
        add(filled, levels::positionOf);
        recodings.put(
                by,
                new LevelPlacement.Recoding(number -> levels.positionOf(Interval.point(number)), levels::positionOf));
        return levels.forTables();
    }

    private static List<IntervalText> labelsOf(Map<LevelCounts.IntervalCell, Double> cells) {
        return cells.keySet().stream().map(LevelCounts.IntervalCell::interval).toList();
    }

    private void add(Map<LevelCounts.IntervalCell, Double> cells, ToDoubleFunction<IntervalText> number) {
        cells.forEach(
                (cell, count) -> collector.cellAdder(cell.row()).visit(number.applyAsDouble(cell.interval()), count));
    }

    /** Resolves the binning: finds quantile cuts, or makes the value labels the levels if every code in the data has one. */
    private Binning settled(Binning asked, List<Cells> analyses, NavigableMap<Double, String> labels) {
        if (asked instanceof Binning.Quantiles quantiles) {
            Cuts cuts = QuantileCuts.of(
                    weighting == null ? Cells.pooled(analyses) : weighting.pooled(column, common), quantiles, common);
            recode(analyses, cuts::levelOf);
            return new Binning.AtCuts(cuts);
        }
        if (!(asked instanceof Binning.Distinct)
                || labels.isEmpty()
                || !Arrays.stream(Cells.distinctNumbers(analyses)).allMatch(labels::containsKey)) {
            return asked;
        }
        double[] codes =
                labels.keySet().stream().mapToDouble(Double::doubleValue).toArray();
        recode(analyses, code -> Arrays.binarySearch(codes, code));
        return new Binning.Named(List.copyOf(labels.values()));
    }

    private void recode(List<Cells> analyses, DoubleToIntFunction level) {
        analyses.forEach(cells -> cells.recode(level));
        settledNumber = level::applyAsInt;
    }
}
