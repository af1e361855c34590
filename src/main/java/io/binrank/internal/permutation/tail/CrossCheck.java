package io.binrank.internal.permutation.tail;

import io.binrank.internal.permutation.PermutationProblem;
import io.binrank.internal.permutation.tail.TailEstimate.Method;
import io.binrank.internal.permutation.tail.TailResult.Verification;
import io.binrank.internal.permutation.tail.particle.ParticleEstimator;
import io.binrank.internal.permutation.work.WorkEstimate;
import io.binrank.permutation.Workers;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/**
 * Estimates a tail by the most efficient particle method, and checks it by the others (docs/method.md, "The far tail").
 * Each is unbiased but for rare large values, so one that fails is too low, and the higher of two that disagree is given.
 */
record CrossCheck(PermutationProblem problem, long seed, TailStoppingRule rule, Workers workers) {
    /** The share of the budget that a pilot may take. A method that needs more could not pay for the smallest runs. */
    private static final double PILOT_SHARE = 1.0 / 16;

    /** The share of the screening budget for the method whose pilot is the most efficient. The checks have the rest. */
    private static final double ESTIMATE_SHARE = 0.55;

    /** A check aims at this multiple of the estimate's relative error, since it looks only for gross errors. */
    private static final double CHECK_ERROR_RATIO = 3;

    /** Estimates that differ by less than this factor are not in dispute, and one interval holds both. */
    private static final double DISPUTE_RATIO = 1.5;

    /** Chains do not mix perfectly, so a first round expects this many times the least variance. */
    private static final double EXPECTED_INFLATION = 2.5;

    /** Small populations lose rare modes, so a round has at least these particles where it can pay for them. */
    private static final long PREFERRED_PARTICLES =
            2L * ParticleEstimator.RUNS * ParticleEstimator.PREFERRED_POPULATION;

    /** However precise the estimate is to be, the screening of all methods gets no more than a few quick budgets. */
    private static final double MAX_SCREENING = 3 * TailStoppingRule.QUICK.budget();

    /** The rounds of the final estimate are numbered from here, so that they share no random numbers with the screening. */
    private static final int FINAL_ROUNDS = 1000;

    private static final long MIN_PARTICLES = ParticleEstimator.MIN_POPULATION * ParticleEstimator.RUNS;

    /** A further round replaces the last, so it is between MIN_GROWTH and MAX_GROWTH times as large. */
    private static final double MIN_GROWTH = 2;

    private static final double MAX_GROWTH = 64;

    /** The result, given tilting's estimate if any; empty if no particle method fits the budget. */
    Optional<TailResult> run(Optional<TailEstimate> tilted) {
        List<ParticleEstimator> methods = piloted();
        if (methods.isEmpty() || rule.resamples().orElse(MIN_PARTICLES) < MIN_PARTICLES) {
            return Optional.empty();
        }
        double screening = Math.min(rule.budget(), MAX_SCREENING);
        double target = TailStoppingRule.QUICK.particleError();
        List<TailEstimate> all =
                new ArrayList<>(List.of(drawToPrecision(methods.get(0), ESTIMATE_SHARE * screening, target, 0)));
        for (ParticleEstimator method : methods.subList(1, methods.size())) {
            all.add(drawToPrecision(
                    method, (1 - ESTIMATE_SHARE) * screening / (methods.size() - 1), CHECK_ERROR_RATIO * target, 0));
        }
        tilted.ifPresent(all::add);
        TailResult screened = chooseBest(all);
        TailEstimate best = screened.estimate();
        Optional<ParticleEstimator> chosen = methods.stream()
                .filter(method -> method.method() == best.method())
                .findFirst();
        if (chosen.isEmpty() || screening == rule.budget()) {
            return Optional.of(screened);
        }
        all.remove(best);
        all.add(
                0,
                rule.resamples().isPresent()
                        ? chosen.get().draw(rule.resamples().getAsLong(), FINAL_ROUNDS, workers)
                        : drawToPrecision(chosen.get(), rule.budget() - screening, rule.particleError(), FINAL_ROUNDS));
        return Optional.of(rule.resamples().isPresent() ? compareWithChecks(all.get(0), all) : chooseBest(all));
    }

