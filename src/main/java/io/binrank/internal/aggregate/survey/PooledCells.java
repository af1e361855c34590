package io.binrank.internal.aggregate.survey;

import io.binrank.internal.aggregate.AnalysisKey;
import io.binrank.internal.aggregate.Dictionary;
import io.binrank.internal.aggregate.IntervalText;
import io.binrank.internal.aggregate.RowLabels;
import io.binrank.internal.aggregate.TableRow;
import io.binrank.internal.aggregate.level.LevelCounts;
import io.binrank.internal.aggregate.level.LevelPlacement;
import io.binrank.internal.aggregate.level.LevelScale;
import io.binrank.internal.table.ExactSums;
import io.binrank.internal.table.IndexSort;
import io.binrank.internal.table.OrderedCounts;
import io.binrank.internal.table.SortedRun;
import io.binrank.internal.table.StratifiedTable;
import io.binrank.internal.table.survey.WeightedTable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The cells summed over all clusters, on the driver. It lays out their weights in the same tables as their record counts. */
final class PooledCells implements LevelPlacement.Weighting {
    private static final Comparator<List<String>> LABELS =
            (a, b) -> Arrays.compare(a.toArray(String[]::new), b.toArray(String[]::new));
    private static final Comparator<ClusterCells.Row> ORDER = Comparator.comparing(ClusterCells.Row::value)
            .thenComparing(row -> row.labels().by(), LABELS)
            .thenComparing(row -> row.labels().stratum(), LABELS)
            .thenComparing(row -> row.labels().group(), LABELS)
            .thenComparing(ClusterCells.Row::text)
            .thenComparing(ClusterCells.Row::style);

    private final List<ClusterCells.Row> rows;
    private final Map<AnalysisKey, List<Integer>> rowsOfAnalyses = new HashMap<>();
    private final CellIndex index;
    private final double[] records;
    private final double[] weights;
    private final double[] squares;
    private final double[][] replicates;
    private final List<WeightedTable> tables = new ArrayList<>();

    PooledCells(ClusterCells cells) {
        rows = cells.rows.entries().stream().sorted(ORDER).toList();
        int[] ranks = cells.rows.ranks(rows);
        int[] order =
                IndexSort.byKey(IndexSort.order(cells.numbers, cells.size), i -> ranks[cells.rowOf[i]], rows.size());
        index = new CellIndex(
                new HashMap<>(),
                new int[rows.size() + 1],
                new double[order.length],
                new CellIndex.Place[rows.size()],
                new int[order.length]);
        records = new double[order.length];
        weights = new double[order.length];
        squares = new double[order.length];
        replicates = new double[order.length > 0 && cells.replicates[0] != null ? order.length : 0][];
        for (int cell = 0; cell < order.length; cell++) {
            int i = order[cell];
            index.starts()[ranks[cells.rowOf[i]] + 1] = cell + 1;
            index.numbers()[cell] = cells.numbers[i];
            records[cell] = cells.records[i];
            weights[cell] = cells.weights.value(2 * i);
            squares[cell] = cells.weights.value(2 * i + 1);
            ExactSums more = cells.replicates[i];
            if (more != null) {
                replicates[cell] =
                        IntStream.range(0, more.size()).mapToDouble(more::value).toArray();
            }
        }
        for (int r = 0; r < rows.size(); r++) {
            ClusterCells.Row row = rows.get(r);
            index.rows().put(row, r);
            rowsOfAnalyses
                    .computeIfAbsent(new AnalysisKey(row.value(), row.labels().by()), unused -> new ArrayList<>())
                    .add(r);
        }
    }

    /** The unweighted counts of records. */
    LevelCounts counts() {
        LevelCounts counts = new LevelCounts();
        for (int r = 0; r < rows.size(); r++) {
            TableRow target = new TableRow(rows.get(r).value(), rows.get(r).labels());
            Optional<IntervalText> interval = rows.get(r).interval();
            if (interval.isPresent()) {
                counts.intervals().add(new LevelCounts.IntervalCell(target, interval.get()), records[first(r)]);
                continue;
            }
            for (int from = first(r), to = from + 1; to <= first(r + 1); to++) {
                if (to == first(r + 1) || records[to] != records[from]) {
                    counts.numbers().addAll(target, index.numbers(), from, to, records[from]);
                    from = to;
                }
            }
        }
        return counts;
    }

