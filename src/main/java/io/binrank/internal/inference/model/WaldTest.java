package io.binrank.internal.inference.model;

import io.binrank.Internal;
import io.binrank.internal.inference.Hypothesis;
import io.binrank.internal.inference.TestDefinition;
import java.util.Locale;

/** The kinds of Wald test of a model's coefficients. All have chi-square limits. */
@Internal
public enum WaldTest {
    /** Tests that the chosen terms have no effect on any response. */
    WALD(Hypothesis.TERM_EFFECT),
    /** Tests that one variable has no effect on any response. */
    WALD_TERM(Hypothesis.TERM_EFFECT),
    /** Tests that the user's contrasts are zero. */
    CONTRAST(Hypothesis.CONTRAST_EFFECT),
    /** Tests that the design explains all differences between the groups. */
    FIT(Hypothesis.LACK_OF_FIT),
    /** Tests that the design explains all differences between the groups in one response. */
    FIT_RESPONSE(Hypothesis.LACK_OF_FIT);

    private record Definition(String key, String citation, Hypothesis hypothesis) implements TestDefinition {}

    private final Hypothesis hypothesis;

    WaldTest(Hypothesis hypothesis) {
        this.hypothesis = hypothesis;
    }

    /** The test's name in results. */
    public String key() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    /** This test of one fitter's coefficients, which the phrase names: "the rank estimates (Sen 1983)". */
    public TestDefinition of(String estimates) {
        return new Definition(key(), "a Wald test of " + estimates, hypothesis);
    }
}
