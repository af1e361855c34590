package io.binrank.inference;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.Limits;
import io.binrank.math.Generators;
import io.binrank.math.Probability;
import io.binrank.permutation.Blocks;
import io.binrank.permutation.MonteCarlo;
import io.binrank.permutation.Workers;
import io.binrank.permutation.exact.ExactResult;
import io.binrank.permutation.tail.FarTail;
import io.binrank.permutation.tail.TailEstimate;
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
    private static final double AUTO_TAIL_STEPS = 6e9;
    private static final double AUTO_TAIL_ERROR = 0.05;
    private static final double TAIL_STEPS = 1e11;
    private static final double TAIL_ERROR = 0.02;
    private static final long FIRST_LOOK = 10_000;
    private static final long LAST_LOOK = 10_000_000;

    /** With this many exceedances, p is known to about 10%. */
    private static final long CLEAR_EXCEEDANCES = 100;

    /** Below this p-value the tail sampler is cheaper than more plain draws. */
    private static final double RARE = 2e-4;

    private final Observed observed;
    private final Settings settings;
    private final long stream;
    private final Workers workers;

    /** The key names the analysis and the test, and gives them random numbers of their own. */
    public Inference(Observed observed, Settings settings, String key, Workers workers) {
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
                                + "%,d cells. Use --cuts, such as --cuts quantiles:100, or --p asymptotic.",
                        Limits.LEVELS, Limits.CELLS));
    }

    Significance asymptotic() {
        Probability p = observed.asymptotic();
        if (p == null) {
            throw new InputException("This statistic has no known large-sample law. Use a permutation p-value.");
        }
        return new Significance(
                PValue.Method.ASYMPTOTIC,
                p,
                observed.asymptoticCritical(settings.alpha()),
                null,
                null,
                null,
                List.of());
    }

    private Significance tooLargeToPermute() {
        return asymptotic()
                .withWarning("The table has too many cells to permute quickly, so the p-value is asymptotic. "
                        + "--cuts makes it smaller.");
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
        Optional<FarTail> tail = law.tail(stream).filter(t -> t.leastSteps() <= AUTO_TAIL_STEPS);
        String noTail = "No far-tail method applies to this test and table";
        MonteCarlo sample = new MonteCarlo(law.experiment(), stream);
        for (long look = FIRST_LOOK; sample.resamples() < most && !isClear(sample); look *= 10) {
            sample.extendTo(Math.min(look, most), workers);
            boolean outOfDraws = sample.resamples() == most && sample.exceedances() < CLEAR_EXCEEDANCES / 10;
            if (tail.isPresent() && (sample.p().value() < RARE || outOfDraws)) {
                TailEstimate estimate = tail.get().drawWithin(AUTO_TAIL_STEPS, AUTO_TAIL_ERROR, workers);
                if (estimate.doubt() == null) {
                    return tail(estimate, sample);
                }
                noTail = "The far-tail estimate was not to be trusted";
                tail = Optional.empty();
            }
        }
        return sample.exceedances() > 0
                ? sampled(sample)
                : sampled(sample)
                        .withWarning(noTail + ", so the p-value is an upper bound. See the asymptotic one too.");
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
            throw new InputException(String.valueOf(e.getMessage()));
        }
    }

    private Significance exact(ExactResult result) {
        ExactResult.Critical critical = result.critical();
        return new Significance(
                PValue.Method.EXACT,
                result.p(),
                critical == null ? null : observed.reported(critical.value()),
                null,
                new Significance.Exactness(result.midP(), critical == null ? null : critical.level()),
                result.distribution() == null ? null : observed.reported(result.distribution()),
                List.of());
    }

    private Significance sampled(MonteCarlo sample) {
        double p = sample.p().value();
        double error = Math.sqrt((1 - p) / (p * (double) sample.resamples()));
        return estimated(
                PValue.Method.MONTE_CARLO,
                sample.p(),
                new Significance.Sampling(
                        settings.seed(), sample.resamples(), sample.exceedances(), sample.interval(), error),
                sample);
    }

    private Significance tail(NullLaw law, long resamples) {
        FarTail tail = law.tail(stream)
                .filter(t -> t.leastSteps() <= TAIL_STEPS)
                .orElseThrow(() -> InputException.of(
                        "--p tail serves tests built on scores, with up to %d groups and a table of moderate size. "
                                + "Use --p monte-carlo, or --cuts to make the table smaller.",
                        FarTail.MOST_GROUPS));
        TailEstimate estimate =
                resamples > 0 ? tail.draw(resamples, workers) : tail.drawWithin(TAIL_STEPS, TAIL_ERROR, workers);
        long plain = Math.max(Blocks.SIZE, affordable(law, AUTO_SAMPLING_STEPS, 10 * FIRST_LOOK));
        Significance result = tail(estimate, new MonteCarlo(law.experiment(), stream).extendTo(plain, workers));
        return estimate.doubt() == null
                ? result
                : result.withWarning("Do not trust the far-tail p-value or its interval: " + estimate.doubt()
                        + ". Raise --resamples, or use --p exact or monte-carlo.");
    }

    /** The critical value lies in the body of the distribution, so it comes from plain draws. */
    private Significance tail(TailEstimate estimate, MonteCarlo body) {
        return estimated(
                PValue.Method.TAIL,
                estimate.p(),
                new Significance.Sampling(
                        settings.seed(),
                        estimate.resamples(),
                        estimate.exceedances(),
                        estimate.interval(),
                        estimate.relativeError()),
                body);
    }

    private Significance estimated(
            PValue.Method method, Probability p, Significance.Sampling sampling, MonteCarlo sample) {
        OptionalDouble critical = sample.critical(settings.alpha());
        return new Significance(
                method,
                p,
                critical.isPresent() ? observed.reported(critical.getAsDouble()) : null,
                sampling,
                null,
                observed.reported(sample.distribution()),
                List.of());
    }
}
