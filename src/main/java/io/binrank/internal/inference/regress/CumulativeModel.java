package io.binrank.internal.inference.regress;

import io.binrank.inference.Link;
import io.binrank.inference.UndefinedTestException;
import io.binrank.internal.inference.interval.Turnbull;
import io.binrank.internal.inference.likelihood.Ends;
import io.binrank.internal.inference.likelihood.LogSum;
import io.binrank.internal.inference.likelihood.Quadratic;
import io.binrank.internal.inference.likelihood.Quantity;
import io.binrank.internal.inference.likelihood.Weighting;
import io.binrank.internal.math.Matrices;
import io.binrank.internal.math.Vectors;
import io.binrank.internal.table.Interval;
import io.binrank.internal.table.model.ModelTable;
import io.binrank.internal.table.model.Patterns;
import io.binrank.score.Scores;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.spark.sql.Row;

/**
 * A cumulative-link model (McCullagh 1980). Its levels are Turnbull's innermost intervals, and its nuisance parameters the intercepts between them. A record
 * has the chance of all the levels that its interval holds.
 */
final class CumulativeModel implements Likelihood {
    /** The sums of an outcome: the scores of its ends, their curvatures and their product, and then each curvature times the terms. */
    private static final int OF_ENDS = 5;

    private final ModelTable table;
    private final Terms terms;
    private final Weighting weighting;
    private final Link link;
    private final Turnbull.Innermost levels;
    private final int[] anchors;

    private CumulativeModel(
            ModelTable table,
            Terms terms,
            Weighting weighting,
            Link link,
            Turnbull.Innermost levels,
            double[] thresholds) {
        this.table = table;
        this.terms = terms;
        this.weighting = weighting;
        this.link = link;
        this.levels = levels;
        anchors = Arrays.stream(thresholds)
                .mapToInt(this::interceptAt)
                .filter(i -> i >= 0)
                .sorted()
                .distinct()
                .toArray();
    }

    /** The model, with an anchor at each threshold that has an intercept. */
    static CumulativeModel of(
            ModelTable table,
            Terms terms,
            Weighting weighting,
            Weighting.Totals totals,
            Link link,
            double[] thresholds) {
        int[] filled = Vectors.indicesWhere(totals.weights().length, o -> totals.weights()[o] > 0);
        List<Interval> sets =
                Arrays.stream(filled).mapToObj(table.outcomes().intervals()).toList();
        double[] weights = Vectors.select(totals.weights(), filled);
        Turnbull.Innermost own = table.outcomes().table().overlaps() && !sets.isEmpty()
                ? Turnbull.innermost(sets, weights)
                : new Turnbull.Innermost(
                        sets,
                        weights,
                        IntStream.range(0, filled.length).toArray(),
                        IntStream.rangeClosed(1, filled.length).toArray());
        if (own.masses().length < 2) {
            throw UndefinedTestException.of("No record is known to lie above another, so there is nothing to explain.");
        }
        // An outcome without weight holds every level, and so adds nothing.
        int[] from = new int[totals.weights().length];
        int[] to = new int[from.length];
        Arrays.fill(to, own.masses().length);
        for (int i = 0; i < filled.length; i++) {
            from[filled[i]] = own.from()[i];
            to[filled[i]] = own.to()[i];
        }
        return new CumulativeModel(
                table,
                terms,
                weighting,
                link,
                new Turnbull.Innermost(own.intervals(), own.masses(), from, to),
                thresholds);
    }

    /** The levels, with their masses when the terms have no effect. */
    Turnbull.Innermost levels() {
        return levels;
    }

    /** The model of whether a record lies above one intercept. No record may lie across that. */
    CumulativeModel dividedAt(int intercept) {
        double[] masses = levels.masses();
        return new CumulativeModel(
                table,
                terms,
                weighting,
                link,
                new Turnbull.Innermost(
                        levels.intervals().subList(intercept, intercept + 2),
                        new double[] {
                            Arrays.stream(masses, 0, intercept + 1).sum(),
                            Arrays.stream(masses, intercept + 1, masses.length).sum()
                        },
                        Arrays.stream(levels.from())
                                .map(level -> level > intercept ? 1 : 0)
                                .toArray(),
                        Arrays.stream(levels.to())
                                .map(end -> end > intercept + 1 ? 2 : 1)
                                .toArray()),
                new double[0]);
    }

    /** The intercept that has all the levels below a threshold on one side, and all those at or above it on the other; -1 if there is none. */
    private int interceptAt(double threshold) {
        List<Interval> all = levels.intervals();
        int below = (int) all.stream()
                .takeWhile(level -> level.isBelow(Interval.point(threshold)))
                .count();
        return below < all.size() && all.get(below).low() >= threshold ? below - 1 : -1;
    }

    @Override
    public int[] anchors() {
        return anchors;
    }

    @Override
    public Optional<Quantity> boundary(double[] parameters, double threshold) {
        int intercept = interceptAt(threshold);
        return intercept < 0
                ? Optional.empty()
                : Optional.of(new Quantity(
                        parameters[terms.size() + intercept],
                        Vectors.axis(
                                terms.size() + anchors.length, terms.size() + Arrays.binarySearch(anchors, intercept)),
                        0));
    }

    @Override
    public double[] start() {
        double[] masses = levels.masses();
        double[] below = Vectors.cumulativeSums(masses);
        double[] start = new double[terms.size() + masses.length - 1];
        double above = 0;
        for (int i = masses.length - 2; i >= 0; i--) {
            above += masses[i + 1];
            start[terms.size() + i] = Ends.quantile(link, below[i], above);
        }
        return start;
    }

