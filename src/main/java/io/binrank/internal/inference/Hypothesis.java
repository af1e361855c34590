package io.binrank.internal.inference;

import io.binrank.Internal;

/** The kind of alternative hypothesis that a test is sensitive to. It decides how a report words the verdict. */
@Internal
public enum Hypothesis {
    /** Some groups have higher ranks than others. */
    LOCATION,
    /** Some groups are more spread out than others. */
    SCALE,
    /** The groups differ in the mean of scores that the user chose. */
    MEAN_SCORE,
    /** Values rise or fall along the order of the groups. */
    TREND,
    /** Values rise or fall with scores that the user gave to the groups. */
    TREND_IN_GROUP_SCORES,
    /** The groups' distributions differ, in a way that their mean ranks need not show. */
    ANY_DIFFERENCE,
    /** The responses of a record are not interchangeable. */
    RESPONSES_DIFFER,
    /** Some of the tested terms of a model have an effect. */
    TERM_EFFECT,
    /** A contrast of a model's coefficients is not zero. */
    CONTRAST_EFFECT,
    /** A model leaves differences between the groups unexplained. */
    LACK_OF_FIT
}
