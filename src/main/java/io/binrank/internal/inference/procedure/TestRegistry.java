package io.binrank.internal.inference.procedure;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.internal.inference.TestDefinition;
import io.binrank.internal.inference.lifetime.LogRankTest;
import io.binrank.internal.inference.paired.BlockRankTest;
import io.binrank.internal.inference.paired.PairedProcedure;
import io.binrank.internal.inference.paired.SignedRankTest;
import io.binrank.internal.inference.paired.SymmetryTest;
import io.binrank.score.Scores;
import io.binrank.score.Ties;
import java.util.List;
import java.util.stream.Stream;

/** Every test that {@code compare} and {@code paired} offer by name. Options, help texts and errors all list them from here. */
@Internal
public final class TestRegistry {
    private static final List<TestDefinition> TESTS = Stream.<TestDefinition>concat(
                    Scores.builtIn().stream().map(LinearRankTest::new),
                    Stream.of(
                            new LinearRankTest(Scores.custom(0)),
                            new DistanceTest(DistanceTest.Centre.MEDIAN, Ties.INTEGRAL),
                            new DistanceTest(DistanceTest.Centre.MEAN, Ties.INTEGRAL),
                            new PearsonTest(),
                            new TrendTest(Scores.WILCOXON, new double[0]),
                            new JonckheereTest(),
                            SugiuraTest.V,
                            SugiuraTest.H,
                            SugiuraTest.BHAPKAR,
                            LogRankTest.LOGRANK,
                            LogRankTest.PETO,
                            SignedRankTest.SIGNED_RANK,
                            SignedRankTest.SIGN,
                            SignedRankTest.SIGNED_NORMAL,
                            new SymmetryTest(),
                            BlockRankTest.FRIEDMAN,
                            BlockRankTest.ALIGNED))
            .toList();

    private TestRegistry() {}

    /** The names of the tests of one kind: {@link Procedure} or {@link PairedProcedure}. */
    public static List<String> keys(Class<? extends TestDefinition> kind) {
        return TESTS.stream().filter(kind::isInstance).map(TestDefinition::key).toList();
    }

    /**
     * The tests of independent groups that have these names, in any case, each with the options that it takes.
     *
     * @throws InputException if a name is unknown, or no test takes an option that is given
     */
    public static List<Procedure> procedures(List<String> keys, TestOptions options) {
        List<Procedure> procedures = keys.stream()
                .map(key -> find(key, Procedure.class, "There is no test '%s'. The tests are %s.")
                        .with(options))
                .toList();
        options.checkUsedBy(procedures);
        return procedures;
    }

    /** The paired test that has this name, in any case. */
    public static PairedProcedure paired(String key) {
        return find(key, PairedProcedure.class, "paired has no test '%s'. Its tests are %s.");
    }

    private static <T extends TestDefinition> T find(String key, Class<T> kind, String refusal) {
        return TESTS.stream()
                .filter(test -> kind.isInstance(test) && test.key().equalsIgnoreCase(key))
                .map(kind::cast)
                .findFirst()
                .orElseThrow(() -> InputException.of(refusal, key, String.join(", ", keys(kind))));
    }
}
