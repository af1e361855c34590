package io.binrank.internal.inference.regress;

import io.binrank.inference.UndefinedTestException;
import io.binrank.internal.inference.likelihood.Profile;
import io.binrank.internal.inference.likelihood.Quadratic;
import io.binrank.internal.math.Cholesky;
import io.binrank.internal.math.Matrices;
import io.binrank.internal.math.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Maximises a likelihood by Newton's method, and halves a step that lowers it. Where masses may vanish, each step is the maximum of the quadratic
 * approximation under that bound, which an active set finds (Lawson and Hanson 1974).
 */
final class Newton {
    static final int MOST_STEPS = 100;

    /** A step that moves no parameter further than this is the last. It leaves an error of about its square. */
    private static final double LAST_MOVE = 1e-7;

    /** So is a step that promises no more gain than this. If it is still long, the likelihood has no finite maximum. */
    private static final double LAST_GAIN = 1e-10;

    /** A term is aliased if those before it leave it no more than this share of its information. */
    private static final double ALIASED = 1e-11;

    private static final double LONGEST_FIRST_MOVE = 4;
    private static final int MOST_HALVINGS = 30;
    private static final int MOST_ROUNDS = 1_000;

    private final Likelihood model;
    private final BitSet bounded;
    private final double records;

    /** A step to a target, with the gain that it promises and the curvature that it was found by. */
    record Step(double[] target, double gain, Profile profile, double[][] inverse) {}

    /** Fits a model of so many records. */
    Newton(Likelihood model, double records) {
        this.model = model;
        this.records = records;
        bounded = model.bounded();
    }

    /** The maximum over the nuisance parameters alone. */
    double[] nullFit() {
        Fit fit = fit(model.start(), false, MOST_STEPS);
        if (!fit.converged() || !fit.isFinite(Vectors.axis(fit.width(), fit.width() - 1))) {
            throw UndefinedTestException.of(
                    "The bands and limits are too few to fit a lognormal law. Use finer {cuts}, or {link=logit}.");
        }
        return fit.parameters();
    }

    /** The fit from a point, in at most so many steps. One step counts as converged if no more are allowed. */
    Fit fit(double[] start, int mostSteps) {
        return fit(start, true, mostSteps);
    }

    private Fit fit(double[] start, boolean withTerms, int mostSteps) {
        Quadratic first = model.at(start).orElseThrow(Newton::noStart);
        Profile profile = new Profile(first, tiedAt(start, first.terms()));
        int[] kept = withTerms ? unaliased(profile.information, first.gross()) : new int[0];
        Step step = step(first, start, profile, kept).orElseThrow(Newton::noStart);
        Fit.Start initial = new Fit.Start(
                first.logLikelihood(),
                Arrays.copyOf(first.gradient(), first.terms()),
                first.gross(),
                profile.information,
                step.inverse,
                curvature(first));
        double[] point = start;
        double value = first.logLikelihood();
        Step before = step;
        for (int steps = 1; ; steps++) {
            double[] move = Vectors.plus(step.target, -1, point);
            if (Vectors.maxAbs(move) < LAST_MOVE || step.gain < LAST_GAIN || mostSteps == 1) {
                return new Fit(
                        model,
                        step.target,
                        value + step.gain,
                        kept,
                        initial,
                        step,
                        Vectors.maxAbs(move) < LAST_MOVE ? step : before,
                        move,
                        true);
            }
            double length = Math.min(1, Math.max(LONGEST_FIRST_MOVE, 2 * Vectors.maxAbs(point)) / Vectors.maxAbs(move));
            double least = value - 1e-12 * Math.abs(value) - 1e-15 * records;
            Optional<Quadratic> found = Optional.empty();
            double[] next = point;
            for (int halvings = 0;
                    found.isEmpty() && halvings < MOST_HALVINGS && steps < mostSteps;
                    halvings++, length /= 2) {
                next = length == 1 ? step.target : Vectors.plus(point, length, move);
                found = model.at(next).filter(own -> own.logLikelihood() >= least);
            }
            double[] reached = next;
            Optional<Step> following =
                    found.flatMap(own -> step(own, reached, new Profile(own, tiedAt(reached, own.terms())), kept));
            if (following.isEmpty()) {
                // Among very many records, rounding takes the last of a separated term's information before the gain is
                // negligible.
                return new Fit(
                        model,
                        point,
                        value,
                        kept,
                        initial,
                        step,
                        before,
                        move,
                        found.isPresent() && steps > 1 && step.gain < 1e-12 * records);
            }
            point = next;
            value = found.orElseThrow().logLikelihood();
            before = step;
            step = following.get();
        }
    }

