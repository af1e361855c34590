package io.binrank.internal.permutation;

import org.apache.commons.rng.core.source64.XoShiRo256PlusPlus;

/** Draws one stratum's table from its null distribution: that of randomly permuting the group labels, with both margins fixed. */
interface StratumSampler {
    /** Forgets earlier draws, so that what follows depends on the generator alone. */
    default void restart() {}

    /** Draws this stratum of the batch's first {@code tables} tables. */
    void draw(XoShiRo256PlusPlus random, TableBatch batch, int tables);

    /** The cheaper of the two samplers. */
    static StratumSampler of(FlatTables tables, int stratum, int capacity) {
        Margins margins = tables.strata().get(stratum);
        CellSamplingPlan plan = CellSamplingPlan.of(margins, tables.strata().size());
        return ShuffleSampler.steps(margins) < plan.steps()
                ? new ShuffleSampler(stratum, margins)
                : new CellSampler(stratum, plan, capacity);
    }

    /** The estimated work of drawing every stratum once. */
    static double steps(FlatTables tables) {
        int strata = tables.strata().size();
        return tables.strata().stream()
                .mapToDouble(margins -> Math.min(
                        ShuffleSampler.steps(margins),
                        CellSamplingPlan.of(margins, strata).steps()))
                .sum();
    }
}
