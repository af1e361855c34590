package io.binrank.internal.inference.pvalue;

import static java.util.Objects.requireNonNull;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.inference.PValue;
import io.binrank.internal.Limits;
import io.binrank.internal.Message;
import io.binrank.internal.inference.TestSettings;
import io.binrank.internal.math.Probability;
import io.binrank.internal.math.RandomStreams;
import io.binrank.internal.permutation.MonteCarlo;
import io.binrank.internal.permutation.ResampleBlocks;
import io.binrank.internal.permutation.tail.FarTailEstimator;
import io.binrank.internal.permutation.tail.TailEstimate;
import io.binrank.internal.permutation.tail.TailResult;
import io.binrank.internal.permutation.tail.TailStoppingRule;
import io.binrank.permutation.Workers;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Supplier;

/**
 * Computes the p-value of one observed statistic by the requested method: asymptotic, exact, Monte Carlo, far-tail, or the choice of
 * {@code auto} (docs/method.md, "The permutation distribution"). Budgets are in estimated steps, so nothing depends on the clock, the
 * machine or the other analyses of a run.
 *
 * @param key names the analysis and the test, and gives them a random stream of their own
 */
@Internal
public record Inference(ObservedStatistic observed, TestSettings settings, String key, Workers workers) {
    private static final double AUTO_EXACT_STEPS = 1e8;
    private static final double AUTO_SAMPLING_STEPS = 2e9;
    /** The resamples at the first check of the stopping rule. Each later check has ten times as many. */
    private static final long FIRST_LOOK = 10_000;

    private static final long LAST_LOOK = 10_000_000;

    /** With this many exceedances, p is known to about 10%. */
    public static final long ENOUGH_EXCEEDANCES = 100;

    /** Below this p-value the tail sampler is cheaper than more plain draws. */
    private static final double FAR_TAIL_P = 2e-4;

    /**
     * The p-value. The supplier is called only for a permutation method, and gives nothing if the counts do not fit on the driver.
     *
     * @throws InputException if the requested method does not apply or is too much work
     */
    public Significance run(Supplier<Optional<PermutationNull>> methods) {
        PValue requested = settings.pValue();
        return switch (requested.method()) {
            case ASYMPTOTIC, DESIGN -> Significance.asymptotic(observed, settings.alpha());
            case AUTO -> methods.get().map(this::auto).orElseGet(this::tooLargeToPermute);
            case EXACT -> exact(required(methods), requested.budget());
            case MONTE_CARLO, BOOTSTRAP -> monteCarlo(required(methods), requested.resamples());
            case TAIL -> farTail(required(methods), requested.resamples());
        };
    }

    private static PermutationNull required(Supplier<Optional<PermutationNull>> methods) {
        return methods.get()
                .orElseThrow(() -> InputException.of(
                        "Permutation methods need the table on the driver, and it is past the limit of %,d levels or "
                                + "%,d cells. Use {cuts}, such as {cuts=quantiles:100}, or {p=asymptotic}.",
                        Limits.LEVELS, Limits.CELLS));
    }

    private long streamSeed() {
        return RandomStreams.deriveSeed(settings.seed(), key);
    }

    private MonteCarlo draw(PermutationNull methods, long resamples) {
        return new MonteCarlo(methods.problem(), streamSeed()).extendTo(resamples, workers);
    }

    private Significance tooLargeToPermute() {
        Message warning = Message.notice(
                "too-large-to-permute",
                "The table has too many cells to permute quickly, so the p-value is asymptotic. {cuts} makes it smaller.");
        return Significance.asymptotic(observed, settings.alpha()).withWarning(warning);
    }

    private Significance auto(PermutationNull methods) {
        try {
            return Significance.exact(observed, methods.exact(AUTO_EXACT_STEPS, settings.alpha(), workers));
        } catch (PermutationNull.InfeasibleException e) {
            return sequential(methods);
        }
    }

    /** Sequential Monte Carlo, which stops once p is precise and clear of alpha, and turns to the far tail if p is very small. */
    private Significance sequential(PermutationNull methods) {
        long affordable = affordableResamples(methods, AUTO_SAMPLING_STEPS, LAST_LOOK);
        if (affordable == 0 && observed.asymptoticP() != null) {
            return methods.isBootstrap() ? Significance.asymptotic(observed, settings.alpha()) : tooLargeToPermute();
        }
        long most = Math.max(ResampleBlocks.SIZE, affordable);
        Optional<FarTailEstimator> tail = methods.farTail(streamSeed());
        Message noTail = Message.of("No far-tail method applies to this test");
        MonteCarlo sample = new MonteCarlo(methods.problem(), streamSeed());
        for (long checkAt = FIRST_LOOK; sample.resamples() < most && !canStop(sample); checkAt *= 10) {
            sample.extendTo(Math.min(checkAt, most), workers);
            if (methods.isBootstrap() && isBeyondDraws(sample)) {
                return Significance.asymptotic(observed, settings.alpha());
            }
            boolean outOfDraws = sample.resamples() == most && sample.exceedances() < ENOUGH_EXCEEDANCES / 10;
            if (tail.isPresent() && (sample.p().value() < FAR_TAIL_P || outOfDraws)) {
                Optional<TailResult> found = tail.get().estimate(TailStoppingRule.QUICK, workers);
                if (found.isPresent() && isUsable(found.get().estimate(), sample)) {
                    return farTail(found.get(), sample);
                }
                noTail = Message.of(
                        found.isEmpty()
                                ? "The table is too large to sample its far tail quickly ({p=tail} tries longer, and {cuts} makes it smaller)"
                                : "The far-tail estimate was not to be trusted ({p=tail} tries longer)");
                tail = Optional.empty();
            }
        }
        Significance plain = significance(methods, sample);
        Message bound = Message.notice(
                "p-upper-bound", "%s, so the p-value is an upper bound. See the asymptotic one too.", noTail);
        return plain.isUpperBound() ? plain.withWarning(bound) : plain;
    }

