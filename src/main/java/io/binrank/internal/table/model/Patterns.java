package io.binrank.internal.table.model;

import io.binrank.Internal;
import java.io.Serializable;
import java.util.stream.IntStream;

/** The rows of a regression's table, wherever they are kept. Sums over them do not depend on how the input was divided, or on where they are computed. */
@Internal
public interface Patterns {
    /** What a block adds to the sums. */
    @FunctionalInterface
    interface Pass extends Serializable {
        /** Adds up the block's rows. */
        void add(PatternBlock block, BlockSums sums);
    }

    /** The result of a pass: its totals, and then {@code perKey} sums for each key in turn. */
    record Sums(double[] totals, double[] keyed) {}

    /** The number of rows. */
    long size();

    /** Adds up so many totals, and so many further sums for each of some keys, such as the outcomes. */
    Sums sum(int totals, int keys, int perKey, Pass pass);

    /** Adds up so many totals. */
    default double[] sum(int totals, Pass pass) {
        return sum(totals, 0, 0, pass).totals;
    }

    /** The sum of one {@link PatternBlock#amount} over all rows. */
    default double total(int amount) {
        return sum(
                1,
                (block, sums) ->
                        IntStream.range(0, block.size()).forEach(row -> sums.totals[0] += block.amount(row, amount)))[
                0];
    }

    /** The most {@code keys} times {@code perKey} that a pass may have. */
    int mostKeyedSums();

    /** Frees whatever the passes have stored. */
    default void release() {}
}
