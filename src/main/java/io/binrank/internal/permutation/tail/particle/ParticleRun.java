package io.binrank.internal.permutation.tail.particle;

import io.binrank.Internal;
import java.io.Serializable;
import java.util.List;

/**
 * The outcome of one {@link ParticlePopulation}.
 *
 * @param logP the logarithm of its estimate; minus infinity if it never reached the tail
 * @param variance that of {@code logP} if every stage had mixed perfectly, which is the least that it can be
 * @param exceedances the particles that ended in the tail
 * @param steps the work that it took
 * @param withinBudget false if it was cut short, and so says nothing
 * @param schedule the stages of an annealing run that was to plan them; else empty
 */
@Internal
public record ParticleRun(
        double logP,
        double variance,
        int particles,
        long exceedances,
        double steps,
        boolean withinBudget,
        List<AnnealingStage> schedule)
        implements Serializable {
    ParticleRun withSchedule(List<AnnealingStage> stages) {
        return new ParticleRun(logP, variance, particles, exceedances, steps, withinBudget, List.copyOf(stages));
    }
}
