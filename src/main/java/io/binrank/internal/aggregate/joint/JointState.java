package io.binrank.internal.aggregate.joint;

import io.binrank.Internal;
import io.binrank.internal.aggregate.level.MarginalTotals;
import io.binrank.internal.aggregate.state.CompositeState;
import io.binrank.internal.aggregate.state.MergeableState;
import io.binrank.internal.aggregate.state.Tally;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The state of records with several responses: the records at each vector of values, and the sizes of the groups. */
@Internal
public record JointState(Tally<Cell, Double> cells, MarginalTotals totals) implements CompositeState<JointState> {
    /** The cell of one analysis and group at a vector of values. */
    public record Cell(List<String> by, List<String> group, double[] values) {
        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof Cell cell
                    && Arrays.equals(values, cell.values)
                    && by.equals(cell.by)
                    && group.equals(cell.group);
        }

        /** Whole numbers differ only in their high bits, where the usual hash of an array would collide. */
        @Override
        public int hashCode() {
            long hash = 31L * by.hashCode() + group.hashCode();
            for (double value : values) {
                hash = Long.rotateLeft(hash + Double.doubleToLongBits(value), 29) * 0x9E3779B97F4A7C15L;
            }
            return Long.hashCode(hash);
        }
    }

    /** An empty state. */
    public JointState() {
        this(Tally.ofCounts(Cell.class), new MarginalTotals());
    }

    @Override
    public List<MergeableState<?>> parts() {
        return List.of(cells, totals);
    }

    @Override
    public long distributableSize() {
        return cells.size();
    }
}
