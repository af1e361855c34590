package io.binrank.internal.aggregate.spec;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.internal.source.cell.Labels;
import io.binrank.table.Cuts;
import java.io.Serializable;
import java.util.HashSet;
import java.util.List;

/** How values become levels. */
@Internal
public sealed interface Binning extends Serializable {
    /** The names of the levels, if they are known before the values are. */
    default List<String> levels() {
        return List.of();
    }

    /** Each distinct number or interval label is a level. */
    record Distinct() implements Binning {}

    /**
     * The intervals between cuts.
     *
     * @param closedUnspecified whether the user left open which end is closed, so that saved counts may decide
     */
    record AtCuts(Cuts cuts, boolean closedUnspecified) implements Binning {
        /** The intervals, closed as the cuts say. */
        public AtCuts(Cuts cuts) {
            this(cuts, false);
        }

        @Override
        public List<String> levels() {
            return cuts.intervals().stream().map(Object::toString).toList();
        }
    }

    /** A number of intervals with about equal counts. Their cuts are found once the values are counted. */
    record Quantiles(int intervals, Cuts.Closed closed) implements Binning {
        /** Checks the number of intervals. */
        public Quantiles {
            if (intervals < 2 || intervals > 10_000) {
                throw InputException.of("quantiles:%d cannot be made. Ask for 2 to 10,000 intervals.", intervals);
            }
        }
    }

    /** Named levels, lowest first. */
    record Named(List<String> levels) implements Binning {
        /** Cleans the names, and checks that they differ. */
        public Named {
            levels = levels.stream().map(Labels::of).toList();
            if (new HashSet<>(levels).size() < levels.size()) {
                throw InputException.of("{levels} names a level twice: %s. List each once.", Labels.quoteAll(levels));
            }
        }
    }
}
