package io.binrank.internal.inference;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.inference.PValue;
import io.binrank.internal.Limits;
import io.binrank.internal.Message;
import io.binrank.internal.math.Generators;
import io.binrank.internal.math.Probability;
import io.binrank.internal.permutation.Blocks;
import io.binrank.internal.permutation.MonteCarlo;
import io.binrank.internal.permutation.exact.ExactResult;
import io.binrank.internal.permutation.tail.FarTail;
import io.binrank.internal.permutation.tail.TailEstimate;
import io.binrank.internal.permutation.tail.TailGoal;
import io.binrank.internal.permutation.tail.TailResult;
import io.binrank.permutation.Workers;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Supplier;

/**
 * Turns one observed statistic into a p-value by the method asked for. All budgets are in estimated steps, and none
 * depends on the clock, the machine or the other analyses of a run.
 */
@Internal
public final class Inference {
    private static final double AUTO_EXACT_STEPS = 1e8;
    private static final double AUTO_SAMPLING_STEPS = 2e9;
    private static final long FIRST_LOOK = 10_000;
    private static final long LAST_LOOK = 10_000_000;

    /** With this many exceedances, p is known to about 10%. */
    static final long CLEAR_EXCEEDANCES = 100;

    /** Below this p-value the tail sampler is cheaper than more plain draws. */
    private static final double RARE = 2e-4;

    private final ObservedStatistic observed;
    private final TestSettings settings;
    private final long stream;
    private final Workers workers;

    /** The key names the analysis and the test, and gives them random numbers of their own. */
    public Inference(ObservedStatistic observed, TestSettings settings, String key, Workers workers) {
        this.observed = observed;
        this.settings = settings;
        this.stream = Generators.derive(settings.seed(), key);
        this.workers = workers;
    }

    /** The p-value. There is no law if the counts are too many for the driver. */
    public Significance run(Supplier<Optional<NullLaw>> law) {
        PValue asked = settings.pValue();
        return switch (asked.method()) {
            case ASYMPTOTIC -> asymptotic();
            case AUTO -> law.get().map(this::auto).orElseGet(this::tooLargeToPermute);
            case EXACT -> exact(required(law), asked.budget());
            case MONTE_CARLO ->
                sampled(new MonteCarlo(required(law).experiment(), stream).extendTo(asked.resamples(), workers));
            case TAIL -> tail(required(law), asked.resamples());
        };
    }

    private static NullLaw required(Supplier<Optional<NullLaw>> law) {
        return law.get()
                .orElseThrow(() -> InputException.of(
                        "Permutation methods need the table on the driver, and it is past the limit of %,d levels or "
                                + "%,d cells. Use {cuts}, such as {cuts=quantiles:100}, or {p=asymptotic}.",
                        Limits.LEVELS, Limits.CELLS));
    }

    public Significance asymptotic() {
        Probability p = observed.asymptotic();
        if (p == null) {
            throw InputException.of("This statistic has no known large-sample law. Use a permutation p-value.");
        }
        return Significance.asymptotic(p, observed.asymptoticsDoubtful()).withCriticalValue(observed.asymptoticCritical(settings.alpha()));
    }

    private Significance tooLargeToPermute() {
        return asymptotic()
                .withWarning(
                        Message.of("The table has too many cells to permute quickly, so the p-value is asymptotic. "
                                + "{cuts} makes it smaller."));
    }

    private Significance auto(NullLaw law) {
        try {
            return exact(law.exact(AUTO_EXACT_STEPS, settings.alpha(), workers));
        } catch (NullLaw.OutOfReach e) {
            return sampledUntilClear(law);
        }
    }

    private Significance sampledUntilClear(NullLaw law) {
        long affordable = affordable(law, AUTO_SAMPLING_STEPS, LAST_LOOK);
        if (affordable == 0 && observed.asymptotic() != null) {
            return tooLargeToPermute();
        }
        long most = Math.max(Blocks.SIZE, affordable);
        Optional<FarTail> tail = law.tail(stream);
        Message noTail = Message.of("No far-tail method applies to this test");
        MonteCarlo sample = new MonteCarlo(law.experiment(), stream);
        for (long look = FIRST_LOOK; sample.resamples() < most && !isClear(sample); look *= 10) {
            sample.extendTo(Math.min(look, most), workers);
            boolean outOfDraws = sample.resamples() == most && sample.exceedances() < CLEAR_EXCEEDANCES / 10;
            if (tail.isPresent() && (sample.p().value() < RARE || outOfDraws)) {
                Optional<TailResult> found = tail.get().estimate(TailGoal.QUICK, workers);
                if (found.isPresent() && isUsable(found.get().estimate(), sample)) {
                    return tail(found.get(), sample);
                }
                noTail = Message.of(
                        found.isEmpty()
                                ? "The table is too large to sample its far tail quickly ({p=tail} tries longer, and {cuts} makes it smaller)"
                                : "The far-tail estimate was not to be trusted ({p=tail} tries longer)");
                tail = Optional.empty();
            }
        }
        Message bound = Message.of("%s, so the p-value is an upper bound. See the asymptotic one too.", noTail);
        return sample.exceedances() > 0 ? sampled(sample) : sampled(sample).withWarning(bound);
    }

