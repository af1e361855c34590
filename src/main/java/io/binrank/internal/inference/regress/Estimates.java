package io.binrank.internal.inference.regress;

import io.binrank.inference.Link;
import io.binrank.internal.Lists;
import io.binrank.internal.inference.likelihood.Quantity;
import io.binrank.internal.inference.likelihood.Weighting;
import io.binrank.internal.math.Matrices;
import io.binrank.internal.math.Vectors;
import io.binrank.internal.table.model.ModelTable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.spark.sql.Row;

/** The quantities that are wanted of one fit: some effects, and then the adjusted shares. One that the data do not determine is unknown. */
final class Estimates {
    /** A function depends on an aliased direction if the cosine between them is above this. */
    private static final double INVOLVED = 1e-6;

    /** Why a quantity is unknown. */
    enum Fault {
        NONE,
        ALIASED,
        SEPARATED,
        NO_BOUNDARY
    }

    /**
     * What is wanted.
     *
     * @param effects linear functions of the coded terms
     * @param settings and {@code thresholds}, as {@link AdjustedShares} takes them
     */
    record Request(List<double[]> effects, List<int[]> settings, double[] thresholds) {}

    final Fit fit;
    final AdjustedShares shares;
    final List<Quantity> all = new ArrayList<>();
    final List<Fault> faults = new ArrayList<>();

    Estimates(Fit fit, Request request, ModelTable table, Terms terms, Weighting weighting, Link link) {
        this.fit = fit;
        double[] parameters = fit.parameters();
        int p = terms.size();
        List<Quantity> boundaries = Arrays.stream(request.thresholds)
                .mapToObj(at -> fit.model.boundary(parameters, at).orElse(Quantity.unknown(fit.width())))
                .toList();
        shares = new AdjustedShares(
                terms,
                link,
                Arrays.copyOf(parameters, p),
                request.settings,
                boundaries.stream().mapToDouble(Quantity::value).toArray());
        List<double[]> aliases = fit.aliases();
        double[] means = aliases.isEmpty() || shares.size() == 0
                ? new double[p]
                : Moments.of(table, terms, weighting).means();
        for (Quantity one : Lists.concat(
                request.effects.stream()
                        .map(effect -> fit.model.effect(parameters, effect))
                        .toList(),
                shares.estimate(table.patterns(), weighting, boundaries))) {
            // An aliased direction moves all records alike, which the intercepts take up.
            double[] own = Arrays.copyOf(one.gradient(), p);
            double[] centred = Vectors.plus(own, -one.shift(), means);
            double size = Vectors.norm(own) + Math.abs(one.shift());
            Fault fault = !one.isKnown()
                    ? Fault.NO_BOUNDARY
                    : aliases.stream()
                                    .anyMatch(alias -> Math.abs(Vectors.dot(alias, centred))
                                            > INVOLVED * Vectors.norm(alias) * size)
                            ? Fault.ALIASED
                            : fit.isFinite(one.gradient()) ? Fault.NONE : Fault.SEPARATED;
            faults.add(fault);
            all.add(fault == Fault.NONE ? one : Quantity.unknown(fit.width()));
        }
    }

    double[] values() {
        return all.stream().mapToDouble(Quantity::value).toArray();
    }

    /** The means of the coded terms, with the sum of the weights and the sums of squares and products about the means. */
    record Moments(double weight, double[] means, double[][] products) {
        static Moments of(ModelTable table, Terms terms, Weighting weighting) {
            int p = terms.size();
            double[] found = table.patterns().sum(1 + p + terms.pairs(), (block, sums) -> {
                Terms.Row row = terms.new Row();
                for (int i = 0; i < block.size(); i++) {
                    double weight = weighting.of(block, i);
                    sums.totals[0] += weight;
                    row.at(block, i).addTo(sums.totals, 1, weight);
                    row.addSquare(sums.totals, 1 + p, weight);
                }
            });
            double[] means = Vectors.of(p, t -> found[1 + t] / found[0]);
            double[][] raw = Matrices.unpacked(found, 1 + p, p);
            return new Moments(found[0], means, Matrices.ofRows(p, t -> Vectors.plus(raw[t], -found[1 + t], means)));
        }
    }
}
