package io.binrank.internal.inference.power;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.inference.Density;
import io.binrank.internal.Limits;
import io.binrank.internal.inference.TestSettings;
import io.binrank.internal.inference.procedure.Spacings;
import io.binrank.internal.math.Matrices;
import io.binrank.internal.math.Vectors;
import io.binrank.score.Scores;
import io.binrank.table.Cuts;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * What a planner assumes of the values: a density with shifts, a table of probabilities, or for the spread test a ratio of
 * scales. What is not given is empty, 0 or NaN.
 *
 * @param bestLevels the number of levels for which the best cuts are to be found
 * @param probabilities a row for each group, and in it a probability for each level
 */
@Internal
public record PowerAssumptions(
        Density density,
        double location,
        double scale,
        double[] cuts,
        int bestLevels,
        double[] shifts,
        double[][] probabilities,
        double scaleRatio) {
    private static final int MOST_BEST_LEVELS = 64;

    /** Checks each number, and that no two assumptions conflict. */
    public PowerAssumptions {
        if (!(scale > 0 && Double.isFinite(scale + location + Vectors.sum(shifts)))) {
            throw InputException.of("{scale} must be above 0, and it, {location} and {shifts} finite.");
        }
        if (bestLevels != 0 && (bestLevels < 2 || bestLevels > MOST_BEST_LEVELS || cuts.length > 0)) {
            throw InputException.of(
                    "{best-cuts} takes a number of levels from 2 to %d, in place of {planned-cuts}.", MOST_BEST_LEVELS);
        }
        if (shifts.length == 1
                || probabilities.length == 1
                || Math.max(shifts.length, probabilities.length) > Limits.GROUPS) {
            throw InputException.of(
                    "A plan needs 2 to %,d groups. Give a shift, or a row of probabilities, for each, as in {shifts=0,0.3}.",
                    Limits.GROUPS);
        }
        if (probabilities.length > 0 && (shifts.length > 0 || cuts.length > 0 || bestLevels > 0)) {
            throw InputException.of(
                    "A table of probabilities takes the place of {shifts}, {planned-cuts} and {best-cuts}. Drop one or the other.");
        }
        for (double[] row : probabilities) {
            if (row.length != probabilities[0].length
                    || row.length < 2
                    || Arrays.stream(row).anyMatch(p -> p < 0)
                    || !(Math.abs(Vectors.sum(row) - 1) <= 0.0151)) {
                throw InputException.of(
                        "The probabilities %s do not describe a group. Give each group one for every level, adding up to 1.",
                        Arrays.toString(row));
            }
        }
    }

    /** The levels in standard units; null for ungrouped values and for a table. */
    @Nullable
    GroupedDensity grouping() {
        if (bestLevels > 0) {
            return GroupedDensity.optimal(density, bestLevels);
        }
        return cuts.length == 0
                ? null
                : new GroupedDensity(density, Vectors.map(Cuts.at(cuts).points(), cut -> (cut - location) / scale));
    }

    /** The power model of a linear rank test with these scores. */
    PowerModel rankPopulation(Scores scores, TestSettings settings, @Nullable GroupedDensity grouping) {
        if (!Double.isNaN(scaleRatio)) {
            throw InputException.of("{scale-ratio} is for {test=spread}. Add that, or use {shifts}.");
        }
        if (probabilities.length > 0) {
            double[][] normalised = Matrices.ofRows(
                    probabilities.length, k -> Vectors.scaled(probabilities[k], 1 / Vectors.sum(probabilities[k])));
            return RankPowerModel.of(scores, settings, null, shifts, normalised);
        }
        if (grouping != null && Arrays.stream(grouping.probabilities(0)).anyMatch(share -> share > 1 - 1e-12)) {
            throw InputException.of(
                    "The cuts leave all values in one level. Check them against {location} and {scale}.");
        }
        if (grouping == null && scores.customLevelCount().isPresent()) {
            throw InputException.of("Custom scores need levels. Give {planned-cuts}, {best-cuts} or {probabilities}.");
        }
        double[] standard = Vectors.scaled(shifts, 1 / scale);
        GroupedDensity levels = grouping != null ? grouping : GroupedDensity.nearlyContinuous(density);
        double[][] shifted =
                Matrices.ofRows(grouping == null ? 0 : standard.length, k -> levels.probabilities(standard[k]));
        return RankPowerModel.of(scores, settings, levels, standard, shifted);
    }

    /** The power model of the spread test. */
    PowerModel spreadPopulation(Spacings spacings, TestSettings settings) {
        if (!(scaleRatio > 1e-100 && scaleRatio < 1e100)
                || shifts.length + cuts.length + bestLevels + probabilities.length > 0) {
            throw InputException.of(
                    "{test=spread} takes {scale-ratio}, the first group's scale over the second's, and no shifts, cuts or probabilities.");
        }
        return new SpreadPowerModel(density, spacings, scaleRatio, settings);
    }
}
