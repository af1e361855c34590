package io.binrank.internal.permutation;

import io.binrank.internal.permutation.statistic.FlatTables;
import io.binrank.internal.permutation.statistic.Margins;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntFunction;
import org.apache.commons.rng.core.source64.XoShiRo256PlusPlus;

/** Draws one stratum's table from its null distribution: that of randomly permuting the group labels, with both margins fixed. */
interface StratumSampler {
    /** Forgets earlier draws, so that what follows depends on the generator alone. */
    default void restart() {}

    /** Draws this stratum of the batch's first {@code tables} tables. */
    void draw(XoShiRo256PlusPlus random, TableBatch batch, int tables);

    /** For each stratum, the cheapest of the three samplers. */
    static List<StratumSampler> of(FlatTables tables, TableBatch batch) {
        return choices(tables, batch instanceof ScoreSumBatch).stream()
                .map(choice -> choice.sampler.apply(batch.capacity()))
                .toList();
    }

    /** The estimated work of drawing every stratum once, for its sums of scores alone or for all its cells. */
    static double steps(FlatTables tables, boolean sumsAlone) {
        return choices(tables, sumsAlone).stream().mapToDouble(Choice::steps).sum();
    }

    /** The work of a sampler, and a way to make it for a batch's capacity. */
    record Choice(double steps, IntFunction<StratumSampler> sampler) {}

    /** The cheapest sampler of each stratum. Masks are offered only for sums, since they save nothing if every cell is needed. */
    private static List<Choice> choices(FlatTables tables, boolean sumsAlone) {
        double records = tables.total();
        List<Choice> choices = new ArrayList<>();
        for (Margins margins : tables.strata()) {
            int stratum = choices.size();
            CellSamplingPlan plan = CellSamplingPlan.of(margins, tables.strata().size());
            double masking = sumsAlone ? MaskSampler.steps(margins, records) : Double.POSITIVE_INFINITY;
            List<Choice> candidates = List.of(
                    new Choice(plan.steps(), capacity -> new CellSampler(stratum, plan, capacity)),
                    new Choice(ShuffleSampler.steps(margins), capacity -> new ShuffleSampler(stratum, margins)),
                    new Choice(masking, capacity -> new MaskSampler(stratum, margins)));
            choices.add(Collections.min(candidates, Comparator.comparingDouble(Choice::steps)));
        }
        return choices;
    }
}