    /** The methods that reach the tail within the budget, the most efficient first. */
    private List<ParticleEstimator> piloted() {
        if (!ParticleEstimator.fitsInMemory(problem)) {
            return List.of();
        }
        boolean tied =
                problem.tables().strata().stream().anyMatch(margins -> margins.total() > margins.levelTotals().length);
        List<Method> kinds = tied
                ? List.of(Method.SPLITTING, Method.ANNEALING, Method.HEATED_ANNEALING)
                : List.of(Method.SPLITTING, Method.ANNEALING);
        double each = PILOT_SHARE * rule.budget();
        PermutationProblem tables = problem;
        long stream = seed;
        Workers.Task<Method, ParticleEstimator> pilot = kind -> ParticleEstimator.withPilot(tables, kind, stream, each);
        Comparator<ParticleEstimator> reachedFirst =
                Comparator.comparing(method -> method.pilot().exceedances() == 0);
        return workers.map(new WorkEstimate("Trying ways into the tail", each), kinds, pilot).stream()
                .filter(method -> method.pilot().withinBudget())
                .sorted(reachedFirst.thenComparingDouble(
                        method -> method.variancePerParticle() * method.stepsPerParticle()))
                .toList();
    }

    /** Draws ever larger rounds until the error is down to the target, or the next round cannot be paid for. */
    private TailEstimate drawToPrecision(ParticleEstimator method, double budget, double target, int firstRound) {
        double affordable = budget / method.stepsPerParticle();
        double wanted =
                Math.max(PREFERRED_PARTICLES, EXPECTED_INFLATION * method.variancePerParticle() / (target * target));
        for (int round = firstRound; ; round++) {
            // What would be left after a round of this size could not pay for a larger one, so it goes into this one.
            boolean last = wanted * (1 + MIN_GROWTH) > affordable;
            long particles = (long) Math.max(MIN_PARTICLES, last ? affordable : wanted);
            TailEstimate estimate = method.draw(particles, round, workers);
            if (last || (estimate.warning() == null && estimate.relativeError() <= target)) {
                return estimate;
            }
            affordable -= (double) particles;
            double growth = MIN_GROWTH * Math.pow(estimate.relativeError() / target, 2);
            wanted = (double) particles * Math.max(MIN_GROWTH, Math.min(MAX_GROWTH, growth));
        }
    }

    /**
     * Chooses the first estimate, unless another exceeds it, or agrees and is twice as precise. Tilting is cross-checked
     * only when its coverage is unproven, so it is chosen only when it is higher.
     */
    private static TailResult chooseBest(List<TailEstimate> all) {
        TailEstimate best = all.get(0);
        for (TailEstimate other : all.subList(1, all.size())) {
            boolean better = other.warning() == null
                    && other.method() != Method.TILTING
                    && (best.warning() != null || 2 * other.relativeError() < best.relativeError());
            best = other.exceeds(best) || (better && !best.exceeds(other)) ? other : best;
        }
        return compareWithChecks(best, all);
    }

    /**
     * An unreliable estimate neither confirms nor disputes a higher one. Where the others are about as precise, or differ
     * only a little more than chance allows, the interval is widened to hold them.
     */
    private static TailResult compareWithChecks(TailEstimate best, List<TailEstimate> all) {
        List<TailEstimate> checks = new ArrayList<>(all);
        checks.remove(best);
        TailEstimate widened = best;
        boolean disputed = false;
        boolean confirmed = false;
        for (TailEstimate check : checks) {
            boolean reliable = check.warning() == null;
            boolean apart = check.exceeds(best) || (reliable && best.exceeds(check));
            if (apart && Math.abs(check.p().log() - best.p().log()) > Math.log(DISPUTE_RATIO)) {
                disputed = true;
            } else if (reliable) {
                confirmed = true;
                widened = apart || check.relativeError() < CHECK_ERROR_RATIO * best.relativeError()
                        ? widened.widenedTo(check.p())
                        : widened;
            }
        }
        Verification support =
                disputed ? Verification.DISPUTED : confirmed ? Verification.CONFIRMED : Verification.UNCONFIRMED;
        return new TailResult(widened, support, List.copyOf(checks));
    }
}