    @Override
    public OrderedCounts pooled(String value, LevelScale scale) {
        int[] own = IntStream.range(0, rows.size())
                .filter(r -> rows.get(r).value().equals(value))
                .toArray();
        double units = WeightedTable.unitsPerWeight(Arrays.stream(own)
                .flatMap(this::cellsOf)
                .mapToDouble(cell -> weights[cell])
                .sum());
        SortedRun run = new SortedRun();
        for (int r : own) {
            Optional<Double> point = rows.get(r).interval().map(scale::pointOf);
            cellsOf(r)
                    .forEach(cell -> run.add(
                            point.orElse(index.numbers()[cell]), 0, Math.max(1, Math.round(units * weights[cell]))));
        }
        return SortedRun.sorted(List.of(run)).asTable(1);
    }

    @Override
    public void place(LevelPlacement analysis) {
        StratifiedTable table = analysis.table();
        List<Integer> own = rowsOfAnalyses.getOrDefault(
                new AnalysisKey(table.value(), List.copyOf(table.by().values())), List.of());
        Dictionary<List<String>> strata = new Dictionary<>();
        table.stratumLabels().forEach(strata::id);
        Dictionary<List<String>> groups = new Dictionary<>();
        analysis.groupLabels().forEach(groups::id);
        List<List<Integer>> byStratum = Stream.<List<Integer>>generate(ArrayList::new)
                .limit(table.strata().size())
                .toList();
        double[] squaredWeights = new double[table.groups().size()];
        for (int r : own) {
            RowLabels labels = rows.get(r).labels();
            CellIndex.Place place =
                    new CellIndex.Place(tables.size(), strata.id(labels.stratum()), groups.id(labels.group()));
            index.places()[r] = place;
            byStratum.get(place.stratum()).add(r);
            findLevels(r, analysis);
            squaredWeights[place.group()] +=
                    Arrays.stream(squares, first(r), first(r + 1)).sum();
        }
        tables.add(new WeightedTable(
                table,
                byStratum.stream()
                        .map(some -> stratum(some, squaredWeights.length))
                        .toList(),
                analysis.levelValues(),
                squaredWeights));
    }

    /** Sets the cells of a row to their pooled levels. */
    private void findLevels(int row, LevelPlacement analysis) {
        Optional<Double> point =
                rows.get(row).interval().map(analysis.recoding().ofInterval()::applyAsDouble);
        for (int cell = first(row); cell < first(row + 1); cell++) {
            double number = point.isPresent()
                    ? point.get()
                    : analysis.recoding().ofNumber().applyAsDouble(index.numbers()[cell]);
            index.levels()[cell] = Arrays.binarySearch(analysis.numbers(), number);
        }
    }

    /** The weights of the rows of one stratum. Their cells move from the pooled levels to the stratum's own. */
    private WeightedTable.Stratum stratum(List<Integer> own, int groups) {
        BitSet filled = new BitSet();
        own.forEach(r -> cellsOf(r).forEach(cell -> filled.set(index.levels()[cell])));
        int[] levels = filled.stream().toArray();
        boolean gapless = levels.length == filled.length();
        WeightedTable.Stratum sums = WeightedTable.Stratum.empty(levels, groups, replicates.length > 0);
        for (int r : own) {
            for (int cell = first(r); cell < first(r + 1); cell++) {
                int level = gapless ? index.levels()[cell] : Arrays.binarySearch(levels, index.levels()[cell]);
                index.levels()[cell] = level;
                sums.add(
                        index.places()[r].group(),
                        level,
                        weights[cell],
                        replicates.length > 0 ? replicates[cell] : null);
                sums.squaredWeights()[index.places()[r].group()] += squares[cell];
            }
        }
        return sums;
    }

    /** The mean of the replicates' total weights, over the full sample's. */
    double replicatesOverWeights() {
        return Arrays.stream(replicates)
                        .mapToDouble(own -> Arrays.stream(own).average().orElse(0))
                        .sum()
                / Arrays.stream(weights).sum();
    }

    private int first(int row) {
        return index.starts()[row];
    }

    private IntStream cellsOf(int row) {
        return IntStream.range(first(row), first(row + 1));
    }

    /** The tables that have been placed. */
    List<WeightedTable> tables() {
        return tables;
    }

    /** Where the cells lie, once all tables are placed. */
    CellIndex index() {
        return index;
    }
}
