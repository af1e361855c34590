package io.binrank.internal.permutation.tail;

import io.binrank.internal.permutation.PermutationProblem;
import io.binrank.internal.permutation.WorkEstimate;
import io.binrank.internal.permutation.tail.TailEstimate.Method;
import io.binrank.internal.permutation.tail.TailResult.Support;
import io.binrank.permutation.Workers;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/**
 * Estimates a tail by the most efficient of the particle methods, and checks it by the others. Each is unbiased but for rare
 * large values, so one that fails comes out too low, and of two that disagree the higher is believed.
 */
final class CrossCheck {
    /** The share of the budget that a pilot may take. A method that needs more could not pay for the smallest runs. */
    private static final double PILOT_SHARE = 1.0 / 16;

    /** The share of the survey for the method that its pilot shows to be the most efficient. The checks have the rest. */
    private static final double ESTIMATE_SHARE = 0.55;

    /** A check is to find errors that the estimate's interval hides, so it aims at so many times the estimate's error. */
    private static final double CHECK_LENIENCY = 3;

    /** Estimates that differ by less than this factor tell the same story, and one interval holds both. */
    private static final double DISPUTE = 1.5;

    /** Chains do not mix perfectly, so a first round expects so many times the least variance. */
    private static final double EXPECTED_INFLATION = 2.5;

    /** Small populations lose rare islands, so a round has at least these particles where it can pay for them. */
    private static final long AMPLE_PARTICLES = 2L * ParticleMethod.RUNS * ParticleMethod.AMPLE;

    /** However precise the estimate is to be, the survey of all methods gets no more than a few quick budgets. */
    private static final double LARGEST_SURVEY = 3 * TailGoal.QUICK.budget();

    /** The rounds of the final estimate are numbered from here, so that they share no random numbers with the survey. */
    private static final int FINAL_ROUNDS = 1000;

    private static final long FEWEST_PARTICLES = ParticleMethod.FEWEST_PARTICLES * ParticleMethod.RUNS;

    /** A further round replaces the last, so it must be at least so many times as large, and is at most so many. */
    private static final double LEAST_GROWTH = 2;

    private static final double MOST_GROWTH = 64;

    private final PermutationProblem problem;
    private final long seed;
    private final TailGoal goal;
    private final Workers workers;

    CrossCheck(PermutationProblem problem, long seed, TailGoal goal, Workers workers) {
        this.problem = problem;
        this.seed = seed;
        this.goal = goal;
        this.workers = workers;
    }

    /** The result, given what tilting found, unless no particle method can be paid for. */
    Optional<TailResult> run(List<TailEstimate> tilted) {
        List<ParticleMethod> methods = piloted();
        if (methods.isEmpty() || goal.resamples().orElse(FEWEST_PARTICLES) < FEWEST_PARTICLES) {
            return Optional.empty();
        }
        double survey = Math.min(goal.budget(), LARGEST_SURVEY);
        double target = TailGoal.QUICK.particleError();
        List<TailEstimate> all = new ArrayList<>(List.of(refined(methods.get(0), ESTIMATE_SHARE * survey, target, 0)));
        for (ParticleMethod method : methods.subList(1, methods.size())) {
            all.add(refined(method, (1 - ESTIMATE_SHARE) * survey / (methods.size() - 1), CHECK_LENIENCY * target, 0));
        }
        all.addAll(tilted);
        TailResult surveyed = judged(all);
        TailEstimate best = surveyed.estimate();
        Optional<ParticleMethod> chosen = methods.stream()
                .filter(method -> method.method() == best.method())
                .findFirst();
        if (chosen.isEmpty() || survey == goal.budget()) {
            return Optional.of(surveyed);
        }
        all.remove(best);
        all.add(
                0,
                goal.resamples().isPresent()
                        ? chosen.get().draw(goal.resamples().getAsLong(), FINAL_ROUNDS, workers)
                        : refined(chosen.get(), goal.budget() - survey, goal.particleError(), FINAL_ROUNDS));
        return Optional.of(goal.resamples().isPresent() ? checked(all.get(0), all) : judged(all));
    }

