package io.binrank.internal.aggregate.model;

import io.binrank.internal.Lists;
import io.binrank.internal.aggregate.AnalysisKey;
import io.binrank.internal.aggregate.IntervalText;
import io.binrank.internal.aggregate.TableRow;
import io.binrank.internal.aggregate.row.CellParser;
import io.binrank.internal.aggregate.row.ExcludedRow;
import io.binrank.internal.aggregate.row.InputRow;
import io.binrank.internal.aggregate.row.RowFault;
import io.binrank.internal.aggregate.row.ValueRowHandler;
import io.binrank.internal.aggregate.spec.RowLayout;
import io.binrank.internal.aggregate.spec.Selection;
import io.binrank.internal.aggregate.state.Tally;
import io.binrank.internal.aggregate.survey.ClusterCells;
import io.binrank.internal.aggregate.survey.DesignCells;
import io.binrank.internal.source.RowSink;
import io.binrank.internal.source.cell.NumberStyle;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Adds each value of a row to its pattern. A record that lacks a covariate is excluded, and counted under every one that it lacks. */
final class PatternRowHandler extends ValueRowHandler<PatternState> {
    /** Covariates up to this size can be multiplied and squared. */
    private static final double GREATEST = 1e50;

    private final RowLayout layout;
    private final int[] numbers;
    private final int[] factors;
    private final @Nullable DesignCells design;
    private final long[] pattern;

    /** For each word from the value on, the numbers of the current row's records if they differ. */
    private final RowSink.@Nullable Numbers[] listed;

    private final List<Map<String, Long>> hashes;

    PatternRowHandler(Selection selection, RowLayout layout) {
        super(selection);
        this.layout = layout;
        numbers = layout.positions(RowLayout.Role.DESIGN);
        factors = selection.factors().stream().mapToInt(layout.names()::indexOf).toArray();
        design = selection.design().isDeclared() ? new DesignCells(selection, layout) : null;
        pattern = new long[PatternCells.VALUE + 1 + numbers.length + factors.length];
        listed = new RowSink.Numbers[1 + numbers.length];
        hashes = Stream.<Map<String, Long>>generate(HashMap::new)
                .limit(factors.length)
                .toList();
    }

    @Override
    public void enrol(InputRow row, PatternState state) {
        if (design != null) {
            design.enrol(row, state.survey());
        }
    }

    @Override
    public void add(InputRow row, PatternState state) throws ExcludedRow {
        if (design != null) {
            design.read(row);
        }
        super.add(row, state);
    }

    @Override
    protected void addNumbers(InputRow row, TableRow target, RowSink.Numbers raw, double each, PatternState state)
            throws ExcludedRow {
        listed[0] = raw;
        addRecords(row, target, "", NumberStyle.POINT, each, state);
    }

    @Override
    protected void addNumber(InputRow row, TableRow target, double number, double each, PatternState state)
            throws ExcludedRow {
        set(0, number);
        addRecords(row, target, "", NumberStyle.POINT, each, state);
    }

    @Override
    protected void addInterval(InputRow row, TableRow target, IntervalText interval, double each, PatternState state)
            throws ExcludedRow {
        set(0, 0);
        // A row's hash sets its place in the sums. So a label that means the same in another file must have the same
        // style there.
        boolean plain = interval.text().indexOf(',') < 0
                && (interval.style() != NumberStyle.COMMA || interval.text().indexOf('.') < 0);
        addRecords(row, target, interval.text(), plain ? NumberStyle.POINT : interval.style(), each, state);
    }

    private void set(int position, double number) {
        listed[position] = null;
        pattern[PatternCells.VALUE + position] = Double.doubleToRawLongBits(number);
    }

