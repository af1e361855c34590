package io.binrank.internal.permutation;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.apache.commons.rng.core.source64.XoShiRo256PlusPlus;

/** Draws one stratum's table from its null distribution: that of randomly permuting the group labels, with both margins fixed. */
interface StratumSampler {
    /** Forgets earlier draws, so that what follows depends on the generator alone. */
    default void restart() {}

    /** Draws this stratum of the batch's first {@code tables} tables. */
    void draw(XoShiRo256PlusPlus random, TableBatch batch, int tables);

    /** For each stratum, the cheapest of the three samplers. */
    static List<StratumSampler> of(FlatTables tables, TableBatch batch) {
        int capacity = batch.capacity();
        List<Choice> choices = choices(tables, batch instanceof ScoreSumBatch);
        return IntStream.range(0, choices.size())
                .mapToObj(s -> choices.get(s).sampler.apply(s, capacity))
                .toList();
    }

    /** The estimated work of drawing every stratum once, for its sums of scores alone or for all its cells. */
    static double steps(FlatTables tables, boolean sumsAlone) {
        return choices(tables, sumsAlone).stream().mapToDouble(Choice::steps).sum();
    }

    /** The work of a sampler, and a way to make it for a stratum and a batch's capacity. */
    record Choice(double steps, BiFunction<Integer, Integer, StratumSampler> sampler) {}

    /** Masks save nothing where each record has to be put in its cell. */
    private static List<Choice> choices(FlatTables tables, boolean sumsAlone) {
        double records = tables.strata().stream().mapToDouble(Margins::total).sum();
        return tables.strata().stream()
                .map(margins -> {
                    CellSamplingPlan plan =
                            CellSamplingPlan.of(margins, tables.strata().size());
                    return Collections.min(
                            List.of(
                                    new Choice(
                                            plan.steps(),
                                            (stratum, capacity) -> new CellSampler(stratum, plan, capacity)),
                                    new Choice(
                                            ShuffleSampler.steps(margins),
                                            (stratum, capacity) -> new ShuffleSampler(stratum, margins)),
                                    new Choice(
                                            sumsAlone ? MaskSampler.steps(margins, records) : Double.POSITIVE_INFINITY,
                                            (stratum, capacity) -> new MaskSampler(stratum, margins))),
                            Comparator.comparingDouble(Choice::steps));
                })
                .toList();
    }
}