    /** Whether the draws and a sound large-sample distribution agree that the p-value is too small to sample. */
    private boolean isBeyondDraws(MonteCarlo sample) {
        return sample.exceedances() == 0
                && !observed.asymptoticsDoubtful()
                && requireNonNull(observed.asymptoticP()).value() < 1.0 / LAST_LOOK * ENOUGH_EXCEEDANCES;
    }

    /** An unreliable estimate is still better than a bound, unless more plain draws can be expected to give an exceedance. */
    private static boolean isUsable(TailEstimate estimate, MonteCarlo sample) {
        return estimate.warning() == null
                || (estimate.exceedances() > 0
                        && sample.exceedances() == 0
                        && estimate.interval().get(1).value() < 1.0 / LAST_LOOK);
    }

    private boolean canStop(MonteCarlo sample) {
        if (sample.exceedances() < ENOUGH_EXCEEDANCES) {
            return false;
        }
        List<Probability> interval = sample.interval();
        return interval.get(0).value() > settings.alpha() || interval.get(1).value() < settings.alpha();
    }

    /** The number of resamples, in whole blocks, that fit in a budget of steps. */
    private static long affordableResamples(PermutationNull methods, double steps, long most) {
        return (long) Math.min((double) most, steps / methods.problem().stepsPerDraw())
                / ResampleBlocks.SIZE
                * ResampleBlocks.SIZE;
    }

    private Significance exact(PermutationNull methods, double budget) {
        try {
            return Significance.exact(observed, methods.exact(budget, settings.alpha(), workers));
        } catch (PermutationNull.InfeasibleException e) {
            throw new InputException(e.reason());
        }
    }

    private Significance monteCarlo(PermutationNull methods, long resamples) {
        return significance(methods, draw(methods, resamples));
    }

    private Significance significance(PermutationNull methods, MonteCarlo sample) {
        PValue.Method method = methods.isBootstrap() ? PValue.Method.BOOTSTRAP : PValue.Method.MONTE_CARLO;
        return withNullSample(
                Significance.sampled(method, settings.seed(), sample.resamples(), sample.exceedances()), sample);
    }

    private Significance farTail(PermutationNull methods, long resamples) {
        TailResult found = methods.farTail(streamSeed())
                .orElseThrow(
                        () -> InputException.of(
                                "{p=tail} serves the tests of count tables, and not this one. Use {p=exact} or {p=monte-carlo}."))
                .estimate(TailStoppingRule.THOROUGH.withResamples(resamples), workers)
                .orElseThrow(() -> InputException.of("{p=tail} cannot reach this table's tail"
                        + (resamples > 0 ? " with these {resamples}. Drop them, or use" : " in reasonable time. Use")
                        + " {cuts} to make the table smaller, or {p=monte-carlo} for a bound."));
        long plain = Math.max(ResampleBlocks.SIZE, affordableResamples(methods, AUTO_SAMPLING_STEPS, 10 * FIRST_LOOK));
        return farTail(found, draw(methods, plain));
    }

    private Significance farTail(TailResult found, MonteCarlo body) {
        TailEstimate estimate = found.estimate();
        List<Probability> interval = estimate.interval();
        if (estimate.warning() != null) {
            // An unreliable estimate's interval can reach 1, which the plain draws rule out.
            Probability upper =
                    Collections.min(List.of(interval.get(1), body.interval().get(1)));
            interval = List.of(interval.get(0), Collections.max(List.of(estimate.p(), upper)));
        }
        List<Message> warnings = TailWarnings.of(found, settings.pValue().method());
        return withNullSample(Significance.farTail(settings.seed(), found, interval, warnings), body);
    }

    /** Adds the critical value and the histogram. Both lie in the body of the distribution, so they come from plain draws. */
    private Significance withNullSample(Significance significance, MonteCarlo sample) {
        OptionalDouble critical = sample.criticalValue(settings.alpha());
        Double reported = critical.isPresent() ? observed.toReportedScale(critical.getAsDouble()) : null;
        return significance.withNull(reported, observed.toReportedScale(sample.distribution()));
    }
}