    /** A level's mass may vanish, unless some outcome holds no other. */
    @Override
    public BitSet bounded() {
        BitSet bounded = new BitSet();
        bounded.set(0, levels.masses().length - 2);
        for (int o = 0; o < levels.from().length; o++) {
            if (levels.to()[o] == levels.from()[o] + 1 && levels.from()[o] > 0) {
                bounded.clear(levels.from()[o] - 1);
            }
        }
        return bounded;
    }

    /** The lower and the upper end of each outcome in turn. */
    private double[] ends(double[] parameters) {
        return Vectors.of(2 * levels.from().length, i -> {
            int boundary = (i % 2 == 0 ? levels.from() : levels.to())[i / 2];
            return boundary == 0
                    ? Double.NEGATIVE_INFINITY
                    : boundary == levels.masses().length
                            ? Double.POSITIVE_INFINITY
                            : parameters[terms.size() + boundary - 1];
        });
    }

    @Override
    public Optional<Quadratic> at(double[] parameters) {
        int p = terms.size();
        double[] ends = ends(parameters);
        int outcomes = ends.length / 2;
        if (IntStream.range(0, outcomes).anyMatch(o -> !(ends[2 * o] < ends[2 * o + 1]))) {
            return Optional.empty();
        }
        int each = OF_ENDS + 2 * p;
        Patterns.Sums sums = table.patterns()
                .sum(
                        1 + p + terms.pairs(),
                        outcomes,
                        each,
                        pass(terms, weighting, link, Arrays.copyOf(parameters, p), ends));
        int intercepts = parameters.length - p;
        double[] keyed = sums.keyed();
        double[] gradient = Arrays.copyOf(Arrays.copyOfRange(sums.totals(), 1, 1 + p), parameters.length);
        double[] cross = new double[intercepts * p];
        double[] rowSums = new double[intercepts];
        for (int end = 0; end < ends.length; end++) {
            int side = end % 2;
            int at = end / 2 * each;
            int intercept = (side == 0 ? levels.from() : levels.to())[end / 2] - 1;
            if (Double.isFinite(ends[end])) {
                gradient[p + intercept] += keyed[at + side];
                rowSums[intercept] += keyed[at + 2 + side];
                for (int t = 0; t < p; t++) {
                    cross[intercept * p + t] -= keyed[at + OF_ENDS + side * p + t];
                }
            }
        }
        int[] inner = Vectors.indicesWhere(outcomes, o -> Double.isFinite(ends[2 * o + 1] - ends[2 * o]));
        return new Quadratic(
                        sums.totals()[0],
                        gradient,
                        Matrices.unpacked(sums.totals(), 1 + p, p),
                        cross,
                        rowSums,
                        new Quadratic.Edges(
                                Arrays.stream(inner)
                                        .map(o -> levels.from()[o] - 1)
                                        .toArray(),
                                Arrays.stream(inner)
                                        .map(o -> levels.to()[o] - 1)
                                        .toArray(),
                                Arrays.stream(inner)
                                        .mapToDouble(o -> keyed[o * each + 4])
                                        .toArray()))
                .ifFinite();
    }

    private static Patterns.Pass pass(Terms terms, Weighting weighting, Link link, double[] effects, double[] ends) {
        int p = effects.length;
        return (block, sums) -> {
            Terms.Row row = terms.new Row();
            Ends own = new Ends();
            LogSum logs = new LogSum();
            for (int i = 0; i < block.size(); i++) {
                double weight = weighting.of(block, i);
                if (weight == 0) {
                    continue;
                }
                int outcome = block.outcomes[i];
                double effect = row.at(block, i).dot(effects);
                own.of(link, ends[2 * outcome] - effect, ends[2 * outcome + 1] - effect);
                logs.add(own.chance, weight);
                sums.totals[0] += weight * own.logFactor;
                row.addTo(sums.totals, 1, -weight * (own.lower + own.upper));
                row.addSquare(sums.totals, 1 + p, weight * (own.lowerCurvature + own.upperCurvature));
                int at = sums.at(outcome);
                double[] keyed = sums.keyed();
                keyed[at] += weight * own.lower;
                keyed[at + 1] += weight * own.upper;
                keyed[at + 2] += weight * own.lowerCurvature;
                keyed[at + 3] += weight * own.upperCurvature;
                keyed[at + 4] -= weight * own.lower * own.upper;
                row.addTo(keyed, at + OF_ENDS, weight * own.lowerCurvature);
                row.addTo(keyed, at + OF_ENDS + p, weight * own.upperCurvature);
            }
            sums.totals[0] += logs.value();
        };
    }

    @Override
    public Scores scores(double[] parameters, double[][] passedOn) {
        double[] ends = ends(parameters);
        int[] from = levels.from();
        int[] to = levels.to();
        Link own = link;
        return (outcome, row, weight, totals) -> {
            double effect = row.dot(parameters);
            Ends found = new Ends().of(own, ends[2 * outcome] - effect, ends[2 * outcome + 1] - effect);
            row.addTo(totals, 0, -weight * (found.lower + found.upper));
            if (from[outcome] > 0) {
                Vectors.addTo(totals, weight * found.lower, passedOn[from[outcome] - 1]);
            }
            if (to[outcome] <= passedOn.length) {
                Vectors.addTo(totals, weight * found.upper, passedOn[to[outcome] - 1]);
            }
            return found.lowerCurvature + found.upperCurvature;
        };
    }
}
