package io.binrank.internal.inference.procedure;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.inference.Alternative;
import io.binrank.inference.Covariance;
import io.binrank.inference.TestResult;
import io.binrank.inference.UndefinedTestException;
import io.binrank.internal.inference.TestDefinition;
import io.binrank.internal.inference.TestSettings;
import io.binrank.internal.inference.pvalue.Inference;
import io.binrank.internal.inference.pvalue.ObservedStatistic;
import io.binrank.internal.inference.pvalue.PermutationNull;
import io.binrank.internal.inference.pvalue.Significance;
import io.binrank.internal.inference.pvalue.TablePermutationNull;
import io.binrank.internal.permutation.PermutationProblem;
import io.binrank.internal.permutation.statistic.CellStatistic;
import io.binrank.internal.permutation.statistic.FlatTables;
import io.binrank.permutation.Workers;
import io.binrank.score.Scores;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;

/**
 * A test of independent groups. It supplies only its statistic, and {@link Inference} derives every kind of p-value from that.
 *
 * <p>To add one, write {@link #evaluate} and the three methods of {@link TestDefinition}, as {@link PearsonTest} does, and list it in
 * {@link TestRegistry}. It is sent to executors, so make it a record or an enum.
 */
@Internal
public interface Procedure extends TestDefinition {
    /**
     * A test's statistic, in the two forms that p-values need. They must agree on the observed table, after {@link Alternative#orient}
     * if the statistic is z.
     *
     * @param observed its value on the data, and its large-sample distribution
     * @param resampling given the observed tables, the statistic on random ones; unused for asymptotic p-values
     */
    record Evaluation(ObservedStatistic observed, Function<FlatTables, PermutationNull> resampling) {
        /** The evaluation of a permutation test. Given the observed tables, the function gives the statistic of any table with their margins. */
        public static Evaluation permuting(
                ObservedStatistic observed, Function<FlatTables, CellStatistic> statisticForMargins) {
            return new Evaluation(
                    observed,
                    tables -> new TablePermutationNull(
                            new PermutationProblem(tables, statisticForMargins.apply(tables))));
        }

        /** A copy whose observed statistic has further details or warnings. */
        public Evaluation with(ObservedStatistic described) {
            return new Evaluation(described, resampling);
        }
    }

    /** A copy of this test with the options that it takes, for callers who pick tests by name. */
    default Procedure with(TestOptions options) {
        return this;
    }

    /** The scores that the test gives to levels or ranks, if it has any. */
    default Optional<Scores> levelScores() {
        return Optional.empty();
    }

    /** The test's correction for continuity on these data, in standard deviations, if it has one. The statistic must then be z or its square. */
    default OptionalDouble halfStep(InformativeStrata data) {
        return OptionalDouble.empty();
    }

    /** Throws an {@link InputException} if the test cannot take this many groups. */
    default void checkGroups(int groups) {}

    /** Whether a one-sided alternative applies with this many groups. */
    default boolean isDirectional(int groups) {
        return false;
    }

    /** Whether the test is built on the groups' sums of scores. Only such a test takes intervals that overlap, and has a choice of covariance. */
    default boolean isLinear() {
        return false;
    }

    /**
     * Computes the statistic. The alternative is two-sided unless the test has a direction.
     *
     * @throws UndefinedTestException if it has no value on these data
     */
    Evaluation evaluate(InformativeStrata data, Alternative alternative);

    /**
     * Computes the statistic and its p-value.
     *
     * @param analysisKey sets this analysis's random numbers apart from those of the run's others
     */
    default TestResult test(InformativeStrata counted, TestSettings settings, String analysisKey, Workers workers) {
        if (settings.alternative() != Alternative.TWO_SIDED && !isDirectional(counted.groupCount())) {
            throw noDirection(List.of(this), counted.groupCount());
        }
        check(counted);
        InformativeStrata data = ranked(counted);
        Evaluation evaluation = evaluate(data, settings.alternative());
        ObservedStatistic plain = evaluation.observed();
        ObservedStatistic observed = (settings.continuity() ? plain.corrected(halfStep(data)) : plain)
                .withWarnings(data.derivationWarnings())
                .withWarnings(counted.limitWarning())
                .withWarnings(counted.biasWarning());
        Inference inference = new Inference(observed, settings, analysisKey + key(), workers);
        Significance significance = inference.run(() -> data.flatTables().map(evaluation.resampling));
        return new TestResult(key(), observed, significance);
    }

    /** The tables that the test evaluates and permutes: the counts of the values, or of something derived from them, such as distances. */
    default InformativeStrata ranked(InformativeStrata data) {
        return data;
    }

    /** Refuses data or a covariance that only linear tests take. */
    default void check(InformativeStrata data) {
        if (!isLinear()) {
            data.requireCommonOrder(key());
            if (data.choice().covariance() != Covariance.PERMUTATION) {
                throw InputException.of(
                        "The %s test has no robust or expected covariance. Drop {score-covariance}, or run it apart.",
                        key());
            }
        }
    }

    /** The error for a one-sided alternative that applies to none of these tests. */
    static InputException noDirection(List<Procedure> procedures, int groups) {
        return InputException.of(
                "A one-sided alternative needs a test with a direction, and %s has none with %d groups. "
                        + "Pick two groups with {groups}, or drop {alternative}.",
                String.join(" or ", procedures.stream().map(Procedure::key).toList()), groups);
    }
}