    private static UndefinedTestException noStart() {
        return UndefinedTestException.of(
                "The model has no likelihood at its starting values. Check the values and the covariates for extreme ones.");
    }

    /** The information on an effect that all records share, if the nuisance parameters are intercepts; or that on the first of them. */
    private double curvature(Quadratic first) {
        return model instanceof LognormalModel
                ? first.rowSums()[0] + first.edges().weights()[0]
                : Vectors.sum(first.rowSums());
    }

    /** The terms that do not follow from those before them, by Cholesky's method. */
    private static int[] unaliased(double[][] information, double[] gross) {
        List<double[]> columns = new ArrayList<>();
        IntStream.Builder kept = IntStream.builder();
        for (int t = 0; t < gross.length; t++) {
            double[] rest = information[t].clone();
            for (double[] column : columns) {
                Vectors.addTo(rest, -column[t], column);
            }
            if (rest[t] > ALIASED * gross[t] && gross[t] > 0) {
                columns.add(Vectors.scaled(rest, 1 / Math.sqrt(rest[t])));
                kept.add(t);
            }
        }
        return kept.build().toArray();
    }

    /** The inverse of a matrix within some rows and columns, and 0 outside them. It is empty unless that part is positive definite. */
    static Optional<double[][]> inverse(double[][] matrix, int[] kept) {
        double[][] whole = new double[matrix.length][matrix.length];
        return kept.length == 0
                ? Optional.of(whole)
                : Cholesky.of(Matrices.principalSubmatrix(matrix, kept)).map(factor -> {
                    double[][] rows = factor.inverseFactor();
                    for (double[] row : rows) {
                        for (int a = 0; a < kept.length; a++) {
                            for (int b = 0; row[a] != 0 && b < kept.length; b++) {
                                whole[kept[a]][kept[b]] += row[a] * row[b];
                            }
                        }
                    }
                    return whole;
                });
    }

    private BitSet tiedAt(double[] point, int terms) {
        BitSet tied = new BitSet();
        bounded.stream().filter(i -> point[terms + i + 1] <= point[terms + i]).forEach(tied::set);
        return tied;
    }

    private Optional<Step> step(Quadratic quadratic, double[] point, Profile initial, int[] kept) {
        int p = quadratic.terms();
        BitSet tied = tiedAt(point, p);
        double[] target = point.clone();
        double[] gradient = quadratic.gradient();
        Profile profile = initial;
        for (int round = 1; ; round++) {
            double[][] inverse =
                    profile.isRegular() ? inverse(profile.information, kept).orElse(null) : null;
            if (inverse == null) {
                return Optional.empty();
            }
            double[] move = profile.solve(gradient, inverse);
            double length = 1;
            int blocking = -1;
            for (int i = bounded.nextSetBit(0); i >= 0; i = bounded.nextSetBit(i + 1)) {
                double closing = move[p + i] - move[p + i + 1];
                if (closing > 0 && target[p + i + 1] - target[p + i] < length * closing) {
                    length = Math.max(0, target[p + i + 1] - target[p + i]) / closing;
                    blocking = i;
                }
            }
            Vectors.addTo(target, length, move);
            if (blocking >= 0) {
                tied.set(blocking);
            }
            tied.stream().forEach(i -> target[p + i + 1] = target[p + i]);
            double[] whole = Vectors.plus(target, -1, point);
            gradient = bounded.isEmpty() ? new double[whole.length] : quadratic.gradientAfter(whole);
            if (round == MOST_ROUNDS || (blocking < 0 && !release(tied, gradient, p))) {
                return Optional.of(new Step(
                        target,
                        Vectors.dot(Vectors.plus(quadratic.gradient(), 1, gradient), whole) / 2,
                        profile,
                        inverse));
            }
            profile = new Profile(quadratic, tied);
        }
    }

    /** In each run of tied parameters, frees the gap whose opening gains most, if any does. It returns whether one was freed. */
    private boolean release(BitSet tied, double[] gradient, int terms) {
        int before = tied.cardinality();
        for (int from = tied.nextSetBit(0), to; from >= 0; from = tied.nextSetBit(to)) {
            to = tied.nextClearBit(from);
            int best = -1;
            double most = 1e-10 * records;
            double above = 0;
            for (int i = to - 1; i >= from; i--) {
                above += gradient[terms + i + 1];
                best = above > most ? i : best;
                most = Math.max(most, above);
            }
            if (best >= 0) {
                tied.clear(best);
            }
        }
        return tied.cardinality() < before;
    }
}
