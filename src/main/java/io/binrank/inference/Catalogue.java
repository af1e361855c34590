package io.binrank.inference;

import io.binrank.InputException;
import io.binrank.score.Scores;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;

/** The tests of {@code compare}, by name. A new test is a {@link Procedure} and a line here. */
final class Catalogue {
    private static final Map<String, Function<Request, Procedure>> TESTS = new LinkedHashMap<>();

    static {
        Scores.named().forEach(scores -> TESTS.put(scores.name(), request -> new ScoreTest(scores)));
        TESTS.put("custom", request -> new ScoreTest(request.customScores()));
        TESTS.put("pearson", request -> new PearsonTest());
        TESTS.put("trend", request -> new TrendTest(request.groupScores()));
        TESTS.put("jonckheere", request -> new JonckheereTest());
        List.of(ZeroTest.V, ZeroTest.H, ZeroTest.BHAPKAR).forEach(test -> TESTS.put(test.name(), request -> test));
    }

    private Catalogue() {}

    static Procedure named(String name, Request request) {
        if (request.spacings() != null) {
            return new SpreadTest(request.spacings());
        }
        Function<Request, Procedure> test = TESTS.get(name.toLowerCase(Locale.ROOT));
        if (test == null) {
            throw InputException.of(
                    "There is no test '%s'. The tests are %s.", name, String.join(", ", TESTS.keySet()));
        }
        return test.apply(request);
    }
}
