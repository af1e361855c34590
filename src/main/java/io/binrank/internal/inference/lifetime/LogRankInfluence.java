package io.binrank.internal.inference.lifetime;

import io.binrank.internal.math.Vectors;
import io.binrank.internal.table.survey.Influence;
import java.util.List;

/**
 * A record's influence on the differences between observed and expected events: its own event, less what it was expected to add while at risk (Lin and Wei
 * 1989; Binder 1992).
 *
 * @param sides for each group of the table, its position in the test, or -1
 * @param rates by stratum and time, the weighted hazard up to it, after a 0
 * @param shared likewise, that hazard times each side's share of the risk set
 */
record LogRankInfluence(
        List<Lifetimes.Part> parts,
        List<EventTable> tables,
        int[] sides,
        int size,
        double[][] rates,
        double[][][] shared)
        implements Influence {
    static LogRankInfluence of(Lifetimes records, List<EventTable> tables, int[] sides, int size) {
        double[][] rates = new double[tables.size()][];
        double[][][] shared = new double[tables.size()][][];
        for (int h = 0; h < rates.length; h++) {
            EventTable table = tables.get(h);
            rates[h] = new double[table.weights().length + 1];
            shared[h] = new double[rates[h].length][size];
            for (int j = 0; j + 1 < rates[h].length; j++) {
                double rate = table.weights()[j] * table.hazard(j);
                rates[h][j + 1] = rates[h][j] + rate;
                shared[h][j + 1] = Vectors.plus(shared[h][j], rate, table.shares(j));
            }
        }
        return new LogRankInfluence(records.parts, tables, sides, size, rates, shared);
    }

    @Override
    public boolean isJoint() {
        return true;
    }

    @Override
    public void addTo(double[] totals, int stratum, int group, int level, double weight) {
        Lifetimes.Part part = parts.get(stratum);
        int h = part.stratum();
        int time = part.times()[level];
        if (time < 0 || sides[group] < 0) {
            return;
        }
        double whole = weight * part.exposures()[level];
        totals[sides[group]] -= whole * rates[h][time + 1] + (weight - whole) * rates[h][time];
        Vectors.addTo(totals, whole, shared[h][time + 1]);
        Vectors.addTo(totals, weight - whole, shared[h][time]);
        if (part.observed()) {
            double own = weight * tables.get(h).weights()[time];
            totals[sides[group]] += own;
            Vectors.addTo(totals, -own, tables.get(h).shares(time));
        }
    }

    /** The covariance if the hazards are equal and the records independent, given each side's sum of squared weights over its sum of weights. */
    double[][] expectedCovariance(double[] units) {
        double[][] covariance = new double[size][size];
        for (EventTable table : tables) {
            for (int j = 0; j < table.weights().length; j++) {
                double[] shares = table.shares(j);
                double spread = table.weights()[j]
                        * table.weights()[j]
                        * Vectors.sum(table.events()[j])
                        * (1 - table.hazard(j));
                double mean = Vectors.dot(shares, units);
                for (int k = 0; k < size; k++) {
                    for (int l = 0; l < size; l++) {
                        covariance[k][l] += spread
                                * shares[k]
                                * ((k == l ? units[k] : 0) - shares[l] * (units[k] + units[l] - mean));
                    }
                }
            }
        }
        return covariance;
    }
}
