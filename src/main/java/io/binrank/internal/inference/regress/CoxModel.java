package io.binrank.internal.inference.regress;

import io.binrank.internal.Message;
import io.binrank.internal.inference.lifetime.EventTable;
import io.binrank.internal.inference.likelihood.LogSum;
import io.binrank.internal.inference.likelihood.Profile;
import io.binrank.internal.inference.likelihood.Quadratic;
import io.binrank.internal.inference.likelihood.Weighting;
import io.binrank.internal.math.Exponential;
import io.binrank.internal.math.Matrices;
import io.binrank.internal.math.Vectors;
import io.binrank.internal.table.EventStatus;
import io.binrank.internal.table.Interval;
import io.binrank.internal.table.model.ModelTable;
import io.binrank.internal.table.model.Outcomes;
import io.binrank.internal.table.model.Patterns;
import io.binrank.score.Scores;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.spark.sql.Row;

/**
 * Cox's (1972) partial likelihood. One pass adds up the risks at each outcome, and running sums of those give the baseline hazard. A second pass then adds up
 * each record's martingale residual and its expected events, times its terms.
 */
final class CoxModel implements Likelihood {
    private final ModelTable table;
    private final Outcomes outcomes;
    private final Terms terms;
    private final Weighting weighting;
    private final Weighting.Totals totals;
    private final boolean efron;

    /** The outcomes that are censored inside a band, and so half at risk in it. */
    private final BitSet halves;

    /** The weight of the events at each level. */
    private final IntToDoubleFunction emphasis;

    private final Risks last;

    /** For each outcome in turn, the sum of its records' risks and those of the risks times the terms, at the point that was last asked for. */
    private static final class Risks {
        double[] parameters = {};
        double[] sums = {};
    }

    /**
     * What the risk sets give.
     *
     * @param hazards for each outcome in turn, a record's cumulative baseline hazard, and if they are wanted, that times the terms' means
     * @param means if they are wanted, for each outcome that is an event, the means of the terms in its risk set
     * @param ofMeans the products of those means, summed over the events, as a packed lower triangle
     */
    private record Baseline(double[] hazards, double[] means, double[] ofMeans, double logRisks) {}

    CoxModel(ModelTable table, Terms terms, Weighting weighting, Weighting.Totals totals, boolean efron) {
        this.table = table;
        this.terms = terms;
        this.weighting = weighting;
        this.totals = totals;
        this.efron = efron;
        outcomes = table.outcomes();
        halves = new BitSet();
        IntFunction<Interval> intervals = outcomes.intervals();
        for (int o = 0; o < outcomes.size(); o++) {
            halves.set(
                    o,
                    outcomes.status(o) == EventStatus.CENSORED
                            && outcomes.status(o).exposure(intervals.apply(o)) < 1);
        }
        emphasis = level -> 1;
        last = new Risks();
    }

    /** The likelihood of another model, with each event's term multiplied by a weight for its level. */
    CoxModel(CoxModel plain, IntToDoubleFunction emphasis) {
        table = plain.table;
        outcomes = plain.outcomes;
        terms = plain.terms;
        weighting = plain.weighting;
        totals = plain.totals;
        efron = plain.efron;
        halves = plain.halves;
        last = plain.last;
        this.emphasis = emphasis;
    }

    /** Any warning on a factor whose levels are censored inside bands to different degrees. */
    Optional<Message> ofCensoringInBands() {
        if (halves.isEmpty()) {
            return Optional.empty();
        }
        boolean[] marked = new boolean[outcomes.size()];
        halves.stream().forEach(o -> marked[o] = true);
        Census inside = new Census(table, marked);
        return IntStream.range(0, inside.records.length)
                .mapToObj(f -> EventTable.ofCensoringInBands(
                        Vectors.of(inside.records[f].length, j -> inside.events[f][j] / inside.records[f][j]),
                        inside.records[f]))
                .flatMap(Optional::stream)
                .findFirst();
    }

    @Override
    public double[] start() {
        return new double[terms.size()];
    }

    @Override
    public Optional<Quadratic> at(double[] parameters) {
        int p = terms.size();
        Baseline baseline = baseline(parameters, 1);
        if (!Double.isFinite(baseline.logRisks)) {
            return Optional.empty();
        }
        double[] sums = table.patterns()
                .sum(1 + p + terms.pairs(), residuals(terms, weighting, parameters, observed(), baseline.hazards));
        double[][] gross = Matrices.unpacked(sums, 1 + p, p);
        double[][] between = Matrices.unpacked(baseline.ofMeans, 0, p);
        return new Quadratic(
                        sums[0] - baseline.logRisks,
                        Arrays.copyOfRange(sums, 1, 1 + p),
                        Matrices.ofRows(p, t -> Vectors.plus(gross[t], -1, between[t])),
                        new double[0],
                        new double[0],
                        Quadratic.Edges.NONE,
                        Vectors.of(p, t -> gross[t][t]))
                .ifFinite();
    }

    /** The weight of each outcome's events. */
    private double[] observed() {
        return Vectors.of(
                outcomes.size(),
                o -> outcomes.status(o) == EventStatus.EVENT ? emphasis.applyAsDouble(outcomes.level(o)) : 0);
    }

    private static Patterns.Pass risks(Terms terms, Weighting weighting, double[] parameters) {
        return (block, sums) -> {
            Terms.Row row = terms.new Row();
            for (int i = 0; i < block.size(); i++) {
                double weight = weighting.of(block, i);
                if (weight != 0) {
                    double risk = weight * Exponential.of(row.at(block, i).dot(parameters));
                    int at = sums.at(block.outcomes[i]);
                    sums.keyed()[at] += risk;
                    row.addTo(sums.keyed(), at + 1, risk);
                }
            }
        };
    }

