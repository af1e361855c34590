package io.binrank.internal.inference.regress;

import io.binrank.InputException;
import io.binrank.inference.Link;
import io.binrank.inference.UndefinedTestException;
import io.binrank.internal.Message;
import io.binrank.internal.inference.likelihood.Ends;
import io.binrank.internal.inference.likelihood.LogSum;
import io.binrank.internal.inference.likelihood.Quadratic;
import io.binrank.internal.inference.likelihood.Quantity;
import io.binrank.internal.inference.likelihood.Weighting;
import io.binrank.internal.math.Matrices;
import io.binrank.internal.math.Vectors;
import io.binrank.internal.table.Interval;
import io.binrank.internal.table.model.ModelTable;
import io.binrank.internal.table.model.Outcomes;
import io.binrank.internal.table.model.Patterns;
import io.binrank.score.Scores;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.spark.sql.Row;

/**
 * Normal logarithms, for measured values, bands and limits. With y a centred and scaled logarithm, {@code slope y - offset} less the terms' effects is
 * standard normal. The offset and the slope are the nuisance parameters, in which the log likelihood is concave (Pratt 1981).
 */
final class LognormalModel implements Likelihood {
    private static final double LOG_ROOT_TWO_PI = StrictMath.log(2 * Math.PI) / 2;

    private final ModelTable table;
    private final Terms terms;
    private final Weighting weighting;
    private final double centre;
    private final double spread;

    /** The lower and the upper y of each outcome in turn. */
    private final double[] ends;

    /** What turns the log likelihood of the y into that of the values. */
    private final double logJacobian;

    LognormalModel(ModelTable table, Terms terms, Weighting weighting, Weighting.Totals totals) {
        this.table = table;
        this.terms = terms;
        this.weighting = weighting;
        Outcomes outcomes = table.outcomes();
        List<Interval> sets = IntStream.range(0, outcomes.size())
                .mapToObj(outcomes.intervals())
                .toList();
        if (!outcomes.areNumbers() || !sets.stream().allMatch(set -> set.high() > 0)) {
            throw InputException.of(
                    "{link=lognormal} needs numbers or intervals above zero, and %s has others. Write a non-detect as a limit, such as <1, or use {link=logit}.",
                    Message.quote(table.value()));
        }
        double[] logs = Vectors.of(
                2 * sets.size(),
                i -> StrictMath.log(
                        i % 2 == 0
                                ? Math.max(0, sets.get(i / 2).low())
                                : sets.get(i / 2).high()));
        double[] weights = totals.weights();
        int[] finite = Vectors.indicesWhere(logs.length, i -> Double.isFinite(logs[i]) && weights[i / 2] > 0);
        if (Arrays.stream(finite).allMatch(i -> logs[i] == logs[finite[0]])) {
            throw UndefinedTestException.of(
                    "The values show no spread: a lognormal law needs three levels or two measured values. Use finer {cuts}, or {link=logit}.");
        }
        double total = Arrays.stream(finite).mapToDouble(i -> weights[i / 2]).sum();
        centre =
                Arrays.stream(finite).mapToDouble(i -> weights[i / 2] * logs[i]).sum() / total;
        spread = Math.sqrt(Arrays.stream(finite)
                        .mapToDouble(i -> weights[i / 2] * (logs[i] - centre) * (logs[i] - centre))
                        .sum()
                / total);
        ends = Vectors.map(logs, log -> (log - centre) / spread);
        double ofScale = StrictMath.log(spread) + LOG_ROOT_TWO_PI;
        logJacobian =
                -Vectors.sum(weights.length, o -> sets.get(o).isPoint() ? weights[o] * (logs[2 * o] + ofScale) : 0);
    }

    /** The standard deviation of the logarithms around their fitted means. */
    double scale(double[] parameters) {
        return spread / parameters[terms.size() + 1];
    }

    /** The mean logarithm of a record whose coded terms have this effect. */
    double meanLog(double[] parameters, double effect) {
        return centre + scale(parameters) * (parameters[terms.size()] + effect);
    }

    @Override
    public double[] start() {
        return Vectors.axis(terms.size() + 2, terms.size() + 1);
    }

    @Override
    public int[] anchors() {
        return new int[] {0, 1};
    }

    @Override
    public Quantity effect(double[] parameters, double[] function) {
        Quantity standard = Likelihood.super.effect(parameters, function);
        double[] gradient = Vectors.scaled(standard.gradient(), scale(parameters));
        gradient[terms.size() + 1] = -standard.value() * scale(parameters) / parameters[terms.size() + 1];
        return new Quantity(standard.value() * scale(parameters), gradient, 0);
    }

