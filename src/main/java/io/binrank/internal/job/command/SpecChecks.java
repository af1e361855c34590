package io.binrank.internal.job.command;

import static java.util.Objects.requireNonNull;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.inference.Adjustment;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;

/** The checks that several specifications share. */
@Internal
public final class SpecChecks {
    private SpecChecks() {}

    public static Adjustment acrossAnalyses(Adjustment adjustment) {
        if (adjustment == Adjustment.MAX_T) {
            throw InputException.of(
                    "max-t serves the pairs of one analysis. Give {adjust-by} bh, holm, bonferroni or none.");
        }
        return requireNonNull(adjustment);
    }

    public static long suppressionThreshold(long least) {
        if (least < 1) {
            throw InputException.of("{suppress-below} must be at least 1. Give the least count that may be published.");
        }
        return least;
    }

    /** The one value that all of a run's tests have for a setting. To take the first test's would silently change the others. */
    public static <T, S> S shared(List<T> tests, Function<T, S> setting) {
        if (tests.stream().map(setting).distinct().count() > 1) {
            throw InputException.of(
                    "The tests of one run must have the same p-value method, alternative, alpha, seed and options. Set them alike, or run the tests apart.");
        }
        return setting.apply(tests.get(0));
    }

    public static <T> List<T> listOf(T first, T[] more) {
        return Stream.concat(Stream.of(first), Arrays.stream(more)).toList();
    }

    public static double[][] copy(double[][] rows) {
        return Arrays.stream(rows).map(double[]::clone).toArray(double[][]::new);
    }
}
