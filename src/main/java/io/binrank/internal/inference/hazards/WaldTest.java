package io.binrank.internal.inference.hazards;

import io.binrank.Internal;
import io.binrank.internal.inference.Hypothesis;
import io.binrank.internal.inference.TestDefinition;
import java.util.Locale;

/** The tests of a proportional-hazards model (Sen 1983, section 4). All are Wald tests, with chi-square limits. */
@Internal
public enum WaldTest implements TestDefinition {
    /** That the terms of the hypothesis have no effect on any response. */
    WALD(Hypothesis.TERM_EFFECT),
    /** That one variable has no effect on any response. */
    WALD_TERM(Hypothesis.TERM_EFFECT),
    /** That the user's contrasts are zero. */
    CONTRAST(Hypothesis.CONTRAST_EFFECT),
    /** That the design explains all differences between the groups. */
    FIT(Hypothesis.LACK_OF_FIT),
    /** The same, for one response. */
    FIT_RESPONSE(Hypothesis.LACK_OF_FIT);

    private final Hypothesis hypothesis;

    WaldTest(Hypothesis hypothesis) {
        this.hypothesis = hypothesis;
    }

    @Override
    public String key() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    @Override
    public String citation() {
        return "a Wald test of the rank estimates (Sen 1983)";
    }

    @Override
    public Hypothesis hypothesis() {
        return hypothesis;
    }
}
