package io.binrank.internal.cli.flags;

import io.binrank.InputException;
import io.binrank.inference.Alternative;
import io.binrank.inference.PValue;
import io.binrank.internal.inference.TestSettings;
import java.util.EnumSet;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags that say how p-values are computed. */
final class PValueFlags {
    private static final long DEFAULT_RESAMPLES = 99_999;

    @Option(
            names = "--p",
            paramLabel = "METHOD",
            description = "auto (default), asymptotic, exact, monte-carlo or tail.")
    String method = "auto";

    @Option(names = "--resamples", paramLabel = "N", description = "Draw exactly so many tables.")
    @Nullable
    String resamples;

    @Option(
            names = "--exact-budget",
            paramLabel = "STEPS",
            description = "The most work for --p exact. Default: 1e11, about a minute on two cores.")
    @Nullable
    String budget;

    @Option(
            names = "--continuity",
            description = "Correct asymptotic p-values for continuity, as R's wilcox.test and chisq.test do.")
    boolean continuity;

    @Mixin
    final SignificanceFlags significance = new SignificanceFlags();

    TestSettings settings(Alternative usual) {
        TestSettings settings = significance.settings(pValue(), usual);
        return continuity ? settings.withContinuity() : settings;
    }

    private PValue pValue() {
        PValue.Method chosen = FlagValues.choice("--p", method, EnumSet.range(PValue.Method.AUTO, PValue.Method.TAIL));
        if (budget != null && chosen != PValue.Method.EXACT) {
            throw InputException.of("{exact-budget} applies to {p=exact} alone. Add that, or drop the budget.");
        }
        if (resamples != null) {
            long count = FlagValues.wholeNumber("--resamples", resamples);
            return switch (chosen) {
                case AUTO, MONTE_CARLO, BOOTSTRAP -> PValue.monteCarlo(count);
                case TAIL -> PValue.tail(count);
                case EXACT, ASYMPTOTIC, DESIGN ->
                    throw InputException.of(
                            "{p=%s} draws nothing, so {resamples} does not apply. Drop one of them.", method);
            };
        }
        return switch (chosen) {
            case AUTO -> PValue.auto();
            case ASYMPTOTIC, DESIGN -> PValue.asymptotic();
            case EXACT ->
                budget == null
                        ? PValue.exact()
                        : PValue.exact(
                                FlagValues.number("--exact-budget", budget).doubleValue());
            case MONTE_CARLO, BOOTSTRAP -> PValue.monteCarlo(DEFAULT_RESAMPLES);
            case TAIL -> PValue.tail();
        };
    }
}
