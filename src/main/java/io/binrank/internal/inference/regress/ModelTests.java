package io.binrank.internal.inference.regress;

import io.binrank.InputException;
import io.binrank.inference.TestResult;
import io.binrank.inference.UndefinedTestException;
import io.binrank.internal.Message;
import io.binrank.internal.inference.Hypothesis;
import io.binrank.internal.inference.Scope;
import io.binrank.internal.inference.TestDefinition;
import io.binrank.internal.inference.TestOutcome;
import io.binrank.internal.inference.TestSettings;
import io.binrank.internal.inference.model.DesignMatrix;
import io.binrank.internal.inference.model.WaldTest;
import io.binrank.internal.inference.pvalue.ObservedStatistic;
import io.binrank.internal.math.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.DoubleSupplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The tests of a fitted model: Wald's of the hypothesis and of each variable, and for independent records two more of all terms. */
final class ModelTests {
    private record Definition(String key, String citation, Hypothesis hypothesis) implements TestDefinition {}

    /** The test that a variable's hazard ratios stay the same over time, and without a scope that all do. */
    static final TestDefinition PROPORTIONAL = new Definition(
            "proportional-hazards", "the score test of Grambsch and Therneau (1994)", Hypothesis.LACK_OF_FIT);

    private static final String ESTIMATES = "the maximum-likelihood estimates";
    private static final TestDefinition NONLINEAR =
            new Definition("wald-nonlinear", "a Wald test of a spline's cubic terms", Hypothesis.TERM_EFFECT);
    private static final TestDefinition RATIO =
            new Definition("likelihood-ratio", "the likelihood-ratio test", Hypothesis.TERM_EFFECT);
    private static final TestDefinition SCORE = new Definition("score", "the score test", Hypothesis.TERM_EFFECT);

    /** A Wald test that waits for the covariance. Unless it has a reason to be undefined, all its terms have values. */
    private record Wald(
            TestDefinition test,
            Scope scope,
            int[] terms,
            @Nullable Message reason) {}

    private final Fitting fitting;
    private final Estimates found;
    private final List<Wald> walds = new ArrayList<>();

    ModelTests(Fitting fitting, Estimates found) {
        this.fitting = fitting;
        this.found = found;
        Terms terms = fitting.terms;
        TestDefinition wald = WaldTest.WALD.of(ESTIMATES);
        try {
            add(
                    wald,
                    Scope.WHOLE,
                    new DesignMatrix(terms.names, terms.variables, new double[0][])
                            .columns(fitting.options.hypothesis()));
        } catch (InputException unknown) {
            if (fitting.table.by().isEmpty()) {
                throw unknown;
            }
            walds.add(new Wald(wald, Scope.WHOLE, new int[0], unknown.unworded()));
        }
        terms.variables.stream()
                .distinct()
                .forEach(variable -> add(
                        WaldTest.WALD_TERM.of(ESTIMATES),
                        new Scope(Scope.Kind.TERM, variable),
                        Vectors.indicesWhere(
                                terms.size(), t -> terms.variables.get(t).equals(variable))));
        for (int c = 0; c < terms.covariates.size(); c++) {
            if (terms.covariates.get(c).knots().length > 0) {
                add(
                        NONLINEAR,
                        new Scope(Scope.Kind.TERM, terms.covariates.get(c).name()),
                        IntStream.range(terms.firsts[c] + 1, terms.firsts[c + 1])
                                .toArray());
            }
        }
    }

    /** Adds a test of some terms. One that no record has, as an empty cell of an interaction, is left out. */
    private void add(TestDefinition test, Scope scope, int[] all) {
        int[] used =
                Arrays.stream(all).filter(t -> found.fit.start.gross()[t] > 0).toArray();
        boolean known = used.length > 0
                && Arrays.stream(used).allMatch(t -> found.all.get(t).isKnown());
        walds.add(
                known
                        ? new Wald(test, scope, used, null)
                        : new Wald(
                                test,
                                scope,
                                new int[0],
                                Message.of(
                                        "There is no estimate of %s.",
                                        fitting.named(t -> !found.all.get(t).isKnown()
                                                && Arrays.stream(all).anyMatch(own -> own == t)))));
    }

    /** The terms of each Wald test. */
    List<int[]> sets() {
        return walds.stream().map(Wald::terms).toList();
    }

    List<TestOutcome> outcomes(Precision precision) {
        TestSettings settings = fitting.options.settings();
        List<TestOutcome> outcomes = new ArrayList<>();
        walds.forEach(own -> outcomes.add(
                own.reason != null
                        ? TestOutcome.undefined(own.test, own.scope, own.reason)
                        : TestOutcome.of(own.test, own.scope, () -> precision.wald(own.test, own.terms, settings))));
        if (fitting.table.design() == null) {
            Fit fit = found.fit;
            BiFunction<TestDefinition, DoubleSupplier, TestOutcome> ofAll = (test, statistic) -> TestOutcome.of(
                    test,
                    Scope.WHOLE,
                    () -> TestResult.asymptotic(
                            test,
                            ObservedStatistic.chiSquare(Math.max(0, statistic.getAsDouble()), fit.kept.length),
                            settings));
            outcomes.addAll(
                    1,
                    List.of(
                            ofAll.apply(RATIO, () -> 2 * (fit.logLikelihood - fit.start.logLikelihood())),
                            ofAll.apply(SCORE, this::score)));
        }
        return outcomes;
    }

    /** The score statistic. The information is the expected one, unless that would need a model of how records come by their limits. */
    private double score() {
        Fit.Start start = found.fit.start;
        if (fitting.options.link() == null || fitting.table.outcomes().table().overlaps()) {
            return Vectors.dot(start.score(), Vectors.times(start.inverse(), start.score()));
        }
        Estimates.Moments moments = Estimates.Moments.of(fitting.table, fitting.terms, fitting.weighting);
        double[][] inverse = Newton.inverse(moments.products(), found.fit.kept)
                .orElseThrow(() -> UndefinedTestException.of("The terms are too nearly collinear."));
        return Vectors.dot(start.score(), Vectors.times(inverse, start.score())) * moments.weight() / start.curvature();
    }
}
