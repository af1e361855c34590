package io.binrank.internal.aggregate.survey;

import io.binrank.internal.Limits;
import io.binrank.internal.aggregate.row.CellParser;
import io.binrank.internal.aggregate.row.ExcludedRow;
import io.binrank.internal.aggregate.row.InputRow;
import io.binrank.internal.aggregate.row.RowFault;
import io.binrank.internal.aggregate.spec.RowLayout;
import io.binrank.internal.source.RowSink;
import io.binrank.internal.table.ExactSums;
import java.util.Arrays;

/** The replicate weights of the current row, which may stand for several records with weights of their own. An instance belongs to one thread. */
final class ReplicateCells {
    private final int[] positions;
    /** For each replicate, the weight of the row's records; or the list of their weights, and where those start in it. */
    private final double[] constants;

    private final double[][] lists;
    private final int[] starts;

    ReplicateCells(RowLayout layout) {
        positions = layout.positions(RowLayout.Role.REPLICATE);
        constants = new double[positions.length];
        lists = new double[positions.length][];
        starts = new int[positions.length];
    }

    /** Reads the weights of a row that is about to be used. */
    void read(InputRow row) throws ExcludedRow {
        for (int r = 0; r < positions.length; r++) {
            Object cell = row.cell(positions[r]);
            lists[r] = constants;
            if (cell instanceof RowSink.Numbers listed) {
                lists[r] = listed.values();
                starts[r] = listed.from();
            } else if (cell instanceof Double number && Math.abs(number) <= Limits.WEIGHT && number >= 0) {
                constants[r] = number;
            } else if (!(cell instanceof RowSink.SummedWeights)) {
                constants[r] = parsed(row, positions[r]);
            }
        }
    }

    private static double parsed(InputRow row, int position) throws ExcludedRow {
        CellParser.Parsed weight = row.weight(position);
        boolean negative = weight instanceof CellParser.Unreadable bad && bad.fault() == RowFault.NEGATIVE_WEIGHT;
        if ((negative ? row.number(position) : weight) instanceof CellParser.Point point
                && point.number() >= -Limits.WEIGHT) {
            return point.number();
        }
        throw row.excludedAsUnreadable(RowFault.REPLICATE, position);
    }

    /** Excludes a row of weight 0 as unreadable if it has weight in a replicate, whose estimates would then lack it. */
    void requireZeros(InputRow row) throws ExcludedRow {
        for (int position : positions) {
            if (row.cell(position) instanceof RowSink.Numbers listed
                    ? Arrays.stream(listed.values(), listed.from(), listed.to()).anyMatch(weight -> weight != 0)
                    : row.number(position) instanceof CellParser.Point point && point.number() != 0) {
                throw row.excludedAsUnreadable(RowFault.REPLICATE_ONLY, position, "0");
            }
        }
    }

    int count() {
        return positions.length;
    }

    /** Adds the weights of one of the row's records, so many times, to the sums from a position on. */
    void addOne(ExactSums sums, int first, int record, double times) {
        for (int r = 0; r < positions.length; r++) {
            sums.add(first + r, lists[r] == constants ? constants[r] : lists[r][starts[r] + record], times);
        }
    }

    /** Like {@link #addOne}, for all the row's records. */
    void addAll(InputRow row, ExactSums sums, int first, double times) {
        for (int r = 0; r < positions.length; r++) {
            if (row.cell(positions[r]) instanceof RowSink.SummedWeights summed) {
                sums.add(first + r, summed.sums(), 2 * summed.pair(), times);
            } else if (row.cell(positions[r]) instanceof RowSink.Numbers listed) {
                for (int i = listed.from(); i < listed.to(); i++) {
                    sums.add(first + r, listed.values()[i], times);
                }
            } else {
                sums.add(first + r, constants[r], times * row.equalRows());
            }
        }
    }
}
