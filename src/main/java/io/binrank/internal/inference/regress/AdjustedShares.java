package io.binrank.internal.inference.regress;

import io.binrank.inference.Link;
import io.binrank.internal.inference.likelihood.Ends;
import io.binrank.internal.inference.likelihood.Quantity;
import io.binrank.internal.inference.likelihood.Weighting;
import io.binrank.internal.math.Vectors;
import io.binrank.internal.table.model.PatternBlock;
import io.binrank.internal.table.model.Patterns;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.sql.Row;

/**
 * The share at or above each threshold if all records had one level of a factor, and kept their other covariates (Lane and Nelder 1982). They are in the order
 * of the settings, and within each in that of the boundaries. An instance is sent to executors.
 *
 * @param settings each a column of the variables and a value for it; -1 stands for the records as they are
 * @param boundaries the thresholds on the link's scale, or NaN
 */
record AdjustedShares(Terms terms, Link link, double[] effects, List<int[]> settings, double[] boundaries)
        implements Serializable {
    int size() {
        return settings.size() * boundaries.length;
    }

    /** The shares, given the boundaries with their gradients. */
    List<Quantity> estimate(Patterns patterns, Weighting weighting, List<Quantity> ofBoundaries) {
        int p = terms.size();
        int each = 2 + p;
        double[] found = size() == 0
                ? new double[1]
                : patterns.sum(1 + size() * each, (block, sums) -> {
                    Terms.Row row = terms.new Row();
                    for (int i = 0; i < block.size(); i++) {
                        double weight = weighting.of(block, i);
                        sums.totals[0] += weight;
                        int at = 1;
                        for (int[] setting : settings) {
                            double effect =
                                    row.at(block, i, setting[0], setting[1]).dot(effects);
                            for (double boundary : boundaries) {
                                double above = Ends.above(link, boundary - effect);
                                double density = weight * Ends.density(link, boundary - effect, above);
                                sums.totals[at] += weight * above;
                                sums.totals[at + 1] += density;
                                row.addTo(sums.totals, at + 2, density);
                                at += each;
                            }
                        }
                    }
                });
        return IntStream.range(0, size())
                .mapToObj(s -> {
                    double[] own =
                            Vectors.scaled(Arrays.copyOfRange(found, 1 + s * each, 1 + (s + 1) * each), 1 / found[0]);
                    double[] gradient = Vectors.scaled(
                            ofBoundaries.get(s % boundaries.length).gradient(), -own[1]);
                    Vectors.addTo(gradient, 1, Arrays.copyOfRange(own, 2, each));
                    return Double.isNaN(own[0])
                            ? Quantity.unknown(gradient.length)
                            : new Quantity(own[0], gradient, own[1]);
                })
                .toList();
    }

    /** Adds a multiple of how far a record's own chances lie from the shares to some totals, from a position on. */
    void addDeviations(
            PatternBlock block, int i, Terms.Row row, double[] shares, double factor, double[] totals, int from) {
        for (int s = 0; s < shares.length; ) {
            int[] setting = settings.get(s / boundaries.length);
            double effect = row.at(block, i, setting[0], setting[1]).dot(effects);
            for (double boundary : boundaries) {
                totals[from + s] +=
                        Double.isNaN(shares[s]) ? 0 : factor * (Ends.above(link, boundary - effect) - shares[s]);
                s++;
            }
        }
    }
}
