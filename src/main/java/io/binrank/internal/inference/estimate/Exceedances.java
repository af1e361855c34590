package io.binrank.internal.inference.estimate;

import io.binrank.Internal;
import io.binrank.internal.inference.GroupSample;
import io.binrank.internal.math.Vectors;
import io.binrank.internal.table.LevelMeanings;
import io.binrank.internal.table.SortedRun;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;

/**
 * For pairs of weighted groups, the chance that a record of the first exceeds one of the second by more than a shift, with ties counting
 * half. Strata count by the product of the two groups' weights over their sum, which is van Elteren's (1960) rule in a form that does
 * not depend on the scale of the weights.
 */
@Internal
public final class Exceedances implements Serializable {
    private static final long serialVersionUID = 1L;

    private final List<List<GroupSample>> strata;
    private final List<LevelMeanings.Lookup> numbers;

    /** By stratum and group, the weight below each of its values, and then the weight of all. */
    private final double[][][] below;

    /** Takes each group's values by stratum, and for each stratum the value of each level. */
    public Exceedances(List<List<GroupSample>> strata, List<LevelMeanings.Lookup> numbers) {
        this.strata = strata;
        this.numbers = numbers;
        below = strata.stream()
                .map(groups -> groups.stream()
                        .map(own -> Vectors.cumulativeSums(
                                DoubleStream.concat(DoubleStream.of(0), Arrays.stream(own.weights()))
                                        .toArray()))
                        .toArray(double[][]::new))
                .toArray(double[][][]::new);
    }

    /** The chance for one pair; NaN if no stratum holds both groups. */
    public Statistic of(int a, int b, double shift) {
        double[] weights = Vectors.of(
                below.length,
                s -> size(s, a) > 0 && size(s, b) > 0 ? size(s, a) * size(s, b) / (size(s, a) + size(s, b)) : 0);
        double[] within = Vectors.of(below.length, s -> {
            GroupSample first = strata.get(s).get(a);
            return weights[s] == 0
                    ? 0
                    : Vectors.sum(
                                    first.values().length,
                                    j -> first.weights()[j] * place(s, b, first.values()[j], -shift))
                            / size(s, a);
        });
        double total = Arrays.stream(weights).sum();
        double chance = Vectors.sum(below.length, s -> weights[s] * within[s]) / total;
        return new Statistic(a, b, chance, (stratum, group, level) -> {
            if (weights[stratum] == 0) {
                return 0;
            }
            double own = numbers.get(stratum).of(level).low();
            double wins = group == a ? place(stratum, b, own, -shift) : 1 - place(stratum, a, own, shift);
            double share = weights[stratum] / size(stratum, group);
            return share * (wins - chance - (1 - share) * (within[stratum] - chance)) / total;
        });
    }

    private double size(int stratum, int group) {
        return below[stratum][group][below[stratum][group].length - 1];
    }

    /** The share of a group's weight that lies below a shifted value, with ties counting half. */
    private double place(int stratum, int group, double value, double shift) {
        double slack = 4 * Math.ulp(Math.abs(value) + Math.abs(shift));
        double[] values = strata.get(stratum).get(group).values();
        return (below[stratum][group][SortedRun.firstAtLeast(values, value + shift - slack)]
                        + below[stratum][group][SortedRun.firstAtLeast(values, value + shift + slack)])
                / (2 * size(stratum, group));
    }
}
