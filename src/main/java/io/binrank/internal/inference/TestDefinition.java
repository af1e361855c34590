package io.binrank.internal.inference;

import io.binrank.Internal;
import java.io.Serializable;

/** What results and reports know of a test. They go by this alone, and never by the test's name. */
@Internal
public interface TestDefinition extends Serializable {
    /** The name in options and results, such as {@code signed-rank}. */
    String key();

    /** The phrase that completes "compared by" in a paper's methods, with the source of the test. */
    String citation();

    /** What a small p-value is evidence of. */
    Hypothesis hypothesis();

    /** What rises or falls, if the hypothesis is a trend, as the plural start of a sentence. */
    default String subject() {
        return "Values";
    }
}
