package io.binrank.internal.permutation.exact;

import io.binrank.internal.permutation.PermutationProblem;
import java.util.Arrays;

/** Evaluates every table. It serves any statistic and any strata, and works in logarithms, so no p-value is too small. */
record Enumeration(PermutationProblem problem, double tables) implements Sweep {
    @Override
    public double steps() {
        return tables
                * (40
                        + (2 + problem.statistic().stepsPerCell())
                                * problem.tables().cells().length);
    }

    @Override
    public Pass run(Pass.Query query, int part, int parts) {
        double[] cuts = query.cuts();
        Pass pass = Pass.empty(query);
        // Each stretch between cuts keeps its mass as a multiple of its likeliest table's.
        double[] logUnit = new double[cuts.length];
        double[] mass = new double[cuts.length];
        double[] items = new double[cuts.length];
        double[] least = pass.least().clone();
        Arrays.fill(logUnit, Double.NEGATIVE_INFINITY);
        new TableWalk(problem.tables().strata()).walk(part, parts, (cells, log) -> {
            double value = problem.statistic().of(cells);
            if (Double.isNaN(value)) {
                throw PermutationProblem.notANumber();
            }
            if (value >= query.from() && value < query.to() && query.wants(pass)) {
                pass.collected().add(value, Math.exp(log));
            }
            int stretch = cuts.length - 1;
            while (stretch >= 0 && value < cuts[stretch]) {
                stretch--;
            }
            if (stretch >= 0) {
                if (log > logUnit[stretch]) {
                    mass[stretch] *= Math.exp(logUnit[stretch] - log);
                    logUnit[stretch] = log;
                }
                mass[stretch] += Math.exp(log - logUnit[stretch]);
                items[stretch]++;
                least[stretch] = Math.min(least[stretch], value);
            }
        });
        for (int cut = 0; cut < cuts.length; cut++) {
            for (int stretch = cut; stretch < cuts.length; stretch++) {
                pass.add(cut, logUnit[stretch] + Math.log(mass[stretch]), items[stretch], least[stretch]);
            }
        }
        return pass;
    }
}
