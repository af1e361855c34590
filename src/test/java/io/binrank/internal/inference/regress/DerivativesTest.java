package io.binrank.internal.inference.regress;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.binrank.api.CountSpec;
import io.binrank.inference.Link;
import io.binrank.internal.aggregate.InputContext;
import io.binrank.internal.aggregate.PartialAggregate;
import io.binrank.internal.aggregate.model.PatternAggregation;
import io.binrank.internal.aggregate.model.PatternState;
import io.binrank.internal.aggregate.row.RowAggregator;
import io.binrank.internal.aggregate.spec.RowGrouping;
import io.binrank.internal.aggregate.spec.Selection;
import io.binrank.internal.inference.Analysis;
import io.binrank.internal.inference.TestSettings;
import io.binrank.internal.inference.likelihood.Quadratic;
import io.binrank.internal.math.Exponential;
import io.binrank.internal.math.Vectors;
import io.binrank.internal.source.cell.NumberStyle;
import io.binrank.internal.table.model.ModelTable;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.apache.commons.lang3.SerializationUtils;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Each model's score and information are the finite differences of its log likelihood, at random points. */
class DerivativesTest {
    private static final double STEP = 1e-5;

    static Stream<Arguments> models() {
        return Stream.of(false, true)
                .flatMap(hard -> Stream.concat(Arrays.stream(Link.values()), Stream.of((Link) null))
                        .map(link -> Arguments.of(link, hard)));
    }

    /** A hard model has intervals that overlap, or Efron's rule for its ties. */
    private static Fitting fitting(@Nullable Link link, boolean hard, Random random) {
        CountSpec counts = CountSpec.group("g").value("v");
        Selection selection = (link == null ? counts.event("e") : counts).selection();
        RowGrouping old = selection.grouping();
        PatternAggregation aggregation = new PatternAggregation(selection.with(new RowGrouping(
                old.group(),
                old.groups(),
                old.by(),
                old.strata(),
                RowGrouping.Use.TESTS,
                old.event(),
                new RowGrouping.Covariates(List.of(), List.of("x")))));
        RowAggregator<PatternState> rows =
                new RowAggregator<>(aggregation, NumberStyle.POINT, new PartialAggregate<>(aggregation.newState()));
        for (int i = 0; i < 90; i++) {
            int v = 1 + random.nextInt(6);
            Object value = link != null && hard && random.nextBoolean()
                    ? v > 4 ? ">4" : v == 1 ? "<2" : v + "-" + (v + 2)
                    : "" + v;
            Object[] cells = {random.nextInt(3) == 0 ? "0" : "1", "g" + i % 3, random.nextGaussian(), value};
            rows.row(Arrays.copyOfRange(cells, link == null ? 0 : 1, cells.length), 1, 0);
        }
        rows.target().compact();
        ModelTable table = aggregation
                .finish(List.of(rows.target()), new InputContext(location -> "", note -> {}))
                .analyses()
                .get(0);
        return new Fitting(
                new Regression(
                        link, hard, true, List.of(), 4, Map.of(), List.of(), new double[0], TestSettings.DEFAULT),
                table);
    }

    @ParameterizedTest
    @MethodSource("models")
    void scoreAndInformationMatchFiniteDifferences(@Nullable Link link, boolean hard) {
        Random random = new Random(5);
        Fitting fitting = fitting(link, hard, random);
        Likelihood model = fitting.likelihood(fitting.weighting, fitting.totals);
        double[] point = model.start().clone();
        int terms = model.at(point).orElseThrow().terms();
        Arrays.setAll(point, i -> point[i] + (i < terms ? 0.3 * random.nextGaussian() : 0.01 * i));
        Quadratic here = model.at(point).orElseThrow();
        // Cox's nuisance parameters are profiled out, and so are not free.
        for (int i = 0; i < (link == null ? terms : point.length); i++) {
            double[] axis = Vectors.axis(point.length, i);
            Quadratic above = model.at(Vectors.plus(point, STEP, axis)).orElseThrow();
            Quadratic below = model.at(Vectors.plus(point, -STEP, axis)).orElseThrow();
            assertThat(here.gradient()[i])
                    .isCloseTo((above.logLikelihood() - below.logLikelihood()) / (2 * STEP), within(1e-5));
            double[] slopes = Vectors.plus(here.gradientAfter(axis), -1, here.gradient());
            assertThat(slopes)
                    .containsExactly(
                            Vectors.of(point.length, j -> (above.gradient()[j] - below.gradient()[j]) / (2 * STEP)),
                            within(1e-3));
        }
    }

    @Test
    void theExponentialIsTheLibrarysToAFewUnitsInTheLastPlace() {
        new Random(1)
                .doubles(100_000, -750, 709)
                .forEach(x -> assertThat(Exponential.of(x))
                        .isCloseTo(StrictMath.exp(x), within(4 * Math.ulp(StrictMath.exp(x)))));
    }

    @ParameterizedTest
    @MethodSource("models")
    void aResultCanBeSentBackFromAnExecutor(@Nullable Link link, boolean hard) {
        Analysis<RegressionDetails> result = new RegressionAnalysis(fitting(link, hard, new Random(5))).result();
        assertThat(requireNonNull(SerializationUtils.roundtrip(result).details())
                        .coefficients())
                .hasSize(5);
    }
}
