package io.binrank.internal.inference.power;

import io.binrank.Internal;
import java.util.Map;
import java.util.Optional;

/**
 * The power and sizes of a planned study. What does not apply is empty or NaN.
 *
 * @param intermediates what lies behind the power, such as the noncentrality
 * @param efficiencies each score function's efficiency relative to the best
 * @param simulatedPower the share of simulated studies that rejected, and its 99% interval
 * @param curve the power at other numbers of records in the same shares
 */
@Internal
public record PowerPlan(
        long[] sizes,
        double power,
        Map<String, Double> intermediates,
        double[] cuts,
        double groupingEfficiency,
        Map<String, Double> efficiencies,
        double[] simulatedPower,
        Map<Long, Double> curve) {
    /** The figure that is the power from each group's own level probabilities, without the small-shift approximation. */
    public static final String FROM_LEVELS = "power_from_levels";

    /** The first of the most efficient score functions. */
    public Optional<String> mostEfficientTest() {
        return efficiencies.entrySet().stream()
                .filter(scores -> scores.getValue() > 1 - 1e-9)
                .map(Map.Entry::getKey)
                .findFirst();
    }
}