    private static Patterns.Pass residuals(
            Terms terms, Weighting weighting, double[] parameters, double[] observed, double[] hazards) {
        return (block, sums) -> {
            Terms.Row row = terms.new Row();
            for (int i = 0; i < block.size(); i++) {
                double weight = weighting.of(block, i);
                int outcome = block.outcomes[i];
                if (weight != 0 && hazards[outcome] != 0) {
                    double effect = row.at(block, i).dot(parameters);
                    double expected = weight * Exponential.of(effect) * hazards[outcome];
                    sums.totals[0] += weight * observed[outcome] * effect;
                    row.addTo(sums.totals, 1, weight * observed[outcome] - expected);
                    row.addSquare(sums.totals, 1 + parameters.length, expected);
                }
            }
        };
    }

    /** Goes through the risk sets from the last time back. The width of the hazards is 1, or one more than the terms if the means are wanted. */
    private Baseline baseline(double[] parameters, int width) {
        int p = terms.size();
        int each = 1 + p;
        if (!Arrays.equals(last.parameters, parameters)) {
            last.sums = new double[0];
            last.sums = table.patterns()
                    .sum(0, outcomes.size(), each, risks(terms, weighting, parameters))
                    .keyed();
            last.parameters = parameters.clone();
        }
        double[] sums = last.sums;
        double[] ofOthers = new double[outcomes.size() * width];
        double[] ofEvents = new double[ofOthers.length];
        double[] means = new double[outcomes.size() * (width - 1)];
        double[] ofMeans = new double[terms.pairs()];
        double[] later = new double[each];
        double[] mean = new double[p];
        TiedEvents ties = new TiedEvents();
        LogSum logs = new LogSum();
        double logOfTies = 0;
        for (int o = outcomes.size() - 1, half = -1; o >= 0; o--) {
            if (half >= 0 && outcomes.level(half) != outcomes.level(o)) {
                add(later, 0.5, sums, half * each);
                half = -1;
            }
            if (o + 1 < outcomes.size() && outcomes.stratum(o + 1) != outcomes.stratum(o)) {
                Arrays.fill(later, 0);
                half = -1;
            }
            int at = o * each;
            double weight = outcomes.status(o) == EventStatus.EVENT
                    ? totals.weights()[o] * emphasis.applyAsDouble(outcomes.level(o))
                    : 0;
            if (weight != 0) {
                double risk = later[0] + sums[at];
                ties.of(totals.records()[o], later[0] / risk, sums[at] / risk, efron);
                logs.add(risk, weight);
                logOfTies += weight * ties.log;
                ofOthers[o * width] = weight * ties.inverse / risk;
                ofEvents[o * width] = weight * ties.ownInverse / risk;
                double own = ties.mixedSquare / ties.square;
                for (int t = 0; t < p; t++) {
                    mean[t] = (later[1 + t] + own * sums[at + 1 + t]) / risk;
                }
                Profile.addSquare(ofMeans, mean, 0, p, weight * ties.square);
                if (own != 1) {
                    Profile.addSquare(
                            ofMeans, sums, at + 1, p, weight * (ties.ownSquare - own * ties.mixedSquare) / risk / risk);
                }
                for (int t = 1; t < width; t++) {
                    ofOthers[o * width + t] =
                            weight * (ties.square * later[t] + ties.mixedSquare * sums[at + t]) / risk / risk;
                    ofEvents[o * width + t] =
                            weight * (ties.mixedSquare * later[t] + ties.ownSquare * sums[at + t]) / risk / risk;
                    means[o * p + t - 1] = (ties.inverse * later[t] + ties.ownInverse * sums[at + t]) / risk;
                }
            }
            half = halves.get(o) ? o : half;
            add(later, halves.get(o) ? 0.5 : 1, sums, at);
        }
        return new Baseline(cumulative(ofOthers, ofEvents, width), means, ofMeans, logs.value() + logOfTies);
    }

    private static void add(double[] target, double factor, double[] sums, int from) {
        for (int i = 0; i < target.length; i++) {
            target[i] += factor * sums[from + i];
        }
    }

    /** Turns the hazards of each time, for the others at risk and for its own events, into each outcome's sum up to its time. It reuses the second array. */
    private double[] cumulative(double[] ofOthers, double[] ofEvents, int width) {
        double[] before = new double[width];
        for (int o = 0; o < outcomes.size(); o++) {
            boolean sameStratum = o > 0 && outcomes.stratum(o - 1) == outcomes.stratum(o);
            boolean half = halves.get(o) && sameStratum && outcomes.level(o - 1) == outcomes.level(o);
            for (int c = 0, at = o * width; c < width; c++, at++) {
                before[c] = sameStratum ? before[c] : 0;
                ofEvents[at] += before[c] - (half ? ofOthers[at - width] / 2 : 0);
                before[c] += ofOthers[at];
            }
        }
        return ofEvents;
    }

    /** The score residuals of Lin and Wei (1989), with Efron's ties as Therneau and Grambsch (2000) have them. */
    @Override
    public Scores scores(double[] parameters, double[][] passedOn) {
        int p = terms.size();
        Baseline baseline = baseline(parameters, 1 + p);
        double[] hazards = baseline.hazards;
        double[] means = baseline.means;
        double[] observed = observed();
        return (outcome, row, weight, sums) -> {
            double risk = Exponential.of(row.dot(parameters));
            double expected = risk * hazards[outcome * (1 + p)];
            row.addTo(sums, 0, weight * (observed[outcome] - expected));
            for (int t = 0; t < p; t++) {
                sums[t] += weight
                        * (risk * hazards[outcome * (1 + p) + 1 + t] - observed[outcome] * means[outcome * p + t]);
            }
            return expected;
        };
    }
}