    /** The methods that reach the tail within the budget, the most efficient first. */
    private List<ParticleMethod> piloted() {
        if (!ParticleMethod.fits(problem)) {
            return List.of();
        }
        boolean tied =
                problem.tables().strata().stream().anyMatch(margins -> margins.total() > margins.levels().length);
        List<Method> kinds = tied
                ? List.of(Method.SPLITTING, Method.ANNEALING, Method.HEATED_ANNEALING)
                : List.of(Method.SPLITTING, Method.ANNEALING);
        double each = PILOT_SHARE * goal.budget();
        PermutationProblem tables = problem;
        long stream = seed;
        return workers
                .map(
                        new WorkEstimate("Trying ways into the tail", each),
                        kinds,
                        kind -> ParticleMethod.piloted(tables, kind, stream, each))
                .stream()
                .filter(method -> method.pilot().withinBudget())
                .sorted(Comparator.comparing(
                                (ParticleMethod method) -> method.pilot().reached() == 0)
                        .thenComparingDouble(method -> method.unitVariance() * method.stepsPerParticle()))
                .toList();
    }

    /** Draws ever larger rounds until the error is down to the target, or the next round cannot be paid for. */
    private TailEstimate refined(ParticleMethod method, double budget, double target, int firstRound) {
        double affordable = budget / method.stepsPerParticle();
        double wanted = Math.max(AMPLE_PARTICLES, EXPECTED_INFLATION * method.unitVariance() / (target * target));
        for (int round = firstRound; ; round++) {
            // What would be left after a round of this size could not pay for a larger one, so it goes into this one.
            boolean last = wanted * (1 + LEAST_GROWTH) > affordable;
            long particles = (long) Math.max(FEWEST_PARTICLES, last ? affordable : wanted);
            TailEstimate estimate = method.draw(particles, round, workers);
            if (last || (estimate.doubt() == null && estimate.relativeError() <= target)) {
                return estimate;
            }
            affordable -= (double) particles;
            double wanting = LEAST_GROWTH * Math.pow(estimate.relativeError() / target, 2);
            wanted = (double) particles * Math.max(LEAST_GROWTH, Math.min(MOST_GROWTH, wanting));
        }
    }

    /**
     * The first estimate stands, unless another exceeds it, or agrees and is twice as precise. Tilting is here because it is in
     * question, so it counts only when it is higher.
     */
    private static TailResult judged(List<TailEstimate> all) {
        TailEstimate best = all.get(0);
        for (TailEstimate other : all.subList(1, all.size())) {
            boolean better = other.doubt() == null
                    && other.method() != Method.TILTING
                    && (best.doubt() != null || 2 * other.relativeError() < best.relativeError());
            best = other.exceeds(best) || (better && !best.exceeds(other)) ? other : best;
        }
        return checked(best, all);
    }

    /**
     * An estimate that is in doubt itself neither confirms nor disputes a higher one. Where the others are about as precise, or
     * differ only a little more than chance allows, the interval is widened to hold them.
     */
    private static TailResult checked(TailEstimate best, List<TailEstimate> all) {
        List<TailEstimate> checks = new ArrayList<>(all);
        checks.remove(best);
        TailEstimate widened = best;
        boolean disputed = false;
        boolean confirmed = false;
        for (TailEstimate check : checks) {
            boolean sound = check.doubt() == null;
            boolean apart = check.exceeds(best) || (sound && best.exceeds(check));
            if (apart && Math.abs(check.p().log() - best.p().log()) > Math.log(DISPUTE)) {
                disputed = true;
            } else if (sound) {
                confirmed = true;
                widened = apart || check.relativeError() < CHECK_LENIENCY * best.relativeError()
                        ? widened.widenedTo(check.p(), check.p())
                        : widened;
            }
        }
        Support support = disputed ? Support.DISPUTED : confirmed ? Support.CONFIRMED : Support.UNCONFIRMED;
        return new TailResult(widened, support, List.copyOf(checks));
    }
}