    @Override
    public Optional<Quantity> boundary(double[] parameters, double threshold) {
        double[] gradient = new double[parameters.length];
        gradient[terms.size()] = -1;
        gradient[terms.size() + 1] = (StrictMath.log(threshold) - centre) / spread;
        return threshold > 0
                ? Optional.of(new Quantity(Vectors.dot(gradient, parameters), gradient, 0))
                : Optional.empty();
    }

    @Override
    public Optional<Quadratic> at(double[] parameters) {
        int p = terms.size();
        if (!(parameters[p + 1] > 0)) {
            return Optional.empty();
        }
        double[] sums = table.patterns().sum(6 + 3 * p + terms.pairs(), pass(terms, weighting, parameters, ends));
        double[] gradient = Vectors.of(p + 2, i -> i < p ? sums[6 + i] : sums[1 + i - p]);
        return new Quadratic(
                        sums[0] + logJacobian,
                        gradient,
                        Matrices.unpacked(sums, 6 + 3 * p, p),
                        Arrays.copyOfRange(sums, 6 + p, 6 + 3 * p),
                        new double[] {sums[3] - sums[4], sums[5] - sums[4]},
                        new Quadratic.Edges(new int[] {0}, new int[] {1}, new double[] {sums[4]}))
                .ifFinite();
    }

    private static Patterns.Pass pass(Terms terms, Weighting weighting, double[] parameters, double[] ends) {
        int p = terms.size();
        return (block, sums) -> {
            Terms.Row row = terms.new Row();
            LogSum logs = new LogSum();
            Derivatives own = new Derivatives(parameters, ends);
            double[] totals = sums.totals;
            for (int i = 0; i < block.size(); i++) {
                double weight = weighting.of(block, i);
                if (weight != 0) {
                    own.of(block.outcomes[i], row.at(block, i));
                    logs.add(own.chance, weight);
                    totals[0] += weight * own.logFactor;
                    totals[1] += weight * own.byOffset;
                    totals[2] += weight * own.bySlope;
                    totals[3] += weight * own.curvature;
                    totals[4] += weight * own.mixed;
                    totals[5] += weight * own.slopeCurvature;
                    row.addTo(totals, 6, weight * own.byOffset);
                    row.addTo(totals, 6 + p, weight * own.curvature);
                    row.addTo(totals, 6 + 2 * p, -weight * own.mixed);
                    row.addSquare(totals, 6 + 3 * p, weight * own.curvature);
                }
            }
            totals[0] += logs.value();
        };
    }

    @Override
    public Scores scores(double[] parameters, double[][] passedOn) {
        double[] logs = ends;
        return (outcome, row, weight, totals) -> {
            Derivatives own = new Derivatives(parameters, logs);
            own.of(outcome, row);
            row.addTo(totals, 0, weight * own.byOffset);
            Vectors.addTo(totals, weight * own.byOffset, passedOn[0]);
            Vectors.addTo(totals, weight * own.bySlope, passedOn[1]);
            return own.curvature;
        };
    }

    /** One record's likelihood, as {@link Ends} has it, with the derivatives of its logarithm. The second ones have their sign changed, but for the mixed one. */
    private static final class Derivatives {
        private final double[] parameters;
        private final double[] ends;
        private final Ends band = new Ends();
        double chance;
        double logFactor;
        double byOffset;
        double bySlope;
        double curvature;
        double mixed;
        double slopeCurvature;

        Derivatives(double[] parameters, double[] ends) {
            this.parameters = parameters;
            this.ends = ends;
        }

        void of(int outcome, Terms.Row row) {
            double slope = parameters[parameters.length - 1];
            double mean = parameters[parameters.length - 2] + row.dot(parameters);
            double low = ends[2 * outcome];
            double high = ends[2 * outcome + 1];
            if (low == high) {
                byOffset = slope * low - mean;
                chance = slope;
                logFactor = -byOffset * byOffset / 2;
                bySlope = 1 / slope - byOffset * low;
                curvature = 1;
                mixed = low;
                slopeCurvature = low * low + 1 / slope / slope;
                return;
            }
            band.of(Link.PROBIT, slope * low - mean, slope * high - mean);
            low = Double.isFinite(low) ? low : 0;
            high = Double.isFinite(high) ? high : 0;
            chance = band.chance;
            logFactor = band.logFactor;
            byOffset = -(band.lower + band.upper);
            bySlope = band.lower * low + band.upper * high;
            curvature = band.lowerCurvature + band.upperCurvature;
            mixed = band.lowerCurvature * low + band.upperCurvature * high;
            slopeCurvature = band.lowerCurvature * low * low
                    + band.upperCurvature * high * high
                    - band.lower * band.upper * (high - low) * (high - low);
        }
    }
}