    private void addRecords(
            InputRow row, TableRow target, String text, NumberStyle style, double each, PatternState state)
            throws ExcludedRow {
        if (each == 0) {
            return;
        }
        readCovariates(row, new AnalysisKey(target.value(), target.labels().by()), each, state);
        ClusterCells.Cluster cluster = design == null ? new ClusterCells.Cluster("", "") : design.clusterOf(row);
        pattern[PatternCells.HEAD] = state.heads()
                .totals()
                .computeIfAbsent(
                        new PatternState.Head(
                                target.value(),
                                target.labels().by(),
                                target.labels().stratum(),
                                text,
                                style,
                                cluster.stratum()),
                        PatternState.Head::hash);
        pattern[PatternCells.CLUSTER] =
                cluster.label().isEmpty() ? 0 : PatternCells.hashOf(List.of(cluster.stratum(), cluster.label())) | 1;
        PatternCells cells = state.cells();
        int depth = design == null ? 0 : 2 + design.replicates();
        boolean alike = true;
        for (RowSink.Numbers own : listed) {
            alike &= own == null;
        }
        if (alike) {
            int at = depth * cells.add(pattern, depth, each * row.equalRows());
            if (design != null) {
                design.addAll(row, each, cells.weights, at, cells.weights, at + 2);
            }
            return;
        }
        for (int record = 0, records = (int) row.equalRows(); record < records; record++) {
            for (int i = 0; i < listed.length; i++) {
                RowSink.Numbers own = listed[i];
                if (own != null) {
                    pattern[PatternCells.VALUE + i] = Double.doubleToRawLongBits(own.values()[own.from() + record]);
                }
            }
            int at = depth * cells.add(pattern, depth, each);
            if (design != null) {
                design.addOne(record, each, cells.weights, at, cells.weights, at + 2);
            }
        }
    }

    private void readCovariates(InputRow row, AnalysisKey analysis, double each, PatternState state)
            throws ExcludedRow {
        List<String> lacking = new ArrayList<>();
        for (int i = 0; i < numbers.length; i++) {
            if (row.cell(numbers[i]) instanceof RowSink.Numbers own) {
                listed[1 + i] = own;
            } else if (!readNumber(row, i)) {
                lacking.add(layout.names().get(numbers[i]));
            }
        }
        for (int f = 0; f < factors.length; f++) {
            if (row.isLeftOutAnyway(factors[f])) {
                row.noteCode(layout.names().get(factors[f]), row.cell(factors[f]));
                lacking.add(layout.names().get(factors[f]));
            } else {
                String label = row.label(factors[f]);
                long hash = hashOf(f, label);
                pattern[PatternCells.VALUE + listed.length + f] = hash;
                state.levels().totals().putIfAbsent(new PatternState.Level(f, label), hash);
            }
        }
        if (!lacking.isEmpty()) {
            Lists.concat(lacking, List.of(""))
                    .forEach(column ->
                            state.lacking().add(new PatternState.Lack(analysis, column), each * row.equalRows()));
            // The caller counts every excluded row as one without a value, which this is not.
            withoutValue(state).add(analysis, -row.equalRows());
            throw new ExcludedRow("missing covariate " + lacking.get(0));
        }
    }

    /** Reads a covariate that is a number, and returns false if it is missing. */
    private boolean readNumber(InputRow row, int covariate) throws ExcludedRow {
        CellParser.Parsed number = row.number(numbers[covariate]);
        if (number instanceof CellParser.Unreadable bad) {
            throw row.excludedAsUnreadable(
                    bad.fault() == RowFault.WORD ? RowFault.DESIGN : bad.fault(), numbers[covariate]);
        }
        if (number instanceof CellParser.Point point) {
            if (Math.abs(point.number()) > GREATEST) {
                throw row.excludedAsUnreadable(RowFault.OUT_OF_RANGE, numbers[covariate]);
            }
            set(1 + covariate, point.number());
        }
        return number instanceof CellParser.Point;
    }

    private long hashOf(int factor, String label) {
        long hash = hashes.get(factor).computeIfAbsent(label, unused -> PatternCells.hashOf(List.of(label)));
        ModelTables.checkLevels(
                layout.names().get(factors[factor]), hashes.get(factor).size());
        return hash;
    }

    @Override
    protected Tally<AnalysisKey, Double> withoutValue(PatternState state) {
        return state.survey().withoutValue();
    }
}
