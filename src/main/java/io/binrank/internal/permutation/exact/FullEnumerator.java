package io.binrank.internal.permutation.exact;

import io.binrank.internal.permutation.PermutationProblem;
import java.util.Arrays;

/** Evaluates every table. It serves any statistic and any strata, and sums in logarithms, so no p-value is too small. */
record FullEnumerator(PermutationProblem problem, double tables) implements Enumerator {
    @Override
    public double steps() {
        int cells = problem.tables().cells().length;
        return tables * (40 + (2 + problem.statistic().stepsPerCell()) * cells);
    }

    @Override
    public TailSums run(TailSums.Query query, int part, int parts) {
        double[] thresholds = query.thresholds();
        TailSums tails = TailSums.empty(query);
        // Each interval between thresholds keeps its mass as a multiple of its likeliest table's.
        double[] logUnit = new double[thresholds.length];
        double[] mass = new double[thresholds.length];
        double[] values = new double[thresholds.length];
        double[] least = tails.least().clone();
        Arrays.fill(logUnit, Double.NEGATIVE_INFINITY);
        new TableTraversal(problem.tables().strata()).forEach(part, parts, (cells, log) -> {
            double value = problem.statistic().of(cells);
            if (Double.isNaN(value)) {
                throw PermutationProblem.nonFiniteStatistic();
            }
            if (value >= query.from() && value < query.to() && query.isBelowLimit(tails)) {
                tails.collected().add(value, Math.exp(log));
            }
            int interval = thresholds.length - 1;
            while (interval >= 0 && value < thresholds[interval]) {
                interval--;
            }
            if (interval >= 0) {
                if (log > logUnit[interval]) {
                    mass[interval] *= Math.exp(logUnit[interval] - log);
                    logUnit[interval] = log;
                }
                mass[interval] += Math.exp(log - logUnit[interval]);
                values[interval]++;
                least[interval] = Math.min(least[interval], value);
            }
        });
        for (int at = 0; at < thresholds.length; at++) {
            for (int interval = at; interval < thresholds.length; interval++) {
                tails.add(at, logUnit[interval] + Math.log(mass[interval]), values[interval], least[interval]);
            }
        }
        return tails;
    }
}
