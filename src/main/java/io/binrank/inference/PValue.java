package io.binrank.inference;

import io.binrank.InputException;
import io.binrank.Internal;
import java.io.Serializable;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** How a p-value is to be computed. A method other than {@link #auto} is used or refused, and never swapped. */
public final class PValue implements Serializable {
    /**
     * The default budget of {@link #exact()}: about a minute on two cores.
     *
     * @hidden
     */
    @Internal
    public static final double EXACT_BUDGET = 1e11;

    private static final long serialVersionUID = 1L;
    private static final long MOST_RESAMPLES = 1_000_000_000_000L;

    /** The methods. A result never has {@link #AUTO}, but the method that it chose. */
    public enum Method {
        /** Chosen from the estimated work. */
        AUTO,
        /** From the chi-square or normal limit. */
        ASYMPTOTIC,
        /** Summed over all tables with the observed margins. */
        EXACT,
        /** From random tables with the observed margins. */
        MONTE_CARLO,
        /** From sampling the tail: by tilting, splitting or annealing. */
        TAIL,
        /** From random tables in which each group keeps its own limits and bands. {@link Covariance#EXPECTED} samples in this way. */
        BOOTSTRAP,
        /** From a survey design: its t or F distribution, or for rare values a bootstrap. It follows from the design, and cannot be asked for. */
        DESIGN
    }

    private final Method method;
    private final long resamples;
    private final double budget;

    private PValue(Method method, long resamples, double budget) {
        this.method = method;
        this.resamples = resamples;
        this.budget = budget;
    }

    /** Exact if that is cheap; else Monte Carlo until the answer is clear; and the tail sampler if p is very small. */
    public static PValue auto() {
        return new PValue(Method.AUTO, 0, 0);
    }

    /** The large-sample limit. With small or uneven groups it can be far off in the tail. */
    public static PValue asymptotic() {
        return new PValue(Method.ASYMPTOTIC, 0, 0);
    }

    /** The exact p-value, refused if it would take more than about a minute on two cores. */
    public static PValue exact() {
        return exact(EXACT_BUDGET);
    }

    /**
     * The exact p-value, refused past a budget.
     *
     * @param budget in estimated steps, of which one core takes about 10^9 a second
     * @throws InputException unless the budget is from 1 to 10^18
     */
    public static PValue exact(double budget) {
        if (!(budget >= 1 && budget <= 1e18)) {
            throw InputException.of("The exact budget is %s. Give a number of steps from 1 to 1e18.", budget);
        }
        return new PValue(Method.EXACT, 0, budget);
    }

    /**
     * {@code (1 + exceedances) / (1 + resamples)}, from exactly this many random tables.
     *
     * @throws InputException unless the resamples are from 1 to 10^12
     */
    public static PValue monteCarlo(long resamples) {
        return new PValue(Method.MONTE_CARLO, checked(resamples), 0);
    }

    /** Samples the tail until the 99% interval is within about 10%. The result warns if it is not. */
    public static PValue tail() {
        return new PValue(Method.TAIL, 0, 0);
    }

    /**
     * Samples the tail with exactly this many tables, apart from those that plan and check the estimate.
     *
     * @throws InputException unless the resamples are from 1 to 10^12
     */
    public static PValue tail(long resamples) {
        return new PValue(Method.TAIL, checked(resamples), 0);
    }

    /** The method that is asked for. */
    public Method method() {
        return method;
    }

    /**
     * The number of resamples, or 0 if the method decides.
     *
     * @hidden
     */
    @Internal
    public long resamples() {
        return resamples;
    }

    /**
     * The most steps that an exact p-value may take.
     *
     * @hidden
     */
    @Internal
    public double budget() {
        return budget;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof PValue that
                && method == that.method
                && resamples == that.resamples
                && budget == that.budget;
    }

    @Override
    public int hashCode() {
        return Objects.hash(method, resamples, budget);
    }

    private static long checked(long resamples) {
        if (resamples < 1 || resamples > MOST_RESAMPLES) {
            throw InputException.of("%d resamples cannot be drawn. Ask for 1 to 10^12.", resamples);
        }
        return resamples;
    }
}