    /** An estimate in doubt is still better than a bound, unless more plain draws can be expected to reach the observed value. */
    private static boolean isUsable(TailEstimate estimate, MonteCarlo sample) {
        return estimate.doubt() == null
                || (estimate.exceedances() > 0
                        && sample.exceedances() == 0
                        && estimate.interval().get(1).value() < 1.0 / LAST_LOOK);
    }

    private boolean isClear(MonteCarlo sample) {
        if (sample.exceedances() < CLEAR_EXCEEDANCES) {
            return false;
        }
        List<Probability> interval = sample.interval();
        return interval.get(0).value() > settings.alpha() || interval.get(1).value() < settings.alpha();
    }

    /** The whole blocks of resamples that so many steps pay for. */
    private static long affordable(NullLaw law, double steps, long most) {
        return (long) Math.min((double) most, steps / law.experiment().steps()) / Blocks.SIZE * Blocks.SIZE;
    }

    private Significance exact(NullLaw law, double budget) {
        try {
            return exact(law.exact(budget, settings.alpha(), workers));
        } catch (NullLaw.OutOfReach e) {
            throw new InputException(e.reason());
        }
    }

    private Significance exact(ExactResult result) {
        ExactResult.Critical critical = result.critical();
        return Significance.exact(result.p(), new Significance.Exactness(result.midP(), critical == null ? null : critical.level()))
                .withCriticalValue(critical == null ? null : observed.reported(critical.value()))
                .withDistribution(result.distribution() == null ? null : observed.reported(result.distribution()));
    }

    private Significance sampled(MonteCarlo sample) {
        return withNullSample(Significance.monteCarlo(settings.seed(), sample.resamples(), sample.exceedances()), sample);
    }

    private Significance tail(NullLaw law, long resamples) {
        TailResult found = law.tail(stream)
                .orElseThrow(() -> InputException.of(
                        "{p=tail} serves the tests of count tables, and not this one. Use {p=exact} or monte-carlo."))
                .estimate(TailGoal.THOROUGH.withResamples(resamples), workers)
                .orElseThrow(() -> InputException.of("{p=tail} cannot reach this table's tail"
                        + (resamples > 0 ? " with these {resamples}. Drop them, or use" : " in reasonable time. Use")
                        + " {cuts} to make the table smaller, or {p=monte-carlo} for a bound."));
        long plain = Math.max(Blocks.SIZE, affordable(law, AUTO_SAMPLING_STEPS, 10 * FIRST_LOOK));
        return tail(found, new MonteCarlo(law.experiment(), stream).extendTo(plain, workers));
    }

    private Significance tail(TailResult found, MonteCarlo body) {
        TailEstimate estimate = found.estimate();
        List<Probability> interval = estimate.interval();
        if (estimate.doubt() != null) {
            // An unreliable estimate's interval can reach 1, which the plain draws rule out.
            Probability upper = Collections.min(List.of(interval.get(1), body.interval().get(1)));
            interval = List.of(interval.get(0), Collections.max(List.of(estimate.p(), upper)));
        }
        List<Message> warnings = TailWarnings.of(found, settings.pValue().method());
        return withNullSample(Significance.farTail(settings.seed(), found, interval, warnings), body);
    }

    /** Adds the critical value and the histogram. Both lie in the body of the distribution, so they come from plain draws. */
    private Significance withNullSample(Significance significance, MonteCarlo sample) {
        OptionalDouble critical = sample.critical(settings.alpha());
        return significance
                .withCriticalValue(critical.isPresent() ? observed.reported(critical.getAsDouble()) : null)
                .withDistribution(observed.reported(sample.distribution()));
    }
}
