package io.binrank.internal.aggregate.joint;

import io.binrank.internal.aggregate.Aggregation;
import io.binrank.internal.aggregate.AnalysisKey;
import io.binrank.internal.aggregate.RowLabels;
import io.binrank.internal.aggregate.TableRow;
import io.binrank.internal.aggregate.level.LevelScale;
import io.binrank.internal.aggregate.level.MarginalTotals;
import io.binrank.internal.aggregate.level.TiedLimits;
import io.binrank.internal.aggregate.row.CellParser;
import io.binrank.internal.aggregate.row.CellParser.Parsed;
import io.binrank.internal.aggregate.row.ExcludedRow;
import io.binrank.internal.aggregate.row.InputRow;
import io.binrank.internal.aggregate.row.RowFault;
import io.binrank.internal.aggregate.spec.Binning;
import io.binrank.internal.aggregate.spec.RowLayout.Role;
import io.binrank.internal.aggregate.spec.Selection;
import io.binrank.internal.aggregate.spec.ValueColumns;
import io.binrank.internal.source.cell.IntervalLabel;
import io.binrank.internal.table.Decimals;
import io.binrank.internal.table.Interval;
import java.util.Arrays;
import java.util.List;

/** Adds the responses in a row as one joint cell. A record that lacks any of them is excluded. */
final class JointRowHandler implements Aggregation.RowHandler<JointState> {
    private final Selection selection;
    private final String analysisName;

    /** The positions of the responses, and then of the limit if there is one. */
    private final int[] positions;

    private final int[] eventPositions;

    JointRowHandler(Selection selection, String analysisName) {
        this.selection = selection;
        this.analysisName = analysisName;
        positions = selection.layout().positions(Role.VALUE, Role.LIMIT);
        eventPositions = selection.layout().positions(Role.EVENT);
    }

    @Override
    public void add(InputRow row, JointState state) throws ExcludedRow {
        RowLabels labels = row.labels();
        double records = row.recordCount();
        double[] cell;
        try {
            cell = selection.valueColumns() instanceof ValueColumns.Paired paired
                    ? pairedCell(row, paired)
                    : hazardsCell(row, labels.by(), records, state.totals());
        } catch (ExcludedRow e) {
            state.totals().withoutValue().add(new AnalysisKey(analysisName, labels.by()), row.equalRows());
            row.noteMissing(analysisName, records);
            throw e;
        }
        state.totals().records().add(new TableRow(analysisName, labels), records);
        if (records > 0) {
            state.cells().add(new JointState.Cell(labels.by(), labels.group(), cell), records);
        }
    }

    /** The within-record ranks or differences of the responses, after any capping. The responses share one scale, and so must share one unit. */
    private double[] pairedCell(InputRow row, ValueColumns.Paired paired) throws ExcludedRow {
        Parsed[] responses = parse(row, paired.form() == ValueColumns.Paired.Form.DIFFERENCES);
        checkOrdered(row, responses);
        for (int j = 0; j < responses.length; j++) {
            row.noteForm(paired.names().get(0), positions[j], responses[j]);
        }
        double limit = paired.limit() == null ? Double.POSITIVE_INFINITY : point(responses[responses.length - 1]);
        double[] capped = new double[paired.names().size()];
        Arrays.setAll(capped, j -> Math.min(point(responses[j]), limit));
        return Arrays.stream(capped)
                .map(point -> paired.form() == ValueColumns.Paired.Form.RANKS
                        ? (double) Arrays.stream(capped)
                                .filter(other -> other < point)
                                .count()
                        : Decimals.difference(point, capped[0]))
                .toArray();
    }

    /** The responses, each on its own scale. If there are events, a flag follows for each: 1 if it is censored. */
    private double[] hazardsCell(InputRow row, List<String> by, double records, MarginalTotals totals)
            throws ExcludedRow {
        Parsed[] responses = parse(row, /* needsNumbers= */ false);
        double[] cell = new double[responses.length + eventPositions.length];
        for (int j = 0; j < responses.length; j++) {
            cell[j] = point(responses[j]);
            if (eventPositions.length > 0 && !row.isObserved(eventPositions[j])) {
                cell[responses.length + j] = 1;
                if (selection.binning() instanceof Binning.AtCuts at) {
                    cell[j] = levelSurvived(row, positions[j], at.cuts().points());
                }
            }
        }
        for (int j = 0; j < eventPositions.length && records > 0; j++) {
            if (selection.binning() instanceof Binning.AtCuts at) {
                row.noteOnCut(
                        TiedLimits.OnCut.of(
                                selection.values().get(j),
                                by,
                                at.cuts(),
                                number(row, positions[j]),
                                cell[responses.length + j] == 1),
                        records);
            }
        }
        for (int j = 0; j < responses.length; j++) {
            row.noteForm(selection.values().get(j), positions[j], responses[j]);
            if (responses[j] instanceof CellParser.Range range) {
                totals.intervals().add(range.in(selection.values().get(j), by), records);
            }
        }
        return cell;
    }

    /** The level of a value that is censored on a cut: the one that ends at that cut. Censoring past the last cut counts as at the last cut. */
    private static int levelSurvived(InputRow row, int position, double[] cuts) throws ExcludedRow {
        int level = Arrays.binarySearch(cuts, Math.min(number(row, position), cuts[cuts.length - 1]));
        if (level < 0) {
            throw row.excludedAsUnreadable(RowFault.OFF_CUT, position);
        }
        return level;
    }

    private static double number(InputRow row, int position) {
        return row.number(position) instanceof CellParser.Point point ? point.number() : Double.NaN;
    }

    /** Parses each response as a point or a range. An unreadable cell takes precedence over a missing one as the reason for exclusion. */
    private Parsed[] parse(InputRow row, boolean needsNumbers) throws ExcludedRow {
        Parsed[] responses = new Parsed[positions.length];
        for (int j = 0; j < responses.length; j++) {
            responses[j] = row.value(positions[j]);
            if (responses[j] instanceof CellParser.Unreadable bad) {
                throw row.excludedAsUnreadable(
                        needsNumbers && bad.fault() == RowFault.WORD ? RowFault.NO_DIFFERENCE : bad.fault(),
                        positions[j]);
            }
            if (needsNumbers && responses[j] instanceof CellParser.Range) {
                throw row.excludedAsUnreadable(RowFault.NO_DIFFERENCE, positions[j]);
            }
        }
        for (int j = 0; j < responses.length; j++) {
            if (responses[j] instanceof CellParser.Missing) {
                throw row.excludedAsMissing(positions[j]);
            }
        }
        return responses;
    }

    /** Excludes a record unless every two of its responses are the same interval or do not overlap. */
    private void checkOrdered(InputRow row, Parsed[] responses) throws ExcludedRow {
        for (int j = 0; j < responses.length; j++) {
            for (int k = 0; responses[j] instanceof CellParser.Range one && k < responses.length; k++) {
                IntervalLabel other = responses[k] instanceof CellParser.Range range
                        ? range.label()
                        : new IntervalLabel(Interval.point(point(responses[k])), false, "");
                if (!one.label().interval().equals(other.interval())
                        && !one.label().precedes(other)
                        && !other.precedes(one.label())) {
                    throw row.excludedAsUnreadable(RowFault.OVERLAP, positions[j]);
                }
            }
        }
    }

    private static double point(Parsed response) {
        return response instanceof CellParser.Range range
                ? LevelScale.representative(range.label().interval())
                : ((CellParser.Point) response).number();
    }
}
